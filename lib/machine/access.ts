// What an instruction will do to memory, worked out without running it.
import type { Context } from "./context.ts";

/** A load or a store, or a copy that the kernel makes for a system call. */
export interface Access {
  readonly address: number;
  readonly size: number;
  readonly isWrite: boolean;
}

/** The bytes that the instruction `word` reads or writes, if it is the next one in this context. */
export function accessOf(word: number, { registers }: Context): Access | undefined {
  const opcode = word >>> 26, isWrite = opcode >= 0x28;
  const address = registers[word >> 21 & 31] + (word << 16 >> 16) >>> 0;
  // deno-fmt-ignore
  switch (opcode) {
    case 0x20: case 0x24: case 0x28: /* lb, lbu, sb */ return { address, size: 1, isWrite };
    case 0x21: case 0x25: case 0x29: /* lh, lhu, sh */ return { address, size: 2, isWrite };
    case 0x23: case 0x2b:            /* lw, sw */      return { address, size: 4, isWrite };
    case 0x22: case 0x2a:            /* lwl, swl */    return { address: address - address % 4, size: address % 4 + 1, isWrite };
    case 0x26: case 0x2e:            /* lwr, swr */    return { address, size: 4 - address % 4, isWrite };
    default:                                           return undefined;
  }
}
