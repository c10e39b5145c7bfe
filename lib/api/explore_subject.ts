// A program on a disk, as something to search: each run boots a kernel under a director, and is judged.
import { symbolsOf } from "../debug/symbols/symbols.ts";
import { Director } from "../explore/programs/director.ts";
import { SharedWords } from "../explore/programs/sharing.ts";
import type { Testimony } from "../explore/programs/witness.ts";
import type { Subject } from "../explore/subject.ts";
import type { Turns } from "../explore/turns.ts";
import type { Progress } from "../kernel/kernel.ts";
import { PartError } from "../parts/part_error.ts";
import type { Steps } from "../support/steps.ts";
import { counted, encodeText, escapeText } from "../support/text.ts";
import type { Surroundings } from "./boot.ts";
import type { Disk } from "./disk.ts";
import { ScratchDisk } from "./explore_disk.ts";
import type { ExploreOptions } from "./explore_types.ts";
import { type Verdict, verdictOn, verdictOnOutput } from "./explore_verdict.ts";
import { DEFAULT_MAX_TICKS, type Pacing, resultOf, runInSteps, type RunOptions, type RunResult } from "./run.ts";

/** Unless there is a limit, a run hangs if it takes so many times as long as the first did, and at least so many ticks. */
const HANG = { factor: 20, leastTicks: 5e7 };

/** About so many watched instructions cost the host as much as one choice. */
const INSTRUCTIONS_PER_CHOICE = 25;

interface Judgement extends Verdict {
  readonly result?: RunResult;
  readonly powerCutAfter?: number;
}

export interface ProgramFailure extends Judgement, Testimony {
  readonly maxTicks: number;
}

/** What a run that passed adds to a search, as plain data. */
export interface Lessons {
  readonly shared: SharedWords["byProgram"];
  /** The disks that its cuts left, and no earlier run's. */
  readonly cuts: readonly string[];
}

export class ProgramSubject implements Subject<ProgramFailure> {
  /** Why the run under way last stood still. */
  pause: Progress = "running";
  /** What the checking program said of each disk that a cut has left. */
  readonly cuts: Map<string, Judgement | undefined> = new Map();
  readonly #disk: ScratchDisk;
  readonly #shared = new SharedWords();
  /** Also what the search has not been told of, to explain a failure with. */
  readonly #everShared = new SharedWords();
  readonly #withoutLines = new Set<string>();
  #lastShared = new SharedWords();
  #lastCuts: string[] = [];
  #maxTicks: number | undefined;
  #cutDisk: ScratchDisk | undefined;

  constructor(
    readonly original: Disk,
    readonly argv: readonly string[],
    readonly options: ExploreOptions,
    readonly pacing: Pacing | undefined,
  ) {
    this.#disk = new ScratchDisk(original, options.parts?.fileSystem === undefined);
    this.#maxTicks = options.maxTicks;
  }

