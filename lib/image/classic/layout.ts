// The layout of the original C++ Nachos: one flat directory of ten files, each with a header of 30 direct pointers.
//
// Students replace this layout in their course work, and their images carry the same magic number and no version.
// So an image counts as classic only if it obeys every rule in survey.ts, and no other is read or written as one.

import { IMAGE_MAGIC, IMAGE_MAGIC_SIZE, SECTOR_SIZE, sectorAt, setMark } from "../../fs/format/layout.ts";
import { getWord, getWords, setWord, setWords } from "../../fs/format/words.ts";

export const CLASSIC_SECTOR_COUNT = 1024;
export const CLASSIC_IMAGE_SIZE = IMAGE_MAGIC_SIZE + CLASSIC_SECTOR_COUNT * SECTOR_SIZE;

export const MAP_HEADER_SECTOR = 0;
export const DIRECTORY_HEADER_SECTOR = 1;
export const MAP_SECTOR = 2;
export const DIRECTORY_SECTORS: readonly number[] = [3, 4];
export const FIRST_FILE_SECTOR = 5;

export const CLASSIC_POINTERS = 30;
export const CLASSIC_FILE_BYTES = CLASSIC_POINTERS * SECTOR_SIZE;
export const CLASSIC_NAME_BYTES = 9;
export const DIRECTORY_SLOTS = 10;

const ENTRY_SIZE = 20;
const NAME_OFFSET = 8;

export interface ClassicHeader {
  readonly size: number;
  readonly sectorCount: number;
  /** Only the first `sectorCount` mean anything: the original leaves junk in the rest. */
  readonly pointers: readonly number[];
}

export interface ClassicEntry {
  readonly slot: number;
  readonly inUse: boolean;
  /** The sector of the file's header. */
  readonly sector: number;
  /** A deleted entry keeps its name. */
  readonly rawName: Uint8Array;
}

/** The free map and the directory are files too, with the same headers on every classic disk. */
const FIXED_HEADERS: readonly (readonly [sector: number, header: ClassicHeader])[] = [
  [MAP_HEADER_SECTOR, { size: CLASSIC_SECTOR_COUNT / 8, sectorCount: 1, pointers: [MAP_SECTOR] }],
  [DIRECTORY_HEADER_SECTOR, { size: DIRECTORY_SLOTS * ENTRY_SIZE, sectorCount: 2, pointers: DIRECTORY_SECTORS }],
];

export function fetchHeader(sectors: Uint8Array, sector: number): ClassicHeader {
  const [size, sectorCount, ...pointers] = getWords(sectorAt(sectors, sector), 0, 2 + CLASSIC_POINTERS);
  return { size, sectorCount, pointers };
}

export function storeHeader(sectors: Uint8Array, sector: number, header: ClassicHeader): void {
  setWords(sectorAt(sectors, sector).fill(0), 0, [header.size, header.sectorCount, ...header.pointers]);
}

function entryBytes(sectors: Uint8Array, slot: number): Uint8Array {
  const start = DIRECTORY_SECTORS[0] * SECTOR_SIZE + slot * ENTRY_SIZE;
  return sectors.subarray(start, start + ENTRY_SIZE);
}

/** Every slot of the directory, in use or not. */
export function fetchEntries(sectors: Uint8Array): ClassicEntry[] {
  return Array.from({ length: DIRECTORY_SLOTS }, (_, slot) => {
    const bytes = entryBytes(sectors, slot);
    const field = bytes.slice(NAME_OFFSET, NAME_OFFSET + CLASSIC_NAME_BYTES);
    const rawName = field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
    return { slot, inUse: bytes[0] !== 0, sector: getWord(bytes, 4), rawName };
  });
}

export function storeEntry(sectors: Uint8Array, entry: ClassicEntry): void {
  const bytes = entryBytes(sectors, entry.slot).fill(0);
  setWords(bytes, 0, [Number(entry.inUse), entry.sector]);
  bytes.set(entry.rawName, NAME_OFFSET);
}

/** Whether the image has the original's size, and sectors 0 and 1 begin as the original writes them. */
export function startsAsClassic(image: Uint8Array): boolean {
  return image.length === CLASSIC_IMAGE_SIZE && FIXED_HEADERS.every(([sector, expected]) => {
    const header = fetchHeader(image.subarray(IMAGE_MAGIC_SIZE), sector);
    return header.size === expected.size && header.sectorCount === expected.sectorCount &&
      expected.pointers.every((pointer, index) => header.pointers[index] === pointer);
  });
}

/** What the original's `-f` makes. */
export function emptyClassicImage(): Uint8Array {
  const image = new Uint8Array(CLASSIC_IMAGE_SIZE);
  const sectors = image.subarray(IMAGE_MAGIC_SIZE);
  setWord(image, 0, IMAGE_MAGIC);
  for (const [sector, header] of FIXED_HEADERS) storeHeader(sectors, sector, header);
  for (let sector = 0; sector < FIRST_FILE_SECTOR; sector++) setMark(sectorAt(sectors, MAP_SECTOR), sector, true);
  return image;
}
