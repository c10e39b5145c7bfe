import type { BlockDevice } from "../../fs/block_device.ts";
import { sectorAt } from "../../fs/format/layout.ts";
import type { DiskDrive } from "../../machine/disk.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Lock, Semaphore } from "../../threads/synchronization.ts";
import type { Task } from "../../threads/task.ts";
import type { Threads } from "../../threads/threads.ts";

/** Above every lock of the file system. */
const DISK_LOCK_RANK = 2 ** 30;

/** The disk driver: a thread sleeps until the drive has served it. Threads take turns, sector by sector. */
export class SynchDisk implements BlockDevice {
  readonly sectorCount: number;
  readonly #drive: DiskDrive;
  readonly #lock: Lock;
  readonly #done: Semaphore;
  readonly #scheduler: Scheduler;

  constructor(drive: DiskDrive, scheduler: Scheduler, threads: Threads) {
    this.sectorCount = drive.sectorCount;
    this.#drive = drive;
    this.#lock = threads.newLock("the disk", DISK_LOCK_RANK);
    this.#done = threads.newSemaphore("the disk", 0);
    this.#scheduler = scheduler;
  }

  read(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("read", sectors, bytes);
  }

  write(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("write", sectors, bytes);
  }

  /** engine/lone_disk.ts counts the pre-emption points here, and tools/soak/translation tests that the two agree. */
  *#transfer(operation: "read" | "write", sectors: readonly number[], bytes: Uint8Array): Task {
    const onInterrupt = (): void => this.#scheduler.runAtOnce(() => this.#done.signal());
    for (let index = 0; index < sectors.length; index++) {
      yield* this.#lock.acquire();
      this.#drive[operation](sectors[index], sectorAt(bytes, index), onInterrupt);
      yield* this.#done.wait();
      yield* this.#lock.release();
    }
  }
}
