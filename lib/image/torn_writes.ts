// Writing a sector to an image file whole or not at all, even under kill -9.
//
// The host copies a write into the file page by page, and a kill or a full disk can stop it between two pages. The magic
// number shifts the sectors by a word, so the last word of every 32nd sector lies in the next page. While such a sector
// is written, the superblock holds a note from which the next reader can supply that word.

import { crc32 } from "../fs/format/checksum.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE, SUPERBLOCK_SECTOR } from "../fs/format/layout.ts";
import { decodeWriteNote, withWriteNote } from "../fs/format/superblock.ts";
import { getWord, setWord } from "../fs/format/words.ts";

/** Hosts with larger pages have multiples of this. */
const HOST_PAGE_SIZE = 4096;
const LAST_WORD = SECTOR_SIZE - 4;

/** `offset` counts from the start of the file. */
export interface ImageWrite {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** The writes, in order, that bring one sector of `image` into a file that has all the others. */
export function writesForSector(image: Uint8Array, sector: number): ImageWrite[] {
  const write = writeOf(image, sector);
  if (!crossesPages(sector)) return [write];
  const superblock = writeOf(image, SUPERBLOCK_SECTOR);
  const note = { sector, lastWord: getWord(write.bytes, LAST_WORD), checksum: crc32(write.bytes) };
  return [{ ...superblock, bytes: withWriteNote(superblock.bytes, note) }, write, superblock];
}

/**
 * Finishes in `image` the write that its file was left in the middle of, if any, and gives the writes that do the same
 * to the file. Any other bytes, a Nachos image or not, stay as they are.
 */
export function finishTornWrite(image: Uint8Array): ImageWrite[] {
  const superblock = writeOf(image, SUPERBLOCK_SECTOR);
  const note = decodeWriteNote(superblock.bytes);
  if (note === undefined || !crossesPages(note.sector)) return [];
  const write = writeOf(image, note.sector);
  if (write.bytes.length < SECTOR_SIZE) return [];

  // The checksum fits only if the rest of the sector is new. Otherwise the write never began.
  const finished = write.bytes.slice();
  setWord(finished, LAST_WORD, note.lastWord);
  if (crc32(finished) === note.checksum) write.bytes.set(finished);
  superblock.bytes.set(withWriteNote(superblock.bytes, undefined));
  return [write, superblock].map(({ offset, bytes }) => ({ offset, bytes: bytes.slice() }));
}

function crossesPages(sector: number): boolean {
  return offsetOf(sector) % HOST_PAGE_SIZE + SECTOR_SIZE > HOST_PAGE_SIZE;
}

/** Its bytes are a view of the image. */
function writeOf(image: Uint8Array, sector: number): ImageWrite {
  const offset = offsetOf(sector);
  return { offset, bytes: image.subarray(offset, offset + SECTOR_SIZE) };
}

function offsetOf(sector: number): number {
  return IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE;
}
