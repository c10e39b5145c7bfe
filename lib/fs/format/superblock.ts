import { newSectors } from "./buffers.ts";
import { crc32 } from "./checksum.ts";
import { SECTOR_SIZE } from "./layout.ts";
import { getWord, getWords, setWord, setWords } from "./words.ts";

export const FORMAT_VERSION = 1;

/** "NachosFS". Sector 0 of a classic disk opens with the word 128, so neither is ever taken for the other. */
const SIGNATURE = [0x6863614e, 0x5346736f];
const CHECKSUM_OFFSET = SECTOR_SIZE - 4;

export interface Superblock {
  readonly version: number;
  readonly sectorCount: number;
  /** The header of the first file that was removed while open, or 0. */
  readonly firstOrphan: number;
}

export function encodeSuperblock({ version, sectorCount, firstOrphan }: Superblock): Uint8Array {
  const bytes = newSectors();
  setWords(bytes, 0, [...SIGNATURE, version, sectorCount, firstOrphan]);
  setWord(bytes, CHECKSUM_OFFSET, crc32(bytes.subarray(0, CHECKSUM_OFFSET)));
  return bytes;
}

/** Undefined without the signature. `intact` says that the checksum matches. */
export function decodeSuperblock(bytes: Uint8Array): (Superblock & { readonly intact: boolean }) | undefined {
  const [first, second, version, sectorCount, firstOrphan] = getWords(bytes, 0, 5);
  if (first !== SIGNATURE[0] || second !== SIGNATURE[1]) return undefined;
  const intact = getWord(bytes, CHECKSUM_OFFSET) === crc32(bytes.subarray(0, CHECKSUM_OFFSET));
  return { version, sectorCount, firstOrphan, intact };
}
