// Makes runs of a search by chance for another thread. It tells only of those that pass: a failure is made again there.
import { FIRST_LOOK_RUNS, sample } from "../explore/sample.ts";
import { type Profile, strategyOfRun } from "../explore/strategies.ts";
import { attempt } from "../explore/subject.ts";
import type { Steps } from "../support/steps.ts";
import type { Disk } from "./disk.ts";
import { type Lessons, ProgramSubject } from "./explore_subject.ts";
import type { ExploreOptions } from "./explore_types.ts";
import type { Pacing } from "./run.ts";
import type { Scout } from "./scouts.ts";

export class ExploreScout implements Scout<number, Lessons> {
  readonly #program: ProgramSubject;
  readonly #seed: number;
  #profile: Profile | undefined;

  constructor(disk: Disk, argv: readonly string[], options: ExploreOptions, pacing?: Pacing) {
    this.#program = new ProgramSubject(disk, argv, options, pacing);
    this.#seed = options.seed ?? 0;
  }

  *run(run: number): Steps<Lessons | undefined, void> {
    const program = this.#program, seed = this.#seed;
    this.#profile ??= (yield* sample(program, { runs: FIRST_LOOK_RUNS, seed })).profile;
    const { found } = yield* attempt(program, strategyOfRun(run, seed, this.#profile));
    return found === undefined ? program.lessons() : undefined;
  }
}
