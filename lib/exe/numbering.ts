// Which system-call numbering a program uses, judged by its stubs. Course start code links every stub, in the order of
// its own release.

import type { Abi } from "../abi/system_calls.ts";
import { viewOf } from "../support/bytes.ts";
import type { ExecutableSymbol } from "./executable.ts";

const LOAD_V0 = 0x2402; // the upper half of `addiu $v0, $zero, n`
const SYSCALL = 0x0000000c;

/** The call that the stub at `offset` makes, or undefined if no stub is there. */
function stubNumber(code: DataView, offset: number): number | undefined {
  const isStub = offset + 8 <= code.byteLength && code.getUint32(offset + 4, true) === SYSCALL &&
    code.getUint16(offset + 2, true) === LOAD_V0;
  return isStub ? code.getUint16(offset, true) : undefined;
}

/** `hasShortHeader` is whether the file has the 40-byte header of Nachos 3.4. */
export function guessAbi(code: Uint8Array, hasShortHeader: boolean): Abi {
  const view = viewOf(code);
  const stubs: number[] = [];
  for (let offset = 0; offset < code.length; offset += 4) {
    const number = stubNumber(view, offset);
    if (number !== undefined) stubs.push(number);
  }
  if (hasShortHeader && !stubs.includes(42)) return "3.4";
  // ExecV follows Exec in every start file, and only in 4.1 is it number 14.
  const execVIs14 = stubs.some((number, index) => number === 14 && stubs[index - 1] === 2);
  return execVIs14 && [12, 13, 15, 16].every((number) => stubs.includes(number)) ? "4.1" : "native";
}

/** The numbering of a freshly linked program, which has names to go by but no header yet: only 3.4 has Open at 5. */
export function abiOfLinked(code: Uint8Array, symbols: readonly ExecutableSymbol[]): Abi {
  const open = symbols.find(({ name }) => name === "Open");
  return open && stubNumber(viewOf(code), open.address) === 5 ? "3.4" : guessAbi(code, false);
}
