// A digest of what has happened before what. Two runs that differ only in the order of independent steps have the same
// digest, and are in the same state. Steps are independent unless they use the same thing and one of them changes it.

export function mix(hash: number, value: number): number {
  hash = Math.imul(hash ^ value, 0x9e3779b1);
  hash = Math.imul(hash ^ hash >>> 15, 0x85ebca6b);
  return (hash ^ hash >>> 13) + 0x2545f491 | 0;
}

export class History {
  readonly #halves = [new HalfDigest(1), new HalfDigest(2)];

  /** The thread has come to its next choice. */
  step(thread: number): void {
    for (const half of this.#halves) half.step(thread);
  }

  use(thread: number, thing: number, isChange: boolean): void {
    for (const half of this.#halves) half.use(thread, thing, isChange);
  }

  toString(): string {
    return this.#halves.map((half) => half.sum()).join(" ");
  }
}

/** Each thread's hash stands for its own steps, and all that came before them. */
class HalfDigest {
  readonly #threads: number[] = [];
  /** The hash of the last thread to change it, and the sum of those that have read it since. */
  readonly #things = new Map<number, { changed: number; read: number }>();

  constructor(readonly seed: number) {}

  step(thread: number): void {
    this.#threads[thread] = mix(this.#hashOf(thread), this.seed);
  }

  use(thread: number, thing: number, isChange: boolean): void {
    if (!this.#things.has(thing)) this.#things.set(thing, { changed: 0, read: 0 });
    const past = this.#things.get(thing)!;
    const hash = this.#threads[thread] = mix(mix(this.#hashOf(thread), past.changed), isChange ? past.read : -1);
    if (isChange) [past.changed, past.read] = [hash, 0];
    else past.read = past.read + hash | 0;
  }

  sum(): number {
    return this.#threads.reduce((sum, hash) => sum + hash | 0, 0);
  }

  #hashOf(thread: number): number {
    return this.#threads[thread] ?? mix(mix(0, this.seed), thread);
  }
}
