// The first pass: the image's length, the superblock and the journal.

import { decodeJournal } from "../../fs/format/journal_record.ts";
import { type DiskLayout, IMAGE_MAGIC_SIZE, SECTOR_SIZE, sectorAt, SUPERBLOCK_SECTOR } from "../../fs/format/layout.ts";
import { decodeSuperblock, encodeSuperblock, FORMAT_VERSION } from "../../fs/format/superblock.ts";
import { describeSize } from "../../support/bytes.ts";
import { Survey } from "./survey.ts";

/** Begins a survey of the disk as a mount would leave it. The image is copied only if that differs from it. */
export function recover(image: Uint8Array, layout: DiskLayout, replay: boolean): Survey {
  const given = image.subarray(IMAGE_MAGIC_SIZE);
  const size = layout.sectorCount * SECTOR_SIZE;
  let sectors = given.subarray(0, size);
  if (given.length < size) (sectors = new Uint8Array(size)).set(given);
  const wasSound = firstOrphan(sectors, layout) !== undefined;

  const journalBytes = sectors.subarray(layout.journalStart * SECTOR_SIZE, layout.root * SECTOR_SIZE);
  const journal = decodeJournal(journalBytes, layout);
  if (journal.state === "committed" && replay) {
    sectors = new Uint8Array(sectors);
    for (const [home, contents] of journal.changes) sectors.set(contents, home * SECTOR_SIZE);
  }

  const survey = new Survey(sectors, layout, Math.floor(Math.min(size, given.length) / SECTOR_SIZE));
  const { findings } = survey;
  if (journal.state === "committed") survey.replayed = [...journal.changes.keys()];
  if (given.length !== size) {
    const detail = `by ${describeSize(Math.abs(given.length - size))}`;
    findings.add(given.length < size ? "cut-off" : "trailing-bytes", () => ({ detail }));
  }
  if (!wasSound || firstOrphan(sectors, layout) === undefined) {
    findings.add("bad-superblock", () => ({ sector: SUPERBLOCK_SECTOR }));
  }
  if (journal.state === "garbled") findings.add("bad-journal", () => ({ sector: layout.journalStart }));
  return survey;
}

/** The one field of a superblock that can change. Undefined if any other byte is not as it must be. */
export function firstOrphan(sectors: Uint8Array, { sectorCount }: DiskLayout): number | undefined {
  const bytes = sectorAt(sectors, SUPERBLOCK_SECTOR);
  const firstOrphan = decodeSuperblock(bytes)?.firstOrphan ?? 0;
  const expected = encodeSuperblock({ version: FORMAT_VERSION, sectorCount, firstOrphan });
  return expected.every((byte, index) => bytes[index] === byte) ? firstOrphan : undefined;
}
