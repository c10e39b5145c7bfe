// What the kernel calls to make each primitive. You need not change this file.
import type { Scheduling, Synchronization } from "nachos";
import { MyCondition } from "./condition.ts";
import { MyLock } from "./lock.ts";
import { MyReadWriteLock } from "./read_write_lock.ts";
import { MySemaphore } from "./semaphore.ts";

export default function synchronization(scheduler: Scheduling): Synchronization {
  return {
    semaphore: (waitingFor, count) => new MySemaphore(scheduler, waitingFor, count),
    lock: (waitingFor) => new MyLock(scheduler, waitingFor),
    condition: (waitingFor, lock) => new MyCondition(scheduler, waitingFor, lock),
    readWriteLock: (waitingFor) => new MyReadWriteLock(scheduler, waitingFor),
  };
}
