// What a search sees of a run: a row of choices, each of which thread goes next.
//
// Every schedule is fair. A thread that gives way lets the others go first, and none is passed over for ever. So a
// program that ends under a real scheduler ends here too, and has only so many schedules within a bound.
import { remove } from "../support/arrays.ts";

/** How many choices in a row may pass over a thread that could run. */
const PATIENCE = 2000;

/** The thread on the CPU could go on; or it would rather not, as it yields, sleeps or spins; or it waits or has ended. */
export type Occasion = "point" | "gives-way" | "stops";

export interface Choice {
  /** The thread that had the CPU. */
  readonly from: number;
  /** How many choices `from` has come to before. That names this one, whatever the other threads have done. */
  readonly at: number;
  readonly occasion: Occasion;
  /** Two or more threads. Left to itself, a run takes the first. */
  readonly options: readonly number[];
  /** So many of the first options cost nothing. To take a later one is a pre-emption. */
  readonly free: number;
  /** Stands for the place in the code. */
  readonly site: number;
  /** If it is the same at two choices, so is all that can follow them. */
  state(): string | undefined;
}

/** Gives one of the options. */
export type Strategy = (choice: Choice) => number;

/** A choice that did not take its first option. */
export interface Switch {
  readonly from: number;
  readonly at: number;
  readonly to: number;
}

/** The source of choices for one run, and the record of them. */
export class Turns {
  readonly switches: Switch[] = [];
  preemptions = 0;
  /** How often the CPU changed hands, for whatever reason. */
  changes = 0;
  /** All that were asked for, also those with one option. */
  choices = 0;
  /** What else the run has cost, counted in choices. */
  work = 0;
  /** Set when a choice was taken out of the strategy's hands, so that a search cannot vouch for every schedule. */
  isCutShort = false;
  /** A run that can tell when it is in a state that another order of its steps leads to says so here. */
  stateOfRun: (() => string) | undefined;
  readonly #strategy: Strategy;
  readonly #reached: number[] = [];
  readonly #passedOver: number[] = [];
  /** Those that gave way and have not run since, in that order. */
  readonly #resting: number[] = [];

  constructor(strategy: Strategy) {
    this.#strategy = strategy;
  }

  /**
   * Who goes next: `from`, unless it stops, or one of the `others` that could run. `mayPoll` is false if what `from` is
   * about to do cannot be a way of waiting for them, so that it does not try their patience.
   */
  next(from: number, occasion: Occasion, others: readonly number[], site = 0, mayPoll = true): number {
    const at = this.#reached[from] ?? 0;
    this.#reached[from] = at + 1;
    this.choices++;
    if (others.length === 0) return from;
    if (occasion === "gives-way") this.#resting.push(from);

    const starved = others.find((thread) => this.#passedOver[thread] >= PATIENCE);
    const to = starved ?? this.#ask(from, at, occasion, others, site);
    if (starved !== undefined) this.isCutShort = true;
    if (starved !== undefined && occasion === "point") this.preemptions++;
    if (mayPoll) { for (const thread of others) this.#passedOver[thread] = (this.#passedOver[thread] ?? 0) + 1; }
    this.#passedOver[to] = 0;
    if (this.#resting.includes(to)) remove(this.#resting, to);
    if (to !== from) this.changes++;
    return to;
  }

  /** Whether each of these has given way since it last ran. */
  areResting(threads: readonly number[]): boolean {
    return threads.every((thread) => this.#resting.includes(thread));
  }

  #ask(from: number, at: number, occasion: Occasion, others: readonly number[], site: number): number {
    const resting = this.#resting;
    const eager = inTurnAfter(from, others.filter((thread) => !resting.includes(thread)));
    const rest = resting.length === 0 ? eager : [...eager, ...resting.filter((thread) => others.includes(thread))];
    const options = occasion === "point" ? [from, ...rest] : occasion === "gives-way" ? [...rest, from] : rest;
    if (options.length === 1) return options[0];
    const free = occasion === "point" ? 1 : occasion === "gives-way" ? Math.max(1, eager.length) : options.length;
    const state = (): string | undefined => this.stateOfRun && `${this.stateOfRun()} ${from} ${occasion} ${resting}`;

    const to = this.#strategy({ from, at, occasion, options, free, site, state });
    if (to !== options[0]) this.switches.push({ from, at, to });
    if (options.indexOf(to) >= free) this.preemptions++;
    return to;
  }
}

/** Sorts by number, beginning after `last` and going round. */
export function inTurnAfter(last: number, threads: number[]): number[] {
  return threads.length < 2 ? threads : threads.sort((a, b) => Number(a <= last) - Number(b <= last) || a - b);
}

/** Makes these switches where it can, and no others. */
export function following(switches: readonly Switch[]): Strategy {
  const key = (from: number, at: number): number => from * 2 ** 32 + at;
  const targets = new Map(switches.map(({ from, at, to }) => [key(from, at), to]));
  return ({ from, at, options }) => {
    const to = targets.get(key(from, at));
    return to !== undefined && options.includes(to) ? to : options[0];
  };
}
