// A header is the root of a tree of sectors. At height 0 its pointers name data sectors; each further level puts index
// sectors in between. The size alone decides the shape: the tree is as low as can be, and filled from the left.

import { newSectors } from "../../support/sectors.ts";
import { SECTOR_SIZE } from "./layout.ts";
import { getWord, getWords, setWord, setWords } from "./words.ts";

export const HEADER_POINTERS = 26;
export const INDEX_POINTERS = SECTOR_SIZE / 4;
export const MAX_LINKS = 0xffff;

/** The bits of a protection. */
export const READ = 4;
export const WRITE = 2;
export const EXECUTE = 1;

export type FileKind = "file" | "directory";

/** "FHDR" and "DHDR". */
const TAGS: Readonly<Record<FileKind, number>> = { file: 0x52444846, directory: 0x52444844 };

export interface HeaderFields {
  readonly kind: FileKind;
  /** The header's own sector, which is also the file's number. It tells a header from data that looks like one. */
  readonly sector: number;
  readonly protection: number;
  readonly height: number;
  /** How many directory entries name it. A directory, the root too, has 1; an orphan has 0. */
  readonly links: number;
  readonly size: number;
  /** A directory's parent; the root is its own. 0 for a file. */
  readonly parent: number;
  /** For an orphan, the next one. Otherwise 0. */
  readonly nextOrphan: number;
  /** Slots that the size does not need hold 0. Decoding gives all 26; encoding pads. */
  readonly pointers: readonly number[];
}

export function encodeHeader(header: HeaderFields): Uint8Array {
  const bytes = newSectors();
  setWord(bytes, 0, TAGS[header.kind]);
  setWord(bytes, 4, header.sector);
  setWord(bytes, 8, header.protection | header.height << 8 | header.links << 16);
  setWord(bytes, 12, header.size);
  setWord(bytes, 16, header.parent);
  setWord(bytes, 20, header.nextOrphan);
  setWords(bytes, 24, header.pointers);
  return bytes;
}

/** Undefined without a header's tag. */
export function decodeHeader(bytes: Uint8Array): HeaderFields | undefined {
  const tag = getWord(bytes, 0);
  if (tag !== TAGS.file && tag !== TAGS.directory) return undefined;
  return {
    kind: tag === TAGS.file ? "file" : "directory",
    sector: getWord(bytes, 4),
    protection: bytes[8],
    height: bytes[9],
    links: bytes[10] | bytes[11] << 8,
    size: getWord(bytes, 12),
    parent: getWord(bytes, 16),
    nextOrphan: getWord(bytes, 20),
    pointers: getWords(bytes, 24, HEADER_POINTERS),
  };
}

export function encodeIndex(pointers: readonly number[]): Uint8Array {
  const bytes = newSectors();
  setWords(bytes, 0, pointers);
  return bytes;
}

export function decodeIndex(bytes: Uint8Array): number[] {
  return getWords(bytes, 0, INDEX_POINTERS);
}

/** How many data sectors can lie under one pointer of a node at this height. */
export function spanAt(height: number): number {
  return 1 << 5 * height;
}

export function heightFor(dataSectors: number): number {
  let height = 0;
  while (dataSectors > HEADER_POINTERS * spanAt(height)) height++;
  return height;
}

/** The data sectors together with the index sectors above them, without the header. */
export function treeSectors(dataSectors: number): number {
  let total = 0;
  for (let height = heightFor(dataSectors); height >= 0; height--) total += Math.ceil(dataSectors / spanAt(height));
  return total;
}

/** As `ls -l` shows it: "rw-". */
export function protectionText(protection: number): string {
  return (protection & READ ? "r" : "-") + (protection & WRITE ? "w" : "-") + (protection & EXECUTE ? "x" : "-");
}
