import type { SystemError } from "../support/errno.ts";
import { newSectors } from "../support/sectors.ts";
import type { Lock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { BlockDevice } from "./block_device.ts";
import { damage } from "./damage.ts";
import type { DirectoryRoom } from "./directory_room.ts";
import type { FileSystemListener } from "./events.ts";
import { type DiskLayout, isAllocatable } from "./format/layout.ts";
import type { FreeMap } from "./free_map.ts";
import type { Journal } from "./journal.ts";

/** The order in which locks are taken. No thread holds the locks of two files. */
export const LOCK_RANKS = { namespace: 10, file: 20, journal: 30 } as const;

/** A mounted disk as sectors: all that lies beneath files and directories. */
export class Store {
  /** Held from a transaction's `begin` to its `end`, and to take or count free sectors. */
  readonly journalLock: Lock;
  /** Why nothing may be changed, if that is so. */
  writeBan: SystemError | undefined = undefined;

  constructor(
    readonly threads: Threads,
    readonly layout: DiskLayout,
    readonly cache: BlockDevice,
    readonly journal: Journal,
    readonly freeMap: FreeMap,
    readonly newDirectoryRoom: () => DirectoryRoom,
    readonly listener: FileSystemListener | undefined,
  ) {
    this.journalLock = threads.newLock("the journal", LOCK_RANKS.journal);
  }

  requireWritable(): void {
    if (this.writeBan !== undefined) throw this.writeBan;
  }

  /** Every pointer that came from the disk passes here before anything is read, written or freed through it. */
  follow(pointer: number): number {
    if (!isAllocatable(this.layout, pointer)) throw damage(`a file points to sector ${pointer}`);
    if (!this.freeMap.isLive(pointer)) throw damage(`sector ${pointer} is in use but marked free`);
    return pointer;
  }

  *readSector(sector: number): Task<Uint8Array> {
    const bytes = newSectors();
    yield* this.cache.read([sector], bytes);
    return bytes;
  }
}
