// Runs one part of the self-tests on a throw-away disk. The guest logs its own checks; what only the host can see (how
// the run ended, what leaked, the state of the disk) is added here in the same form. Not part of the public library.
import { PARTS, SELFTEST_PATH } from "../userland/selftest/parts.ts";
import { bundledProgram } from "../userland/system.ts";
import { Disk } from "./disk.ts";
import { run, type RunOptions, type RunResult } from "./run.ts";

export interface PartResult {
  readonly log: readonly string[];
  readonly passed: number;
  readonly failed: number;
}

type Schedule = Pick<RunOptions, "seed">;

/** `program` stands in for the bundled one, so that a test can show that failures are noticed. */
export function runPart(name: string, schedule: Schedule, program = bundledProgram(`selftest/${name}`)): PartResult {
  const { bareDisk, powerCuts, frames, stdin, outcome = "exit" } = PARTS[name];
  const disk = Disk.format({ system: !bareDisk });
  disk.writeFile(SELFTEST_PATH, program);

  const log = powerCuts ? cutPowerEverywhere(disk, schedule) : [];
  if (!powerCuts) {
    const result = run(disk, [SELFTEST_PATH], { ...schedule, frames, stdin });
    log.push(...linesOf(result.stdout));
    const warnings = linesOf(result.stderr).map((line) => `  ${line}`);
    if (warnings.length > 0) log.push("", "What these checks made the kernel say on standard error", ...warnings);
    log.push(
      "",
      "Afterwards, seen from the host",
      check("how the run ended", endingOf(result), `${outcome}, status 0`),
      check("frames, swap, descriptors and sectors not given back", result.leaks.join("; ") || "none", "none"),
      check("problems that fsck finds", problemsOf(disk).join("; ") || "none", "none"),
    );
  }
  const count = (verdict: string): number => log.filter((line) => line.startsWith(`  ${verdict}  `)).length;
  return { log, passed: count("PASS"), failed: count("FAIL") };
}

function cutPowerEverywhere(original: Disk, schedule: Schedule): string[] {
  const whole = run(original.clone(), [SELFTEST_PATH, "work"], schedule);
  const log = [
    "",
    "After a power cut, every call that had returned is there, and the one in flight wholly or not at all",
    check("the run with no cut", endingOf(whole), "exit, status 0"),
  ];
  const problems: string[] = [];
  for (let writes = 0; writes < whole.stats.diskWrites; writes++) {
    const disk = original.clone();
    const callsReturned = run(disk, [SELFTEST_PATH, "work"], { ...schedule, powerCutAfter: writes }).stdout.length;
    const found = problemsOf(disk);
    const verified = run(disk, [SELFTEST_PATH, "verify", `${writes}`, `${callsReturned}`], schedule);
    if (endingOf(verified) !== "exit, status 0") found.push(`the check ended with ${endingOf(verified)}`);
    problems.push(...[...found, ...verified.leaks].map((problem) => `after ${writes} writes: ${problem}`));
    log.push(...linesOf(verified.stdout));
  }
  log.push(check("problems that fsck or the next boot finds after any cut", problems.join("; ") || "none", "none"));
  return log;
}

function check(tried: string, found: string, wanted: string): string {
  return found === wanted ? `  PASS  ${tried} -> ${found}` : `  FAIL  ${tried} -> ${found}, expected ${wanted}`;
}

function endingOf({ outcome, status }: RunResult): string {
  return `${outcome}, status ${status}`;
}

function problemsOf(disk: Disk): string[] {
  return disk.check().map((problem) => problem.message);
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}
