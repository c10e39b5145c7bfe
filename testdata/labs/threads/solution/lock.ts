import type { Lock, Scheduling, Task, Thread } from "nachos";

/** A release hands the lock straight to a waiter, so it is never free while anyone waits. */
export class MyLock implements Lock {
  readonly #waiters: Thread[] = [];
  #isHeld = false;

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string) {}

  *acquire(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#isHeld) {
      this.#waiters.push(this.scheduler.current);
      yield* this.scheduler.sleep(this.waitingFor);
    }
    this.#isHeld = true;
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *release(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    const next = this.#waiters.shift();
    if (next === undefined) this.#isHeld = false;
    else this.scheduler.wake(next);
    yield* this.scheduler.restoreInterrupts(wereOn);
  }
}
