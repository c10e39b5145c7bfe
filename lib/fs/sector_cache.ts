import { copyOfSector, newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { BlockDevice } from "./block_device.ts";
import { SECTOR_SIZE, sectorAt } from "./format/layout.ts";

/**
 * Keeps the sectors that were used last. It writes through, so it never holds anything that the disk lacks.
 * It needs no lock: the file system's own locks see to it that no sector is read while it is being written.
 */
export class SectorCache implements BlockDevice {
  readonly sectorCount: number;
  readonly #device: BlockDevice;
  readonly #threads: Threads;
  readonly #capacity: number;
  /** The least recently used comes first. */
  readonly #entries = new Map<number, Uint8Array>();

  constructor(device: BlockDevice, threads: Threads, capacity = 1024) {
    this.sectorCount = device.sectorCount;
    this.#device = device;
    this.#threads = threads;
    this.#capacity = capacity;
  }

  *read(sectors: readonly number[], bytes: Uint8Array): Task {
    for (let index = 0; index < sectors.length; index++) {
      yield* this.#threads.step();
      const sector = sectors[index];
      let contents = this.#entries.get(sector);
      if (contents === undefined) yield* this.#device.read([sector], contents = newSectors());
      bytes.set(contents, index * SECTOR_SIZE);
      if (this.#keeps(sectors)) this.#remember(sector, contents);
    }
  }

  *write(sectors: readonly number[], bytes: Uint8Array): Task {
    yield* this.#threads.step();
    yield* this.#device.write(sectors, bytes);
    if (this.#keeps(sectors)) {
      sectors.forEach((sector, index) => this.#remember(sector, copyOfSector(sectorAt(bytes, index))));
    } else if (this.#entries.size > 0) sectors.forEach((sector) => this.#entries.delete(sector));
  }

  /** A long transfer passes the cache by, or it would push out what every other thread is using. */
  #keeps(request: readonly number[]): boolean {
    return request.length <= this.#capacity / 4;
  }

  #remember(sector: number, contents: Uint8Array): void {
    this.#entries.delete(sector);
    this.#entries.set(sector, contents);
    if (this.#entries.size <= this.#capacity) return;
    // A full cache makes room for several sectors at once.
    for (const oldest of this.#entries.keys()) {
      this.#entries.delete(oldest);
      if (this.#entries.size <= this.#capacity * 31 / 32) break;
    }
  }
}
