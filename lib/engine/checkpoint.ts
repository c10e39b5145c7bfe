import type { Paging } from "../kernel/memory/address_space.ts";
import type { UserThread } from "../kernel/process/process.ts";
import { Context } from "../machine/context.ts";
import { DIRTY, PAGE_SIZE, REFERENCED } from "../machine/mmu.ts";

const MARKS = REFERENCED | DIRTY;

/** All that user code can change: registers, frames, and the marks on pages. It holds until the kernel next runs. */
export class Checkpoint {
  readonly #contexts: Context[];
  readonly #bytes: Uint8Array;
  /** By frame. */
  readonly #entries: number[];
  /** By frame: the marks that `takeMarks` has taken off. */
  readonly #taken: Uint8Array;

  constructor(readonly threads: readonly UserThread[], readonly paging: Paging) {
    const { physical, frames: { tenancies } } = paging;
    this.#contexts = threads.map(({ context }) => new Context().copyFrom(context));
    this.#bytes = physical.bytes.slice(0, tenancies.length * PAGE_SIZE);
    this.#entries = tenancies.map((tenancy) => tenancy?.owner.pageTable.get(tenancy.page) ?? 0);
    this.#taken = new Uint8Array(tenancies.length);
  }

  undo(): void {
    this.threads.forEach(({ context }, turn) => context.copyFrom(this.#contexts[turn]));
    this.paging.physical.bytes.set(this.#bytes);
    this.#setEntries((frame) => this.#entries[frame]);
  }

  /** From here on the marks show which pages are used, and how. */
  clearMarks(): void {
    this.#setEntries((frame) => this.#entries[frame] & ~MARKS);
  }

  /** Clears them again. False if a page was used both since the last time and before it, and either use wrote to it. */
  takeMarks(): boolean {
    return this.paging.frames.tenancies.every((tenancy, frame) => {
      const entry = tenancy?.owner.pageTable.get(tenancy.page) ?? 0, earlier = this.#taken[frame];
      if ((entry & MARKS) === 0) return true;
      tenancy!.owner.pageTable.set(tenancy!.page, entry & ~MARKS);
      this.#taken[frame] |= entry & MARKS;
      return earlier === 0 || ((earlier | entry) & DIRTY) === 0;
    });
  }

  /** Leaves the marks as if none had ever been cleared. */
  restoreMarks(): void {
    this.#setEntries((frame) => this.#entries[frame] | this.#taken[frame]);
  }

  #setEntries(entryOf: (frame: number) => number): void {
    this.paging.frames.tenancies.forEach((tenancy, frame) =>
      tenancy?.owner.pageTable.set(tenancy.page, entryOf(frame))
    );
  }
}
