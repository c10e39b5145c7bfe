import { assertEquals, assertThrows } from "@std/assert";
import { SystemError } from "../support/errno.ts";
import { Lock, ReadWriteLock } from "./lock.ts";
import { KernelThread, Scheduler, type Task } from "./scheduler.ts";
import { WaitQueue } from "./wait_queue.ts";

function start(scheduler: Scheduler, ...tasks: Task[]) {
  const threads = tasks.map((task) => new KernelThread("test", task));
  for (const thread of threads) scheduler.start(thread);
  while (scheduler.runNext());
  return threads;
}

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
  const lock = new ReadWriteLock(scheduler, "it", 1);
  const log: string[] = [];
  start(
    scheduler,
    lock.holdShared(twice(log, "r")),
    lock.holdShared(twice(log, "s")),
    lock.hold(twice(log, "w")),
    lock.holdShared(twice(log, "late")),
  );
  assertEquals(log, ["r1", "s1", "r2", "s2", "w1", "w2", "late1", "late2"]);
});

Deno.test("a lock is released when its task throws", () => {
  const scheduler = new Scheduler();
  const lock = new Lock(scheduler, "it", 1);
  function* failing() {
    yield;
    throw new SystemError("EIO");
  }
  assertThrows(() => scheduler.runAlone(lock.hold(failing())), SystemError);
  const log: string[] = [];
  scheduler.runAlone(lock.hold(twice(log, "a")));
  assertEquals(log, ["a1", "a2"]);
});

Deno.test("locks taken out of rank, or released without being held, are bugs that show", () => {
  const scheduler = new Scheduler();
  const [low, high] = [new Lock(scheduler, "low", 1), new Lock(scheduler, "high", 2)];
  scheduler.runAlone(low.hold(high.hold(twice([], ""))));
  assertThrows(() => scheduler.runAlone(high.hold(low.hold(twice([], "")))), Error, "takes low while it holds high");
  function* releasing() {
    yield;
    low.release();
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
