import { crc32 } from "../fs/format/checksum.ts";
import type { Difference } from "../image/diff.ts";
import { checkRange, checkType, OPTION_RANGES } from "../kernel/options.ts";
import type { Outcome } from "../kernel/report.ts";
import { NachosError, OptionError } from "../support/errors.ts";
import type { Disk } from "./disk.ts";
import { checkRequest, run, type RunOptions, type RunResult } from "./run.ts";

const DEFAULT_SEEDS = 100;
export const MAX_SEEDS = 1_000_000;

/** The options of {@linkcode sweep}. Those of {@linkcode run} apply to every run, and `seed` is the first seed. */
export interface SweepOptions extends Omit<RunOptions, "snapshot" | "trace"> {
  /** How many schedules to try: 100 by default, but with `powerCuts` just one. */
  seeds?: number;
  /** Runs each schedule again for every sector that it writes, with the power cut after that one. */
  powerCuts?: boolean;
  /** Called after each run. With `powerCuts`, `total` grows as each schedule shows how much it writes. */
  onProgress?: (done: number, total: number) => void;
}

/** What tells one run of a sweep from the others. Give it to {@linkcode run}, over the same options, to replay it. */
export interface SweepCase {
  /** The schedule. */
  seed?: number;
  /** The cut. */
  powerCutAfter?: number;
}

/** The runs that ended alike: with the same status, the same output and the same files. */
export interface SweepGroup {
  /** Why they ended. */
  outcome: Outcome;
  /** As in {@linkcode RunResult}. */
  status: number;
  /** What they wrote to descriptor 1. */
  stdout: string;
  /** What they wrote to descriptor 2, with the kernel's messages. */
  stderr: string;
  /** How their files differ from the disk that they started on. */
  changes: Difference[];
  /** What they leaked, and what `Disk.check` found afterwards. */
  damage: string[];
  /** Whether they deadlocked, had a process fault, left damage, or did not start. */
  failed: boolean;
  /** The runs, in the order tried. */
  cases: SweepCase[];
}

/** What {@linkcode sweep} gives. */
export interface SweepResult {
  /** Whether no group failed. */
  ok: boolean;
  /** How many runs there were. */
  runs: number;
  /** In the order first seen. */
  groups: SweepGroup[];
}

/**
 * Runs a program on copies of a disk, under many schedules or with the power cut at every write, and groups the runs by
 * how they ended. More than one group of schedules means a race.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { Disk, sweep } from "../../mod.ts";
 *
 * const disk = Disk.format({ system: true });
 * const { ok, groups } = sweep(disk, ["sh", "-c", "mkdir d && echo hi > d/f"], { seeds: 20 });
 * assertEquals([ok, groups.length], [true, 1]);
 * ```
 */
export function sweep(disk: Disk, argv: readonly string[], options: SweepOptions = {}): SweepResult {
  checkRequest(disk, argv, options);
  checkType("powerCuts", options.powerCuts, "boolean");
  checkType("onProgress", options.onProgress, "function");
  const common = { ...options, snapshot: false, trace: undefined };
  return sweepWith(disk, options, (copy, which) => run(copy, argv, { ...common, ...which }));
}

/** `runCase` runs the program on a copy, and leaves its changes there. */
export function sweepWith(
  disk: Disk,
  options: SweepOptions,
  runCase: (copy: Disk, which: SweepCase) => RunResult,
): SweepResult {
  const schedules = schedulesOf(options);
  const groups = new Map<string, SweepGroup>();
  let runs = 0;
  let total = schedules.length;

  const attempt = (which: SweepCase): RunResult => {
    const copy = disk.clone();
    const result = runCase(copy, which);
    const { outcome, status, stdout, stderr } = result;
    const damage = [...result.leaks, ...copy.check().map((problem) => problem.message)];
    const key = JSON.stringify([
      outcome,
      status,
      stdout,
      crc32(result.stdoutBytes),
      stderr,
      damage,
      unlessDamaged(() => fingerprint(copy)),
    ]);
    if (!groups.has(key)) {
      const failed = damage.length > 0 || outcome === "deadlock" || outcome === "not-started" ||
        result.processes.some((process) => process.faulted);
      groups.set(key, {
        outcome,
        status,
        stdout,
        stderr,
        changes: unlessDamaged(() => disk.diff(copy)) ?? [],
        damage,
        failed,
        cases: [],
      });
    }
    groups.get(key)!.cases.push(which);
    runs++;
    options.onProgress?.(runs, total);
    return result;
  };

  for (const schedule of schedules) {
    const { diskWrites } = attempt(schedule).stats;
    if (!options.powerCuts) continue;
    total += diskWrites;
    for (let powerCutAfter = 1; powerCutAfter <= diskWrites; powerCutAfter++) attempt({ ...schedule, powerCutAfter });
  }
  return { ok: ![...groups.values()].some((group) => group.failed), runs, groups: [...groups.values()] };
}

function schedulesOf({ seed, seeds, powerCuts, powerCutAfter }: SweepOptions): SweepCase[] {
  if (powerCuts && powerCutAfter !== undefined) throw new OptionError("a sweep of power cuts chooses each cut itself");
  if (powerCuts && seeds === undefined) return [seed === undefined ? {} : { seed }];
  const length = seeds ?? DEFAULT_SEEDS;
  const first = seed ?? 1, [lowest, highest] = OPTION_RANGES.seed;
  checkRange("seeds", length, [1, MAX_SEEDS]);
  checkRange(`the first of ${length} seeds`, first, [lowest, highest - length + 1]);
  return Array.from({ length }, (_, index) => ({ seed: first + index }));
}

/** Stands for a disk's files, so that a sweep need not keep a disk for each group. */
function fingerprint(disk: Disk): unknown {
  const entries = [{ ...disk.stat("/"), path: "/" }, ...disk.readDir("/", { recursive: true })];
  return entries.map((
    { path, kind, size, protection, links },
  ) => [path, protection, links, kind === "file" && [size, crc32(disk.readFile(path))]]);
}

/** The files of a damaged disk may be out of reach. The damage itself is reported. */
function unlessDamaged<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (!(error instanceof NachosError)) throw error;
    return undefined;
  }
}
