import { enumerate } from "../explore/enumerate.ts";
import { Replay, tokenOfSchedule } from "../explore/programs/replay.ts";
import { type Story, storyLines, storyOf } from "../explore/programs/story.ts";
import { Witness } from "../explore/programs/witness.ts";
import { FIRST_LOOK_RUNS, sample } from "../explore/sample.ts";
import { shrink } from "../explore/shrink.ts";
import type { Found, Subject } from "../explore/subject.ts";
import type { Progress } from "../kernel/kernel.ts";
import { badOption, checkRange, checkType } from "../kernel/options.ts";
import { OptionError } from "../support/errors.ts";
import { type Steps, straightThrough } from "../support/steps.ts";
import { encodeText } from "../support/text.ts";
import { type Disk, withLiveImage } from "./disk.ts";
import { subjectOfRun } from "./explore_schedule.ts";
import { type Lessons, type ProgramFailure, ProgramSubject } from "./explore_subject.ts";
import { type ExploreFailure, type ExploreOptions, type ExploreResult, NOT_FOR_A_SEARCH } from "./explore_types.ts";
import { checkRequest, type Pacing } from "./run.ts";
import type { Scouts } from "./scouts.ts";

const DEFAULT_RUNS = 1000;
export const MAX_RUNS = 1e9, MAX_PREEMPTIONS = 1000;

/**
 * Looks for a schedule under which a program goes wrong, on copies of a disk. It cuts the first that it finds down to
 * the fewest switches, and explains it. The same call always gives the same answer.
 *
 * ```ts
 * import { assertEquals, assertStringIncludes } from "@std/assert";
 * import { compile, Disk, explore, run } from "../../mod.ts";
 *
 * const source = `#include <syscall.h>
 *   int count;
 *   void add(void) { count++; }
 *   int main(void) { int id = ThreadFork(add); add(); ThreadJoin(id); return count != 2; }`;
 * const disk = Disk.format();
 * disk.writeFile("/race", compile(source, { debug: true }));
 *
 * const { failure } = explore(disk, ["race"]);
 * assertEquals([failure!.kind, failure!.preemptions], ["status", 1]);
 * assertStringIncludes(failure!.explanation, "reads count = 0 [pre-empted]");
 * assertEquals(run(disk, ["race"], failure!.replay).status, 1);
 * ```
 */
export function explore(disk: Disk, argv: readonly string[], options: ExploreOptions = {}): ExploreResult {
  const explorer = new Explorer(disk, argv, options);
  straightThrough(explorer.steps());
  return explorer.result();
}

export type ExploreScouts = Scouts<number, Lessons>;

/** A search in progress. Between any two of its steps it can tell what it has found so far. */
export class Explorer {
  readonly #options: ExploreOptions;
  readonly #program: ProgramSubject;
  readonly #subjectOfTokens: string;
  #progress: Omit<ExploreResult, "ok" | "failure">;
  #found: (Found<ProgramFailure> & { readonly isFewest?: boolean }) | undefined;
  #story: Story = { threads: [], steps: [] };

  constructor(disk: Disk, argv: readonly string[], options: ExploreOptions, pacing?: Pacing) {
    checkSearch(disk, argv, options);
    this.#options = options;
    this.#program = new ProgramSubject(disk, argv, options, pacing);
    this.#subjectOfTokens = withLiveImage(disk, (image) => subjectOfRun(image, [argv.map(encodeText)], options));
    this.#progress = { answer: options.preemptions === undefined ? "sampled" : "unfinished", runs: 0 };
  }

