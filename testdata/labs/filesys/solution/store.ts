// What all calls share: the disk, the one lock under which it changes, and the table of open files.
import type { BlockDevice, Lock, ReadWriteLock, Task, Threads } from "nachos";
import { ORPHANS_SECTOR } from "./disk.ts";
import { FileHeader } from "./file_header.ts";
import { Bitmap } from "./free_map.ts";
import { Transaction } from "./journal.ts";

export interface ActiveFile {
  readonly sector: number;
  /** Readers share it, and take no other. Writers take it before the store's. */
  readonly lock: ReadWriteLock;
  openings: number;
}

export class Store {
  readonly active = new Map<number, ActiveFile>();
  readonly #lock: Lock;

  constructor(readonly device: BlockDevice, readonly threads: Threads) {
    this.#lock = threads.newLock("the file system");
  }

  /** If the work throws, nothing is committed. */
  *atomically<Result>(work: (transaction: Transaction) => Task<Result>): Task<Result> {
    yield* this.#lock.acquire();
    try {
      const transaction = new Transaction(this.device);
      const result = yield* work(transaction);
      yield* transaction.commit();
      return result;
    } finally {
      yield* this.#lock.release();
    }
  }

  retain(sector: number): ActiveFile {
    const file = this.active.get(sector) ?? { sector, lock: this.threads.newReadWriteLock("a file"), openings: 0 };
    this.active.set(sector, file);
    file.openings++;
    return file;
  }

  *release(transaction: Transaction, file: ActiveFile): Task {
    if (--file.openings > 0) return;
    this.active.delete(file.sector);
    const header = yield* FileHeader.fetch(transaction, file.sector);
    if (header.links === 0) yield* freeOrphan(header);
  }

  *unlink(header: FileHeader): Task {
    header.links--;
    header.save();
    if (header.links > 0) return;
    if (!this.active.has(header.sector)) return yield* header.deallocate();
    new Bitmap(yield* header.transaction.change(ORPHANS_SECTOR)).mark(header.sector);
  }

  /** Frees the files that were open and had no name when the power went. */
  *freeOrphans(): Task {
    const orphans = new Bitmap(yield* new Transaction(this.device).read(ORPHANS_SECTOR));
    for (const sector of [...Array(this.device.sectorCount).keys()].filter((sector) => orphans.has(sector))) {
      yield* this.atomically(function* (transaction) {
        yield* freeOrphan(yield* FileHeader.fetch(transaction, sector));
      });
    }
  }
}

function* freeOrphan(header: FileHeader): Task {
  yield* header.deallocate();
  new Bitmap(yield* header.transaction.change(ORPHANS_SECTOR)).clear(header.sector);
}
