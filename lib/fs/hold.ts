import type { Lock, ReadWriteLock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";

/** Runs a task that has not started yet, as the lock's only holder. */
export function* hold<T>(lock: Lock, task: Task<T>): Task<T> {
  yield* lock.acquire();
  try {
    return yield* task;
  } finally {
    yield* lock.release();
  }
}

export function* holdShared<T>(lock: ReadWriteLock, task: Task<T>): Task<T> {
  yield* lock.acquireShared();
  try {
    return yield* task;
  } finally {
    yield* lock.release();
  }
}
