// The commands that share their work among cores, on two against one: whole processes of the built executable. With
// `--jobs 1` the host still compiles and collects garbage on a second core, so that is measured too. Needs taskset.
import { assert, assertEquals } from "@std/assert";
import { ensureDirSync } from "@std/fs";
import { join } from "@std/path";
import { decodeText } from "../../lib/support/text.ts";
import { inTemporaryFolder, PROJECT_ROOT } from "../build/executable.ts";
import { CLASSIC_BUGS } from "../testing/classic_bugs.ts";
import { builtNachos } from "./contenders.ts";
import { printRow, times } from "./processes.ts";

const TARGET = 1.6;
const WORK: readonly [name: string, command: string[], operands: string[], success: string][] = [
  ["sweep of 15,000 seeds", ["sweep", "--seeds=15000"], ["bug"], "none failed"],
  ["explore of 8,000 runs", ["explore", "--runs=8000"], ["bug"], "a sample"],
  ["lab grade of 4 submissions", ["lab", "grade"], ["threads", ...Array(4).fill("solved")], "100/100"],
];
const WAYS = [["0", "1"], ["0,1", "1"], ["0,1", "2"]];

inTemporaryFolder((cwd) => {
  const nachos = builtNachos();
  Deno.writeFileSync(
    join(cwd, "DISK_0"),
    CLASSIC_BUGS.find(({ name }) => name === "philosophers")!.disk("mended").bytes(),
  );
  ensureDirSync(join(cwd, "solved"));
  for (const folder of ["lib/lab/labs/threads/starter", "testdata/labs/threads/solution"]) {
    for (const { name } of Deno.readDirSync(join(PROJECT_ROOT, folder))) {
      Deno.copyFileSync(join(PROJECT_ROOT, folder, name), join(cwd, "solved", name));
    }
  }

  for (const [name, command, operands, success] of WORK) {
    const [oneCore, oneJob, twoJobs] = WAYS.map(([cores, jobs]) => {
      const args = ["--cpu-list", cores, nachos, ...command, `--jobs=${jobs}`, ...operands], start = performance.now();
      const { stdout } = new Deno.Command("taskset", { args, cwd, env: { NACHOS_DISK: "" } }).outputSync();
      return { time: performance.now() - start, output: decodeText(stdout) };
    });
    assert(oneCore.output.includes(success), `${name}: ${oneCore.output}`);
    assertEquals([oneJob.output, twoJobs.output], [oneCore.output, oneCore.output], name);
    printRow(`${name}, on one core`, oneCore.time);
    printRow("  on two, with --jobs 1", oneJob.time);
    const againstOneJob = times(oneJob.time / twoJobs.time, "as fast as --jobs 1");
    const againstOneCore = times(oneCore.time / twoJobs.time, "as fast as on one core", TARGET);
    printRow("  on two, with --jobs 2", twoJobs.time, `${againstOneCore}; ${againstOneJob}`);
  }
});
