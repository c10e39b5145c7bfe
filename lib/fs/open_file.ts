import { refusal } from "../support/errno.ts";
import type { Task } from "../threads/task.ts";
import type { ActiveFile, ActiveFiles } from "./active_files.ts";
import { readData, writeData } from "./file_data.ts";
import { sectorsFor } from "./format/layout.ts";
import type { FileStatus, OpenFile } from "./interface.ts";
import type { Store } from "./store.ts";
import { Transaction } from "./transaction.ts";

/**
 * One opening of a file. Each call holds the file's lock from start to end, whatever its size: readers share it.
 *
 * A write begins its transaction only when the data is on the disk, so other files go on changing meanwhile. So may
 * this file's links and protection, and the header to write back is therefore taken after `begin`.
 */
export class JournalingOpenFile implements OpenFile {
  readonly #store: Store;
  readonly #files: ActiveFiles;
  readonly #file: ActiveFile;
  #closed = false;

  /** Takes over a reference to the file. */
  constructor(store: Store, files: ActiveFiles, file: ActiveFile) {
    this.#store = store;
    this.#files = files;
    this.#file = file;
  }

  *read(position: number, length: number): Task<Uint8Array> {
    const file = this.#checked(position, length);
    yield* file.lock.acquireShared();
    try {
      return yield* readData(this.#store, file.header, position, length);
    } finally {
      yield* file.lock.release();
    }
  }

  *write(position: number, bytes: Uint8Array): Task<number> {
    const file = this.#checked(position), transaction = new Transaction(this.#store);
    yield* file.lock.acquire();
    try {
      const { count, size, tree } = yield* writeData(transaction, file.header, position, bytes);
      if (size > file.header.size) {
        yield* transaction.begin();
        this.#files.writeBack(transaction, file.header.with({ size, tree }));
        yield* transaction.commit();
      }
      return count;
    } finally {
      yield* transaction.end();
      yield* file.lock.release();
    }
  }

  *append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    const file = this.#checked(), transaction = new Transaction(this.#store);
    yield* file.lock.acquire();
    try {
      const { count, size, tree } = yield* writeData(transaction, file.header, file.header.size, bytes);
      if (count > 0) {
        yield* transaction.begin();
        this.#files.writeBack(transaction, file.header.with({ size, tree }));
        yield* transaction.commit();
      }
      return { count, end: size };
    } finally {
      yield* transaction.end();
      yield* file.lock.release();
    }
  }

  *truncate(size: number): Task {
    const file = this.#checked(size), transaction = new Transaction(this.#store);
    yield* file.lock.acquire();
    try {
      if (size === file.header.size) return;
      // To lengthen a file is to write its last zero, since the gap before that is filled.
      const tree = size > file.header.size
        ? (yield* writeData(transaction, file.header, size - 1, new Uint8Array(1))).tree
        : yield* file.header.tree.resize(transaction, sectorsFor(size));
      yield* transaction.begin();
      this.#files.writeBack(transaction, file.header.with({ size, tree }));
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
      yield* file.lock.release();
    }
  }

  *stat(): Task<FileStatus> {
    return yield* this.#checked().status();
  }

  *close(): Task {
    const file = this.#checked();
    this.#closed = true;
    if (file.references > 1) return this.#files.drop(file);

    // A remove under way may already have counted this reference, so the last is given up under the journal lock.
    const transaction = new Transaction(this.#store);
    try {
      yield* transaction.begin();
      this.#files.drop(file);
      if (file.references > 0 || !this.#files.isOrphan(file)) return;
      yield* this.#files.reclaim(transaction, file);
      yield* transaction.commit();
    } finally {
      yield* transaction.end();
    }
  }

  /** The file, if this opening may still be used and the numbers can be offsets. */
  #checked(position = 0, length = 0): ActiveFile {
    if (this.#closed) throw new Error(`file ${this.#file.sector} is used after it was closed`);
    if (!Number.isInteger(position) || !Number.isInteger(length) || position < 0 || length < 0) throw refusal("EINVAL");
    return this.#file;
  }
}
