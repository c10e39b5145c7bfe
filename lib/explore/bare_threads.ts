// Kernel threads with no machine under them. A run costs microseconds, and every pre-emption point is a choice.
import { type Arbiter, Scheduler, type ThreadListener } from "../threads/scheduler.ts";
import type { Task } from "../threads/task.ts";
import { KernelThread } from "../threads/thread.ts";
import type { Turns } from "./turns.ts";

const DEFAULT_MAX_STEPS = 100_000;

/** A bare `yield` gives way. Those who wait for the same thing are woken in the order in which they came. */
export class BareThreads implements Arbiter {
  readonly scheduler: Scheduler;
  /** Pre-emption points passed, and turns begun. */
  now = 0;
  readonly #turns: Turns;
  #last: KernelThread | undefined;
  #wanted: number | undefined;
  #endsAt: number | undefined;

  constructor(turns: Turns, listener?: ThreadListener) {
    this.#turns = turns;
    this.scheduler = new Scheduler(this, listener);
  }

  start(name: string, task: Task<unknown>): KernelThread {
    const thread = new KernelThread(name, task);
    this.scheduler.start(thread);
    return thread;
  }

  /**
   * Runs until no thread is ready, or for `maxSteps`: then it gives false. A thread that is still waiting afterwards
   * is in a deadlock. Outside of this, as under `scheduler.runAlone`, nothing is a choice.
   */
  run(maxSteps: number = DEFAULT_MAX_STEPS): boolean {
    this.#endsAt = this.now + maxSteps;
    try {
      while (this.scheduler.runNext()) if (this.now > this.#endsAt) return false;
      return true;
    } finally {
      this.#endsAt = undefined;
    }
  }

  step(): "go-on" | "give-way" | "pause" {
    this.now++;
    if (this.#endsAt === undefined) return "go-on";
    if (this.now > this.#endsAt) return "pause";
    const { current, ready } = this.scheduler;
    const next = this.#turns.next(current.id, "point", ready.map(({ id }) => id));
    if (next === current.id) return "go-on";
    this.#wanted = next;
    return "give-way";
  }

  pickReady(ready: readonly KernelThread[]): KernelThread {
    const last = this.#last, others = ready.filter((thread) => thread !== last).map(({ id }) => id);
    const hasYielded = others.length < ready.length;
    const next = this.#wanted ?? this.#turns.next(last?.id ?? 0, hasYielded ? "gives-way" : "stops", others);
    this.now++;
    this.#wanted = undefined;
    return this.#last = ready.find(({ id }) => id === next)!;
  }

  pickWaiter(waiters: readonly KernelThread[]): KernelThread {
    return waiters[0];
  }
}
