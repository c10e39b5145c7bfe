// The contracts of the scheduling policy and of the primitives, as checks.
import { show } from "../kernel/options.ts";
import type { Parts } from "../kernel/parts.ts";
import type { Scheduling } from "../threads/scheduler.ts";
import type { Condition, Lock, ReadWriteLock, Semaphore } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import { KernelThread, type Thread } from "../threads/thread.ts";
import { type Guard, MAX_TURNS_IN_NO_TIME } from "./guard.ts";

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
    const part = guard.make("its function", () => make(guardScheduling(scheduler, guard)));
    return {
      semaphore: (name, count) =>
        guardSemaphore(guard.make("semaphore", () => part.semaphore(name, count)), name, count, guard),
      lock: (name) => guardLock(guard.make("lock", () => part.lock(name)), name, guard),
      readWriteLock: (name) => guardLock(guard.make("readWriteLock", () => part.readWriteLock(name)), name, guard),
      condition: (name, lock) => guardCondition(guard.make("condition", () => part.condition(name, lock)), lock, guard),
    };
  };
}

/** A bad request throws in the caller, in words, rather than deep in the scheduler. */
function guardScheduling(scheduler: Scheduling, guard: Guard): Scheduling {
  let lastTick = -1, pointsInNoTime = 0;
  function point(pass: Task): Task {
    const { now } = guard.ward.kernel.machine.clock;
    pointsInNoTime = now === lastTick ? pointsInNoTime + 1 : 0;
    lastTick = now;
    if (pointsInNoTime > MAX_TURNS_IN_NO_TIME) throw guard.broken("it spins with interrupts off, so nobody else runs");
    return pass;
  }
  return {
    get current(): Thread {
      return scheduler.current;
    },
    disableInterrupts: () => scheduler.disableInterrupts(),
    restoreInterrupts(wereOn): Task {
      if (typeof wereOn !== "boolean") throw new TypeError("restoreInterrupts takes what disableInterrupts gave");
      if (wereOn && guard.ward.kernel.scheduler.running === undefined) {
        throw new RangeError("an interrupt handler must not turn interrupts on");
      }
      return point(scheduler.restoreInterrupts(wereOn));
    },
    step: () => point(scheduler.step()),
    sleep: (waitingFor) => scheduler.sleep(waitingFor),
    wake(thread): void {
      if (!(thread instanceof KernelThread)) throw new TypeError(`wake takes a thread, not ${show(thread)}`);
      scheduler.wake(thread);
    },
    pickWaiter(waiters): Thread {
      if (!Array.isArray(waiters) || waiters.length === 0 || !waiters.every((one) => one instanceof KernelThread)) {
        throw new TypeError("pickWaiter takes an array of one or more threads");
      }
      return scheduler.pickWaiter(waiters);
    },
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
