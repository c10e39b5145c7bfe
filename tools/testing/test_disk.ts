import type { BlockDevice } from "../../lib/fs/block_device.ts";
import { JournalingFileSystem } from "../../lib/fs/file_system.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE, sectorAt } from "../../lib/fs/format/layout.ts";
import type { MountOptions } from "../../lib/fs/mount.ts";
import { Volume } from "../../lib/image/volume.ts";
import { copyOfSector } from "../../lib/support/sectors.ts";
import { FIRST_COME, Scheduler } from "../../lib/threads/scheduler.ts";
import type { Task } from "../../lib/threads/task.ts";
import { KernelThread } from "../../lib/threads/thread.ts";
import { threadsOf } from "../../lib/threads/threads.ts";

export interface SectorWrite {
  readonly sector: number;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** A disk in an image that notes every write, and lets other threads run around each sector. */
export class TestDisk implements BlockDevice {
  readonly sectorCount: number;
  readonly writes: SectorWrite[] = [];
  reads = 0;

  /** `delay` says how many turns to give away, and is asked before and after each sector. */
  constructor(readonly image: Uint8Array, public delay: () => number = () => 0) {
    this.sectorCount = (image.length - IMAGE_MAGIC_SIZE) / SECTOR_SIZE;
  }

  *read(sectors: readonly number[], bytes: Uint8Array): Task {
    for (let index = 0; index < sectors.length; index++) {
      for (let turns = this.delay(); turns > 0; turns--) yield;
      bytes.set(imageSector(this.image, sectors[index]), index * SECTOR_SIZE);
      this.reads++;
      for (let turns = this.delay(); turns > 0; turns--) yield;
    }
  }

  *write(sectors: readonly number[], bytes: Uint8Array): Task {
    for (let index = 0; index < sectors.length; index++) {
      for (let turns = this.delay(); turns > 0; turns--) yield;
      const [home, after] = [imageSector(this.image, sectors[index]), sectorAt(bytes, index)];
      this.writes.push({ sector: sectors[index], before: copyOfSector(home), after: copyOfSector(after) });
      home.set(after);
      for (let turns = this.delay(); turns > 0; turns--) yield;
    }
  }
}

/** A view of one sector of an image. */
export function imageSector(image: Uint8Array, sector: number): Uint8Array {
  const start = IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE;
  if (!(sector >= 0 && start + SECTOR_SIZE <= image.length)) throw new Error(`there is no sector ${sector}`);
  return image.subarray(start, start + SECTOR_SIZE);
}

/** A file system mounted on a TestDisk, and the means to run its tasks. */
export class Mounted {
  readonly disk: TestDisk;
  readonly scheduler: Scheduler;
  readonly fs: JournalingFileSystem;

  constructor(image: Uint8Array = Volume.format().image, options: MountOptions = {}, tick?: () => boolean) {
    this.disk = new TestDisk(image);
    this.scheduler = new Scheduler({ ...FIRST_COME, step: () => tick?.() ? "give-way" : "go-on" });
    this.fs = this.run(JournalingFileSystem.mount(this.disk, threadsOf(this.scheduler), options));
  }

  run<T>(task: Task<T>): T {
    return this.scheduler.runAlone(task);
  }

  /** Runs each task in a thread of its own, until all have ended. */
  runTogether(tasks: readonly Task<unknown>[]): void {
    const threads = tasks.map((task, index) => new KernelThread(`thread ${index}`, task));
    for (const thread of threads) this.scheduler.start(thread);
    while (this.scheduler.runNext());
    const stuck = threads.find(({ state }) => state !== "ended");
    if (stuck !== undefined) throw new Error(`deadlock: ${stuck.name} waits for ${stuck.waitingFor}`);
  }
}
