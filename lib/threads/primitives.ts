// The standard semaphores, locks and conditions, built from interrupts-off and sleep.
//
// They are fair: what a thread gives up goes straight to a waiter, so nobody who comes later can take it first.
import { remove } from "../support/arrays.ts";
import type { Scheduling } from "./scheduler.ts";
import type { Condition, Lock, ReadWriteLock, Semaphore, Synchronization } from "./synchronization.ts";
import type { Task } from "./task.ts";
import type { Thread } from "./thread.ts";

export function standardSynchronization(scheduler: Scheduling): Synchronization {
  return {
    semaphore: (waitingFor, count) => new FairSemaphore(scheduler, waitingFor, count),
    lock: (waitingFor) => new FairLock(scheduler, waitingFor),
    readWriteLock: (waitingFor) => new FairLock(scheduler, waitingFor),
    condition: (waitingFor, lock) => new MesaCondition(scheduler, waitingFor, lock),
  };
}

class FairSemaphore implements Semaphore {
  readonly #waiters: Thread[] = [];
  #count: number;

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string, count: number) {
    this.#count = count;
  }

  *wait(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#count > 0) this.#count--;
    else {
      this.#waiters.push(this.scheduler.current);
      yield* this.scheduler.sleep(this.waitingFor);
    }
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *signal(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#waiters.length > 0) wakeOne(this.scheduler, this.#waiters);
    else this.#count++;
    yield* this.scheduler.restoreInterrupts(wereOn);
  }
}

/** A plain lock is one that nobody shares. A reader does not pass a waiting writer, so no writer starves. */
class FairLock implements ReadWriteLock {
  readonly #waiters: Thread[] = [];
  readonly #waitingReaders: Thread[] = [];
  #holders = 0;
  #isShared = false;

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string) {}

  acquire(): Task {
    return this.#acquire(false);
  }

  acquireShared(): Task {
    return this.#acquire(true);
  }

  *release(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    this.#holders--;
    while (this.#waiters.length > 0) {
      const next = this.scheduler.pickWaiter(this.#waiters);
      const isReader = this.#waitingReaders.includes(next);
      if (!this.#admit(isReader)) break;
      remove(this.#waiters, next);
      if (isReader) remove(this.#waitingReaders, next);
      this.scheduler.wake(next);
    }
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *#acquire(isReader: boolean): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#waiters.length > 0 || !this.#admit(isReader)) {
      this.#waiters.push(this.scheduler.current);
      if (isReader) this.#waitingReaders.push(this.scheduler.current);
      yield* this.scheduler.sleep(this.waitingFor);
    }
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  /** Counts one more holder, if there is room. */
  #admit(isReader: boolean): boolean {
    if (this.#holders > 0 && !(isReader && this.#isShared)) return false;
    this.#holders++;
    this.#isShared = isReader;
    return true;
  }
}

class MesaCondition implements Condition {
  readonly #waiters: Thread[] = [];

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string, readonly lock: Lock) {}

  *wait(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    this.#waiters.push(this.scheduler.current);
    yield* this.lock.release();
    yield* this.scheduler.sleep(this.waitingFor);
    yield* this.scheduler.restoreInterrupts(wereOn);
    yield* this.lock.acquire();
  }

  *signal(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#waiters.length > 0) wakeOne(this.scheduler, this.#waiters);
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *broadcast(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    while (this.#waiters.length > 0) this.scheduler.wake(this.#waiters.shift()!);
    yield* this.scheduler.restoreInterrupts(wereOn);
  }
}

function wakeOne(scheduler: Scheduling, waiters: Thread[]): void {
  const thread = scheduler.pickWaiter(waiters);
  remove(waiters, thread);
  scheduler.wake(thread);
}
