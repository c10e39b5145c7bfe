import { assert, assertEquals } from "@std/assert";
import { Explorer, type ExploreScouts } from "../../lib/api/explore.ts";
import type { Scouts } from "../../lib/api/scouts.ts";
import { Sweeper, type SweepScouts } from "../../lib/api/sweep.ts";
import type { Progress } from "../../lib/kernel/kernel.ts";
import type { Steps } from "../../lib/support/steps.ts";
import { compile, Disk, explore, type ExploreOptions, sweep, type SweepOptions } from "../../mod.ts";
import { CLASSIC_BUGS } from "../../tools/testing/classic_bugs.ts";
import { inSandbox } from "../../tools/testing/sandbox.ts";
import { RepeatedInput } from "./repeated_input.ts";
import { ScoutPool, type Work } from "./scout_pool.ts";

/** Does the work with two workers, and gives how many of the runs they answered. */
async function answered<Task, Answer>(
  work: Work,
  stepsWith: (scouts: Scouts<Task, Answer>) => Steps<void, Progress>,
): Promise<number> {
  const pool = new ScoutPool<Task, Answer>({ jobs: "2" }, new RepeatedInput(Infinity), work);
  let count = 0;
  const scouts: Scouts<Task, Answer> = {
    plan: pool.plan.bind(pool),
    *next() {
      const answer = yield* pool.next();
      if (answer !== undefined) count++;
      return answer;
    },
  };
  for (const pause of stepsWith(scouts)) await pool.atPause(pause);
  pool.close();
  return count;
}

Deno.test("a sweep finds the same groups, in the same order, when workers make its runs", async () => {
  const disk = Disk.format({ system: true });
  disk.writeFile(
    "race",
    compile(`#include <syscall.h>
      volatile int count;
      void add(void) { for (int i = 0; i < 50; i++) count++; }
      int main(void) { int id = ThreadFork(add); add(); ThreadJoin(id); return count; }`),
  );
  for (
    const [line, options] of [
      ["/race", { seeds: 30 }],
      ["echo one > f; mkdir d", { seeds: 2, powerCuts: true }],
      ["echo too long to keep", { seeds: 4, maxOutput: 5 }],
    ] as [string, SweepOptions][]
  ) {
    const argv = ["sh", "-c", line], sweeper = new Sweeper(disk, argv, options), alone = sweep(disk, argv, options);
    const count = await answered(
      { kind: "sweep", disk, argv, options },
      (scouts: SweepScouts) => sweeper.steps(undefined, scouts),
    );
    assertEquals(sweeper.result(), alone);
    assertEquals(count, alone.runs - ("powerCuts" in options ? 2 : 0));
    assert(alone.groups.length > 1 || alone.groups[0].truncated);
  }
});

Deno.test("a search finds the same failure, and counts the same cuts, when workers make its runs", async () => {
  const writer = Disk.format({ system: true });
  writer.writeFile(
    "bug",
    compile(`#include <syscall.h>
      void other(void) { Create("a", 6); Create("b", 6); }
      int main(void) { int id = ThreadFork(other); Create("c", 6); Create("d", 6); Create("e", 6); ThreadJoin(id); }`),
  );
  const peterson = CLASSIC_BUGS.find(({ name }) => name === "peterson")!.disk("broken");
  for (
    const [disk, options] of [[peterson, {}], [writer, { runs: 30, powerCuts: ["pwd"] }]] as [Disk, ExploreOptions][]
  ) {
    const argv = ["bug"], explorer = new Explorer(disk, argv, options), alone = explore(disk, argv, options);
    const count = await answered(
      { kind: "explore", disk, argv, options },
      (scouts: ExploreScouts) => explorer.steps(scouts),
    );
    assertEquals(explorer.result(), alone);
    assert(count > 10 && count === alone.runs - (alone.ok ? 6 : 7), `${count} of ${alone.runs}`);
  }
});

Deno.test(
  "--jobs gives every run the piped input, and refuses a bad number",
  inSandbox(async (box) => {
    box.write("DISK_0", Disk.format({ system: true }).bytes());
    const [one, three, none] = await Promise.all(
      ["1", "3", "0"].map((jobs) => box.run(["sweep", "--jobs", jobs, "--seeds", "30", "cat"], { stdin: "piped\n" })),
    );
    assertEquals([three, one.status, one.stdout.includes("piped")], [one, 0, true]);
    assertEquals([none.status, none.stderr.includes("--jobs")], [122, true]);
  }),
);
