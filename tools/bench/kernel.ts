// What switching and paging cost, and the interpreter on its own: whole processes of the executable, today's and the
// release's, on the same disk. Needs GCC.
import { join } from "@std/path";
import { compile, Disk } from "../../mod.ts";
import { inTemporaryFolder } from "../build/executable.ts";
import { builtNachos, releasedNachos } from "./contenders.ts";
import { installProgram, PROGRAMS, reportOf } from "./guest_programs.ts";
import { medianMilliseconds, printRow, times } from "./processes.ts";

/** Together they fit the default memory. */
const FOUR = ["sort-O2", "matrices-O2", "recursion-O2", "strings-O2"];
const INSTRUCTIONS = 5e8, THRASHING_INSTRUCTIONS = 3e7, INTERPRETED_TICKS = 1.5e8, THREAD_ROUNDS = 2e7;
const ROUNDS = 3;

inTemporaryFolder((folder) => {
  const nachos = builtNachos(), release = releasedNachos();
  // The short runs of a program have the same names as its long ones, so they get a disk of their own.
  const disk = Disk.format(), shortRuns = Disk.format();
  for (const source of PROGRAMS.slice(0, FOUR.length)) installProgram(disk, folder, source, "O2", INSTRUCTIONS);
  const thrash = installProgram(disk, folder, "thrash", "O2", THRASHING_INSTRUCTIONS);
  const interpreted = ["sort", "switch"].map((source) =>
    installProgram(shortRuns, folder, source, "O2", INTERPRETED_TICKS)
  );
  const threads = Deno.readTextFileSync(new URL("programs/threads.c", import.meta.url));
  for (const SHARED of ["0", "1"]) {
    disk.writeFile(`threads${SHARED}`, compile(threads, { defines: { SHARED, ROUNDS: `${THREAD_ROUNDS}` } }));
  }
  shortRuns.writeFile("threads", compile(threads, { defines: { SHARED: "1", ROUNDS: `${THREAD_ROUNDS / 5}` } }));
  Deno.writeFileSync(join(folder, "DISK_0"), disk.bytes());
  Deno.writeFileSync(join(folder, "short"), shortRuns.bytes());

  function compare(work: string, args: string[], remarkOn?: (time: number) => string): void {
    const { then, now } = medianMilliseconds({ then: [release, ...args], now: [nachos, ...args] }, folder, ROUNDS);
    printRow(work, now, times(now / then, "the release", 1.1) + (remarkOn ? `; ${remarkOn(now)}` : ""));
  }
  const millions = (figure: "pageFaults" | "userTicks", time: number): number =>
    reportOf(folder).stats[figure] / time / 1000;

  const inTurn = FOUR.map((name) => medianMilliseconds({ alone: [nachos, "run", name] }, folder, ROUNDS).alone)
    .reduce((a, b) => a + b);
  printRow("four programs, one after another", inTurn);
  for (const [work, ...flags] of [["at once, switching every 100 ticks"], ["at once, with a seed", "-rs", "1"]]) {
    compare(`  ${work}`, [...flags, ...FOUR.flatMap((name) => ["-x", name])], (time) => times(time / inTurn, "that"));
  }

  for (const [shared, tables] of ["a table each", "one table"].entries()) {
    const alone = [nachos, "run", `threads${shared}`] as const;
    const { one, two } = medianMilliseconds({ one: alone, two: [...alone, "fork"] }, folder, ROUNDS);
    printRow(`two threads with ${tables}`, two, times(two / one, "the same work in one", 3));
  }
  compare("  a fifth of that work", ["run", "--disk=short", "threads", "fork"]);

  compare(
    "thrashing 16 frames",
    ["run", "--report=report", "--frames=16", thrash],
    (time) => `${millions("pageFaults", time).toFixed(1)} million page faults a second`,
  );
  for (const name of interpreted) {
    compare(
      `${name} with --translate off`,
      ["run", "--report=report", "--disk=short", "--translate=off", name],
      (time) => `${millions("userTicks", time).toFixed(0)} million instructions a second`,
    );
  }
});
