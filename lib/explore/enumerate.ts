// Every schedule with at most so many pre-emptions, depth first and the fewest first (Musuvathi and Qadeer, 2007).
//
// A run cannot be copied, so each begins again and repeats the last up to its deepest choice with an option left.
//
// Orders that differ only in independent steps lead to the same state. What follows a state is skipped if it has been
// searched with at least as many pre-emptions in hand. Unlike sleep sets, that loses no schedule within the bound.
import type { Steps } from "../support/steps.ts";
import { attempt, type Failing, type Found, type Subject } from "./subject.ts";
import type { Choice } from "./turns.ts";

/** Past this many, states are not remembered. That costs time, and no schedule. */
const MAX_STATES = 1_000_000;

export interface Enumerated<Failure extends Failing> {
  readonly runs: number;
  /** No failing schedule has fewer pre-emptions. */
  readonly found: Found<Failure> | undefined;
  /** No schedule with at most so many pre-emptions fails. It is -1 if not even those with none were all tried. */
  readonly provedUpTo: number;
  /** Whether some run was too long for all its choices to be tried. Nothing is proved from that bound on. */
  readonly isCutShort: boolean;
}

export interface EnumerateOptions {
  readonly preemptions: number;
  /** Gives up after so many. */
  readonly runs?: number;
  /** Is asked before each run. */
  readonly givesUp?: () => boolean;
}

export function* enumerate<Failure extends Failing>(
  subject: Subject<Failure>,
  { preemptions, runs: maxRuns = Infinity, givesUp }: EnumerateOptions,
): Steps<Enumerated<Failure>, void> {
  let runs = 0, provedUpTo = -1, isCutShort = false;
  let tree = new Tree(0);
  while (runs < maxRuns && !givesUp?.()) {
    const { found, turns } = yield* attempt(subject, (choice) => tree.choose(choice));
    runs++;
    if (found !== undefined) return { runs, found, provedUpTo, isCutShort };
    isCutShort ||= turns.isCutShort;
    if (subject.learn?.()) [tree, provedUpTo] = [new Tree(0), -1];
    else if (!tree.advance()) {
      const bound = tree.hasMetBound ? tree.bound : preemptions;
      if (!isCutShort) provedUpTo = bound;
      if (bound === preemptions) break;
      tree = new Tree(bound + 1);
    }
  }
  return { runs, found: undefined, provedUpTo, isCutShort };
}

interface Branch {
  readonly from: number;
  readonly at: number;
  /** How many of the options are to be tried. */
  readonly width: number;
  taken: number;
}

class Tree {
  /** Whether the bound has ruled out any option. If not, a higher one has nothing to add. */
  hasMetBound = false;
  readonly #path: Branch[] = [];
  /** For each state, the most pre-emptions in hand with which it has been reached. */
  readonly #seen = new Map<string, number>();
  #depth = 0;
  #spent = 0;
  #isOnOldGround = false;

  constructor(readonly bound: number) {}

  choose(choice: Choice): number {
    const { from, at, options, free } = choice, inHand = this.bound - this.#spent;
    if (this.#depth === this.#path.length) {
      this.#isOnOldGround ||= this.#wasSeen(choice.state(), inHand);
      if (this.#isOnOldGround) return options[0];
      this.hasMetBound ||= inHand === 0 && free < options.length;
      this.#path.push({ from, at, width: inHand > 0 ? options.length : free, taken: 0 });
    }
    const branch = this.#path[this.#depth++];
    if (branch.from !== from || branch.at !== at || branch.width > options.length) throw new Unrepeatable();
    if (branch.taken >= free) this.#spent++;
    return options[branch.taken];
  }

  /** Sets out the next run. False if there is none. */
  advance(): boolean {
    const path = this.#path;
    if (this.#depth < path.length) throw new Unrepeatable();
    while (path.length > 0 && ++path[path.length - 1].taken === path[path.length - 1].width) path.pop();
    this.#depth = this.#spent = 0;
    this.#isOnOldGround = false;
    return path.length > 0;
  }

  #wasSeen(state: string | undefined, inHand: number): boolean {
    if (state === undefined) return false;
    if ((this.#seen.get(state) ?? -1) >= inHand) return true;
    if (this.#seen.size < MAX_STATES) this.#seen.set(state, inHand);
    return false;
  }
}

export class Unrepeatable extends Error {
  constructor() {
    super("the same choices gave another run: something keeps state from one run to the next, or draws on chance");
  }
}
