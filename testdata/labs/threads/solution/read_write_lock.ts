import type { ReadWriteLock, Scheduling, Task, Thread } from "nachos";

/** Both kinds stand in one queue, and nobody passes it. */
export class MyReadWriteLock implements ReadWriteLock {
  readonly #queue: { thread: Thread; isReader: boolean }[] = [];
  #readers = 0;
  #hasWriter = false;

  constructor(readonly scheduler: Scheduling, readonly waitingFor: string) {}

  acquire(): Task {
    return this.#acquire(false);
  }

  acquireShared(): Task {
    return this.#acquire(true);
  }

  *release(): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#hasWriter) this.#hasWriter = false;
    else this.#readers--;
    while (this.#queue.length > 0 && this.#admit(this.#queue[0].isReader)) {
      this.scheduler.wake(this.#queue.shift()!.thread);
    }
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  *#acquire(isReader: boolean): Task {
    const wereOn = this.scheduler.disableInterrupts();
    if (this.#queue.length > 0 || !this.#admit(isReader)) {
      this.#queue.push({ thread: this.scheduler.current, isReader });
      yield* this.scheduler.sleep(this.waitingFor);
    }
    yield* this.scheduler.restoreInterrupts(wereOn);
  }

  /** Counts one more holder, if there is room. */
  #admit(isReader: boolean): boolean {
    if (this.#hasWriter || (!isReader && this.#readers > 0)) return false;
    if (isReader) this.#readers++;
    else this.#hasWriter = true;
    return true;
  }
}
