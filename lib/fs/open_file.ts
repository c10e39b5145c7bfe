import { SystemError } from "../support/errno.ts";
import { hold, holdShared } from "./hold.ts";
import type { Task } from "../threads/task.ts";
import type { FileHeader, FileStatus } from "./file_header.ts";
import { newSectors } from "./format/buffers.ts";
import { treeSectors } from "./format/header.ts";
import { SECTOR_SIZE, sectorAt, sectorsFor } from "./format/layout.ts";
import type { Inode, InodeTable } from "./inode_table.ts";
import type { Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/**
 * One opening of a file. Each call holds the file's lock from start to end, whatever its size: readers share it.
 * Positions, and what the opener may do, are the caller's to keep.
 */
export class OpenFile {
  readonly #store: Store;
  readonly #inodes: InodeTable;
  readonly #inode: Inode;
  #closed = false;

  /** Takes over a reference to the inode. */
  constructor(store: Store, inodes: InodeTable, inode: Inode) {
    this.#store = store;
    this.#inodes = inodes;
    this.#inode = inode;
  }

  /** Fewer bytes than `length` at the end of the file, and none past it. */
  *read(position: number, length: number): Task<Uint8Array> {
    this.#check(position, length);
    return yield* holdShared(this.#inode.lock, readContents(this.#store, this.#inode, position, length));
  }

  /** Writes what fits and gives the count; ENOSPC if nothing does. A gap before `position` is filled with zeros. */
  *write(position: number, bytes: Uint8Array): Task<number> {
    this.#check(position);
    return yield* hold(this.#inode.lock, this.#write(position, bytes));
  }

  /** Finds the end and writes there, as one step. */
  *append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    this.#check();
    return yield* hold(this.#inode.lock, this.#append(bytes));
  }

  /** Cuts the file, or lengthens it with zeros. */
  *truncate(size: number): Task {
    this.#check(size);
    yield* hold(this.#inode.lock, this.#truncate(size));
  }

  *stat(): Task<FileStatus> {
    this.#check();
    return yield* statusOf(this.#inode);
  }

  /** No other call on this handle may be under way. */
  *close(): Task {
    this.#check();
    this.#closed = true;
    yield* this.#inodes.release(this.#inode);
  }

  #check(...amounts: number[]): void {
    if (this.#closed) throw new Error(`file ${this.#inode.sector} is used after it was closed`);
    if (!amounts.every((amount) => Number.isInteger(amount) && amount >= 0)) throw new SystemError("EINVAL");
  }

  *#append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    const position = this.#inode.header.size;
    const count = yield* this.#write(position, bytes);
    return { count, end: position + count };
  }

  *#write(position: number, bytes: Uint8Array): Task<number> {
    if (bytes.length === 0) return 0;
    return (yield* this.#put(position, bytes, position + 1)) - position;
  }

  *#truncate(size: number): Task {
    const { size: oldSize } = this.#inode.header;
    if (size > oldSize) yield* this.#put(size, new Uint8Array(0), size);
    if (size < oldSize) yield* Transaction.run(this.#store, (transaction) => this.#cut(transaction, size));
  }

  *#cut(transaction: Transaction, size: number): Task {
    const { header } = this.#inode;
    const tree = yield* header.tree.resize(transaction, sectorsFor(size));
    this.#inodes.writeBack(transaction, header.with({ size, tree }));
  }

  /**
   * Stores as many of the bytes as fit, which must be enough to reach `leastEnd`, and gives the position after them.
   * The journal lock is held to reserve and to commit but not in between, so other files go on changing meanwhile.
   */
  *#put(position: number, bytes: Uint8Array, leastEnd: number): Task<number> {
    const store = this.#store;
    store.requireWritable();
    const { size, tree: oldTree } = this.#inode.header;
    const transaction = new Transaction(store);
    try {
      let end = position + bytes.length;
      if (sectorsFor(end) > oldTree.length) {
        end = yield* store.betweenTransactions(() => this.#reserve(transaction, end, leastEnd));
      }
      const tree = yield* oldTree.resize(transaction, sectorsFor(Math.max(size, end)));

      // What lies past the old end is stale, even in its last sector, so a gap is written out like any data.
      const start = Math.min(position, size);
      const first = Math.floor(start / SECTOR_SIZE);
      const offset = first * SECTOR_SIZE;
      const sectors = yield* tree.locate(transaction, first, sectorsFor(end));
      const contents = newSectors(sectors.length);
      for (const index of new Set([0, sectors.length - 1])) {
        const from = offset + index * SECTOR_SIZE;
        const keepsOldBytes = from < start || end < Math.min(size, from + SECTOR_SIZE);
        if (keepsOldBytes) yield* store.cache.read([sectors[index]], sectorAt(contents, index));
      }
      contents.fill(0, size - offset, oldTree.length * SECTOR_SIZE - offset);
      contents.set(bytes.subarray(0, end - position), position - offset);
      yield* store.cache.write(sectors, contents);

      if (end > size) {
        yield* transaction.writeNewSectors();
        yield* hold(store.journalLock, this.#commitGrowth(transaction, { size: end, tree }));
      }
      return end;
    } finally {
      transaction.end();
    }
  }

  /** Reserves sectors to reach `end` or as near as the disk allows, and gives how far that is. */
  #reserve(transaction: Transaction, end: number, leastEnd: number): number {
    const { length } = this.#inode.header.tree;
    const budget = treeSectors(length) + this.#store.freeMap.freeCount;
    let reach = Math.min(sectorsFor(end), budget);
    // Each step drops one data sector, and index sectors are a thirtieth of a tree, so this is short beside the write.
    while (treeSectors(reach) > budget) reach--;
    if (reach * SECTOR_SIZE < leastEnd) throw new SystemError("ENOSPC");
    transaction.reserve(treeSectors(reach) - treeSectors(length));
    return Math.min(end, reach * SECTOR_SIZE);
  }

  /** The header is read only now: its links and protection may have changed while the data was written. */
  *#commitGrowth(transaction: Transaction, growth: Pick<FileHeader, "size" | "tree">): Task {
    this.#inodes.writeBack(transaction, this.#inode.header.with(growth));
    yield* transaction.commit();
  }
}

/** Needs the file's lock. */
export function* readContents(store: Store, inode: Inode, position: number, length: number): Task<Uint8Array> {
  const { size, tree } = inode.header;
  const end = Math.min(size, position + length);
  if (end <= position) return new Uint8Array(0);
  const first = Math.floor(position / SECTOR_SIZE);
  const sectors = yield* tree.locate(store.cache, first, sectorsFor(end));
  const contents = newSectors(sectors.length);
  yield* store.cache.read(sectors, contents);
  const skipped = position - first * SECTOR_SIZE;
  // The result has a buffer to itself, which shows nothing but the bytes asked for.
  return end - position === contents.buffer.byteLength ? contents : contents.slice(skipped, skipped + end - position);
}

/** Waits for a write under way: the space it takes may already have been seen to go, so its size must be seen too. */
export function* statusOf(inode: Inode): Task<FileStatus> {
  yield* inode.lock.acquireShared();
  const status = inode.header.status();
  yield* inode.lock.release();
  return status;
}
