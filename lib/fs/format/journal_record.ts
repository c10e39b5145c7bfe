// The journal holds at most one record: a checksum, a count and the list of home sectors, padded to a whole sector,
// then the new contents of each. A journal whose first sector is all zeros is empty.

import { newSectors } from "../../support/sectors.ts";
import { crc32 } from "./checksum.ts";
import { type DiskLayout, JOURNAL_PREFIX_SIZE, journalListSectors, SECTOR_SIZE, sectorAt } from "./layout.ts";
import { getWord, getWords, setWord, setWords } from "./words.ts";

/** New contents, by home sector. */
export type SectorChanges = ReadonlyMap<number, Uint8Array>;

export type JournalContents =
  | { readonly state: "empty" }
  | { readonly state: "committed"; readonly changes: SectorChanges }
  /** No power cut leaves this, since a record's first sector is written last. It is damage, and is never replayed. */
  | { readonly state: "garbled" };

export function encodeJournalRecord(changes: SectorChanges): Uint8Array {
  let slot = journalListSectors(changes.size);
  const bytes = newSectors(slot + changes.size);
  setWords(bytes, 4, [changes.size, ...changes.keys()]);
  for (const contents of changes.values()) bytes.set(contents, slot++ * SECTOR_SIZE);
  setWord(bytes, 0, crc32(bytes.subarray(4)));
  return bytes;
}

export function isJournalEmpty(journal: Uint8Array): boolean {
  return sectorAt(journal, 0).every((byte) => byte === 0);
}

/** `journal` holds all of the journal's sectors. The changes are views of it. */
export function decodeJournal(journal: Uint8Array, layout: DiskLayout): JournalContents {
  if (isJournalEmpty(journal)) return { state: "empty" };
  const count = getWord(journal, 4);
  if (count < 1 || count > layout.journalSlots) return { state: "garbled" };
  const firstSlot = journalListSectors(count);
  const homes = getWords(journal, JOURNAL_PREFIX_SIZE, count);
  const isHome = (sector: number) =>
    sector < layout.journalStart || (sector >= layout.root && sector < layout.sectorCount);
  const checksum = crc32(journal.subarray(4, (firstSlot + count) * SECTOR_SIZE));
  if (checksum !== getWord(journal, 0) || !homes.every(isHome)) return { state: "garbled" };
  const changes = new Map(homes.map((home, index) => [home, sectorAt(journal, firstSlot + index)]));
  return { state: "committed", changes };
}
