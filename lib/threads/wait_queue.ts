import { remove } from "../support/arrays.ts";
import { refusal } from "../support/errno.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Task } from "./task.ts";
import type { KernelThread } from "./thread.ts";

/**
 * Where the kernel's own tables put a thread that waits for them. It needs no lock, since its users pass no
 * pre-emption point between their test and the wait.
 */
export class WaitQueue {
  readonly waiters: KernelThread[] = [];
  readonly #scheduler: Scheduler;

  constructor(scheduler: Scheduler) {
    this.#scheduler = scheduler;
  }

  get isEmpty(): boolean {
    return this.waiters.length === 0;
  }

  /** For waits that are sure to end. */
  wait(waitingFor: string): Task {
    this.waiters.push(this.#scheduler.current);
    return this.#scheduler.sleep(waitingFor);
  }

  /** For waits that may never end. Throws EINTR if the thread is cancelled before it is woken. */
  *waitInterruptibly(waitingFor: string): Task {
    const thread = this.#scheduler.current;
    let isCutShort = thread.cancelled;
    const cutShort = (): void => {
      isCutShort = true;
      remove(this.waiters, thread);
      this.#wake(thread);
    };
    if (!isCutShort) {
      thread.interruptWait = cutShort;
      yield* this.wait(waitingFor);
    }
    if (isCutShort) throw refusal("EINTR");
  }

  /** Gives the thread that it woke, if any was waiting. */
  wakeOne(): KernelThread | undefined {
    if (this.isEmpty) return undefined;
    const thread = this.#scheduler.pickWaiter(this.waiters);
    remove(this.waiters, thread);
    this.#wake(thread);
    return thread;
  }

  wakeAll(): void {
    for (const thread of this.waiters) this.#wake(thread);
    this.waiters.length = 0;
  }

  #wake(thread: KernelThread): void {
    thread.interruptWait = undefined;
    this.#scheduler.wake(thread);
  }
}
