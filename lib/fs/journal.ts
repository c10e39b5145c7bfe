// The journal makes several sector writes happen together or not at all:
//
//   1. Write the record, all but its first sector. A power cut here leaves an empty journal.
//   2. Write the first sector. This is the commit.
//   3. Copy each sector to its home. After a power cut here, mounting does this step again.
//   4. Zero the first sector.

import { newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import { type BlockDevice, readRun, writeRun } from "./block_device.ts";
import {
  decodeJournal,
  encodeJournalRecord,
  isJournalEmpty,
  type JournalContents,
  type SectorChanges,
} from "./format/journal_record.ts";
import { type DiskLayout, SECTOR_SIZE, sectorAt } from "./format/layout.ts";

export class Journal {
  readonly #disk: BlockDevice;
  readonly #homes: BlockDevice;
  readonly #layout: DiskLayout;

  /** `homes` is the same disk seen through the cache, in which records would only waste room. */
  constructor(disk: BlockDevice, homes: BlockDevice, layout: DiskLayout) {
    this.#disk = disk;
    this.#homes = homes;
    this.#layout = layout;
  }

  *commit(changes: SectorChanges): Task {
    const { journalStart, journalSlots } = this.#layout;
    if (changes.size > journalSlots) throw new Error(`a transaction of ${changes.size} sectors overflows the journal`);
    // The disk itself writes one sector atomically.
    const needsRecord = changes.size > 1;
    if (needsRecord) {
      const record = encodeJournalRecord(changes);
      yield* writeRun(this.#disk, journalStart + 1, record.subarray(SECTOR_SIZE));
      yield* this.#disk.write([journalStart], sectorAt(record, 0));
    }
    for (const [home, contents] of changes) yield* this.#homes.write([home], contents);
    if (needsRecord) yield* this.#disk.write([journalStart], newSectors());
  }

  /** Finishes a committed record. A garbled one is left where it is, for fsck to find. */
  *recover(): Task<JournalContents> {
    const { journalStart, journalSectors } = this.#layout;
    if (isJournalEmpty(yield* readRun(this.#disk, journalStart, 1))) return { state: "empty" };
    const contents = decodeJournal(yield* readRun(this.#disk, journalStart, journalSectors), this.#layout);
    if (contents.state === "committed") {
      for (const [home, bytes] of contents.changes) yield* this.#homes.write([home], bytes);
      yield* this.#disk.write([journalStart], newSectors());
    }
    return contents;
  }
}
