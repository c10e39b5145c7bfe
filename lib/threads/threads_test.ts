import { assertEquals, assertThrows } from "@std/assert";
import { SystemError } from "../support/errno.ts";
import { Scheduler } from "./scheduler.ts";
import type { Lock, ReadWriteLock } from "./synchronization.ts";
import type { Task } from "./task.ts";
import { KernelThread } from "./thread.ts";
import { threadsOf } from "./threads.ts";
import { WaitQueue } from "./wait_queue.ts";

function start(scheduler: Scheduler, ...tasks: Task[]) {
  const threads = tasks.map((task) => new KernelThread("test", task));
  for (const thread of threads) scheduler.start(thread);
  while (scheduler.runNext());
  return threads;
}

function* hold(lock: Lock, task: Task, acquire = lock.acquire()) {
  yield* acquire;
  yield* task;
  yield* lock.release();
}

const holdShared = (lock: ReadWriteLock, task: Task) => hold(lock, task, lock.acquireShared());

function* twice(log: string[], name: string) {
  log.push(`${name}1`);
  yield;
  log.push(`${name}2`);
}

Deno.test("threads take turns, and a pause does not end one", () => {
  const scheduler = new Scheduler();
  const log: string[] = [];
  function* pausing() {
    yield* scheduler.pause();
    yield* twice(log, "a");
  }
  start(scheduler, pausing(), twice(log, "b"));
  assertEquals(log, ["a1", "b1", "a2", "b2"]);
});

Deno.test("readers share a lock, a writer has it alone, and a late reader does not overtake the writer", () => {
  const scheduler = new Scheduler();
  const lock = threadsOf(scheduler).newReadWriteLock("it", 1);
  const log: string[] = [];
  start(
    scheduler,
    holdShared(lock, twice(log, "r")),
    holdShared(lock, twice(log, "s")),
    hold(lock, twice(log, "w")),
    holdShared(lock, twice(log, "late")),
  );
  assertEquals(log, ["r1", "s1", "r2", "s2", "w1", "w2", "late1", "late2"]);
});

Deno.test("locks taken out of rank, or released without being held, are bugs that show", () => {
  const scheduler = new Scheduler();
  const [low, high] = [threadsOf(scheduler).newLock("low", 1), threadsOf(scheduler).newLock("high", 2)];
  scheduler.runAlone(hold(low, hold(high, twice([], ""))));
  assertThrows(() => scheduler.runAlone(hold(high, hold(low, twice([], "")))), Error, "takes low while it holds high");
  function* releasing() {
    yield;
    yield* low.release();
  }
  assertThrows(() => scheduler.runAlone(releasing()), Error, "without holding it");
});

Deno.test("cancelling cuts short an interruptible wait, and no other", () => {
  const scheduler = new Scheduler();
  const queue = new WaitQueue(scheduler);
  const codes: string[] = [];
  function* interruptible() {
    try {
      yield* queue.waitInterruptibly("a pipe");
    } catch (error) {
      codes.push((error as SystemError).code);
    }
  }
  function* patient() {
    yield* queue.wait("the disk");
  }
  const threads = start(scheduler, interruptible(), patient());
  for (const thread of threads) thread.cancel();
  while (scheduler.runNext());
  assertEquals([codes, threads.map((thread) => thread.state)], [["EINTR"], ["ended", "waiting"]]);
  queue.wakeAll();
  while (scheduler.runNext());
  assertEquals(threads[1].state, "ended");
});
