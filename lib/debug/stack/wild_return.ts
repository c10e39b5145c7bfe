// A function whose saved return address was overwritten returns to nowhere, and its frame is gone with it.
// But the frame's bytes are still there below the stack pointer, and below them those of the last call that it made.
import { branchTarget } from "../../exe/disassemble.ts";
import { RA, SP } from "../../machine/context.ts";
import type { Scope } from "../symbols/scopes.ts";
import { symbolsOf } from "../symbols/symbols.ts";
import { CALL_BYTES, type Inspectable, wordIn } from "./frames.ts";

const LONGEST_SEARCH = 64 * 1024;

export function hasReturnedWildly({ context, process }: Inspectable): boolean {
  return context.pc === context.registers[RA] && !symbolsOf(process.program.executable).isCode(context.pc >>> 0);
}

/** The function that has most likely just returned, if the stack singles one out. */
export function wildReturner({ context, process: { program, memory } }: Inspectable): Scope | undefined {
  const symbols = symbolsOf(program.executable), top = context.registers[SP] >>> 0;
  const wouldReturnHere = (address: number): boolean => {
    const saved = symbols.frameRuleAt(address).saved.get(RA);
    return typeof saved === "object" && "offset" in saved && wordIn(memory, top + saved.offset) === context.pc;
  };
  for (let slot = top - 4; slot > top - LONGEST_SEARCH; slot -= 4) {
    const link = wordIn(memory, slot);
    if (link === undefined) break;
    const caller = symbols.isCode(link) ? symbols.functionAt(link - CALL_BYTES) : undefined;
    if (caller === undefined || branchTarget(symbols.wordAt(link - CALL_BYTES), link - CALL_BYTES) === undefined) {
      continue;
    }
    // A callee saves its return address at the top of its frame, just under its caller's.
    if (slot === top - symbols.frameRuleAt(link - 1).offset - 4 && wouldReturnHere(link - 1)) return caller;
  }
  return undefined;
}
