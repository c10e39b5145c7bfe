// Null pointers, and return addresses that were overwritten. Both show in the instructions alone.
import { registersOf } from "../debug/stack/frames.ts";
import { symbolsOf } from "../debug/symbols/symbols.ts";
import type { Executable } from "../exe/executable.ts";
import type { Process, UserThread } from "../kernel/process/process.ts";
import type { Instruction } from "../kernel/watcher.ts";
import type { Access } from "../machine/access.ts";
import { RA, SP } from "../machine/context.ts";
import { hex } from "../support/text.ts";
import { placeAt, type Remark, siteOf } from "./finding.ts";

const FP = 30;
const J = 0x02, JAL = 0x03, LW = 0x23, SW = 0x2b;

/**
 * A null pointer leads into the code, which a program has no other reason to read. Past this address it may be a
 * table or a string that another toolchain has put there.
 */
export function endOfNull({ segments, hasNativeTrailer }: Executable): number {
  return Math.min(segments.code.bytes.length, hasNativeTrailer ? 4096 : 128);
}

export function nullAccess({ address, isWrite }: Access): Remark {
  const offset = address === 0 ? "" : ` (offset ${address})`;
  return { kind: "null", message: `${isWrite ? "write" : "read"} through a null pointer${offset}`, places: [] };
}

/** The register that a `jr` or a `jalr` goes to. */
function jumpRegisterOf(word: number): number | undefined {
  return (word & 0xfc00003e) === 0x08 ? word >> 21 & 31 : undefined;
}

export function nullCall({ context }: UserThread, word: number): Remark | undefined {
  const register = jumpRegisterOf(word);
  const isNull = register === undefined ? word === J << 26 || word === JAL << 26 : context.registers[register] === 0;
  return isNull ? { kind: "null", message: "call through a null pointer", places: [] } : undefined;
}

interface SavedReturn {
  readonly address: number;
  overwrittenAt?: number;
}

/** The return addresses that one process's functions have put on their stacks. */
export class SavedReturns {
  readonly #bySlot = new Map<number, SavedReturn>();
  /** What each thread has last taken off its stack, if that is not what it put there. */
  readonly #doubted = new Map<UserThread, SavedReturn & { readonly found: number }>();

  constructor(readonly process: Process, original?: SavedReturns) {
    for (const [slot, saved] of original === undefined ? [] : original.#bySlot) this.#bySlot.set(slot, { ...saved });
  }

  check(thread: UserThread, { pc, word, access }: Instruction): Remark | undefined {
    const opcode = word >>> 26, base = word >> 21 & 31;
    if ((word >> 16 & 31) === RA && (base === SP || base === FP) && (opcode === SW || opcode === LW)) {
      if (opcode === SW) this.#bySlot.set(access!.address, { address: thread.context.registers[RA] });
      else this.#restore(thread, access!.address);
    } else if (access?.isWrite) this.noteWrite(thread, access);

    const doubt = this.#doubted.size > 0 && jumpRegisterOf(word) === RA ? this.#doubted.get(thread) : undefined;
    if (doubt === undefined) return undefined;
    this.#doubted.delete(thread);
    // A compiler may also keep an ordinary value in $ra, and then it does not return to it.
    if (registersOf(thread.context)[RA] !== doubt.found) return undefined;
    const name = symbolsOf(this.process.program.executable).placesAt(pc).at(-1)!.name ?? "a function";
    return {
      kind: "smashed-return",
      message: `${name} returns to ${hex(doubt.found)}, as its return address was overwritten`,
      places: doubt.overwrittenAt === undefined
        ? []
        : [placeAt(this.process, "it was overwritten", doubt.overwrittenAt)],
    };
  }

  noteWrite(thread: UserThread, { address, size }: Access): void {
    if (address < this.process.space.map.heapEnd) return;
    for (let slot = address & ~3; slot < address + size; slot += 4) {
      const saved = this.#bySlot.get(slot);
      if (saved !== undefined) saved.overwrittenAt ??= siteOf(thread);
    }
  }

  #restore(thread: UserThread, slot: number): void {
    const saved = this.#bySlot.get(slot), found = this.process.space.peekWord(slot);
    this.#bySlot.delete(slot);
    if (saved !== undefined && saved.address !== found) this.#doubted.set(thread, { ...saved, found });
    else this.#doubted.delete(thread);
  }
}
