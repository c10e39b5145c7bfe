// One sector of a directory: entries packed from the start, then zeros. An entry is a byte with the name's length, a
// word with the header's sector, and the name. It never straddles two sectors.

import { newSectors } from "../../support/sectors.ts";
import { decodeValidText, encodeText } from "../../support/text.ts";
import { SECTOR_SIZE } from "./layout.ts";
import { getWord, setWord } from "./words.ts";

export const MAX_NAME_BYTES = 120;
const ENTRY_PREFIX_SIZE = 5;

export interface DirectoryEntry {
  readonly name: string;
  /** The sector of the file's header. */
  readonly sector: number;
}

/** The length in UTF-8 of well-formed text. */
export function nameBytes(name: string): number {
  let bytes = name.length;
  for (let index = 0; index < name.length; index++) {
    const unit = name.charCodeAt(index);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 1 : 2;
  }
  return bytes;
}

export function entrySize(name: string): number {
  return ENTRY_PREFIX_SIZE + nameBytes(name);
}

/** Whether an entry may have this name. */
export function isValidName(name: string): boolean {
  return name !== "" && name !== "." && name !== ".." && !/[/\0\p{Cs}]/u.test(name) &&
    nameBytes(name) <= MAX_NAME_BYTES;
}

/** The order of listings: that of the names' UTF-8 bytes, which is not JavaScript's own order for strings. */
export function compareNames(a: string, b: string): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return a.codePointAt(index)! - b.codePointAt(index)!;
  }
  return a.length - b.length;
}

/** The entries must fit. */
export function encodeEntries(entries: readonly DirectoryEntry[]): Uint8Array {
  const bytes = newSectors();
  let offset = 0;
  for (const { name, sector } of entries) {
    const length = nameBytes(name);
    bytes[offset] = length;
    setWord(bytes, offset + 1, sector);
    offset += ENTRY_PREFIX_SIZE;
    // The whole sector is encoded anew for each change, and TextEncoder is slow to start on a short ASCII name.
    if (length > name.length) bytes.set(encodeText(name), offset);
    else for (let index = 0; index < length; index++) bytes[offset + index] = name.charCodeAt(index);
    offset += length;
  }
  return bytes;
}

export interface RawEntry {
  /** Where in the sector the entry starts. */
  readonly offset: number;
  readonly sector: number;
  readonly rawName: Uint8Array;
  /** Undefined unless the bytes are a valid name. */
  readonly name: string | undefined;
}

/** `intact` is false if an entry runs past the sector's end, or if anything but zeros follows the last one. */
export function decodeEntries(bytes: Uint8Array): { entries: RawEntry[]; intact: boolean } {
  const entries: RawEntry[] = [];
  let offset = 0;
  while (offset < SECTOR_SIZE && bytes[offset] !== 0) {
    const end = offset + ENTRY_PREFIX_SIZE + bytes[offset];
    if (end > SECTOR_SIZE) break;
    const rawName = bytes.subarray(offset + ENTRY_PREFIX_SIZE, end);
    const text = decodeValidText(rawName);
    const name = text !== undefined && isValidName(text) ? text : undefined;
    entries.push({ offset, sector: getWord(bytes, offset + 1), rawName, name });
    offset = end;
  }
  while (bytes[offset] === 0) offset++;
  return { entries, intact: offset >= bytes.length };
}
