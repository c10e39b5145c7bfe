// Who has each frame. When none is free, the replacement policy says who loses one.
import { DIRTY, type PageTable, REFERENCED } from "../../machine/mmu.ts";
import { Random } from "../../support/random.ts";
import type { Frames, ReplacementPolicy } from "./replacement.ts";

export interface FrameOwner {
  readonly process: { readonly id: number };
  readonly pageTable: PageTable;
  /** Saves the page if need be, and unmaps it. */
  evict(page: number): void;
}

export interface Tenancy {
  readonly owner: FrameOwner;
  readonly page: number;
}

export class FrameTable implements Frames {
  /** By frame, up to the highest that was ever used. */
  readonly tenancies: (Tenancy | undefined)[] = [];
  readonly #free: number[] = [];
  readonly #random: Random;
  readonly #policy: ReplacementPolicy;

  constructor(readonly count: number, newPolicy: (frames: Frames) => ReplacementPolicy, seed: number) {
    this.#random = new Random(~seed);
    this.#policy = newPolicy(this);
  }

  get used(): number {
    return this.tenancies.length - this.#free.length;
  }

  /** Finds a frame for a page, evicting another if none is free. The owner then maps it, and calls `loaded`. */
  allocate(owner: FrameOwner, page: number): number {
    if (this.used === this.count) {
      const frame = this.#policy.victim(), victim = this.#tenancyOf(frame);
      victim.owner.evict(victim.page);
      this.release(frame);
    }
    const frame = this.#free.pop() ?? this.tenancies.length;
    this.tenancies[frame] = { owner, page };
    return frame;
  }

  loaded(frame: number): void {
    this.#policy.loaded?.(frame);
  }

  release(frame: number): void {
    this.tenancies[frame] = undefined;
    this.#free.push(frame);
    this.#policy.freed?.(frame);
  }

  /** The pages of one owner that are in memory. */
  pagesOf(owner: FrameOwner): number[] {
    return this.tenancies.filter((tenancy) => tenancy?.owner === owner).map((tenancy) => tenancy!.page);
  }

  pageIn(frame: number): { process: number; page: number } {
    const { owner, page } = this.#tenancyOf(frame);
    return { process: owner.process.id, page };
  }

  isReferenced(frame: number): boolean {
    const { owner, page } = this.#tenancyOf(frame);
    return (owner.pageTable.get(page) & REFERENCED) !== 0;
  }

  clearReferenced(frame: number): boolean {
    const { owner, page } = this.#tenancyOf(frame);
    const entry = owner.pageTable.get(page);
    owner.pageTable.set(page, entry & ~REFERENCED);
    return (entry & REFERENCED) !== 0;
  }

  isDirty(frame: number): boolean {
    const { owner, page } = this.#tenancyOf(frame);
    return (owner.pageTable.get(page) & DIRTY) !== 0;
  }

  random(limit: number): number {
    return this.#random.below(limit);
  }

  #tenancyOf(frame: number): Tenancy {
    const tenancy = this.tenancies[frame];
    if (tenancy === undefined) throw new Error(`frame ${frame} holds no page`);
    return tenancy;
  }
}
