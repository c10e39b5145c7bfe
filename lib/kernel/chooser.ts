// The one source of choice. Nothing else decides who runs or which device answers first, so the same choices give the
// same run. The standard chooser follows the timer, the scheduling policy and the clock; a seed only makes the timer
// irregular. A host may put a recorded schedule or a search in its place.
import type { Clock, Interrupt } from "../machine/clock.ts";
import { Random } from "../support/random.ts";
import type { PolicyInputs, SchedulingPolicy } from "../threads/policies.ts";
import type { KernelThread } from "../threads/thread.ts";

/**
 * What is known at a pre-emption point: the timer has fired, or there was a change among the threads, or else that it
 * follows an instruction or lies in the kernel. No two points have the same tick.
 */
export type Point = "timer" | "change" | "instruction" | "kernel";

export interface Chooser {
  /** The first tick after which it wants to be asked about an instruction. It may be asked about others too. */
  readonly looksAt: number;
  /** Whether the running thread joins the ready ones, of which there may be none. */
  preempts(running: KernelThread, ready: readonly KernelThread[], point: Point): boolean;
  /** What happens next: a thread runs, or the CPU idles until an interrupt comes, ahead of all others. */
  next(ready: readonly KernelThread[], pending: readonly Interrupt[]): KernelThread | Interrupt;
  /** Who is woken, of two or more that wait for the same thing. */
  pickWaiter(waiters: readonly KernelThread[]): KernelThread;
}

export function standardChooser(policy: SchedulingPolicy): Chooser {
  const pick = (threads: readonly KernelThread[]): KernelThread => policy.pick(threads) as KernelThread;
  return {
    looksAt: Infinity,
    preempts: (running, ready, point) =>
      (point === "timer" || point === "change") && ready.length > 0 && policy.preempts(running, ready, point),
    next: (ready, pending) => ready.length > 0 ? pick(ready) : pending[0],
    pickWaiter: pick,
  };
}

export class RunInputs implements PolicyInputs {
  readonly #clock: Clock;
  readonly #draws: Random;
  readonly random = (limit: number): number => this.#draws.below(limit);

  constructor(clock: Clock, readonly quantum: number, seed: number) {
    this.#clock = clock;
    this.#draws = new Random(seed ^ 0x5eed); // not the timer's numbers
  }

  get now(): number {
    return this.#clock.now;
  }
}
