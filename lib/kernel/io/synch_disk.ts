import type { BlockDevice } from "../../fs/block_device.ts";
import { sectorAt } from "../../fs/format/layout.ts";
import type { DiskDrive } from "../../machine/disk.ts";
import { Lock } from "../../threads/lock.ts";
import type { Scheduler, Task } from "../../threads/scheduler.ts";

/** Above every lock of the file system. */
const DISK_LOCK_RANK = 90;

/** The disk driver: a thread sleeps until the drive has served it. Threads take turns, sector by sector. */
export class SynchDisk implements BlockDevice {
  readonly sectorCount: number;
  readonly #drive: DiskDrive;
  readonly #scheduler: Scheduler;
  readonly #lock: Lock;

  constructor(drive: DiskDrive, scheduler: Scheduler) {
    this.sectorCount = drive.sectorCount;
    this.#drive = drive;
    this.#scheduler = scheduler;
    this.#lock = new Lock(scheduler, "the disk", DISK_LOCK_RANK);
  }

  read(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("read", sectors, bytes);
  }

  write(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("write", sectors, bytes);
  }

  *#transfer(operation: "read" | "write", sectors: readonly number[], bytes: Uint8Array): Task {
    const thread = this.#scheduler.current;
    const wake = (): void => this.#scheduler.makeReady(thread);
    for (let index = 0; index < sectors.length; index++) {
      yield* this.#lock.acquire();
      if (this.#scheduler.tick()) yield;
      this.#drive[operation](sectors[index], sectorAt(bytes, index), wake);
      yield* this.#scheduler.sleep("the disk");
      this.#lock.release();
    }
  }
}
