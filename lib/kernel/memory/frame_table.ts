// Who has each frame, and whose turn it is to lose one.
//
// The frames in use form a ring, oldest first. FIFO evicts the oldest. The clock does too, but passes over a page that
// was referenced since the hand last came by. Replacement is global: any process may lose a frame.
import { PAGE_SIZE, type PageTable, type PhysicalMemory } from "../../machine/mmu.ts";
import { Random } from "../../support/random.ts";

/** The rule that chooses which page to evict. */
export type Pager = "clock" | "fifo" | "random";

export const PAGERS: readonly Pager[] = ["clock", "fifo", "random"];

export interface FrameOwner {
  readonly pageTable: PageTable;
  /** Clears the page's referenced bit, and gives what it was. */
  takeReferenced(page: number): boolean;
  /** Saves the page if need be, and unmaps it. */
  evict(page: number): void;
}

class Frame {
  owner: FrameOwner | undefined = undefined;
  page = 0;
  older: Frame = this;
  newer: Frame = this;

  constructor(readonly address: number) {}
}

export class FrameTable {
  readonly #capacity: number;
  readonly #pager: Pager;
  readonly #random: Random;
  /** By frame number. A frame's record is made when it is first needed. */
  readonly #frames: Frame[] = [];
  readonly #free: Frame[] = [];
  #oldest: Frame | undefined = undefined;

  constructor(capacity: number, pager: Pager, seed: number) {
    this.#capacity = capacity;
    this.#pager = pager;
    this.#random = new Random(~seed);
  }

  get used(): number {
    return this.#frames.length - this.#free.length;
  }

  get everUsed(): number {
    return this.#frames.length;
  }

  /** Finds a frame for a page, evicting another if none is free. Gives the frame's address. */
  allocate(owner: FrameOwner, page: number): number {
    if (this.used === this.#capacity) {
      const victim = this.#chooseVictim();
      victim.owner!.evict(victim.page);
      this.release(victim.address);
    }
    if (this.#free.length === 0) {
      const fresh = new Frame(this.#frames.length * PAGE_SIZE);
      this.#frames.push(fresh);
      this.#free.push(fresh);
    }
    const frame = this.#free.pop()!;
    frame.owner = owner;
    frame.page = page;
    this.#linkAsNewest(frame);
    return frame.address;
  }

  release(address: number): void {
    const frame = this.#frames[address / PAGE_SIZE];
    if (this.#oldest === frame) this.#oldest = frame.newer === frame ? undefined : frame.newer;
    frame.older.newer = frame.newer;
    frame.newer.older = frame.older;
    frame.older = frame.newer = frame;
    frame.owner = undefined;
    this.#free.push(frame);
  }

  /** The pages of one owner that are in memory. */
  pagesOf(owner: FrameOwner): number[] {
    return this.#frames.filter((frame) => frame.owner === owner).map((frame) => frame.page);
  }

  /** Gives a function that undoes all that user code does from now on to the frames, and to the marks on their pages. */
  checkpoint(physical: PhysicalMemory): () => void {
    const bytes = physical.bytes.slice(0, this.everUsed * PAGE_SIZE);
    const entries = this.#frames.map(({ owner, page }) => owner?.pageTable.get(page) ?? 0);
    return () => {
      physical.bytes.set(bytes);
      this.#frames.forEach(({ owner, page }, number) => owner?.pageTable.set(page, entries[number]));
    };
  }

  #linkAsNewest(frame: Frame): void {
    const oldest = this.#oldest ??= frame;
    frame.older = oldest.older;
    frame.newer = oldest;
    oldest.older.newer = frame;
    oldest.older = frame;
  }

  #chooseVictim(): Frame {
    if (this.#pager === "random") return this.#random.pick(this.#frames);
    let hand = this.#oldest!;
    if (this.#pager === "clock") {
      while (hand.owner!.takeReferenced(hand.page)) hand = hand.newer;
    }
    return this.#oldest = hand;
  }
}
