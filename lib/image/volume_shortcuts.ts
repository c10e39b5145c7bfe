// What the host's tools put into the file system to make it fast. They have one thread, and a disk in memory that no
// power cut leaves half written. None of this changes which sector holds what.

import type { BlockDevice } from "../fs/block_device.ts";
import { DirectoryRoom } from "../fs/directory_room.ts";
import type { SectorChanges } from "../fs/format/journal_record.ts";
import type { DiskLayout } from "../fs/format/layout.ts";
import { Journal } from "../fs/journal.ts";
import type { Pieces } from "../fs/mount.ts";
import type { ReadWriteLock } from "../threads/synchronization.ts";
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";

const nothing = (): Task => NOTHING_TO_DO;
const NO_LOCK: ReadWriteLock = { acquire: nothing, acquireShared: nothing, release: nothing };

function cannotWait(): never {
  throw new Error("a lone thread has nobody to wait for");
}

export const LONE_THREAD: Threads = {
  step: nothing,
  newLock: () => NO_LOCK,
  newReadWriteLock: () => NO_LOCK,
  newCondition: cannotWait,
  newSemaphore: cannotWait,
};

export function runStraightThrough<T>(task: Task<T>): T {
  const step = task.next();
  return step.done ? step.value : cannotWait();
}

/** It finishes a record that it finds, and writes none. */
class UnrecordedJournal extends Journal {
  constructor(readonly device: BlockDevice, layout: DiskLayout) {
    super(device, device, layout);
  }

  override *commit(changes: SectorChanges): Task {
    for (const [home, contents] of changes) yield* this.device.write([home], contents);
  }
}

/** Goes on searching where it left off, so that filling a directory takes linear time. */
class ResumingRoom extends DirectoryRoom {
  /** By a number of bytes: no earlier block has that many free. */
  readonly #starts = new Map<number, number>();

  override set(block: number, bytes: number): void {
    if (bytes > this.free[block]) this.#startBy(block);
    super.set(block, bytes);
  }

  override cut(length: number): void {
    if (length < this.free.length) this.#startBy(length);
    super.cut(length);
  }

  override firstWith(bytes: number): number {
    const block = super.firstWith(bytes, this.#starts.get(bytes));
    this.#starts.set(bytes, block);
    return block;
  }

  #startBy(block: number): void {
    for (const [bytes, start] of this.#starts) this.#starts.set(bytes, Math.min(start, block));
  }
}

export const PIECES_FOR_MEMORY: Pieces = {
  newCache: (device) => device,
  newJournal: (device, _cache, layout) => new UnrecordedJournal(device, layout),
  newDirectoryRoom: () => new ResumingRoom(),
};
