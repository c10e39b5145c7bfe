import { symbolFor } from "../kernel/process/faults.ts";
import type { Watcher } from "../kernel/watcher.ts";

/** Adds an event for every instruction. */
export const INSTRUCTION_REPORTER: Watcher = {
  afterInstruction({ process, context }, { pc, word }, { listener }): void {
    listener?.({ type: "instruction", pc, word, symbol: symbolFor(process, pc), registers: [...context.registers] });
  },
};
