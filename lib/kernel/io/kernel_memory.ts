import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";

const TOTAL_BYTES = 64 * 1024 * 1024;
/** So small that every thread may have one at once. */
const FREE_OF_CHARGE_BYTES = 4096;

/**
 * A file's Read or Write is atomic, so the kernel holds all its bytes at once. Its memory is bounded, so threads with
 * large buffers take turns.
 */
export class KernelMemory {
  readonly #waiters: WaitQueue;
  #taken = 0;

  constructor(scheduler: Scheduler) {
    this.#waiters = new WaitQueue(scheduler);
  }

  *take(bytes: number): Task {
    while (this.#taken + chargeFor(bytes) > TOTAL_BYTES) yield* this.#waiters.waitInterruptibly("kernel memory");
    this.#taken += chargeFor(bytes);
  }

  giveBack(bytes: number): void {
    this.#taken -= chargeFor(bytes);
    if (chargeFor(bytes) > 0) this.#waiters.wakeAll();
  }
}

function chargeFor(bytes: number): number {
  return bytes <= FREE_OF_CHARGE_BYTES ? 0 : Math.min(bytes, TOTAL_BYTES);
}
