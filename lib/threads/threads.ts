// What the file system, the pipe and the drivers get of threads. Whichever part makes the primitives, they come
// with the same bookkeeping:
//
// - A call that may block begins with a pre-emption point, so another thread can always get there first.
// - A thread takes locks only in rising rank. That rules out deadlock among them, and it is asserted on every
//   acquire, so a wrong order shows without needing an unlucky schedule.
// - Who holds a lock and who wants it is noted, for traces and for priority donation.
import { remove } from "../support/arrays.ts";
import { refusal } from "../support/errno.ts";
import { standardSynchronization } from "./primitives.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Condition, Lock, ReadWriteLock, Semaphore, Synchronization } from "./synchronization.ts";
import type { Task } from "./task.ts";
import type { Holdable, KernelThread } from "./thread.ts";

/** A condition for what may never come true. */
export interface InterruptibleCondition extends Condition {
  /** As `wait`, but throws EINTR, with the lock held, if the thread's process is told to end. */
  waitInterruptibly(): Task;
}

/** What a file system, a pipe or a system call uses to take turns with other threads. */
export interface Threads {
  /** A pre-emption point, which costs 10 ticks. */
  step(): Task;
  /** `name` says what it guards: "the journal". Locks that have a rank must be taken in rising rank. */
  newLock(name: string, rank?: number): Lock;
  /** As `newLock`, for a lock that readers share. */
  newReadWriteLock(name: string, rank?: number): ReadWriteLock;
  /** `waitingFor` is what a deadlock report shows: "room in the buffer". */
  newCondition(waitingFor: string, lock: Lock): InterruptibleCondition;
  /** A semaphore that starts at `count`. */
  newSemaphore(waitingFor: string, count: number): Semaphore;
}

export function threadsOf(scheduler: Scheduler, part: Synchronization = standardSynchronization(scheduler)): Threads {
  return {
    step: () => scheduler.step(),
    newLock: (name, rank) => new NotedLock(scheduler, part.lock(`the lock on ${name}`), name, rank),
    newReadWriteLock: (name, rank) => new NotedLock(scheduler, part.readWriteLock(`the lock on ${name}`), name, rank),
    newCondition: (waitingFor, lock) => new NotedCondition(scheduler, part.condition(waitingFor, lock), lock),
    newSemaphore: (waitingFor, count) => new NotedSemaphore(scheduler, part.semaphore(waitingFor, count)),
  };
}

class NotedSemaphore implements Semaphore {
  constructor(readonly scheduler: Scheduler, readonly semaphore: Semaphore) {}

  *wait(): Task {
    yield* this.scheduler.step();
    yield* this.semaphore.wait();
  }

  signal(): Task {
    return this.semaphore.signal();
  }
}

export class NotedLock implements ReadWriteLock, Holdable {
  readonly contenders: KernelThread[] = [];
  readonly #scheduler: Scheduler;
  readonly #lock: Lock;
  #holders = 0;
  #isShared = false;

  constructor(scheduler: Scheduler, lock: Lock, readonly name: string, readonly rank?: number) {
    this.#scheduler = scheduler;
    this.#lock = lock;
  }

  acquire(): Task {
    return this.#acquire(false);
  }

  acquireShared(): Task {
    return this.#acquire(true);
  }

  release(): Task {
    const thread = holderOf(this, this.#scheduler, "releases");
    remove(thread.heldLocks, this);
    this.#holders--;
    this.#report("release", thread, this.#isShared);
    return this.#lock.release();
  }

  *#acquire(shared: boolean): Task {
    const thread = this.#scheduler.current;
    for (const held of thread.heldLocks) {
      const isOutOfOrder = held === this || (held.rank ?? -Infinity) >= (this.rank ?? Infinity);
      if (isOutOfOrder) throw new Error(`lock order: ${thread.name} takes ${this.name} while it holds ${held.name}`);
    }
    yield* this.#scheduler.step();

    if (this.#holders > 0 && !(shared && this.#isShared)) this.#report("wait", thread, shared);
    thread.wantedLock = this;
    this.contenders.push(thread);
    yield* shared ? (this.#lock as ReadWriteLock).acquireShared() : this.#lock.acquire();
    remove(this.contenders, thread);
    thread.wantedLock = undefined;

    thread.heldLocks.push(this);
    this.#holders++;
    this.#isShared = shared;
    this.#report("acquire", thread, shared);
  }

  #report(action: "wait" | "acquire" | "release", thread: KernelThread, shared: boolean): void {
    this.#scheduler.listener?.({ type: "lock", action, lock: this.name, shared }, thread);
  }
}

class NotedCondition implements InterruptibleCondition {
  readonly #wakeAll = (): void => this.scheduler.runAtOnce(() => this.broadcast());

  constructor(readonly scheduler: Scheduler, readonly condition: Condition, readonly lock: Lock) {}

  *wait(): Task {
    holderOf(this.lock, this.scheduler, "waits with");
    yield* this.scheduler.step();
    yield* this.condition.wait();
  }

  /** Cancelling wakes every waiter. The others wait in a loop, so they do not mind. */
  *waitInterruptibly(): Task {
    const { scheduler } = this, thread = holderOf(this.lock, scheduler, "waits with");
    yield* scheduler.step();
    // A cancel that came between the test and the sleep would be lost.
    const wereOn = scheduler.disableInterrupts();
    if (!thread.cancelled) {
      thread.interruptWait = this.#wakeAll;
      yield* this.condition.wait();
      thread.interruptWait = undefined;
    }
    yield* scheduler.restoreInterrupts(wereOn);
    if (thread.cancelled) throw refusal("EINTR");
  }

  signal(): Task {
    return this.condition.signal();
  }

  broadcast(): Task {
    return this.condition.broadcast();
  }
}

function holderOf(lock: Lock, { current }: Scheduler, action: string): KernelThread {
  if (!(lock instanceof NotedLock)) throw new Error("a condition needs a lock that newLock made");
  if (!current.heldLocks.includes(lock)) throw new Error(`${current.name} ${action} ${lock.name} without holding it`);
  return current;
}
