// The part that says which page to evict, and the three standard ones. Replacement is global: any process may lose a
// frame. A fault never sleeps, so a policy is plain functions and needs no lock.

/** Says which page to evict. Frames are numbered from 0. */
export interface ReplacementPolicy {
  /** A page has been given this frame. */
  loaded?(frame: number): void;
  /** The frame is free again: its page was evicted, or its process has given it up. */
  freed?(frame: number): void;
  /** The frame to take. It is asked only when all of them are in use. */
  victim(): number;
}

/** What a policy may know of the frames that are in use. */
export interface Frames {
  /** How many the machine has. */
  readonly count: number;
  /** Whose page is there: a process's id, and the page's address divided by 128. */
  pageIn(frame: number): { process: number; page: number };
  /** Whether the page was used since it came, or since the mark was cleared. */
  isReferenced(frame: number): boolean;
  /** Clears that mark, and says whether it was set. The hardware sets it again at the next use. */
  clearReferenced(frame: number): boolean;
  /** Whether the page was changed since it came, and so costs a write to swap. */
  isDirty(frame: number): boolean;
  /** A whole number from 0 to `limit` - 1, which follows from the run's seed. */
  random(limit: number): number;
}

/** The name of a standard rule for which page to evict. */
export type Pager = "clock" | "fifo" | "random";

export const PAGERS: Readonly<Record<Pager, (frames: Frames) => ReplacementPolicy>> = {
  clock: (frames) => new SecondChance(frames),
  fifo: () => new OldestFirst(),
  random: (frames) => ({ victim: () => frames.random(frames.count) }),
};

const NONE = -1;

/** The frames in use form a ring, in the order in which they were loaded. */
class OldestFirst implements ReplacementPolicy {
  protected oldest = NONE;
  protected readonly newer: number[] = [];
  readonly #older: number[] = [];

  loaded(frame: number): void {
    if (this.oldest === NONE) this.oldest = this.#older[frame] = frame;
    this.#link(this.#older[this.oldest], frame);
    this.#link(frame, this.oldest);
  }

  freed(frame: number): void {
    if (this.oldest === frame) this.oldest = this.newer[frame] === frame ? NONE : this.newer[frame];
    this.#link(this.#older[frame], this.newer[frame]);
  }

  victim(): number {
    return this.oldest;
  }

  #link(older: number, newer: number): void {
    this.newer[older] = newer;
    this.#older[newer] = older;
  }
}

/** The clock: its hand passes over a page that was used since it last came by. */
class SecondChance extends OldestFirst {
  constructor(readonly frames: Frames) {
    super();
  }

  override victim(): number {
    while (this.frames.clearReferenced(this.oldest)) this.oldest = this.newer[this.oldest];
    return this.oldest;
  }
}
