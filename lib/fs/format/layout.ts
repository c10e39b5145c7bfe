// The bytes on the disk, as docs/disk-format.md gives them. This folder holds pure codecs, shared by the file system
// and fsck. Decoders accept any bytes and report what is there; judging it is the caller's job.
//
//   | superblock | free map ... | journal ... | root's header | headers, index and data sectors ... |

import { SECTOR_SIZE } from "../../support/sectors.ts";

export { SECTOR_SIZE };
export const DEFAULT_SECTOR_COUNT = 1024;
export const MIN_SECTOR_COUNT = 64;
/** 64 MiB. */
export const MAX_SECTOR_COUNT = 524_288;

/** An image file is this word, then the sectors. */
export const IMAGE_MAGIC = 0x456789ab;
export const IMAGE_MAGIC_SIZE = 4;

export const SUPERBLOCK_SECTOR = 0;
export const BITS_PER_SECTOR = SECTOR_SIZE * 8;

/** Beside the free map, a transaction changes at most 13 live sectors (a rename between two huge directories). */
const JOURNAL_SLOTS_BESIDE_MAP = 16;
/** A journal record opens with its checksum and its count. */
export const JOURNAL_PREFIX_SIZE = 8;

/** Where the fixed parts lie. It all follows from the number of sectors. */
export interface DiskLayout {
  readonly sectorCount: number;
  readonly mapStart: number;
  readonly mapSectors: number;
  readonly journalStart: number;
  readonly journalSectors: number;
  /** The most sectors that one journal record can change. */
  readonly journalSlots: number;
  /** The header of the root directory. */
  readonly root: number;
  /** The first sector that can be allocated. All before it are marked used for good. */
  readonly dataStart: number;
}

export function layoutOf(sectorCount: number): DiskLayout {
  const mapStart = SUPERBLOCK_SECTOR + 1;
  const mapSectors = Math.ceil(sectorCount / BITS_PER_SECTOR);
  const journalStart = mapStart + mapSectors;
  const journalSlots = mapSectors + JOURNAL_SLOTS_BESIDE_MAP;
  const journalSectors = journalListSectors(journalSlots) + journalSlots;
  const root = journalStart + journalSectors;
  return { sectorCount, mapStart, mapSectors, journalStart, journalSectors, journalSlots, root, dataStart: root + 1 };
}

/** The sectors taken by the opening of a journal record that changes `count` sectors. */
export function journalListSectors(count: number): number {
  return sectorsFor(JOURNAL_PREFIX_SIZE + 4 * count);
}

/** Whether a pointer to this sector can be right. */
export function isAllocatable(layout: DiskLayout, sector: number): boolean {
  return sector >= layout.dataStart && sector < layout.sectorCount;
}

export function sectorsFor(bytes: number): number {
  return Math.ceil(bytes / SECTOR_SIZE);
}

/** A view of one sector among many. */
export function sectorAt(sectors: Uint8Array, index: number): Uint8Array {
  return sectors.subarray(index * SECTOR_SIZE, (index + 1) * SECTOR_SIZE);
}

/** In the free map, low bit first, 1 means used. */
export function isMarked(map: Uint8Array, sector: number): boolean {
  return (map[sector >>> 3] & (1 << (sector & 7))) !== 0;
}

export function setMark(map: Uint8Array, sector: number, used: boolean): void {
  if (used) map[sector >>> 3] |= 1 << (sector & 7);
  else map[sector >>> 3] &= ~(1 << (sector & 7));
}
