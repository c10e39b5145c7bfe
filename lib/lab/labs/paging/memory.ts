// Frames with no machine around them, which call a policy just as the kernel's do.
import { type Frames, type Parts, Random, type ReplacementPolicy } from "nachos/lab";

export interface Page {
  readonly process: number;
  readonly page: number;
}

/** One use of a page. */
export interface Reference extends Page {
  readonly writes?: boolean;
}

interface Tenant extends Page {
  isReferenced: boolean;
  isDirty: boolean;
}

/** Process 1 is A, and its page 3 is A3. */
export function nameOf({ process, page }: Page): string {
  return `${String.fromCharCode(64 + process)}${page}`;
}

export class Memory implements Frames {
  faults = 0;
  swapWrites = 0;
  readonly #tenants: (Tenant | undefined)[] = [];
  readonly #free: number[] = [];
  readonly #random: Random;
  readonly #policy: ReplacementPolicy;

  constructor(readonly count: number, newPolicy: Parts["pager"], seed = 1) {
    this.#random = new Random(seed);
    this.#policy = newPolicy(this);
  }

  use({ process, page, writes = false }: Reference): void {
    const tenant = this.#tenants.find((one) => one?.page === page && one.process === process) ??
      this.#load(process, page);
    tenant.isReferenced = true;
    tenant.isDirty ||= writes;
  }

  end(process: number): void {
    for (const [frame, tenant] of this.#tenants.entries()) if (tenant?.process === process) this.#release(frame);
  }

  pageIn(frame: number): Page {
    const { process, page } = this.#tenantOf(frame);
    return { process, page };
  }

  isReferenced(frame: number): boolean {
    return this.#tenantOf(frame).isReferenced;
  }

  clearReferenced(frame: number): boolean {
    const tenant = this.#tenantOf(frame), wasSet = tenant.isReferenced;
    tenant.isReferenced = false;
    return wasSet;
  }

  isDirty(frame: number): boolean {
    return this.#tenantOf(frame).isDirty;
  }

  random(limit: number): number {
    return this.#random.below(limit);
  }

  #load(process: number, page: number): Tenant {
    if (this.#tenants.length - this.#free.length === this.count) {
      const victim = this.#policy.victim();
      if (this.isDirty(victim)) this.swapWrites++;
      this.#release(victim);
    }
    const frame = this.#free.pop() ?? this.#tenants.length;
    const tenant = this.#tenants[frame] = { process, page, isReferenced: true, isDirty: false };
    this.faults++;
    this.#policy.loaded?.(frame);
    return tenant;
  }

  #release(frame: number): void {
    this.#tenants[frame] = undefined;
    this.#free.push(frame);
    this.#policy.freed?.(frame);
  }

  #tenantOf(frame: number): Tenant {
    const tenant = this.#tenants[frame];
    if (tenant === undefined) throw new Error(`frame ${frame} holds no page`);
    return tenant;
  }
}

/** Belady's rule, which no policy can beat: evict the page whose next use is furthest away. */
export function fewestFaults(pages: readonly number[], frames: number): number {
  const nextUses = new Array<number>(pages.length), seenAt = new Map<number, number>();
  for (let at = pages.length - 1; at >= 0; at--) {
    nextUses[at] = seenAt.get(pages[at]) ?? Infinity;
    seenAt.set(pages[at], at);
  }
  // A page in memory is known by the moment of its next use.
  const held: number[] = [];
  let faults = 0;
  for (let at = 0; at < pages.length; at++) {
    let frame = held.indexOf(at);
    if (frame < 0) {
      faults++;
      frame = held.length < frames ? held.length : held.indexOf(Math.max(...held));
    }
    held[frame] = nextUses[at];
  }
  return faults;
}
