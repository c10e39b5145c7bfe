// One bit for each sector, set if it is in use. The disk's 1,024 bits fill exactly one sector.
import { type BlockDevice, SECTOR_SIZE, SystemError, type Task } from "nachos";
import { FREE_MAP_SECTOR, readSector, writeSector } from "./disk.ts";

export class FreeMap {
  constructor(readonly bits: Uint8Array = new Uint8Array(SECTOR_SIZE)) {}

  static *fetchFrom(device: BlockDevice): Task<FreeMap> {
    return new FreeMap(yield* readSector(device, FREE_MAP_SECTOR));
  }

  /** Until this is called, the disk knows of no change. */
  *writeBack(device: BlockDevice): Task {
    yield* writeSector(device, FREE_MAP_SECTOR, this.bits);
  }

  mark(sector: number): void {
    this.bits[sector >> 3] |= 1 << (sector & 7);
  }

  free(sector: number): void {
    this.bits[sector >> 3] &= ~(1 << (sector & 7));
  }

  /** Takes the lowest free sector. It holds whatever was last written there. */
  allocate(): number {
    const index = this.bits.findIndex((byte) => byte !== 0xff);
    if (index < 0) throw new SystemError("ENOSPC");
    let sector = index * 8;
    while (this.bits[index] & 1 << (sector & 7)) sector++;
    this.mark(sector);
    return sector;
  }

  countFree(): number {
    let free = SECTOR_SIZE * 8;
    for (let byte of this.bits) for (; byte !== 0; byte &= byte - 1) free--;
    return free;
  }
}
