// The semaphore, the locks and the condition, under every schedule with two pre-emptions.
import { standardSynchronization } from "../../../lib/threads/primitives.ts";
import type { Scheduling } from "../../../lib/threads/scheduler.ts";
import type { Synchronization } from "../../../lib/threads/synchronization.ts";
import type { Task } from "../../../lib/threads/task.ts";
import { type Threads, threadsOf } from "../../../lib/threads/threads.ts";
import type { SoakPart } from "../part.ts";
import { demand, runToTheEnd, underEverySchedule } from "./proof.ts";

/** Gives what each thread does. All of them must end. */
type Scene = (threads: Threads) => Task[];

/** Each letter is a thread that goes in twice: `w` alone, and `r` with other readers. */
function visitors(kinds: string): Scene {
  return (threads) => {
    const lock = threads.newReadWriteLock("the room"), inside = { r: 0, w: 0 };
    return [...kinds as Iterable<"r" | "w">].map(function* (kind): Task {
      for (let round = 0; round < 2; round++) {
        yield* kind === "r" ? lock.acquireShared() : lock.acquire();
        inside[kind]++;
        yield* threads.step();
        demand(inside.w === 0 || inside.w + inside.r === 1, "a writer has company");
        inside[kind]--;
        yield* lock.release();
      }
    });
  };
}

function seats(count: number): Scene {
  return (threads) => {
    const free = threads.newSemaphore("a seat", count);
    let seated = 0;
    return Array.from({ length: count + 2 }, function* (): Task {
      yield* free.wait();
      demand(++seated <= count, "the semaphore let too many in");
      yield* threads.step();
      seated--;
      yield* free.signal();
    });
  };
}

/** Threads put in and take out, as their signs say, and the buffer holds one. A lost wake-up is a deadlock. */
function buffer(signs: readonly number[], wake: "signal" | "broadcast"): Scene {
  return (threads) => {
    const lock = threads.newLock("the buffer"), room = threads.newCondition("room", lock);
    const item = wake === "signal" ? threads.newCondition("an item", lock) : room;
    let items = 0;
    return signs.map(function* (sign): Task {
      yield* lock.acquire();
      const awaited = sign > 0 ? room : item;
      while (items === (sign > 0 ? 1 : 0)) yield* wake === "signal" ? awaited.wait() : awaited.waitInterruptibly();
      yield* threads.step();
      items += sign;
      demand(items === 0 || items === 1, "two threads had the lock");
      yield* (sign > 0 ? item : room)[wake]();
      yield* lock.release();
    });
  };
}

/** Neither reader can leave until the other is in. */
const readersMeet: Scene = (threads) => {
  const lock = threads.newReadWriteLock("the room"), arrived = [0, 1].map(() => threads.newSemaphore("company", 0));
  return [0, 1].map(function* (self): Task {
    yield* lock.acquireShared();
    yield* arrived[self].signal();
    yield* arrived[1 - self].wait();
    yield* lock.release();
  });
};

const SCENES: Readonly<Record<string, Scene>> = {
  ...Object.fromEntries(["ww", "wr", "www", "wwr", "wrr"].map((kinds) => [`a lock with ${kinds}`, visitors(kinds)])),
  "readers who meet": readersMeet,
  "a semaphore of 1": seats(1),
  "a semaphore of 2": seats(2),
  "a signal": buffer([1, -1], "signal"),
  "signals": buffer([1, 1, -1, -1], "signal"),
  "broadcasts": buffer([1, 1, -1, -1], "broadcast"),
};

/** Gives the number of runs. */
export function proveScene(
  name: string,
  part: (scheduler: Scheduling) => Synchronization = standardSynchronization,
): number {
  return underEverySchedule(
    name,
    (bare) => runToTheEnd(bare, SCENES[name](threadsOf(bare.scheduler, part(bare.scheduler)))),
  );
}

const NAMES = Object.keys(SCENES);

export const lockSchedules: SoakPart = {
  name: "lock-schedules",
  defaultCount: NAMES.length,
  run(seed) {
    proveScene(NAMES[seed % NAMES.length]);
    return 1;
  },
};
