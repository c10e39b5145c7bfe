import { Random } from "../support/random.ts";

/**
 * Fires every `quantum` ticks or, with a seed, after 1 to twice that many. Its moments do not depend on when it
 * is asked, so the kernel may run past the ones that could not have changed anything.
 */
export class Timer {
  firesAt: number;
  readonly #quantum: number;
  #random: Random | undefined;

  constructor(quantum: number, seed?: number) {
    this.#quantum = quantum;
    this.#random = seed === undefined ? undefined : new Random(seed);
    this.firesAt = this.#interval();
  }

  /** Whether the timer has fired since it was last asked, up to and including `now`. */
  firedBy(now: number): boolean {
    if (this.firesAt > now) return false;
    const late = now - this.firesAt;
    if (this.#random === undefined && late >= this.#quantum) this.firesAt = now - late % this.#quantum;
    while (this.firesAt <= now) this.firesAt += this.#interval();
    return true;
  }

  /** The timer stands still while the CPU is idle, and starts afresh afterwards. */
  restart(now: number): void {
    this.firesAt = now + this.#interval();
  }

  /** A timer that will fire at the same moments, to look ahead with. */
  copy(): Timer {
    const copy = new Timer(this.#quantum);
    copy.firesAt = this.firesAt;
    copy.#random = this.#random?.copy();
    return copy;
  }

  #interval(): number {
    return this.#random === undefined ? this.#quantum : 1 + this.#random.below(2 * this.#quantum);
  }
}
