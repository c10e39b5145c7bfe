// The structures on a disk as plain data. This is what `dump --json` prints, and what the text is made from.

import { compareNames } from "../../fs/format/entries.ts";
import { isJournalEmpty } from "../../fs/format/journal_record.ts";
import { isMarked, SECTOR_SIZE } from "../../fs/format/layout.ts";
import { FORMAT_VERSION } from "../../fs/format/superblock.ts";
import { SECTORS_PER_TRACK } from "../../machine/disk.ts";
import { MAP_SECTOR } from "../classic/layout.ts";
import type { Anatomy, DumpedFile } from "./anatomy.ts";

/** Consecutive sectors, both ends included. */
export type SectorRun = [first: number, last: number];

/** The fixed parts of a disk. */
export interface DiskSummary {
  /** The layout: this Nachos's own, or the original's. */
  readonly format: "native" | "classic";
  /** In bytes. */
  readonly sectorSize: number;
  /** The size of the disk. */
  readonly sectorCount: number;
  /** Sector n lies on track n / sectorsPerTrack. */
  readonly sectorsPerTrack: number;
  /** Whether fsck would find a problem. */
  readonly damaged: boolean;
  /** Whether this is the disk as recovery from a power cut will leave it, which is not yet what the image holds. */
  readonly recovered: boolean;
  /** `orphans` are the headers of files removed while open. Null on a classic disk. */
  readonly superblock: { readonly version: number; readonly orphans: number[] } | null;
  /** Where the map lies, and what it says. */
  readonly freeMap: { readonly sectors: SectorRun; readonly free: number; readonly used: SectorRun[] };
  /** `changes` are the sectors that a committed record replaces. Null on a classic disk. */
  readonly journal: {
    readonly sectors: SectorRun;
    readonly state: "empty" | "committed" | "garbled";
    readonly changes: number[];
  } | null;
}

/** Where a file or directory lies. */
export interface FileDescription {
  /** Its first name. One that no directory lists is `#` and its header's sector. */
  readonly path: string;
  /** What it is. */
  readonly kind: "file" | "directory";
  /** The header's sector. */
  readonly header: number;
  /** In bytes. */
  readonly size: number;
  /** 0 to 7. */
  readonly protection: number;
  /** The link count in the header. */
  readonly links: number;
  /** The levels of index sectors between the header and the data. */
  readonly height: number;
  /** The index sectors, each before those under it. */
  readonly index: readonly number[];
  /** The data sectors, in the file's order. */
  readonly data: readonly number[];
  /** A directory's entries, sorted. */
  readonly entries?: { readonly name: string; readonly header: number }[];
}

export function summarize(anatomy: Anatomy): DiskSummary {
  const { survey, sectorCount, map } = anatomy;
  const used = runsOf(markedSectors(map, 0, sectorCount));
  const free = used.reduce((left, [first, last]) => left - (last - first + 1), sectorCount);
  const common = {
    sectorSize: SECTOR_SIZE,
    sectorCount,
    sectorsPerTrack: SECTORS_PER_TRACK,
    damaged: anatomy.isDamaged,
    recovered: anatomy.isRecovered,
  };
  if (survey === undefined) {
    const freeMap = { sectors: [MAP_SECTOR, MAP_SECTOR] as SectorRun, free, used };
    return { format: "classic", ...common, superblock: null, freeMap, journal: null };
  }
  const { mapStart, journalStart, root } = survey.layout;
  const changes = [...survey.replayed];
  const state = isJournalEmpty(anatomy.read(journalStart)) ? "empty" : changes.length > 0 ? "committed" : "garbled";
  return {
    format: "native",
    ...common,
    superblock: { version: FORMAT_VERSION, orphans: survey.orphans.map(({ sector }) => sector) },
    freeMap: { sectors: [mapStart, journalStart - 1], free, used },
    journal: { sectors: [journalStart, root - 1], state, changes },
  };
}

export function describeFile({ path, kind, sector, size, header, index, data, entries }: DumpedFile): FileDescription {
  const { protection, links, height } = header;
  // The lists are copied, since empty files share theirs and the library hands these out.
  const description = {
    path,
    kind,
    header: sector,
    size,
    protection,
    links,
    height,
    index: [...index],
    data: [...data],
  };
  if (entries === undefined) return description;
  const listing = Array.from(entries, ([name, file]) => ({ name, header: file.sector }));
  return { ...description, entries: listing.sort((a, b) => compareNames(a.name, b.name)) };
}

/** Each directory is followed by what it lists, in the order of `ls`. A file with several names comes once. */
export function* filesInOrder(anatomy: Anatomy): Generator<DumpedFile> {
  const shown = new Set<DumpedFile>();
  const pending = [...anatomy.files.values()].filter(({ parent }) => parent === undefined).reverse();
  for (let file = pending.pop(); file !== undefined; file = pending.pop()) {
    if (shown.has(file)) continue;
    shown.add(file);
    yield file;
    const children = [...file.entries ?? []].filter(([, child]) => child.parent === file);
    for (const [, child] of children.sort(([a], [b]) => compareNames(b, a))) pending.push(child);
  }
}

export function* markedSectors(map: Uint8Array, first: number, end: number): Generator<number> {
  for (let sector = first; sector < end; sector++) if (isMarked(map, sector)) yield sector;
}

export function runsOf(sectors: Iterable<number>): SectorRun[] {
  const runs: SectorRun[] = [];
  for (const sector of sectors) {
    const run = runs.at(-1);
    if (run?.[1] === sector - 1) run[1] = sector;
    else runs.push([sector, sector]);
  }
  return runs;
}
