import { assert, assertThrows } from "@std/assert";
import { Journal } from "../../lib/fs/journal.ts";
import { powerCuts } from "./power_cuts.ts";

Deno.test("the disk is whole after a power cut at every write of 12 workloads, and of each recovery", () => {
  for (let seed = 1; seed <= 12; seed++) assert(powerCuts.run(seed) > 20);
});

Deno.test("the proof fails without the journal", () => {
  const { commit } = Journal.prototype;
  Journal.prototype.commit = function* (changes) {
    for (const change of changes) yield* commit.call(this, new Map([change]));
  };
  try {
    assertThrows(() => powerCuts.run(1), Error, "power cut after write");
  } finally {
    Journal.prototype.commit = commit;
  }
});