  *steps(scouts?: ExploreScouts): Steps<void, Progress> {
    for (const _ of this.#work(scouts)) yield this.#program.pause;
  }

  result(): ExploreResult {
    const cuts = this.#options.powerCuts && { cuts: this.#program.cuts.size };
    const { unchecked } = this.#program;
    if (this.#found === undefined) {
      return { ok: true, ...this.#progress, ...cuts, ...unchecked.length > 0 && { unchecked } };
    }
    return { ok: false, ...this.#progress, answer: "failure", ...cuts, failure: this.#failure() };
  }

  *#work(scouts?: ExploreScouts): Steps<void, void> {
    this.#found = yield* this.#search(scouts);
    if (this.#found === undefined) return;
    let runs = 0;
    const counted = this.#counting(() => this.#options.onProgress?.(++runs, undefined, "shrinking"));
    const isFewest = this.#options.preemptions !== undefined && !this.#progress.cutShort;
    const { failure } = this.#found = yield* shrink(counted, this.#found, undefined, isFewest);

    const witness = new Witness(failure), { schedule, powerCutAfter } = failure;
    const maxTicks = Math.min(failure.maxTicks, schedule.handsOverAt + 1);
    yield* this.#program.runOnce({ maxTicks, powerCutAfter, onEvent: (event) => witness.record(event) }, {
      chooser: (_standard, clock) => new Replay(schedule, clock),
      watchers: [witness.watcher],
    });
    witness.finish(powerCutAfter !== undefined);
    this.#story = storyOf(witness);
  }

  *#search(scouts?: ExploreScouts): Steps<Found<ProgramFailure> | undefined, void> {
    const { preemptions, seed, onProgress, runs = preemptions === undefined ? DEFAULT_RUNS : undefined } =
      this.#options;
    const progress = this.#progress,
      afterRun = (): void => {
        progress.runs++;
        onProgress?.(progress.runs, runs, "searching");
      };
    const counted = this.#counting(afterRun);
    if (preemptions === undefined) {
      scouts?.plan(runs! - FIRST_LOOK_RUNS, (index) => FIRST_LOOK_RUNS + index);
      const passedElsewhere = scouts && (() => this.#hearFrom(scouts, afterRun));
      const { found } = yield* sample(counted, { runs: runs!, seed, passedElsewhere });
      if (progress.runs < runs!) progress.answer = "proved";
      return found;
    }
    const { found, provedUpTo, isCutShort } = yield* enumerate(counted, { preemptions, runs });
    if (provedUpTo === preemptions) progress.answer = "proved";
    if (provedUpTo >= 0) progress.provedUpTo = provedUpTo;
    if (isCutShort) progress.cutShort = true;
    return found;
  }

  /** False if the next run has to be made here. */
  *#hearFrom(scouts: ExploreScouts, afterRun: () => void): Steps<boolean, void> {
    const lessons = yield* scouts.next();
    if (lessons === undefined) return false;
    this.#program.takeIn(lessons);
    afterRun();
    return true;
  }

  #counting(afterRun: () => void): Subject<ProgramFailure> {
    const program = this.#program;
    return {
      *run(turns): Steps<ProgramFailure | undefined, void> {
        const failure = yield* program.run(turns);
        afterRun();
        return failure;
      },
      learn: () => program.learn(),
    };
  }

  #failure(): ExploreFailure {
    const { failure: { kind, message, schedule, maxTicks, powerCutAfter, result }, preemptions, isFewest = false } =
      this.#found!;
    const replay = {
      schedule: tokenOfSchedule(this.#subjectOfTokens, schedule),
      ...kind === "hang" && { maxTicks },
      ...powerCutAfter !== undefined && { powerCutAfter },
    };
    const explanation = storyLines(this.#story).map((line) => `${line}\n`).join("");
    return { kind, message, replay, preemptions, isFewest, ...this.#story, explanation, ...result && { result } };
  }
}

function checkSearch(disk: Disk, argv: readonly string[], options: ExploreOptions): void {
  checkRequest(disk, argv, options);
  const unfit = NOT_FOR_A_SEARCH.find((name) => Reflect.get(options, name) !== undefined);
  if (unfit !== undefined) {
    throw new OptionError(`a search takes no ${unfit}: it makes many runs, and every choice in them`);
  }
  checkRange("runs", options.runs, [1, MAX_RUNS]);
  checkRange("preemptions", options.preemptions, [0, MAX_PREEMPTIONS]);
  if (options.expectStatus !== "any") checkRange("expectStatus", options.expectStatus, [-(2 ** 31), 2 ** 31 - 1]);
  checkType("failsIf", options.failsIf, "function");
  checkType("onProgress", options.onProgress, "function");
  checkType("inKernel", options.inKernel, "boolean");
  const { expect = "", powerCuts } = options;
  if (typeof expect !== "string" && !(expect instanceof Uint8Array)) throw badOption("expect", "text or bytes", expect);
  if (powerCuts === undefined) return;
  if (!Array.isArray(powerCuts)) {
    throw badOption("powerCuts", 'the checking program, as in ["verify", "notes"]', powerCuts);
  }
  checkRequest(disk, powerCuts, {});
}
