import type { ReadWriteLock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import { damage } from "./damage.ts";
import { FileHeader } from "./file_header.ts";
import { SUPERBLOCK_SECTOR } from "./format/layout.ts";
import { encodeSuperblock, FORMAT_VERSION } from "./format/superblock.ts";
import type { FileStatus } from "./interface.ts";
import { LOCK_RANKS, type Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/** What all who use one file share. A reference keeps it from being freed; only the lock keeps its contents still. */
export class ActiveFile {
  references = 0;
  /** As committed. It is there by the time `retain` gives the file out. */
  header!: FileHeader;

  constructor(readonly sector: number, readonly lock: ReadWriteLock) {}

  /** Waits for a write under way: the space it takes may already have been seen to go, so its size must be seen too. */
  *status(): Task<FileStatus> {
    yield* this.lock.acquireShared();
    const status = this.header.status();
    yield* this.lock.release();
    return status;
  }
}

/**
 * The files in use, and the orphans among them: those that have lost their last name. Orphans are chained on the disk
 * from the superblock, in the very transaction that takes the name, so that mounting can free them after a power cut.
 */
export class ActiveFiles {
  readonly #store: Store;
  readonly #bySector = new Map<number, ActiveFile>();
  /** In the order of the chain. Changed under the journal lock. */
  readonly #orphans: ActiveFile[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  get all(): Iterable<ActiveFile> {
    return this.#bySector.values();
  }

  isOrphan(file: ActiveFile): boolean {
    return this.#orphans.includes(file);
  }

  /** Takes a reference to a file that a directory names. Needs the namespace lock. */
  *retain(sector: number): Task<ActiveFile> {
    const file = this.#take(sector);
    try {
      if (file.header === undefined) {
        // Another thread may get its copy first; the lock keeps it from writing until ours has arrived too.
        yield* file.lock.acquireShared();
        try {
          file.header = yield* FileHeader.fetchFrom(this.#store, sector);
        } finally {
          yield* file.lock.release();
        }
      }
      if (file.header.links === 0) throw damage(`file ${sector} has a name but no links`);
      return file;
    } catch (error) {
      this.drop(file);
      throw error;
    }
  }

  /** One step, so that no `drop` comes between finding the file and counting the reference. */
  #take(sector: number): ActiveFile {
    const file = this.#bySector.get(sector) ??
      new ActiveFile(sector, this.#store.threads.newReadWriteLock(`file ${sector}`, LOCK_RANKS.file));
    this.#bySector.set(sector, file);
    file.references++;
    return file;
  }

  /** Gives back a reference. For the last one, the namespace lock or the journal lock must keep a remove away. */
  drop(file: ActiveFile): void {
    if (--file.references === 0) this.#bySector.delete(file.sector);
  }

  /** Needs the journal lock, since a write may be changing it. */
  *currentHeader(sector: number): Task<FileHeader> {
    return this.#bySector.get(sector)?.header ?? (yield* FileHeader.fetchFrom(this.#store, sector));
  }

  writeBack(transaction: Transaction, header: FileHeader): void {
    header.writeBack(transaction);
    const file = this.#bySector.get(header.sector);
    if (file !== undefined) transaction.onCommit(() => file.header = header);
  }

  /** Takes one name from a file. With the last it is freed or, if it is open, becomes an orphan. */
  *unlink(transaction: Transaction, sector: number): Task {
    const header = yield* this.currentHeader(sector);
    if (header.links > 1) return this.writeBack(transaction, header.with({ links: header.links - 1 }));
    const file = this.#bySector.get(sector);
    if (file === undefined) return yield* header.deallocate(transaction);

    this.writeBack(transaction, header.with({ links: 0, nextOrphan: this.#orphans[0]?.sector ?? 0 }));
    this.#setFirstOrphan(transaction, sector);
    transaction.onCommit(() => {
      this.#orphans.unshift(file);
      this.#store.listener?.({ type: "fs", action: "orphan", file: sector });
    });
  }

  /** Frees an orphan that nobody will use again. */
  *reclaim(transaction: Transaction, orphan: ActiveFile): Task {
    const index = this.#orphans.indexOf(orphan);
    yield* orphan.header.deallocate(transaction);
    this.#unchain(transaction, orphan.header, this.#orphans[index - 1]);
    transaction.onCommit(() => this.#orphans.splice(index, 1));
  }

  /** At unmounting, when no other thread is left to need a lock. */
  *reclaimOpenOrphans(): Task {
    while (this.#orphans.length > 0) {
      const transaction = new Transaction(this.#store);
      yield* this.reclaim(transaction, this.#orphans[0]);
      yield* transaction.commit();
    }
  }

  /** At mounting, likewise: frees the orphans that a power cut left. A chain that loops ends at a sector just freed. */
  *reclaimChain(first: number): Task {
    for (let sector = first; sector !== 0;) {
      const header = yield* FileHeader.fetchFrom(this.#store, sector);
      if (header.kind !== "file" || header.links !== 0) throw damage(`file ${sector} is wrongly listed as removed`);
      const transaction = new Transaction(this.#store);
      yield* header.deallocate(transaction);
      this.#unchain(transaction, header, undefined);
      yield* transaction.commit();
      sector = header.nextOrphan;
    }
  }

  #unchain(transaction: Transaction, { sector, nextOrphan }: FileHeader, previous: ActiveFile | undefined): void {
    if (previous === undefined) {
      this.#setFirstOrphan(transaction, nextOrphan);
    } else {
      // Not by `writeBack`: an orphan that could not be freed is still in the chain, but not in the table.
      const relinked = previous.header.with({ nextOrphan });
      relinked.writeBack(transaction);
      transaction.onCommit(() => previous.header = relinked);
    }
    transaction.onCommit(() => this.#store.listener?.({ type: "fs", action: "reclaim", file: sector }));
  }

  #setFirstOrphan(transaction: Transaction, firstOrphan: number): void {
    const { sectorCount } = this.#store.layout;
    transaction.writeSector(SUPERBLOCK_SECTOR, encodeSuperblock({ version: FORMAT_VERSION, sectorCount, firstOrphan }));
  }
}
