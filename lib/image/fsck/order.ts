// The order in which the file system gives sectors out: track by track, and on each the even ones first. It is a habit
// and no part of the format, so fsck takes it as a hint, and only where the structures themselves cannot decide.

import type { DiskLayout } from "../../fs/format/layout.ts";
import { SECTORS_PER_TRACK } from "../../machine/disk.ts";

/** For sorting. */
export function turnOf(sector: number): number {
  const track = Math.floor(sector / SECTORS_PER_TRACK);
  return (2 * track + sector % 2) * SECTORS_PER_TRACK + sector % SECTORS_PER_TRACK;
}

/** The sector that an empty disk gives out after this one. */
export function sectorAfter(sector: number, { dataStart, sectorCount }: DiskLayout): number {
  const trackStart = sector - sector % SECTORS_PER_TRACK;
  if (sector + 2 < Math.min(trackStart + SECTORS_PER_TRACK, sectorCount)) return sector + 2;
  return sector % 2 === 0 ? Math.max(trackStart, dataStart) | 1 : trackStart + SECTORS_PER_TRACK;
}
