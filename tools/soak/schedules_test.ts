import { assert, assertEquals } from "@std/assert";
import { LOCK_RANKS } from "../../lib/fs/store.ts";
import { NotedLock } from "../../lib/threads/threads.ts";
import { type Call, DONE, hasSerialOrder, Model, REFUSED } from "../../lib/lab/files/mod.ts";
import { NotSerializable } from "./fs/our_layout.ts";
import { guestSchedules } from "./guest_schedules.ts";
import type { SoakPart } from "./part.ts";
import { schedules } from "./schedules.ts";

Deno.test("every result of 800 schedules has a serial order", () => {
  for (let seed = 1; seed <= 800; seed++) assertEquals(schedules.run(seed), 1);
});

Deno.test("every result of 300 schedules of processes, with very few frames, has a serial order", () => {
  for (let seed = 1; seed <= 300; seed++) assertEquals(guestSchedules.run(seed), 1);
});

Deno.test("the checker reorders calls that overlap, and no others", () => {
  const create: Call = { name: "create", path: "/f", protection: 6 };
  const explains = (first: string, second: string, secondStart: number) =>
    hasSerialOrder(new Model(), [
      [{ call: create, result: first, start: 0, end: 2 }],
      [{ call: create, result: second, start: secondStart, end: 4 }],
    ], () => true);
  assertEquals(explains(DONE, REFUSED, 3), true);
  assertEquals(explains(REFUSED, DONE, 1), true);
  assertEquals(explains(REFUSED, DONE, 3), false);
  assertEquals(explains(DONE, DONE, 1), false);
});

/** Runs `action` with locks of one rank doing nothing: for all who take them, or only for those who share them. */
function withoutLock<T>(rank: number, only: "shared" | undefined, action: () => T): T {
  const { acquire, acquireShared, release } = NotedLock.prototype;
  const skipped = new WeakMap<NotedLock, number>();
  const skip = (real: typeof acquire) =>
    function* (this: NotedLock) {
      if (this.rank !== rank) return yield* real.call(this);
      skipped.set(this, (skipped.get(this) ?? 0) + 1);
    };
  Object.assign(NotedLock.prototype, {
    acquire: only === "shared" ? acquire : skip(acquire),
    acquireShared: skip(acquireShared),
    *release(this: NotedLock) {
      try {
        yield* release.call(this);
      } catch (error) {
        if (!skipped.get(this)) throw error;
        skipped.set(this, skipped.get(this)! - 1);
      }
    },
  });
  try {
    return action();
  } finally {
    Object.assign(NotedLock.prototype, { acquire, acquireShared, release });
  }
}

/** A missing lock also shows as a crash or as damage, but here it must be the search that objects. */
function checkerObjects(part: SoakPart, seed: number): boolean {
  try {
    part.run(seed);
    return false;
  } catch (error) {
    return error instanceof NotSerializable;
  }
}

const REMOVALS = [["namespace"], ["namespace", "shared"], ["file"], ["file", "shared"], ["journal"]] as const;

for (const part of [schedules, guestSchedules]) {
  for (const [lock, only] of REMOVALS) {
    Deno.test(`the checker of ${part.name} fails without the ${lock} lock${only ? " for readers" : ""}`, () => {
      const seeds = Array.from({ length: 1000 }, (_, index) => index + 1);
      assert(withoutLock(LOCK_RANKS[lock], only, () => seeds.some((seed) => checkerObjects(part, seed))));
    });
  }
}
