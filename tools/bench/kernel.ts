// What switching and paging cost, and the interpreter on its own: whole processes of the built executable. Needs GCC.
import { join } from "@std/path";
import { Disk } from "../../mod.ts";
import { buildNachos, inTemporaryFolder } from "../build/executable.ts";
import { installProgram, LEVELS, PROGRAMS, reportOf } from "./guest_programs.ts";
import { type CommandLine, geometricMean, medianMilliseconds, printRow } from "./processes.ts";

/** Together they fit the default memory. */
const FOUR = ["sort", "matrices", "recursion", "strings"];
const INSTRUCTIONS = 1e9;
const THRASHING_INSTRUCTIONS = 1e8;
const INTERPRETED_TICKS = 3e8;
const ROUNDS = 3;

inTemporaryFolder((folder) => {
  const [nachos] = buildNachos(folder);
  // The short runs of a program have the same names as its long ones, so they get a disk of their own.
  const disk = Disk.format(), shortRuns = Disk.format();
  const sets = LEVELS.map((level) => FOUR.map((source) => installProgram(disk, folder, source, level, INSTRUCTIONS)));
  const thrash = installProgram(disk, folder, "thrash", "O2", THRASHING_INSTRUCTIONS);
  const interpreted = PROGRAMS.map((source) => installProgram(shortRuns, folder, source, "O2", INTERPRETED_TICKS));
  Deno.writeFileSync(join(folder, "DISK_0"), disk.bytes());
  Deno.writeFileSync(join(folder, "short"), shortRuns.bytes());
  const timeOf = (...args: string[]): number => {
    const line: CommandLine = [nachos, ...args];
    return medianMilliseconds({ line }, folder, ROUNDS).line;
  };

  sets.forEach((names, index) => {
    const inTurn = names.map((name) => timeOf("run", name)).reduce((a, b) => a + b);
    printRow(`four programs at -${LEVELS[index]}, one after another`, inTurn);
    for (const [work, ...flags] of [["at once, switching every 100 ticks"], ["at once, with a seed", "-rs", "1"]]) {
      const atOnce = timeOf(...flags, ...names.flatMap((name) => ["-x", name]));
      printRow(`  ${work}`, atOnce, `${(atOnce / inTurn).toFixed(2)} times as long`);
    }
  });

  const printRate = (work: string, figure: "pageFaults" | "userTicks", unit: string, ...args: string[]): number => {
    const time = timeOf("run", "--report", "report", ...args);
    const millions = reportOf(folder).stats[figure] / time / 1000;
    printRow(work, time, `${millions.toFixed(1)} million ${unit} a second`);
    return millions;
  };
  printRate("thrashing 16 frames", "pageFaults", "page faults", "--frames", "16", thrash);
  const rates = interpreted.map((name) =>
    printRate(`${name} with --translate off`, "userTicks", "instructions", "--disk=short", "--translate=off", name)
  );
  console.log(`  geometric mean ${geometricMean(rates).toFixed(1)} million`);
});
