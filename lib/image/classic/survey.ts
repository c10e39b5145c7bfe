// The rules of a sound classic image. Reading the files and checking them are one walk.

import { isMarked, SECTOR_SIZE, sectorAt, sectorsFor } from "../../fs/format/layout.ts";
import { compareFreeMap } from "../fsck/free_map.ts";
import { Findings, type Problem } from "../fsck/problems.ts";
import { gatherSectors } from "../sectors.ts";
import {
  CLASSIC_FILE_BYTES,
  CLASSIC_POINTERS,
  CLASSIC_SECTOR_COUNT,
  type ClassicEntry,
  fetchEntries,
  fetchHeader,
  FIRST_FILE_SECTOR,
  MAP_SECTOR,
} from "./layout.ts";
import { nameOf } from "./names.ts";

export interface ClassicFile {
  readonly name: string;
  readonly entry: ClassicEntry;
  readonly size: number;
  /** The data sectors. On a damaged disk, 0 stands for one that is missing. */
  readonly data: readonly number[];
}

export interface ClassicSurvey {
  readonly files: readonly ClassicFile[];
  readonly problems: Problem[];
}

function isFileSector(sector: number): boolean {
  return sector >= FIRST_FILE_SECTOR && sector < CLASSIC_SECTOR_COUNT;
}

/** `sectors` is an image that `startsAsClassic`, without its magic number. */
export function surveyClassic(sectors: Uint8Array): ClassicSurvey {
  const findings = new Findings();
  const files: ClassicFile[] = [];
  const owners = new Set<number>();
  const claim = (sector: number, path: string): void => {
    if (owners.has(sector)) findings.add("shared-sector", () => ({ path, sector }));
    owners.add(sector);
  };

  for (const entry of fetchEntries(sectors).filter(({ inUse }) => inUse)) {
    const path = nameOf(entry, (name) => files.some((file) => file.name === name));
    const { sector } = entry;
    if (!isFileSector(sector)) {
      findings.add("dangling-entry", () => ({ path, sector }));
      continue;
    }
    claim(sector, path);
    const header = fetchHeader(sectors, sector);
    let { size } = header;
    if (size > CLASSIC_FILE_BYTES || header.sectorCount !== sectorsFor(size)) {
      const detail = `${header.size} bytes in ${header.sectorCount} sectors`;
      findings.add("bad-size", () => ({ path, sector, detail }));
      size = likelySize(sectors, header.size, header.sectorCount, header.pointers);
    }
    const data = header.pointers.slice(0, sectorsFor(size)).map((pointer) => {
      if (isFileSector(pointer)) claim(pointer, path);
      else findings.add("bad-pointer", () => ({ path, sector, detail: `it points to ${pointer}` }));
      return isFileSector(pointer) ? pointer : 0;
    });
    files.push({ name: path, entry, size, data });
  }

  const isOwned = (sector: number) => sector < FIRST_FILE_SECTOR || owners.has(sector);
  compareFreeMap(sectorAt(sectors, MAP_SECTOR), isOwned, findings);
  return { files, problems: findings.list() };
}

/** The size and the count disagree. Believe the size if the pointers bear it out, and else the pointers. */
function likelySize(sectors: Uint8Array, size: number, count: number, pointers: readonly number[]): number {
  const map = sectorAt(sectors, MAP_SECTOR);
  const firstBad = pointers.findIndex((pointer) => !isFileSector(pointer) || !isMarked(map, pointer));
  const good = firstBad < 0 ? CLASSIC_POINTERS : firstBad;
  return sectorsFor(size) === good ? size : Math.min(count, good) * SECTOR_SIZE;
}

export function readClassicFile(sectors: Uint8Array, { size, data }: ClassicFile): Uint8Array {
  return gatherSectors(sectors, data, size);
}

export function usedSectors(files: readonly ClassicFile[]): number {
  return files.reduce((sum, { data }) => sum + 1 + data.length, FIRST_FILE_SECTOR);
}
