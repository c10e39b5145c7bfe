// The one seam for those who watch a run: traces of instructions, debuggers, checkers, searches. The kernel knows none
// of them. Watching takes no tick and makes no choice, so a run is the same with and without it.
import { type Access, accessOf } from "../machine/access.ts";
import type { Trap } from "../machine/cpu.ts";
import type { Ending, Process, UserThread } from "./process/process.ts";
import type { System } from "./system.ts";

export interface Instruction {
  readonly pc: number;
  readonly word: number;
  readonly access: Access | undefined;
}

/** Any of these may call `system.pause`. `beforeInstruction` may also end the process, which keeps the instruction back. */
export interface Watcher {
  /** Once for each instruction, however often a page fault makes it start again. */
  beforeInstruction?(thread: UserThread, instruction: Instruction, system: System): void;
  /** When it has completed. For a `syscall`, that is before the kernel serves it. */
  afterInstruction?(thread: UserThread, instruction: Instruction, system: System): void;
  /** The kernel is about to copy to or from the process's memory. */
  copying?(process: Process, access: Access, system: System): void;
  /** The process has its memory, and has not yet run. A fork's `original` is the process that it is a copy of. */
  processStarted?(process: Process, original: Process | undefined, system: System): void;
  /** The process is told to end. Its threads and memory are still as they were. */
  processEnding?(process: Process, ending: Ending, system: System): void;
}

export function nextInstruction({ process, context }: UserThread): Instruction {
  const word = process.space.peekWord(context.pc);
  return { pc: context.pc, word, access: accessOf(word, context) };
}

export class Watchers {
  all: readonly Watcher[] = [];
  /** Whether any wants every instruction. Only then does watching cost the host time. */
  areStepping = false;
  /** Nobody else runs between an instruction's announcement and its completion. */
  #announced: { thread: UserThread; userTicks: number; instruction: Instruction } | undefined;

  /** Between two calls of `Kernel.advance`, or before the first. */
  set(watchers: readonly Watcher[]): void {
    this.all = watchers;
    this.areStepping = watchers.some((watcher) => watcher.beforeInstruction ?? watcher.afterInstruction);
  }

  /** As `TimeSharing.runUser`, for at most one instruction. */
  runOne(thread: UserThread, system: System): Trap | "pre-empted" | undefined {
    const { timeSharing, machine: { clock, cpu } } = system;
    if (this.#announced?.thread !== thread || this.#announced.userTicks !== clock.userTicks) {
      this.#announced = { thread, userTicks: clock.userTicks, instruction: nextInstruction(thread) };
      for (const watcher of this.all) watcher.beforeInstruction?.(thread, this.#announced.instruction, system);
      if (thread.cancelled || clock.now >= timeSharing.pauseAt) return undefined;
    }
    const stop = timeSharing.runUser(thread, 1);
    if (cpu.completed === 1 || stop === "system-call") {
      for (const watcher of this.all) watcher.afterInstruction?.(thread, this.#announced.instruction, system);
    }
    return stop;
  }
}
