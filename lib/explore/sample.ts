// A search by chance. It finds most bugs soon, and proves nothing when it finds none.
import type { Steps } from "../support/steps.ts";
import { type Profile, randomOfRun, randomWalk, strategyOfRun } from "./strategies.ts";
import { attempt, type Failing, type Found, type Subject } from "./subject.ts";
import { following } from "./turns.ts";

/** The runs from which the places that matter, and their number, are learnt. */
export const FIRST_LOOK_RUNS = 6;

export interface Sampled<Failure extends Failing> {
  /** Up to and including the one that failed. A subject that offers no choice is run once. */
  readonly runs: number;
  readonly found: Found<Failure> | undefined;
  /** What the first look has shown. Each later run follows from this, the seed and its number. */
  readonly profile: Profile;
}

export interface SampleOptions {
  readonly runs: number;
  /** Another seed, other schedules. */
  readonly seed?: number;
  /** Is asked before each run after the first look. True if that run has been made elsewhere, and has passed. */
  readonly passedElsewhere?: () => Steps<boolean, void>;
}

export function* sample<Failure extends Failing>(
  subject: Subject<Failure>,
  { runs, seed = 0, passedElsewhere }: SampleOptions,
): Steps<Sampled<Failure>, void> {
  const profile = { length: 0, visits: new Map<number, number>() };
  for (let run = 0; run < runs; run++) {
    if (run >= FIRST_LOOK_RUNS && passedElsewhere && (yield* passedElsewhere())) continue;
    const found = run < FIRST_LOOK_RUNS
      ? yield* look(subject, run, seed, profile)
      : (yield* attempt(subject, strategyOfRun(run, seed, profile))).found;
    if (found !== undefined || profile.length === 0) return { runs: run + 1, found, profile };
  }
  return { runs, found: undefined, profile };
}

function* look<Failure extends Failing>(
  subject: Subject<Failure>,
  run: number,
  seed: number,
  profile: Profile & { length: number; visits: Map<number, number> },
): Steps<Found<Failure> | undefined, void> {
  const strategy = run === 0 ? following([]) : randomWalk(randomOfRun(run, seed), 2 ** run);
  const visits = new Map<number, number>();
  let length = 0;
  const { found } = yield* attempt(subject, (choice) => {
    length++;
    visits.set(choice.site, (visits.get(choice.site) ?? 0) + 1);
    return strategy(choice);
  });
  if (found !== undefined) return found;
  subject.learn?.();
  profile.length = Math.max(profile.length, length);
  for (const [site, count] of visits) profile.visits.set(site, Math.max(count, profile.visits.get(site) ?? 0));
}
