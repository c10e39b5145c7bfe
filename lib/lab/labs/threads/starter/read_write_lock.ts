import type { ReadWriteLock, Scheduling, Task } from "nachos";

export class MyReadWriteLock implements ReadWriteLock {
  constructor(readonly scheduler: Scheduling, readonly waitingFor: string) {}

  /** Sleeps until this thread has the lock alone, as a writer. */
  *acquire(): Task {
    throw new Error("a readers-writer lock's acquire is not written yet");
  }

  /** Sleeps until this thread has the lock as a reader. */
  *acquireShared(): Task {
    throw new Error("a readers-writer lock's acquireShared is not written yet");
  }

  /** Gives up this thread's hold, of either kind. */
  *release(): Task {
    throw new Error("a readers-writer lock's release is not written yet");
  }
}
