// What UNIX calls an inode: a file's size, and where its data is. A header has a sector of its own:
//
//   bytes 0-3  the size     bytes 4-5  how many data sectors     from byte 6  their numbers, two bytes each
import { type BlockDevice, type FileStatus, SECTOR_SIZE, type Task } from "nachos";
import { readSector, viewOf, writeSector } from "./disk.ts";
import type { FreeMap } from "./free_map.ts";

/** Every file gets this many when it is made, and never more. */
const DATA_SECTORS = 4;

export class FileHeader {
  constructor(readonly sector: number, public size: number, readonly dataSectors: number[]) {}

  /** A header for `sector`, with room for the data. */
  static allocate(sector: number, freeMap: FreeMap): FileHeader {
    return new FileHeader(sector, 0, Array.from({ length: DATA_SECTORS }, () => freeMap.allocate()));
  }

  static *fetchFrom(device: BlockDevice, sector: number): Task<FileHeader> {
    const view = viewOf(yield* readSector(device, sector));
    const dataSectors = Array.from({ length: view.getUint16(4) }, (_, index) => view.getUint16(6 + 2 * index));
    return new FileHeader(sector, view.getUint32(0), dataSectors);
  }

  *writeBack(device: BlockDevice): Task {
    const bytes = new Uint8Array(SECTOR_SIZE), view = viewOf(bytes);
    view.setUint32(0, this.size);
    view.setUint16(4, this.dataSectors.length);
    this.dataSectors.forEach((sector, index) => view.setUint16(6 + 2 * index, sector));
    yield* writeSector(device, this.sector, bytes);
  }

  /** Frees the data, and the header itself. */
  deallocate(freeMap: FreeMap): void {
    for (const sector of [...this.dataSectors, this.sector]) freeMap.free(sector);
  }

  status(kind: FileStatus["kind"]): FileStatus {
    return { kind, number: this.sector, size: this.size, links: 1, protection: 7 };
  }
}
