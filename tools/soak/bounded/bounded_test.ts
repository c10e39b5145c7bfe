import { assert, assertThrows } from "@std/assert";
import { BoundedBuffer } from "../../../lib/kernel/io/pipe.ts";
import { standardSynchronization } from "../../../lib/threads/primitives.ts";
import type { Threads } from "../../../lib/threads/threads.ts";
import { PAIRS, provePair } from "./fs_pairs.ts";
import { proveScene } from "./locks.ts";
import { provePipe } from "./pipes.ts";
import { compareSearches } from "./reduction.ts";

const NO_LOCK = { *acquire() {}, *acquireShared() {}, *release() {} };

Deno.test("pairs of file-system calls have a serial order under every schedule, but not without locks", () => {
  const appends = PAIRS.find((pair) => pair.every(({ name }) => name === "append"))!;
  for (const pair of [PAIRS[40], appends]) assert(provePair(pair) > 100);
  const careless = (threads: Threads) => ({ ...threads, newLock: () => NO_LOCK, newReadWriteLock: () => NO_LOCK });
  assertThrows(() => provePair(appends, careless), Error, "append");
});

Deno.test("the pipe keeps its promises under every schedule, but not if it wakes one reader only", () => {
  assert(provePipe({ writes: [3000, 3000], reads: [8192], leavesEarly: true }) > 100);
  const wakingOne = (threads: Threads) =>
    new BoundedBuffer({
      ...threads,
      newCondition(name, lock) {
        const condition = threads.newCondition(name, lock);
        return Object.assign(condition, { broadcast: () => condition.signal() });
      },
    }, "the pipe");
  const error = assertThrows(() => provePipe({ writes: [1], reads: [1, 1, 1], leavesEarly: false }, wakingOne), Error);
  assert(/deadlock/.test(String(error.cause)));
});

Deno.test("the locks keep their promises under every schedule, but not if interrupts stay on", () => {
  for (const name of ["a lock with wr", "readers who meet", "a semaphore of 1", "a signal"]) {
    assert(proveScene(name) > 50);
  }
  assertThrows(
    () =>
      proveScene("a signal", (scheduler) =>
        standardSynchronization({
          get current() {
            return scheduler.current;
          },
          disableInterrupts: () => true,
          restoreInterrupts: () => scheduler.step(),
          step: () => scheduler.step(),
          sleep: (what) => scheduler.sleep(what),
          wake: (thread) => scheduler.wake(thread),
          pickWaiter: (waiters) => scheduler.pickWaiter(waiters),
        })),
    Error,
    "a signal, with the switches",
  );
});

Deno.test("skipping the states that were seen saves runs, and loses no result", () => {
  const counts = [2, 4, 6, 8].map(compareSearches);
  assert(counts.some(({ reduced, whole }) => reduced < whole));
});
