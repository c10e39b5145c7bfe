// The runs that `explore` needs to find each classic bug, against those that `sweep`'s seeds need. No twin may fail.
import { assert, assertEquals } from "@std/assert";
import { type Disk, explore, run } from "../../mod.ts";
import { CLASSIC_BUGS } from "../testing/classic_bugs.ts";

const RUNS = 1000, SEARCHES = 5;
/** Several times what any of the programs needs. */
const MAX_TICKS = 5e6;

/** A sweep with --fail-on hang,status is these runs, but it does not stop at the first failure. */
function runsOfSweep(disk: Disk, search: number): number {
  for (let runs = 1; runs <= RUNS; runs++) {
    if (run(disk, ["bug"], { seed: search * RUNS + runs, snapshot: true, maxTicks: MAX_TICKS }).status !== 0) {
      return runs;
    }
  }
  return Infinity;
}

function medianAndWorst(runsOf: (search: number) => number): string {
  const counts = Array.from({ length: SEARCHES }, (_, search) => runsOf(search)).sort((a, b) => a - b || 0);
  return [counts[SEARCHES >> 1], counts[SEARCHES - 1]].map((runs) => `${runs > RUNS ? "none" : runs}`.padStart(7)).join(
    "",
  );
}

console.log(`runs until the first failure: the median and the worst of ${SEARCHES} searches of ${RUNS} runs`);
console.log(`${"".padEnd(20)}${"explore".padStart(14)}${"sweep".padStart(14)}`);
for (const { name, disk } of CLASSIC_BUGS) {
  const broken = disk("broken");
  const explored = medianAndWorst((seed) => {
    const { ok, runs } = explore(broken, ["bug"], { seed, runs: RUNS, maxTicks: MAX_TICKS });
    assert(!ok, `${name} is not found with the seed ${seed}`);
    return runs;
  });
  console.log(name.padEnd(20) + explored + medianAndWorst((search) => runsOfSweep(broken, search)));
  assertEquals(explore(disk("mended"), ["bug"], { runs: RUNS }).failure, undefined, `the twin of ${name} is accused`);
}
