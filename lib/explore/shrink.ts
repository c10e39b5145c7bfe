// Cuts a failing schedule down: to the fewest pre-emptions, then the fewest changes of thread, then the earliest.
import type { Steps } from "../support/steps.ts";
import { enumerate } from "./enumerate.ts";
import { attempt, type Failing, type Found, type Subject } from "./subject.ts";
import { following, type Switch } from "./turns.ts";

/** Effort is counted in choices, so that it ends at the same place on every host. */
const DEFAULT_EFFORT = 1_000_000;
const EFFORT_OF_A_RUN = 400;
/** How many of a thread's first choices a switch is tried at. */
const EARLY_CHOICES = 12;

export interface Shrunk<Failure extends Failing> extends Found<Failure> {
  /** Whether every schedule with fewer pre-emptions was tried. */
  readonly isFewest: boolean;
}

export function* shrink<Failure extends Failing>(
  subject: Subject<Failure>,
  found: Found<Failure>,
  effort: number = DEFAULT_EFFORT,
  isKnownFewest = false,
): Steps<Shrunk<Failure>, void> {
  const shrinker = new Shrinker(subject, found, effort);
  yield* shrinker.dropSwitches();
  const isFewest = isKnownFewest || (yield* shrinker.searchBelow());
  yield* shrinker.dropSwitches();
  yield* shrinker.moveSwitchesUp();
  return { ...shrinker.best, isFewest };
}

class Shrinker<Failure extends Failing> {
  /** It learns nothing, as that would renumber the choices, and overlooks failures of other kinds. */
  readonly #subject: Subject<Failure>;
  #effortLeft: number;

  constructor(subject: Subject<Failure>, public best: Found<Failure>, effort: number) {
    const { kind } = best.failure, spend = (choices: number): number => this.#effortLeft -= EFFORT_OF_A_RUN + choices;
    this.#effortLeft = effort;
    this.#subject = {
      *run(turns): Steps<Failure | undefined, void> {
        const failure = yield* subject.run(turns);
        spend(turns.choices + turns.work);
        return failure?.kind === kind ? failure : undefined;
      },
    };
  }

  /** Leaves out ever shorter stretches, until no switch and no two neighbours can go. */
  *dropSwitches(): Steps<void, void> {
    for (let hasShrunk = true; hasShrunk;) {
      hasShrunk = false;
      for (let size = this.best.switches.length; size > 0; size = size === 3 ? 2 : size >> 1) {
        for (let end = this.best.switches.length; end > 0; end -= size > 2 ? size : 1) {
          const { switches } = this.best, start = Math.max(0, end - size);
          if (start < switches.length && (yield* this.#try(switches.toSpliced(start, end - start)))) hasShrunk = true;
        }
      }
    }
  }

  /** Spends up to half the effort on the schedules with fewer pre-emptions. True if none of them is left to fail. */
  *searchBelow(): Steps<boolean, void> {
    if (this.best.preemptions === 0) return true;
    const reserve = this.#effortLeft / 2, preemptions = this.best.preemptions - 1;
    const givesUp = (): boolean => this.#effortLeft <= reserve;
    const { found, provedUpTo } = yield* enumerate(this.#subject, { preemptions, givesUp });
    this.best = found ?? this.best;
    return provedUpTo >= this.best.preemptions - 1;
  }

  /** A race in a loop's first round is easier to follow than one in its hundredth. */
  *moveSwitchesUp(): Steps<void, void> {
    for (let index = 0; index < this.best.switches.length; index++) {
      const { switches } = this.best, old = switches[index];
      for (let at = 0; at < Math.min(old.at, EARLY_CHOICES); at++) {
        if (yield* this.#try(switches.with(index, { ...old, at }))) break;
      }
    }
  }

  *#try(switches: readonly Switch[]): Steps<boolean, void> {
    if (this.#effortLeft <= 0) return false;
    const { found } = yield* attempt(this.#subject, following(switches));
    if (found === undefined || !isSimpler(found, this.best)) return false;
    this.best = found;
    return true;
  }
}

function isSimpler(a: Found<Failing>, b: Found<Failing>): boolean {
  const lateness = ({ switches }: Found<Failing>): number => switches.reduce((sum, { at }) => sum + at + 1, 0);
  return (a.preemptions - b.preemptions || a.changes - b.changes || lateness(a) - lateness(b)) < 0;
}
