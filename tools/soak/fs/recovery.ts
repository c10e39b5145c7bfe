// Checks on an image as a power cut left it. They work in the image itself, and put it back as it was.

import { JournalingFileSystem } from "../../../lib/fs/file_system.ts";
import { isJournalEmpty } from "../../../lib/fs/format/journal_record.ts";
import { journalListSectors, layoutOf, SECTOR_SIZE, SUPERBLOCK_SECTOR } from "../../../lib/fs/format/layout.ts";
import { decodeSuperblock } from "../../../lib/fs/format/superblock.ts";
import { getWord } from "../../../lib/fs/format/words.ts";
import { ImageError } from "../../../lib/fs/image_error.ts";
import { checkImage } from "../../../lib/image/fsck/mod.ts";
import { SystemError } from "../../../lib/support/errno.ts";
import type { Random } from "../../../lib/support/random.ts";
import { Scheduler } from "../../../lib/threads/scheduler.ts";
import { threadsOf } from "../../../lib/threads/threads.ts";
import { imageSector, Mounted, type SectorWrite, TestDisk } from "../../testing/test_disk.ts";
import { sameBytes } from "../../../lib/lab/files/mod.ts";

/**
 * The image must check clean, and `inspect` sees it once recovered. Then the recovery is cut after each of its own
 * writes: that must check clean too, and a second recovery must end in the same bytes. Gives the number of cuts.
 */
export function checkRecovery(image: Uint8Array, inspect: () => void): number {
  requireClean(image, "before recovery");
  const { writes } = new Mounted(image).disk;
  if (decodeSuperblock(imageSector(image, SUPERBLOCK_SECTOR))!.firstOrphan !== 0) throw new Error("an orphan is left");
  inspect();
  const recovered = new Map(writes.map(({ sector, after }) => [sector, after]));

  for (let cut = writes.length; cut > 0; cut--) {
    requireClean(image, `after write ${cut} of the recovery`);
    const again = new Mounted(image).disk.writes;
    const differs = again.some(({ sector }) => !recovered.has(sector)) ||
      [...recovered].some(([sector, bytes]) => !sameBytes(imageSector(image, sector), bytes));
    if (differs) throw new Error(`recovery ends differently when it is cut after its write ${cut}`);
    undo(image, [writes[cut - 1], ...again]);
  }
  return 1 + writes.length;
}

/** If the journal holds a record, flips one bit of it. fsck must notice, and nothing may be replayed or written. */
export function checkGarbling(image: Uint8Array, random: Random): void {
  const disk = new TestDisk(image);
  const { journalStart } = layoutOf(disk.sectorCount);
  const first = imageSector(image, journalStart);
  if (isJournalEmpty(first)) return;
  const count = getWord(first, 4);
  const victim = imageSector(image, journalStart + random.below(journalListSectors(count) + count));
  const [offset, bit] = [random.below(SECTOR_SIZE), 1 << random.below(8)];
  victim[offset] ^= bit;

  if (!checkImage(image).some(({ code }) => code === "bad-journal")) throw new Error("fsck missed a garbled journal");
  const scheduler = new Scheduler();
  try {
    const fs = scheduler.runAlone(JournalingFileSystem.mount(disk, threadsOf(scheduler)));
    scheduler.runAlone(fs.chmod(fs.root, "/", 7));
  } catch (error) {
    if (!(error instanceof SystemError || error instanceof ImageError)) throw error;
  }
  if (disk.writes.length > 0) throw new Error("a disk with a garbled journal was written to");
  victim[offset] ^= bit;
}

function requireClean(image: Uint8Array, when: string): void {
  const problems = checkImage(image);
  if (problems.length > 0) throw new Error(`${when}: ${JSON.stringify(problems)}`);
}

function undo(image: Uint8Array, writes: readonly SectorWrite[]): void {
  for (const { sector, before } of writes.toReversed()) imageSector(image, sector).set(before);
}
