// The commands that share their work among cores, with two against one: whole processes of the built executable.
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { inTemporaryFolder, PROJECT_ROOT } from "../build/executable.ts";
import { CLASSIC_BUGS } from "../testing/classic_bugs.ts";
import { builtNachos } from "./contenders.ts";
import { printRow, times } from "./processes.ts";

const TARGET = 1.6;
const SUBMISSIONS = Array<string>(6).fill(join(PROJECT_ROOT, "testdata/labs/threads/solution"));
/** Each is about ten seconds of work for one core. */
const WORK: readonly [name: string, command: string[], operands: string[]][] = [
  ["sweep of 10,000 seeds", ["sweep", "--seeds=10000"], ["bug"]],
  ["explore of 10,000 runs", ["explore", "--runs=10000"], ["bug"]],
  [`lab grade of ${SUBMISSIONS.length} submissions`, ["lab", "grade"], ["threads", ...SUBMISSIONS]],
];

inTemporaryFolder((cwd) => {
  const nachos = builtNachos();
  const disk = CLASSIC_BUGS.find(({ name }) => name === "philosophers")!.disk("mended");
  Deno.writeFileSync(join(cwd, "DISK_0"), disk.bytes());
  for (const [name, command, operands] of WORK) {
    const [one, two] = [1, 2].map((jobs) => {
      const args = [...command, `--jobs=${jobs}`, ...operands], start = performance.now();
      const { code, stdout } = new Deno.Command(nachos, { args, cwd, env: { NACHOS_DISK: "" } }).outputSync();
      return { time: performance.now() - start, result: { code, stdout } };
    });
    assertEquals([two.result, two.result.code], [one.result, 0], name);
    printRow(`${name}, one core`, one.time);
    printRow("  two cores", two.time, times(one.time / two.time, "as fast", TARGET));
  }
});
