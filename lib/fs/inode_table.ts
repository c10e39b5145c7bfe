import type { ReadWriteLock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import { damage } from "./damage.ts";
import { FileHeader } from "./file_header.ts";
import { SUPERBLOCK_SECTOR } from "./format/layout.ts";
import { encodeSuperblock, FORMAT_VERSION } from "./format/superblock.ts";
import { LOCK_RANKS, type Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/** A file that is in use. A reference keeps it from being freed; only the lock keeps its contents still. */
export class Inode {
  references = 0;
  /** The committed header. It is there by the time `acquire` gives the inode out. */
  header!: FileHeader;

  constructor(readonly sector: number, readonly lock: ReadWriteLock) {}
}

/**
 * The files in use, and the orphans among them: those that have lost their last name. Orphans are chained on the disk
 * from the superblock, in the very transaction that takes the name, so that mounting can free them after a power cut.
 */
export class InodeTable {
  readonly #store: Store;
  readonly #inodes = new Map<number, Inode>();
  /** In the order of the chain. Changed under the journal lock. */
  readonly #orphans: Inode[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  get inUse(): Iterable<Inode> {
    return this.#inodes.values();
  }

  /** Takes a reference to a file that a directory names. Needs the namespace lock. */
  *acquire(sector: number): Task<Inode> {
    const { threads, cache, layout } = this.#store;
    const inode = this.#inodes.get(sector) ??
      new Inode(sector, threads.newReadWriteLock(`file ${sector}`, LOCK_RANKS.file));
    this.#inodes.set(sector, inode);
    inode.references++;
    try {
      if (inode.header === undefined) {
        // Another thread may get its copy first; the lock keeps it from writing until ours has arrived too.
        yield* inode.lock.acquireShared();
        try {
          inode.header = yield* FileHeader.fetchFrom(cache, layout, sector);
        } finally {
          yield* inode.lock.release();
        }
      }
      if (inode.header.links === 0) throw damage(`file ${sector} has a name but no links`);
      return inode;
    } catch (error) {
      this.drop(inode);
      throw error;
    }
  }

  /** Gives back a reference under the same hold of the namespace lock that took it, so the file still has a name. */
  drop(inode: Inode): void {
    if (--inode.references === 0) this.#inodes.delete(inode.sector);
  }

  /** Gives back a reference at any time. The last one frees an orphan. */
  *release(inode: Inode): Task {
    if (inode.references > 1) return this.drop(inode);
    // A remove under way may already have counted this reference, so the last is given up under the journal lock.
    yield* Transaction.run(this.#store, (transaction) => this.#releaseLast(transaction, inode));
  }

  /** The header as committed. Needs the journal lock, since a write may be changing it. */
  *current(sector: number): Task<FileHeader> {
    const { cache, layout } = this.#store;
    return this.#inodes.get(sector)?.header ?? (yield* FileHeader.fetchFrom(cache, layout, sector));
  }

  writeBack(transaction: Transaction, header: FileHeader): void {
    header.writeBack(transaction);
    const inode = this.#inodes.get(header.sector);
    if (inode !== undefined) transaction.onCommit(() => inode.header = header);
  }

  /** Takes one name from a file. With the last it is freed or, if it is open, becomes an orphan. */
  *unlink(transaction: Transaction, sector: number): Task {
    const header = yield* this.current(sector);
    if (header.links > 1) return this.writeBack(transaction, header.with({ links: header.links - 1 }));
    const inode = this.#inodes.get(sector);
    if (inode === undefined) return yield* header.deallocate(transaction);

    this.writeBack(transaction, header.with({ links: 0, nextOrphan: this.#orphans[0]?.sector ?? 0 }));
    this.#setFirstOrphan(transaction, sector);
    transaction.onCommit(() => {
      this.#orphans.unshift(inode);
      this.#store.listener?.({ type: "fs", action: "orphan", file: sector });
    });
  }

  /** Frees the orphans that a power cut left behind. A chain that loops ends at a header already zeroed. */
  *reclaimChain(first: number): Task {
    for (let sector = first; sector !== 0;) {
      const header = yield* this.current(sector);
      if (header.kind !== "file" || header.links !== 0) throw damage(`file ${sector} is wrongly listed as removed`);
      yield* Transaction.run(this.#store, (transaction) => this.#reclaim(transaction, header, undefined));
      sector = header.nextOrphan;
    }
  }

  /** Frees the orphans that are still open. No handle may be used afterwards. */
  *reclaimOpen(): Task {
    for (const inode of [...this.#orphans]) {
      yield* Transaction.run(this.#store, (transaction) => this.#reclaimOpen(transaction, inode));
    }
  }

  *#releaseLast(transaction: Transaction, inode: Inode): Task {
    this.drop(inode);
    if (inode.references === 0 && this.#orphans.includes(inode)) yield* this.#reclaimOpen(transaction, inode);
  }

  *#reclaimOpen(transaction: Transaction, inode: Inode): Task {
    const place = this.#orphans.indexOf(inode);
    yield* this.#reclaim(transaction, inode.header, this.#orphans[place - 1]);
    transaction.onCommit(() => this.#orphans.splice(place, 1));
  }

  *#reclaim(transaction: Transaction, orphan: FileHeader, previous: Inode | undefined): Task {
    yield* orphan.deallocate(transaction);
    if (previous === undefined) {
      this.#setFirstOrphan(transaction, orphan.nextOrphan);
    } else {
      const relinked = previous.header.with({ nextOrphan: orphan.nextOrphan });
      relinked.writeBack(transaction);
      transaction.onCommit(() => previous.header = relinked);
    }
    transaction.onCommit(() => this.#store.listener?.({ type: "fs", action: "reclaim", file: orphan.sector }));
  }

  #setFirstOrphan(transaction: Transaction, firstOrphan: number): void {
    const { sectorCount } = this.#store.layout;
    transaction.writeSector(SUPERBLOCK_SECTOR, encodeSuperblock({ version: FORMAT_VERSION, sectorCount, firstOrphan }));
  }
}
