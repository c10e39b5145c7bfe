// The contracts of the scheduling policy and of the primitives, as checks.
import type { Parts } from "../kernel/parts.ts";
import type { Condition, Lock, ReadWriteLock, Semaphore } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import type { Guard } from "./guard.ts";

export function guardScheduler(make: Parts["scheduler"], guard: Guard): Parts["scheduler"] {
  return (inputs) => {
    const policy = guard.make("its function", () => make(inputs));
    // The lists are copies, so a policy may sort them or take from them.
    return {
      pick: (threads) =>
        guard.call("pick", () => policy.pick([...threads]), {
          gives: ["one of the threads that it was given", (thread) => threads.includes(thread)],
        }),
      preempts: (running, ready, cause) =>
        guard.call("preempts", () => policy.preempts(running, [...ready], cause), {
          gives: ["true or false", (answer) => typeof answer === "boolean"],
        }),
    };
  };
}

export function guardSynchronization(make: Parts["synchronization"], guard: Guard): Parts["synchronization"] {
  return (scheduler) => {
    const part = guard.make("its function", () => make(scheduler));
    return {
      semaphore: (name, count) =>
        guardSemaphore(guard.make("semaphore", () => part.semaphore(name, count)), name, count, guard),
      lock: (name) => guardLock(guard.make("lock", () => part.lock(name)), name, guard),
      readWriteLock: (name) => guardLock(guard.make("readWriteLock", () => part.readWriteLock(name)), name, guard),
      condition: (name, lock) => guardCondition(guard.make("condition", () => part.condition(name, lock)), lock, guard),
    };
  };
}

function guardSemaphore(semaphore: Semaphore, name: string, count: number, guard: Guard): Semaphore {
  return {
    *wait(): Task {
      yield* guard.task("a semaphore's wait", () => semaphore.wait());
      if (--count < 0) throw guard.broken(`a wait for ${name} has ended without a signal`);
    },
    signal(): Task {
      count++;
      return guard.task("a semaphore's signal", () => semaphore.signal(), { neverSleeps: true });
    },
  };
}

function guardLock(lock: Lock, name: string, guard: Guard): ReadWriteLock {
  let holders = 0, isShared = false;
  function* enter(method: "acquire" | "acquireShared"): Task {
    yield* guard.task(`a lock's ${method}`, () => (lock as ReadWriteLock)[method]());
    if (holders++ > 0 && !(isShared && method === "acquireShared")) throw guard.broken(`two threads have ${name}`);
    isShared = method === "acquireShared";
  }
  return {
    acquire: () => enter("acquire"),
    acquireShared: () => enter("acquireShared"),
    release(): Task {
      holders--;
      return guard.task("a lock's release", () => lock.release());
    },
  };
}

function guardCondition(condition: Condition, lock: Lock, guard: Guard): Condition {
  return {
    *wait(): Task {
      yield* guard.task("a condition's wait", () => condition.wait());
      const held: readonly unknown[] = guard.ward.kernel.scheduler.current.heldLocks;
      if (!held.includes(lock)) throw guard.broken("a condition's wait has ended without the lock");
    },
    signal: () => guard.task("a condition's signal", () => condition.signal()),
    broadcast: () => guard.task("a condition's broadcast", () => condition.broadcast(), { neverSleeps: true }),
  };
}
