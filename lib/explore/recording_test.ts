import { assert, assertEquals } from "@std/assert";
import { diskWith } from "../../tools/testing/guests.ts";
import { boot, type Surroundings } from "../api/boot.ts";
import type { Chooser } from "../kernel/chooser.ts";
import type { MachineOptions } from "../kernel/options.ts";
import { Random } from "../support/random.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { recording, replaying, type Schedule } from "./recording.ts";

const DISK = diskWith({
  main: `#include <nachos.h>
    volatile int count; int lock;
    void work(int n) {
      char name[] = {'a' + n, 0};
      for (int i = 0; i < 60; i++) count++;
      if (n == 0) Sleep(3000); else Create(name, 6);
      LockAcquire(lock); Write(name, 1, 1); LockRelease(lock);
    }
    int main(void) {
      int ids[4]; lock = LockCreate();
      for (int i = 0; i < 4; i++) ids[i] = ThreadStart(work, i);
      for (int i = 0; i < 4; i++) ThreadJoin(ids[i]);
      return count;
    }`,
});

function runWith(options: MachineOptions, chooser: Surroundings["chooser"]) {
  const image = DISK.bytes();
  let output = "";
  const kernel = boot(image, [[encodeText("main")]], options, {
    display: (_, bytes) => output += decodeText(bytes),
    chooser,
  });
  kernel.advance(Infinity);
  return { output, report: kernel.report(), image };
}

/** Pre-empts anywhere, and lets any device answer first. */
function anyhow(seed: number): Chooser {
  const random = new Random(seed);
  return {
    looksAt: 0,
    preempts: () => random.below(20) === 0,
    next: (ready, pending) => random.pick([...ready, ...pending]),
    pickWaiter: (waiters) => random.pick(waiters),
  };
}

Deno.test("the choices are all that a run depends on: replayed under another timer and policy, it is the same", () => {
  const outputs = new Set<string>();
  for (let seed = 0; seed < 30; seed++) {
    const schedule: Schedule = { preemptions: [], picks: [] };
    const original = runWith(
      { seed, scheduler: seed % 3 === 0 ? "lottery" : "round-robin" },
      (standard, clock) => recording(seed % 2 === 0 ? standard : anyhow(seed), clock, schedule),
    );
    assertEquals([original.report.outcome, original.report.leaks], ["exit", []]);
    assertEquals(runWith({ quantum: 7, scheduler: "mlfq" }, (_, clock) => replaying(schedule, clock)), original);
    outputs.add(original.output);
  }
  assert(outputs.size > 6);
});
