// Waiting for a child or a thread. Only the status outlives the one that ended, so a zombie costs a few bytes.
import { refusal } from "../../support/errno.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";

const MAX_UNJOINED = 16_384;

/** The children, or the threads, that a process has not joined. */
export class Unjoined {
  /** By id; undefined until that one ends. */
  readonly #statuses = new Map<number, number | undefined>();
  /** By the id that each waits for. */
  readonly #joiners = new Map<number, WaitQueue>();
  /** For one that waits without joining. */
  readonly anyEnded: WaitQueue;

  constructor(readonly scheduler: Scheduler, readonly kind: "process" | "thread") {
    this.anyEnded = new WaitQueue(scheduler);
  }

  checkRoom(): void {
    if (this.#statuses.size < MAX_UNJOINED) return;
    throw refusal("EAGAIN", `${MAX_UNJOINED} are waiting to be joined`);
  }

  add(id: number): void {
    this.#statuses.set(id, undefined);
  }

  finish(id: number, status: number): void {
    this.#statuses.set(id, status);
    this.#joiners.get(id)?.wakeAll();
    this.anyEnded.wakeAll();
  }

  /** Each can be joined once. */
  isJoinable(id: number): boolean {
    return this.#statuses.has(id) && !this.#joiners.has(id);
  }

  *join(id: number): Task<number> {
    const joiner = new WaitQueue(this.scheduler);
    this.#joiners.set(id, joiner);
    let status: number | undefined;
    while ((status = this.#statuses.get(id)) === undefined) {
      yield* joiner.waitInterruptibly(`${this.kind} ${id} to end`);
    }
    this.#statuses.delete(id);
    this.#joiners.delete(id);
    return status;
  }
}
