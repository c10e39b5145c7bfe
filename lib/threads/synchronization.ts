// The part that makes threads wait for each other: what it offers, and what it must promise.
import type { Task } from "./task.ts";

/** A count that never goes below zero. */
export interface Semaphore {
  /** Sleeps until the count is above zero, and takes one. */
  wait(): Task;
  /** Adds one. It never sleeps and may have no current thread, since interrupt handlers call it. */
  signal(): Task;
}

/** Held by one thread at a time. */
export interface Lock {
  /** Sleeps until this thread has the lock, which it must not have already. */
  acquire(): Task;
  /** Gives up this thread's hold. */
  release(): Task;
}

/** Held by one writer, which calls `acquire`, or by any number of readers. Neither kind may starve. */
export interface ReadWriteLock extends Lock {
  /** Sleeps until this thread has the lock as a reader. */
  acquireShared(): Task;
}

/** Waits for a change to what a lock guards. Others may run between the wake-up and the waiter, so wait in a loop. */
export interface Condition {
  /** Releases the lock and sleeps, as one step. Takes the lock again before it returns. */
  wait(): Task;
  /** Wakes one waiter, if there is any. */
  signal(): Task;
  /** Wakes every waiter. Like `Semaphore.signal` it never sleeps, and it may be called without the lock. */
  broadcast(): Task;
}

/** Makes the primitives. `waitingFor` is what their sleepers should pass to `sleep`. */
export interface Synchronization {
  /** A semaphore that starts at `count`. */
  semaphore(waitingFor: string, count: number): Semaphore;
  /** A lock that is free. */
  lock(waitingFor: string): Lock;
  /** A readers-writer lock that is free. */
  readWriteLock(waitingFor: string): ReadWriteLock;
  /** A condition that goes with `lock`. */
  condition(waitingFor: string, lock: Lock): Condition;
}