  *run(turns: Turns): Steps<ProgramFailure | undefined, void> {
    const { inKernel: isInKernel = this.options.parts !== undefined } = this.options;
    const maxTicks = this.#maxTicks ?? DEFAULT_MAX_TICKS;
    let director!: Director;
    const result = yield* this.runOnce({ maxTicks }, {
      chooser: (_standard, clock) => director = new Director({ turns, shared: this.#shared, isInKernel }, clock),
      watchers: [{
        processStarted: ({ name, program }, _original, system) => {
          director.attach(system);
          if (this.options.check && !symbolsOf(program.executable).hasLines) this.#withoutLines.add(name);
        },
      }],
    });
    const ticks = result instanceof PartError ? Infinity : result.stats.totalTicks;
    this.#maxTicks ??= Math.min(DEFAULT_MAX_TICKS, Math.max(HANG.leastTicks, HANG.factor * ticks));
    if (!(result instanceof PartError)) turns.work = Math.min(result.stats.userTicks, 1e6) / INSTRUCTIONS_PER_CHOICE;
    const { record: schedule, spunAt, sharing: { found } } = director, shared = this.#everShared;
    shared.addAll(this.#lastShared = found);
    const judgement = this.#judge(result, maxTicks) ?? (yield* this.#cutEverywhere());
    return judgement && { ...judgement, schedule, shared, spunAt, maxTicks };
  }

  /** The programs whose threads share memory, and in which `check` can name no race. */
  get unchecked(): string[] {
    return [...this.#withoutLines].filter((name) => this.#everShared.of(name).size > 0);
  }

  learn(): boolean {
    return this.#shared.addAll(this.#lastShared);
  }

  /** Of the last run. */
  lessons(): Lessons {
    return { shared: this.#lastShared.byProgram, cuts: this.#lastCuts };
  }

  /** As if that run had been made here. */
  takeIn({ shared, cuts }: Lessons): void {
    this.#everShared.addAll(this.#lastShared = new SharedWords(shared));
    for (const contents of cuts) this.cuts.set(contents, undefined);
  }

  /** From the disk as it was at first. */
  runOnce(options: RunOptions, surroundings: Partial<Surroundings>): Steps<RunResult | PartError, void> {
    this.#disk.reset();
    return this.#boot(this.#disk, this.argv, options, surroundings);
  }

  *#boot(
    { disk, onDiskWrite }: ScratchDisk,
    argv: readonly string[],
    options: RunOptions,
    surroundings: Partial<Surroundings> = {},
  ): Steps<RunResult | PartError, void> {
    const steps = runInSteps(disk, argv, { ...this.options, ...options }, this.pacing, {
      ...surroundings,
      onDiskWrite,
    });
    try {
      for (let step = steps.next();; step = steps.next()) {
        if (step.done) return resultOf(step.value);
        this.pause = step.value;
        yield;
      }
    } catch (error) {
      if (error instanceof PartError) return error;
      throw error;
    }
  }

  #judge(result: RunResult | PartError, maxTicks: number): Judgement | undefined {
    if (result instanceof PartError) return { kind: "part", message: result.message };
    const { expect, expectStatus = 0 } = this.options;
    const expected = typeof expect === "string" ? encodeText(expect) : expect;
    const verdict = verdictOn(result, expectStatus, maxTicks) ?? this.#disk.damage() ??
      (expected && verdictOnOutput(result.stdoutBytes, expected)) ?? this.#askPredicate(result);
    return verdict && { ...verdict, result };
  }

  #askPredicate(result: RunResult): Verdict | undefined {
    const answer = this.options.failsIf?.(result, this.#disk.disk.clone());
    return answer ? { kind: "predicate", message: typeof answer === "string" ? answer : "failsIf said so" } : undefined;
  }

  /** A cut leaves just the writes before it, so the run need not be made again. Most schedules leave the same disks. */
  *#cutEverywhere(): Steps<Judgement | undefined, void> {
    const { powerCuts: checker, parts } = this.options, { writes } = this.#disk;
    if (checker === undefined) return undefined;
    this.#lastCuts = [];
    const cutDisk = this.#cutDisk ??= new ScratchDisk(this.original, parts?.fileSystem === undefined);
    for (const [index, { contents }] of writes.entries()) {
      if (!this.cuts.has(contents)) {
        this.#lastCuts.push(contents);
        cutDisk.reset(writes.slice(0, index + 1));
        this.cuts.set(contents, yield* this.#check(cutDisk, checker));
      }
      const judgement = this.cuts.get(contents), powerCutAfter = index + 1;
      if (judgement === undefined) continue;
      const cut = `with the power cut after ${counted(powerCutAfter, "sector write")}`;
      const message = `${cut}, ${escapeText(checker[0])} failed: ${judgement.message}`;
      return { ...judgement, kind: "power-cut", message, powerCutAfter };
    }
  }

  *#check(disk: ScratchDisk, checker: readonly string[]): Steps<Judgement | undefined, void> {
    const { maxTicks = DEFAULT_MAX_TICKS } = this.options, result = yield* this.#boot(disk, checker, { maxTicks });
    if (result instanceof PartError) return { kind: "part", message: result.message };
    const verdict = verdictOn(result, 0, maxTicks) ?? disk.damage();
    return verdict && { ...verdict, result };
  }
}
