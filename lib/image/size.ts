// The size of a new disk: as people type it, and as their files need it.

import { entrySize } from "../fs/format/entries.ts";
import { treeSectors } from "../fs/format/header.ts";
import { layoutOf, MAX_SECTOR_COUNT, MIN_SECTOR_COUNT, SECTOR_SIZE, sectorsFor } from "../fs/format/layout.ts";
import { describeSize } from "../support/bytes.ts";
import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";

const SIZE = /^\s*(\d{1,3}(?:[,_]\d{3})+|\d*\.?\d+(?:e\d+)?|0x[\da-f]+)\s*(?:([kmg])(?:i?b|i)?|b|bytes)?\s*$/i;

/** The whole sectors in a size such as 131072, "4M", "4MiB", "1.5 mb" or "4096K". Every unit is a power of 1,024. */
export function sectorCountOf(size: number | string): number {
  const [, amount, unit = ""] = String(size).match(SIZE) ?? [];
  const bytes = Number(amount?.replace(/[,_]/g, "")) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase());
  const sectorCount = Math.floor(bytes / SECTOR_SIZE);
  if (sectorCount >= MIN_SECTOR_COUNT && sectorCount <= MAX_SECTOR_COUNT) return sectorCount;
  const range = [MIN_SECTOR_COUNT, MAX_SECTOR_COUNT].map((count) => describeSize(count * SECTOR_SIZE)).join(" to ");
  throw new OptionError(`${quoteText(String(size))} is not a size from ${range}; give one such as 512K or 4M`);
}

/** The space that a file takes, with its header and index sectors. */
export function spaceForFile(size: number): number {
  return (1 + treeSectors(sectorsFor(size))) * SECTOR_SIZE;
}

/** The most space that a directory takes when these names are added to it in order. */
export function spaceForDirectory(names: readonly string[]): number {
  let [sectors, room] = [0, 0];
  for (const size of names.map(entrySize)) {
    if (size > room) [sectors, room] = [sectors + 1, SECTOR_SIZE];
    room -= size;
  }
  return spaceForFile(sectors * SECTOR_SIZE);
}

/** A round size, as --size takes it, for a disk with this much space for files. Undefined if none has. */
export function sizeWithSpace(bytes: number): string | undefined {
  for (let sectorCount = MIN_SECTOR_COUNT; sectorCount <= MAX_SECTOR_COUNT; sectorCount *= 2) {
    if ((sectorCount - layoutOf(sectorCount).dataStart) * SECTOR_SIZE >= bytes) {
      return describeSize(sectorCount * SECTOR_SIZE).replace(/ |iB/g, "");
    }
  }
  return undefined;
}
