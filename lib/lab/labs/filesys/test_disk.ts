import { type BlockDevice, SECTOR_SIZE, type Task } from "nachos/lab";

export const SECTORS = 1024;
/** What a new disk is full of, so that a sector that was never written shows. */
export const JUNK = 0xa5;

export interface SectorWrite {
  readonly sector: number;
  readonly bytes: Uint8Array;
}

/** A disk in memory. */
export class TestDisk implements BlockDevice {
  readonly sectorCount = SECTORS;
  /** Every write is added, once this is set. */
  writes: SectorWrite[] | undefined;
  /** Is told how many sectors each request has. */
  onRequest: ((sectors: number) => void) | undefined;
  /** What a thread does before each sector, in place of waiting for the drive. */
  wait: ((operation: "read" | "write", sector: number) => Task) | undefined;

  constructor(readonly image: Uint8Array = new Uint8Array(SECTORS * SECTOR_SIZE).fill(JUNK)) {}

  copy(): TestDisk {
    return new TestDisk(this.image.slice());
  }

  apply({ sector, bytes }: SectorWrite): void {
    this.image.set(bytes, sector * SECTOR_SIZE);
  }

  *read(sectors: readonly number[], bytes: Uint8Array): Task {
    this.onRequest?.(sectors.length);
    for (let index = 0; index < sectors.length; index++) {
      if (this.wait) yield* this.wait("read", sectors[index]);
      bytes.set(sectorOf(this.image, sectors[index]), index * SECTOR_SIZE);
    }
  }

  *write(sectors: readonly number[], bytes: Uint8Array): Task {
    this.onRequest?.(sectors.length);
    for (let index = 0; index < sectors.length; index++) {
      if (this.wait) yield* this.wait("write", sectors[index]);
      const write = { sector: sectors[index], bytes: sectorOf(bytes, index).slice() };
      this.apply(write);
      this.writes?.push(write);
    }
  }
}

function sectorOf(bytes: Uint8Array, index: number): Uint8Array {
  return bytes.subarray(index * SECTOR_SIZE, (index + 1) * SECTOR_SIZE);
}
