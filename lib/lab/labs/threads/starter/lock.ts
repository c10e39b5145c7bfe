import type { Lock, Scheduling, Task } from "nachos";

export class MyLock implements Lock {
  constructor(readonly scheduler: Scheduling, readonly waitingFor: string) {}

  /** Sleeps until this thread is the only holder. */
  *acquire(): Task {
    throw new Error("a lock's acquire is not written yet");
  }

  /** Lets another thread have the lock. It never sleeps. */
  *release(): Task {
    throw new Error("a lock's release is not written yet");
  }
}
