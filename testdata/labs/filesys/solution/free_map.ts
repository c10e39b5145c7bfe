// One bit for each sector, set if it is in use.
import { SECTOR_SIZE, SystemError, type Task } from "nachos";
import { FREE_MAP_SECTOR } from "./disk.ts";
import type { Transaction } from "./journal.ts";

export class Bitmap {
  constructor(readonly bits: Uint8Array) {}

  has(sector: number): boolean {
    return (this.bits[sector >> 3] & 1 << (sector & 7)) !== 0;
  }

  mark(sector: number): void {
    this.bits[sector >> 3] |= 1 << (sector & 7);
  }

  clear(sector: number): void {
    this.bits[sector >> 3] &= ~(1 << (sector & 7));
  }

  allocate(): number {
    const index = this.bits.findIndex((byte) => byte !== 0xff);
    if (index < 0) throw new SystemError("ENOSPC");
    let sector = index * 8;
    while (this.has(sector)) sector++;
    this.mark(sector);
    return sector;
  }

  countClear(): number {
    let clear = SECTOR_SIZE * 8;
    for (let byte of this.bits) for (; byte !== 0; byte &= byte - 1) clear--;
    return clear;
  }
}

export function* freeMapOf(transaction: Transaction): Task<Bitmap> {
  return new Bitmap(yield* transaction.change(FREE_MAP_SECTOR));
}
