// A header lists up to 16 index sectors, and each of those 64 data sectors: the whole disk.
//
//   0 is a directory   1 protection   2-3 links   4-7 size   8-9 a directory's parent   from 10 the index sectors
import { type FileStatus, SECTOR_SIZE, type Task } from "nachos";
import { shortsOf, viewOf } from "./disk.ts";
import { freeMapOf } from "./free_map.ts";
import type { Transaction } from "./journal.ts";

const PER_INDEX = SECTOR_SIZE / 2;

export const sectorsFor = (bytes: number): number => Math.ceil(bytes / SECTOR_SIZE);
const indexesFor = (sectors: number): number => Math.ceil(sectors / PER_INDEX);

export class FileHeader {
  isDirectory = false;
  protection = 7;
  links = 1;
  size = 0;
  parent = 0;
  indexes: number[] = [];

  constructor(readonly transaction: Transaction, readonly sector: number) {}

  static *fetch(transaction: Transaction, sector: number): Task<FileHeader> {
    const bytes = yield* transaction.read(sector), view = viewOf(bytes), size = view.getUint32(4);
    return Object.assign(new FileHeader(transaction, sector), {
      isDirectory: bytes[0] === 1,
      protection: bytes[1],
      links: view.getUint16(2),
      size,
      parent: view.getUint16(8),
      indexes: [...shortsOf(bytes).subarray(5, 5 + indexesFor(sectorsFor(size)))],
    });
  }

  save(): void {
    const bytes = this.transaction.blank(this.sector), view = viewOf(bytes);
    bytes.set([Number(this.isDirectory), this.protection]);
    view.setUint16(2, this.links);
    view.setUint32(4, this.size);
    view.setUint16(8, this.parent);
    shortsOf(bytes).set(this.indexes, 5);
  }

  /** The disk's sector that holds this block of the file. */
  *sectorOf(block: number): Task<number> {
    return shortsOf(yield* this.transaction.read(this.indexes[Math.floor(block / PER_INDEX)]))[block % PER_INDEX];
  }

  /** The size to which the file could grow. */
  *largestSize(): Task<number> {
    const budget = (yield* freeMapOf(this.transaction)).countClear() + sectorsFor(this.size) + this.indexes.length;
    return (budget - Math.ceil(budget / (PER_INDEX + 1))) * SECTOR_SIZE;
  }

  /** New sectors hold junk. */
  *resize(size: number): Task {
    const { transaction, indexes } = this, freeMap = yield* freeMapOf(transaction);
    const had = sectorsFor(this.size), needs = sectorsFor(size);
    for (let block = had; block < needs; block++) {
      if (block % PER_INDEX === 0) transaction.blank(indexes[block / PER_INDEX] = freeMap.allocate());
      shortsOf(yield* transaction.change(indexes.at(-1)!))[block % PER_INDEX] = freeMap.allocate();
    }
    for (let block = needs; block < had; block++) freeMap.clear(yield* this.sectorOf(block));
    for (const index of indexes.splice(indexesFor(needs))) freeMap.clear(index);
    this.size = size;
    this.save();
  }

  *deallocate(): Task {
    yield* this.resize(0);
    (yield* freeMapOf(this.transaction)).clear(this.sector);
  }

  status(): FileStatus {
    const { sector: number, size, links, protection } = this;
    return { kind: this.isDirectory ? "directory" : "file", number, size, links, protection };
  }
}
