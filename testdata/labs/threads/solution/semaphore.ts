import type { Scheduling, Semaphore, Task, Thread } from "nachos";

/** A newcomer may take the unit that a sleeper was woken for, so the sleeper tests again. */
export class MySemaphore implements Semaphore {
  readonly #waiters: Thread[] = [];
  #count: number;

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string, count: number) {
    this.#count = count;
  }

  *wait(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    while (this.#count === 0) {
      this.#waiters.push(this.scheduler.current);
      yield* this.scheduler.sleep(this.waitingFor);
    }
    this.#count--;
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *signal(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    this.#count++;
    if (this.#waiters.length > 0) this.scheduler.wake(this.#waiters.shift()!);
    yield* this.scheduler.restoreInterrupts(wereOn);
  }
}
