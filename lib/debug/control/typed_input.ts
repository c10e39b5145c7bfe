// All that comes into a run from outside is its input. Logged with the moment of its arrival, it makes a replay exact.
import type { Moment } from "./subject.ts";

interface Arrival {
  /** Null for the end of input. */
  readonly bytes: Uint8Array | null;
  /** Undefined if the machine stood still until it came. */
  readonly at: Moment | undefined;
}

export class TypedInput {
  readonly #log: Arrival[] = [];
  /** What has been typed, and that no run has had yet. */
  readonly #waiting: (Uint8Array | null)[] = [];
  #replayed = 0;

  add(bytes: Uint8Array | null): void {
    this.#waiting.push(bytes && bytes.slice());
  }

  rewind(): void {
    this.#replayed = 0;
  }

  get isReplaying(): boolean {
    return this.#replayed < this.#log.length;
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** When the next logged input is due, if the machine ran on while it was typed. */
  get dueAt(): Moment | undefined {
    return this.#log[this.#replayed]?.at;
  }

  /** The next of the log, or else what is waiting, which is logged as coming `at` this moment. */
  take(at: Moment | undefined): Uint8Array | null {
    if (!this.isReplaying) this.#log.push({ bytes: this.#waiting.shift()!, at });
    return this.#log[this.#replayed++].bytes;
  }
}
