import type { Scheduler, Task } from "../../threads/scheduler.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";

const BUDGET_BYTES = 64 * 1024 * 1024;
/** So small that every thread may have one at once. */
const FREE_OF_CHARGE_BYTES = 4096;

/**
 * A file's Read or Write is atomic, so the kernel holds all its bytes at once. Many threads with large buffers could
 * exhaust the host that way, and so they take turns.
 */
export class BufferBudget {
  readonly #waiters: WaitQueue;
  #spent = 0;

  constructor(scheduler: Scheduler) {
    this.#waiters = new WaitQueue(scheduler);
  }

  /** Runs a task that has not started yet, and that will hold so many bytes. */
  spendOn<T>(bytes: number, task: Task<T>): Task<T> {
    return bytes <= FREE_OF_CHARGE_BYTES ? task : this.#charge(Math.min(bytes, BUDGET_BYTES), task);
  }

  *#charge<T>(bytes: number, task: Task<T>): Task<T> {
    while (this.#spent + bytes > BUDGET_BYTES) yield* this.#waiters.waitInterruptibly("kernel memory");
    this.#spent += bytes;
    try {
      return yield* task;
    } finally {
      this.#spent -= bytes;
      this.#waiters.wakeAll();
    }
  }
}
