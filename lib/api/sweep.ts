import { ImageError } from "../fs/image_error.ts";
import type { Progress } from "../kernel/kernel.ts";
import { badOption, checkRange, checkType, OPTION_RANGES } from "../kernel/options.ts";
import { OptionError } from "../support/errors.ts";
import { pausingAs, type Steps, straightThrough } from "../support/steps.ts";
import type { Disk } from "./disk.ts";
import { checkRequest, type Pacing, type RunOptions } from "./run.ts";
import type { Scouts } from "./scouts.ts";
import { FAIL_ON, type FailOn, type SweepCase, type SweepGroup, SweepGroups } from "./sweep_groups.ts";
import { observedIn, type SweepAnswer, SweepRuns } from "./sweep_run.ts";

const DEFAULT_SEEDS = 100;
export const MAX_SEEDS = 1_000_000;

/** The options of {@linkcode sweep}. Those of {@linkcode run} apply to every run, and `seed` is the first seed. */
export interface SweepOptions extends Omit<RunOptions, "snapshot" | "trace" | "schedule"> {
  /** How many schedules to try: 100 by default, but with `powerCuts` just one. */
  seeds?: number;
  /** Runs each schedule again for every sector that it writes, with the power cut after that one. */
  powerCuts?: boolean;
  /**
   * What else fails a run: "hang", reaching the tick limit; "status", ending with one other than 0; "difference", a
   * result other than the commonest. None of them applies to a run whose power was cut.
   */
  failOn?: readonly FailOn[];
  /** Called after each run. With `powerCuts`, `total` grows as each schedule shows how much it writes. */
  onProgress?: (done: number, total: number) => void;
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
  const sweeper = new Sweeper(disk, argv, options);
  straightThrough(sweeper.steps());
  return sweeper.result();
}

export type SweepScouts = Scouts<SweepCase, SweepAnswer>;

/** A sweep in progress. Between any two of its steps it can tell what it has found so far. */
export class Sweeper {
  /** How many runs there are to be, as far as is known. */
  total: number;
  readonly #maker: SweepRuns;
  readonly #options: SweepOptions;
  readonly #schedules: readonly SweepCase[];
  readonly #groups = new SweepGroups();
  #runs = 0;

  constructor(disk: Disk, argv: readonly string[], options: SweepOptions) {
    checkRequest(disk, argv, options);
    checkType("powerCuts", options.powerCuts, "boolean");
    checkType("onProgress", options.onProgress, "function");
    checkFailOn(options.failOn);
    if (Reflect.get(options, "schedule") !== undefined) throw new OptionError("a sweep makes its own schedules");
    this.#maker = new SweepRuns(disk, argv, options);
    this.#options = options;
    this.#schedules = schedulesOf(options);
    this.total = this.#schedules.length;
  }

  *steps(pacing?: Pacing, scouts?: SweepScouts): Steps<void, Progress> {
    const schedules = this.#schedules;
    if (!this.#options.powerCuts) {
      scouts?.plan(schedules.length, (index) => schedules[index]);
      for (const schedule of schedules) yield* this.#attempt(schedule, pacing, scouts);
      return;
    }
    for (const schedule of schedules) {
      const diskWrites = yield* this.#attempt(schedule, pacing);
      const cutAt = (index: number): SweepCase => ({ ...schedule, powerCutAfter: index + 1 });
      this.total += diskWrites;
      scouts?.plan(diskWrites, cutAt);
      for (let index = 0; index < diskWrites; index++) yield* this.#attempt(cutAt(index), pacing, scouts);
    }
  }

  result(): SweepResult {
    const groups = this.#groups.judged(this.#options.failOn ?? []);
    return { ok: !groups.some((group) => group.failed), runs: this.#runs, groups };
  }

  /** Gives how many sectors the run wrote. */
  *#attempt(which: SweepCase, pacing: Pacing | undefined, scouts?: SweepScouts): Steps<number, Progress> {
    const answer = scouts && (yield* pausingAs("running", scouts.next()));
    const diskWrites = answer !== undefined && this.#groups.join(which, answer.key)
      ? answer.diskWrites
      : yield* naming(which, this.#add(which, answer?.whole, pacing));
    this.#runs++;
    this.#options.onProgress?.(this.#runs, this.total);
    return diskWrites;
  }

  *#add(which: SweepCase, told: SweepAnswer["whole"], pacing: Pacing | undefined): Steps<number, Progress> {
    const run = told ? observedIn(told) : yield* this.#maker.observe(which, pacing);
    this.#groups.add(which, run);
    return run.report.stats.diskWrites;
  }
}

/** "seed 3 cut 12". */
export function caseName({ seed, powerCutAfter }: SweepCase): string {
  const parts = [seed === undefined ? "" : `seed ${seed}`, powerCutAfter === undefined ? "" : `cut ${powerCutAfter}`];
  return parts.join(" ").trim() || "no cut";
}

/** An error stays the same object, for the caller to catch, and gains the run's name. A bad image is no run's fault. */
function* naming<Result, Pause>(which: SweepCase, steps: Steps<Result, Pause>): Steps<Result, Pause> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof Error && !(error instanceof ImageError)) {
      for (const field of ["stack", "message"] as const) {
        Reflect.set(error, field, error[field]?.replace(/$/m, ` (in the run with ${caseName(which)})`));
      }
    }
    throw error;
  }
}

function checkFailOn(failOn: readonly FailOn[] = []): void {
  const expected = `an array of ${FAIL_ON.join(", ")}`;
  if (!Array.isArray(failOn)) throw badOption("failOn", expected, failOn);
  for (const what of failOn) if (!FAIL_ON.includes(what)) throw badOption("failOn", expected, what);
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
