// The words that the parts of the debugger share.
import type { UserThread } from "../../kernel/process/process.ts";
import type { Steps } from "../../support/steps.ts";
import type { Inspectable } from "../stack/frames.ts";
import type { Symbols } from "../symbols/symbols.ts";

/** A thread under the debugger. A replay makes a new one, with the same `id` and the same `symbols`. */
export interface Subject extends Inspectable {
  readonly id: number;
  readonly processId: number;
  readonly symbols: Symbols;
  readonly live: UserThread;
}

/** A point in the run: a thread is about to run an instruction. Thread 0 marks one at which none is, as in a deadlock. */
export interface Moment {
  /** How many instructions are complete. With the thread that tells moments apart; a page fault blurs the tick. */
  readonly completed: number;
  readonly thread: number;
  readonly tick: number;
}

/** Work that lets the host look around now and then, and waits when a guest needs typed input. */
export type Work<Result> = Steps<Result, "running" | "needs-input">;

export function isSystemCall(word: number): boolean {
  return (word & 0xfc00003f) === 0x0c;
}

export function subjectOf(live: UserThread, symbols: Symbols): Subject {
  const { id, context, process } = live;
  return { id, context, live, symbols, processId: process.id, process: { program: symbols, memory: process.memory } };
}
