import { SystemError } from "../support/errno.ts";
import type { KernelThread, Scheduler, Task } from "./scheduler.ts";

/**
 * A condition variable. It needs no lock, because nothing runs between a thread's test and its wait.
 * Others may run between the wake-up and the woken thread, so wait in a loop.
 */
export class WaitQueue {
  readonly #scheduler: Scheduler;
  #waiters: KernelThread[] = [];

  constructor(scheduler: Scheduler) {
    this.#scheduler = scheduler;
  }

  get isEmpty(): boolean {
    return this.#waiters.length === 0;
  }

  /** For waits that are sure to end, such as for the disk. */
  wait(waitingFor: string): Task {
    this.#waiters.push(this.#scheduler.current);
    return this.#scheduler.sleep(waitingFor);
  }

  /** For waits that may never end. Throws EINTR if the thread is cancelled, before or meanwhile. */
  *waitInterruptibly(waitingFor: string): Task {
    const thread = this.#scheduler.current;
    if (!thread.cancelled) {
      thread.interruptWait = () => {
        this.#waiters.splice(this.#waiters.indexOf(thread), 1);
        this.#wake(thread);
      };
      yield* this.wait(waitingFor);
    }
    if (thread.cancelled) throw new SystemError("EINTR");
  }

  wakeAll(): void {
    if (this.isEmpty) return;
    const waiters = this.#waiters;
    this.#waiters = [];
    for (const thread of waiters) this.#wake(thread);
  }

  #wake(thread: KernelThread): void {
    thread.interruptWait = undefined;
    this.#scheduler.makeReady(thread);
  }
}
