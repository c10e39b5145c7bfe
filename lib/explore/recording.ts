// A run's choices, written down and made again.
import type { Chooser } from "../kernel/chooser.ts";

export interface Schedule {
  /** The ticks at which the running thread was pre-empted, in order. */
  readonly preemptions: number[];
  /** For each choice among several, the place of the one that was taken. Threads come before interrupts. */
  readonly picks: number[];
}

/** Chooses as `chooser` does, and adds each choice to `schedule`. */
export function recording(chooser: Chooser, clock: { readonly now: number }, schedule: Schedule): Chooser {
  function noted<Choice>(choices: readonly Choice[], choice: Choice): Choice {
    if (choices.length > 1) schedule.picks.push(choices.indexOf(choice));
    return choice;
  }
  return {
    get looksAt(): number {
      return chooser.looksAt;
    },
    preempts(running, ready, point): boolean {
      const preempts = chooser.preempts(running, ready, point);
      if (preempts) schedule.preemptions.push(clock.now);
      return preempts;
    },
    next: (ready, pending) => noted([...ready, ...pending], chooser.next(ready, pending)),
    pickWaiter: (waiters) => noted(waiters, chooser.pickWaiter(waiters)),
  };
}

/** Makes the recorded choices. Past their end it pre-empts nobody, and takes the first of all that it is offered. */
export function replaying({ preemptions, picks }: Schedule, clock: { readonly now: number }): Chooser {
  let preempted = 0, picked = 0;
  const take = <Choice>(choices: readonly Choice[]): Choice =>
    (choices.length > 1 ? choices[picks[picked++]] : undefined) ?? choices[0];
  return {
    get looksAt(): number {
      return preemptions[preempted] ?? Infinity;
    },
    preempts(): boolean {
      if (clock.now < this.looksAt) return false;
      preempted++;
      return true;
    },
    next: (ready, pending) => take([...ready, ...pending]),
    pickWaiter: take,
  };
}
