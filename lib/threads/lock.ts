// Sleeping locks.
//
// - They are fair: a release hands the lock straight to the longest waiter, so no writer starves.
// - Each has a rank, and a thread takes locks only in rising rank. That rules out deadlock among locks, and it is
//   asserted on every acquire, so a wrong order shows without needing an unlucky schedule.
import type { KernelThread, Scheduler, Task } from "./scheduler.ts";

/** Held by one writer, or shared by any number of readers. */
export class ReadWriteLock {
  readonly #scheduler: Scheduler;
  readonly #waiters: { thread: KernelThread; shared: boolean }[] = [];
  #holders = 0;
  #heldShared = false;

  constructor(scheduler: Scheduler, readonly name: string, readonly rank: number) {
    this.#scheduler = scheduler;
  }

  acquire(): Task {
    return this.#acquire(false);
  }

  acquireShared(): Task {
    return this.#acquire(true);
  }

  /** Gives up either kind of hold. */
  release(): void {
    const thread = this.#scheduler.current;
    if (thread.heldLocks.at(-1) === this) thread.heldLocks.pop();
    else if (thread.heldLocks.includes(this)) thread.heldLocks.splice(thread.heldLocks.indexOf(this), 1);
    else throw new Error(`${thread.name} releases ${this.name} without holding it`);
    this.#report("release", thread, this.#heldShared);
    this.#holders--;
    while (this.#waiters.length > 0 && this.#admits(this.#waiters[0].shared)) {
      const next = this.#waiters.shift()!;
      this.#grant(next.thread, next.shared);
      this.#scheduler.makeReady(next.thread);
    }
  }

  /** Runs a task that has not started yet, as the only holder. */
  hold<T>(task: Task<T>): Task<T> {
    return this.#during(this.acquire(), task);
  }

  holdShared<T>(task: Task<T>): Task<T> {
    return this.#during(this.acquireShared(), task);
  }

  *#during<T>(acquisition: Task, task: Task<T>): Task<T> {
    yield* acquisition;
    try {
      return yield* task;
    } finally {
      this.release();
    }
  }

  *#acquire(shared: boolean): Task {
    const thread = this.#scheduler.current;
    const innermost = thread.heldLocks.at(-1);
    if (innermost !== undefined && innermost.rank >= this.rank) {
      throw new Error(`lock order: ${thread.name} takes ${this.name} while it holds ${innermost.name}`);
    }
    if (this.#waiters.length === 0 && this.#admits(shared)) return this.#grant(thread, shared);
    this.#waiters.push({ thread, shared });
    this.#report("wait", thread, shared);
    yield* this.#scheduler.sleep(`the lock on ${this.name}`);
  }

  #admits(shared: boolean): boolean {
    return this.#holders === 0 || (shared && this.#heldShared);
  }

  #grant(thread: KernelThread, shared: boolean): void {
    this.#holders++;
    this.#heldShared = shared;
    thread.heldLocks.push(this);
    this.#report("acquire", thread, shared);
  }

  #report(action: "wait" | "acquire" | "release", thread: KernelThread, shared: boolean): void {
    this.#scheduler.listener?.({ type: "lock", action, lock: this.name, shared }, thread);
  }
}

/** A lock that is never shared. */
export type Lock = Omit<ReadWriteLock, "acquireShared" | "holdShared">;
export const Lock: new (scheduler: Scheduler, name: string, rank: number) => Lock = ReadWriteLock;
