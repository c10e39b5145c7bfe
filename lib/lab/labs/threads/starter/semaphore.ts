import type { Scheduling, Semaphore, Task, Thread } from "nachos";

export class MySemaphore implements Semaphore {
  readonly #waiters: Thread[] = [];
  #count: number;

  /** `waitingFor` is what to pass to `scheduler.sleep`. */
  constructor(readonly scheduler: Scheduling, readonly waitingFor: string, count: number) {
    this.#count = count;
  }

  /** Sleeps until the count is above zero, and takes one. */
  *wait(): Task {
    throw new Error("a semaphore's wait is not written yet");
  }

  /** Adds one. It never sleeps, and interrupt handlers call it. */
  *signal(): Task {
    throw new Error("a semaphore's signal is not written yet");
  }
}
