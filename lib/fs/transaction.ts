import { refusal } from "../support/errno.ts";
import { newSectors } from "../support/sectors.ts";
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";
import { SECTOR_SIZE } from "./format/layout.ts";
import type { Store } from "./store.ts";

/**
 * A change to metadata, built up on the side. Nothing that others can see changes before the commit, on the disk or
 * in memory, so giving up only means giving back the reserved sectors.
 *
 * Sectors that the transaction allocated go straight to their homes, since nothing points to them yet. Only live
 * sectors go through the journal, and there are few of those however large the file.
 *
 * One transaction at a time is between `begin` and `end`. Only a holder of the journal lock may reserve or commit.
 */
export class Transaction {
  readonly #changes = new Map<number, Uint8Array>();
  #reserved: number[] = [];
  #allocatedCount = 0;
  readonly #freed: number[] = [];
  readonly #effects: (() => void)[] = [];
  #hasBegun = false;

  constructor(readonly store: Store) {}

  /** Takes the journal lock. */
  *begin(): Task {
    yield* this.store.journalLock.acquire();
    this.#hasBegun = true;
  }

  /** Sets sectors aside for `allocate`, or throws ENOSPC. */
  reserve(count: number): void {
    this.store.requireWritable();
    this.store.freeMap.reserve(count, this.#reserved);
  }

  /** The next of the reserved sectors. */
  allocate(): number {
    if (this.#allocatedCount === this.#reserved.length) throw new Error("more sectors allocated than reserved");
    return this.#reserved[this.#allocatedCount++];
  }

  free(sector: number): void {
    this.#freed.push(this.store.follow(sector));
    if (this.#changes.size > 0) this.#changes.delete(sector);
  }

  *readSector(sector: number): Task<Uint8Array> {
    return this.#changes.get(sector) ?? (yield* this.store.readSector(this.store.follow(sector)));
  }

  writeSector(sector: number, contents: Uint8Array): void {
    this.#changes.set(sector, contents);
  }

  /** Brings memory up to date. All effects run in one step once the disk has the change: that is when it happens. */
  onCommit(effect: () => void): void {
    this.#effects.push(effect);
  }

  /** Writes the new sectors ahead of the commit. A long write does this before `begin`. */
  *writeNewSectors(): Task {
    const sectors = [...this.#changes.keys()].filter((sector) => !this.store.freeMap.isLive(sector));
    if (sectors.length === 0) return;
    const contents = newSectors(sectors.length);
    sectors.forEach((sector, index) => {
      contents.set(this.#changes.get(sector)!, index * SECTOR_SIZE);
      this.#changes.delete(sector);
    });
    yield* this.store.cache.write(sectors, contents);
  }

  *commit(): Task {
    const { store } = this;
    const allocated = this.#reserved;
    if (this.#allocatedCount < allocated.length) throw new Error("more sectors reserved than allocated");
    store.requireWritable();
    const drafts = store.freeMap.draft(allocated, this.#freed);
    yield* this.writeNewSectors();
    for (const [home, bits] of drafts) this.#changes.set(home, bits);
    try {
      yield* store.journal.commit(this.#changes);
    } catch (error) {
      // The journal may hold a half-installed record, which the next commit would overwrite.
      store.writeBan = refusal("EIO", "the disk failed in the middle of a change");
      throw error;
    }

    this.#reserved = [];
    store.freeMap.adopt(drafts);
    store.freeMap.release(this.#freed);
    if (allocated.length > 0) store.listener?.({ type: "fs", action: "allocate", sectors: allocated });
    if (this.#freed.length > 0) store.listener?.({ type: "fs", action: "free", sectors: this.#freed });
    store.listener?.({ type: "fs", action: "commit", changed: [...this.#changes.keys()] });
    for (const effect of this.#effects) effect();
  }

  /** Gives back what was reserved and not committed, and the journal lock if `begin` took it. */
  end(): Task {
    this.store.freeMap.release(this.#reserved);
    return this.#hasBegun ? this.store.journalLock.release() : NOTHING_TO_DO;
  }
}
