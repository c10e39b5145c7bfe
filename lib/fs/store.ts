import { SystemError } from "../support/errno.ts";
import type { Lock } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { FileSystemListener } from "./events.ts";
import type { Layout } from "./format/layout.ts";
import type { FreeMap } from "./free_map.ts";
import type { Journal } from "./journal.ts";
import type { SectorCache } from "./sector_cache.ts";

/** The order in which locks are taken. No thread holds the locks of two files. */
export const LOCK_RANKS = { namespace: 10, file: 20, journal: 30 } as const;

/** A mounted disk as sectors: all that lies beneath files and directories. */
export class Store {
  /** Held to commit, and to take or count free sectors. */
  readonly journalLock: Lock;
  /** Why nothing may be changed, if that is so. */
  refusal: SystemError | undefined = undefined;

  constructor(
    readonly threads: Threads,
    readonly layout: Layout,
    readonly cache: SectorCache,
    readonly journal: Journal,
    readonly freeMap: FreeMap,
    readonly listener: FileSystemListener | undefined,
  ) {
    this.journalLock = threads.newLock("the journal", LOCK_RANKS.journal);
  }

  requireWritable(): void {
    if (this.refusal !== undefined) throw new SystemError(this.refusal.code, this.refusal.message);
  }

  /** Runs a step that does not wait, between two other threads' transactions. */
  *betweenTransactions<T>(step: () => T): Task<T> {
    yield* this.journalLock.acquire();
    try {
      return step();
    } finally {
      yield* this.journalLock.release();
    }
  }
}
