// What is searched: anything that can be run again and again, and does the same whenever its choices are the same.
import type { Steps } from "../support/steps.ts";
import { type Strategy, type Switch, Turns } from "./turns.ts";

/** Shrinking keeps to one kind of failure. */
export interface Failing {
  readonly kind: string;
}

export interface Subject<Failure extends Failing> {
  /** One run from the start, which asks `turns` who goes next. Gives what went wrong, if anything did. */
  run(turns: Turns): Steps<Failure | undefined, void>;
  /** Lets later runs make choices at the places that the last one has shown to matter. True if there are new ones. */
  learn?(): boolean;
}

/** A run that went wrong. `following(switches)` makes it again. */
export interface Found<Failure extends Failing> {
  readonly failure: Failure;
  readonly switches: readonly Switch[];
  readonly preemptions: number;
  readonly changes: number;
}

export interface Attempt<Failure extends Failing> {
  readonly turns: Turns;
  readonly found: Found<Failure> | undefined;
}

/** For runs so short that a host need not look around in the middle of one. */
export function subjectOf<Failure extends Failing>(run: (turns: Turns) => Failure | undefined): Subject<Failure> {
  return {
    // deno-lint-ignore require-yield
    *run(turns): Steps<Failure | undefined, void> {
      return run(turns);
    },
  };
}

export function* attempt<Failure extends Failing>(
  subject: Subject<Failure>,
  strategy: Strategy,
): Steps<Attempt<Failure>, void> {
  const turns = new Turns(strategy);
  const failure = yield* subject.run(turns);
  yield;
  const { switches, preemptions, changes } = turns;
  return { turns, found: failure && { failure, switches, preemptions, changes } };
}
