// Waiting for a child or a thread. Only the status outlives the one that ended, so a zombie costs a few bytes.
import { SystemError } from "../../support/errno.ts";
import type { Scheduler, Task } from "../../threads/scheduler.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";

const MAX_UNJOINED = 16_384;

/** A status that is still to come. */
export class Joinable {
  readonly #joiners: WaitQueue;
  #status: number | undefined = undefined;

  constructor(scheduler: Scheduler, readonly description: string) {
    this.#joiners = new WaitQueue(scheduler);
  }

  finish(status: number): void {
    this.#status = status;
    this.#joiners.wakeAll();
  }

  *join(): Task<number> {
    while (this.#status === undefined) yield* this.#joiners.waitInterruptibly(this.description);
    return this.#status;
  }
}

/** Those that a process may still join, by id. */
export class Unjoined {
  readonly #byId = new Map<number, Joinable>();

  checkRoom(): void {
    if (this.#byId.size >= MAX_UNJOINED) throw new SystemError("EAGAIN", `${MAX_UNJOINED} are waiting to be joined`);
  }

  add(id: number, joinable: Joinable): void {
    this.#byId.set(id, joinable);
  }

  /** Each can be taken once. */
  take(id: number): Joinable | undefined {
    const joinable = this.#byId.get(id);
    this.#byId.delete(id);
    return joinable;
  }
}
