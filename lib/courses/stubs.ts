// A stub is the few instructions that put a call's number in $v0 and trap. Start files have one for every call.
import type { ExecutableSymbol } from "../exe/executable.ts";
import { viewOf } from "../support/bytes.ts";

export interface Stub {
  readonly number: number;
  /** Of the instruction that holds the number, in its low half. */
  readonly address: number;
  /** Whether `jr $ra` follows. */
  readonly returns: boolean;
}

const SYSCALL = 0x0000000c;
const RETURN = 0x03e00008;
/** The upper halves of `addiu`, `addi` and `ori` with `$v0, $zero`. */
const LOADS_V0 = [0x2402, 0x2002, 0x3402];
const V0 = 2;
const A0 = 4;
const LONGEST_STUB = 8;

function wordsOf(code: Uint8Array): (address: number) => number | undefined {
  const view = viewOf(code);
  return (address) => address >= 0 && address + 4 <= code.length ? view.getUint32(address, true) : undefined;
}

/** Those that are just `addiu $v0, $zero, N` and `syscall`, in the order of the code. */
export function plainStubs(code: Uint8Array): Stub[] {
  const wordAt = wordsOf(code), stubs: Stub[] = [];
  for (let address = 0; address + 8 <= code.length; address += 4) {
    const word = wordAt(address)!;
    if (word >>> 16 === LOADS_V0[0] && wordAt(address + 4) === SYSCALL) {
      stubs.push({ number: word & 0xffff, address, returns: wordAt(address + 8) === RETURN });
    }
  }
  return stubs;
}

/**
 * The stub at a label. It may set further arguments on its way. Code that branches first, or sets the first argument,
 * is a function that makes a call, and its name says nothing about the number.
 */
export function stubAt(code: Uint8Array, label: ExecutableSymbol): Stub | undefined {
  const wordAt = wordsOf(code);
  let load: { number: number; address: number } | undefined;
  for (let address = label.address; address < label.address + 4 * LONGEST_STUB; address += 4) {
    const word = wordAt(address);
    if (word === undefined) break;
    if (word === SYSCALL) return load && { ...load, returns: [4, 8].some((next) => wordAt(address + next) === RETURN) };
    const opcode = word >>> 26, isJump = opcode === 0 ? (word & 0x3e) === 8 : opcode < 8;
    const written = word >> (opcode === 0 ? 11 : 16) & 31;
    if (LOADS_V0.includes(word >>> 16)) load = { number: opcode === 0x0d ? word & 0xffff : word << 16 >> 16, address };
    else if (isJump || written === V0 || written === A0) break;
  }
  return undefined;
}
