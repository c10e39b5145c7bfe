// Data goes straight to its sectors, before the transaction that makes it part of the file.
import { type FileStatus, type OpenFile, SECTOR_SIZE, SystemError, type Task } from "nachos";
import { readSector, writeSector } from "./disk.ts";
import { FileHeader } from "./file_header.ts";
import { Transaction } from "./journal.ts";
import type { ActiveFile, Store } from "./store.ts";

export class MyOpenFile implements OpenFile {
  constructor(readonly store: Store, readonly file: ActiveFile) {}

  *read(position: number, length: number): Task<Uint8Array> {
    yield* this.file.lock.acquireShared();
    try {
      const header = yield* FileHeader.fetch(new Transaction(this.store.device), this.file.sector);
      return yield* readData(header, position, length);
    } finally {
      yield* this.file.lock.release();
    }
  }

  write(position: number, bytes: Uint8Array): Task<number> {
    return this.#change((header) => writeData(header, position, bytes));
  }

  append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    return this.#change(function* (header) {
      const count = yield* writeData(header, header.size, bytes);
      return { count, end: header.size };
    });
  }

  truncate(size: number): Task {
    return this.#change(function* (header) {
      if (size > header.size) yield* writeData(header, size - 1, new Uint8Array(1));
      else yield* header.resize(size);
    });
  }

  *stat(): Task<FileStatus> {
    return (yield* this.store.atomically((transaction) => FileHeader.fetch(transaction, this.file.sector))).status();
  }

  close(): Task {
    return this.store.atomically((transaction) => this.store.release(transaction, this.file));
  }

  *#change<Result>(work: (header: FileHeader) => Task<Result>): Task<Result> {
    const { sector, lock } = this.file;
    yield* lock.acquire();
    try {
      return yield* this.store.atomically(function* (transaction) {
        return yield* work(yield* FileHeader.fetch(transaction, sector));
      });
    } finally {
      yield* lock.release();
    }
  }
}

function* readData(header: FileHeader, position: number, length: number): Task<Uint8Array> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, header.size - position)));
  for (let done = 0; done < bytes.length;) {
    const offset = (position + done) % SECTOR_SIZE, count = Math.min(bytes.length - done, SECTOR_SIZE - offset);
    const sector = yield* header.sectorOf(Math.floor((position + done) / SECTOR_SIZE));
    bytes.set((yield* readSector(header.transaction.device, sector)).subarray(offset, offset + count), done);
    done += count;
  }
  return bytes;
}

function* writeData(header: FileHeader, position: number, bytes: Uint8Array): Task<number> {
  if (bytes.length === 0) return 0;
  const oldSize = header.size;
  let end = position + bytes.length;
  if (end > oldSize) {
    end = Math.min(end, yield* header.largestSize());
    if (end <= position) throw new SystemError("ENOSPC");
    yield* header.resize(end);
  }
  if (position > oldSize) yield* overwrite(header, oldSize, new Uint8Array(position - oldSize));
  yield* overwrite(header, position, bytes.subarray(0, end - position));
  return end - position;
}

function* overwrite(header: FileHeader, position: number, bytes: Uint8Array): Task {
  const { device } = header.transaction;
  for (let done = 0; done < bytes.length;) {
    const offset = (position + done) % SECTOR_SIZE, count = Math.min(bytes.length - done, SECTOR_SIZE - offset);
    const sector = yield* header.sectorOf(Math.floor((position + done) / SECTOR_SIZE));
    const data = count < SECTOR_SIZE ? yield* readSector(device, sector) : new Uint8Array(SECTOR_SIZE);
    data.set(bytes.subarray(done, done + count), offset);
    yield* writeSector(device, sector, data);
    done += count;
  }
}
