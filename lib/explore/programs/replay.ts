// A whole run's schedule as a token, and the chooser that makes that run again.
import type { KernelThread } from "../../threads/thread.ts";
import { badToken, numbersOf, tokenOf } from "../token.ts";
import { type Schedule, Steering } from "./steering.ts";

type Moves = Schedule["picks"];

/** The tick of the handover or 0, the number of pre-emptions, and then each move as the gap before it and its thread. */
export function tokenOfSchedule(subject: string, { handsOverAt, preemptions, picks }: Schedule): string {
  const gaps = (moves: Moves): number[] => moves.flatMap(([at, to], index) => [at - (moves[index - 1]?.[0] ?? 0), to]);
  const head = [handsOverAt === Infinity ? 0 : handsOverAt, preemptions.length];
  return tokenOf(subject, [...head, ...gaps(preemptions), ...gaps(picks)]);
}

/** Undefined if the token is for another subject. */
export function scheduleOf(token: string, subject: string): Schedule | undefined {
  const numbers = numbersOf(token, subject);
  if (numbers === undefined) return undefined;
  const [handsOverAt, count] = numbers.splice(0, 2);
  if (!(numbers.length % 2 === 0 && 2 * count <= numbers.length)) throw badToken();
  function movesOf(gaps: readonly number[]): Moves {
    let at = 0;
    return Array.from({ length: gaps.length / 2 }, (_, index) => [at += gaps[2 * index], gaps[2 * index + 1]]);
  }
  const [preemptions, picks] = [numbers.slice(0, 2 * count), numbers.slice(2 * count)].map(movesOf);
  return { handsOverAt: handsOverAt || Infinity, preemptions, picks };
}

/** Other input makes another run. Then what cannot be done is left out. */
export class Replay extends Steering {
  readonly #schedule: Schedule;
  #preempted = 0;
  #picked = 0;

  constructor(schedule: Schedule, clock: { readonly now: number }) {
    super(clock);
    this.#schedule = schedule;
  }

  protected get nextPointAt(): number {
    return this.#schedule.preemptions[this.#preempted]?.[0] ?? this.#schedule.handsOverAt;
  }

  protected atPoint(running: KernelThread, ready: readonly KernelThread[]): KernelThread {
    if (this.clock.now < this.nextPointAt) return running;
    const wanted = this.#schedule.preemptions[this.#preempted++]?.[1];
    if (wanted === undefined) this.handOver();
    return this.others(ready).find(({ id }) => id === wanted) ?? running;
  }

  protected pick(): number | undefined {
    const { picks } = this.#schedule;
    return picks[this.#picked]?.[0] === this.pickCount ? picks[this.#picked++][1] : undefined;
  }
}
