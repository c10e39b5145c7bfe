import type { Condition, Lock, Scheduling, Task, Thread } from "nachos";

export class MyCondition implements Condition {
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
    yield* this.#wake(1);
  }

  *broadcast(): Task {
    yield* this.#wake(Infinity);
  }

  *#wake(most: number): Task {
    const wereOn = this.scheduler.disableInterrupts();
    for (const thread of this.#waiters.splice(0, most)) this.scheduler.wake(thread);
    yield* this.scheduler.restoreInterrupts(wereOn);
  }
}
