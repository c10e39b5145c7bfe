import { copyOfSector, newSectors } from "../../support/sectors.ts";
import { crc32 } from "./checksum.ts";
import { SECTOR_SIZE } from "./layout.ts";
import { getWord, getWords, setWord, setWords } from "./words.ts";

export const FORMAT_VERSION = 1;

/** "NachosFS". Sector 0 of a classic disk opens with the word 128, so neither is ever taken for the other. */
const SIGNATURE = [0x6863614e, 0x5346736f];
const WRITE_NOTE_OFFSET = 20;
const CHECKSUM_OFFSET = SECTOR_SIZE - 4;

export interface Superblock {
  readonly version: number;
  readonly sectorCount: number;
  /** The header of the first file that was removed while open, or 0. */
  readonly firstOrphan: number;
}

/** A sector on its way into the host's file. The file system never sees one: see image/torn_writes.ts. */
export interface WriteNote {
  readonly sector: number;
  readonly lastWord: number;
  /** Of the sector's new contents. */
  readonly checksum: number;
}

export function encodeSuperblock({ version, sectorCount, firstOrphan }: Superblock): Uint8Array {
  const bytes = newSectors();
  setWords(bytes, 0, [...SIGNATURE, version, sectorCount, firstOrphan]);
  return sealed(bytes);
}

/** Undefined without the signature. `intact` says that the checksum matches. */
export function decodeSuperblock(bytes: Uint8Array): (Superblock & { readonly intact: boolean }) | undefined {
  const [first, second, version, sectorCount, firstOrphan] = getWords(bytes, 0, 5);
  if (first !== SIGNATURE[0] || second !== SIGNATURE[1]) return undefined;
  const intact = getWord(bytes, CHECKSUM_OFFSET) === crc32(bytes.subarray(0, CHECKSUM_OFFSET));
  return { version, sectorCount, firstOrphan, intact };
}

/** A copy of a superblock, with this note or with none. */
export function withWriteNote(superblock: Uint8Array, note: WriteNote | undefined): Uint8Array {
  const bytes = copyOfSector(superblock);
  setWords(bytes, WRITE_NOTE_OFFSET, note === undefined ? [0, 0, 0] : [note.sector, note.lastWord, note.checksum]);
  return sealed(bytes);
}

/** Undefined unless the bytes are a sound superblock of this version, with a note. */
export function decodeWriteNote(bytes: Uint8Array): WriteNote | undefined {
  const superblock = decodeSuperblock(bytes);
  if (!superblock?.intact || superblock.version !== FORMAT_VERSION) return undefined;
  const [sector, lastWord, checksum] = getWords(bytes, WRITE_NOTE_OFFSET, 3);
  return sector === 0 ? undefined : { sector, lastWord, checksum };
}

function sealed(bytes: Uint8Array): Uint8Array {
  setWord(bytes, CHECKSUM_OFFSET, crc32(bytes.subarray(0, CHECKSUM_OFFSET)));
  return bytes;
}
