import type { Condition, Lock, Scheduling, Task } from "nachos";

export class MyCondition implements Condition {
  constructor(readonly scheduler: Scheduling, readonly waitingFor: string, readonly lock: Lock) {}

  /** Releases the lock and sleeps, as one step. Acquires the lock again before it returns. */
  *wait(): Task {
    throw new Error("a condition's wait is not written yet");
  }

  /** Wakes one waiter, if there is any. The caller has the lock. */
  *signal(): Task {
    throw new Error("a condition's signal is not written yet");
  }

  /** Wakes every waiter. It never sleeps. The caller need not have the lock, and may be an interrupt handler. */
  *broadcast(): Task {
    throw new Error("a condition's broadcast is not written yet");
  }
}
