// A program's semaphores, locks and conditions.
//
// They differ from the kernel's own in whom they must distrust: a program may misuse one, or be ended while it waits.
// No pre-emption point lies inside them. They are fair: what a thread gives up goes straight to a waiter.
import { remove } from "../../support/arrays.ts";
import { refusal } from "../../support/errno.ts";
import { quoteText } from "../../support/text.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import type { Holdable, KernelThread } from "../../threads/thread.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";

/**
 * What a program's semaphores, locks and conditions report. A thread gives by signalling or releasing, and takes when
 * its wait is over. `object` is the kind with the name or the id: `semaphore "full"`, `lock 2`.
 */
export type SyncEvent = {
  type: "sync";
  action: "wait" | "take" | "give";
  kind: "semaphore" | "lock" | "condition";
  id: number;
  object: string;
};

export interface Identity {
  readonly id: number;
  /** What processes share it by, if it has a name. */
  readonly sharedName: string | undefined;
  readonly scheduler: Scheduler;
  readonly listener: ((event: SyncEvent, thread: KernelThread) => void) | undefined;
}

const HIGHEST_VALUE = 2 ** 31 - 1;

export abstract class SyncObject {
  /** For messages. */
  name: string;
  /** How many processes have it. */
  references = 0;
  /** The threads that are waiting with it. */
  readonly users = new Set<KernelThread>();
  protected readonly queue: WaitQueue;

  constructor(readonly kind: SyncEvent["kind"], readonly identity: Identity) {
    this.name = `${kind} ${identity.sharedName === undefined ? identity.id : quoteText(identity.sharedName)}`;
    this.queue = new WaitQueue(identity.scheduler);
  }

  isInUseBy(thread: KernelThread): boolean {
    return this.users.has(thread);
  }

  protected get current(): KernelThread {
    return this.identity.scheduler.current;
  }

  protected *sleep(): Task {
    const thread = this.current;
    this.report("wait", thread);
    this.users.add(thread);
    try {
      yield* this.queue.waitInterruptibly(this.name);
    } finally {
      this.users.delete(thread);
    }
  }

  /** Gives the waiter that now has what this thread gave, if there is one. */
  protected handOver(): KernelThread | undefined {
    const thread = this.queue.wakeOne();
    if (thread !== undefined) this.report("take", thread);
    return thread;
  }

  protected report(action: SyncEvent["action"], thread = this.current): void {
    this.identity.listener?.(
      { type: "sync", action, kind: this.kind, id: this.identity.id, object: this.name },
      thread,
    );
  }
}

export class UserSemaphore extends SyncObject {
  static readonly kind = "semaphore";

  constructor(identity: Identity, public value: number) {
    super(UserSemaphore.kind, identity);
  }

  *wait(): Task {
    if (this.value === 0) return yield* this.sleep();
    this.value--;
    this.report("take");
  }

  signal(): void {
    if (this.value === HIGHEST_VALUE) throw refusal("ERANGE", `${this.name} is at its highest value`);
    this.report("give");
    if (this.handOver() === undefined) this.value++;
  }
}

export class UserLock extends SyncObject implements Holdable {
  static readonly kind = "lock";
  holder: KernelThread | undefined = undefined;
  /** How often its holder has taken it again, which only the C library may. */
  extraHolds = 0;

  constructor(identity: Identity) {
    super(UserLock.kind, identity);
  }

  get contenders(): readonly KernelThread[] {
    return this.queue.waiters;
  }

  override isInUseBy(thread: KernelThread): boolean {
    return this.holder === thread || super.isInUseBy(thread);
  }

  *acquire(): Task {
    const thread = this.current;
    if (this.holder === thread) throw refusal("EDEADLK", `this thread already holds ${this.name}`);
    if (this.holder === undefined) {
      this.#passTo(thread);
      return this.report("take");
    }
    thread.wantedLock = this;
    try {
      yield* this.sleep();
    } finally {
      thread.wantedLock = undefined;
    }
  }

  release(): void {
    if (this.holder !== this.current) throw refusal("EPERM", `this thread does not hold ${this.name}`);
    remove(this.holder.heldLocks, this);
    this.extraHolds = 0;
    this.report("give");
    this.#passTo(this.handOver());
  }

  #passTo(thread: KernelThread | undefined): void {
    this.holder = thread;
    if (thread === undefined) return;
    thread.wantedLock = undefined;
    thread.heldLocks.push(this);
  }
}

export class UserCondition extends SyncObject {
  static readonly kind = "condition";

  constructor(identity: Identity) {
    super(UserCondition.kind, identity);
  }

  *wait(lock: UserLock): Task {
    const thread = this.current;
    lock.release();
    lock.users.add(thread); // so that it is still there afterwards
    try {
      yield* this.sleep();
    } finally {
      lock.users.delete(thread);
    }
    yield* lock.acquire();
  }

  signal(): void {
    this.report("give");
    this.handOver();
  }

  broadcast(): void {
    this.report("give");
    while (this.handOver() !== undefined);
  }
}
