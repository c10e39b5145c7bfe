// Random schedules. No one way of drawing them finds every kind of bug, so three take turns.
import { Random } from "../support/random.ts";
import type { Choice, Strategy } from "./turns.ts";

/** What the first runs have shown of a program. */
export interface Profile {
  /** The most choices that a run had. */
  readonly length: number;
  /** For each site, the most choices that a run had there. */
  readonly visits: ReadonlyMap<number, number>;
}

/** Most bugs need one or two changes of priority, and hardly any more than three. */
const CHANGE_COUNTS = [0, 1, 1, 1, 2, 2, 3];
/** In ten: how often a thread that gives way keeps the CPU all the same. Giving way guarantees nothing. */
const STUBBORNNESS = [0, 0, 5, 9];

/** It depends on nothing but its arguments, so the runs of a search can be made in any order, or side by side. */
export function strategyOfRun(run: number, seed: number, profile: Profile): Strategy {
  const random = randomOfRun(run, seed);
  if (run % 3 === 0) return randomWalk(random, random.pick([2, 4, 16, Math.max(2, profile.length >> 1)]));
  return priorities(random, run % 3 === 1 ? atAnyChoice(random, profile) : atAnySite(random, profile));
}

export function randomOfRun(run: number, seed: number): Random {
  return new Random(new Random(new Random(seed).word() + run).word());
}

/** Draws the next thread afresh at one point in `odds`, and whenever a thread stops or gives way. */
export function randomWalk(random: Random, odds: number): Strategy {
  return ({ occasion, options }) => occasion === "point" && random.below(odds) > 0 ? options[0] : random.pick(options);
}

/**
 * PCT (Burckhardt and others, 2010): the thread of highest priority runs, the priorities are random, and at a few
 * choices the running thread drops to the bottom. With n threads and k choices, a run with d - 1 such changes finds a
 * bug that needs d orderings with a chance of at least 1 / (n k^(d-1)).
 */
function priorities(random: Random, isChangePoint: (choice: Choice) => boolean): Strategy {
  const ranks: number[] = [], stubbornness = random.pick(STUBBORNNESS);
  const rankOf = (thread: number): number => ranks[thread] ??= random.word();
  let bottom = 0, chosen: number | undefined;
  return (choice) => {
    const { from, occasion, options } = choice;
    // If it was not chosen, it starved the others until it lost the CPU.
    if (chosen !== undefined && chosen !== from && options.includes(chosen)) ranks[chosen] = --bottom;
    if (isChangePoint(choice) || (occasion === "gives-way" && random.below(10) >= stubbornness)) ranks[from] = --bottom;
    return chosen = options.reduce((best, thread) => rankOf(thread) > rankOf(best) ? thread : best);
  };
}

function atAnyChoice(random: Random, { length }: Profile): (choice: Choice) => boolean {
  const changes = Array.from({ length: random.pick(CHANGE_COUNTS) }, () => random.below(length));
  let count = 0;
  return () => changes.includes(count++);
}

/** A line that runs once gets the same chance as one in a long loop. A site's first visits are the likeliest. */
function atAnySite(random: Random, { visits }: Profile): (choice: Choice) => boolean {
  const sites = [...visits];
  const changes = Array.from({ length: sites.length === 0 ? 0 : random.pick(CHANGE_COUNTS.slice(1)) }, () => {
    const [site, count] = random.pick(sites);
    return { site, visitsLeft: random.below(random.pick([count, Math.min(count, 2)])) };
  });
  return ({ site }) => changes.filter((change) => change.site === site && change.visitsLeft-- === 0).length > 0;
}
