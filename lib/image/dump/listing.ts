// The structures on a disk as text. Lines are made one at a time, since a large disk gives millions.

import { protectionText } from "../../fs/format/header.ts";
import { SECTOR_SIZE } from "../../fs/format/layout.ts";
import { describeSize } from "../../support/bytes.ts";
import { counted, escapeText } from "../../support/text.ts";
import { MAP_HEADER_SECTOR } from "../classic/layout.ts";
import { gatherSectors } from "../sectors.ts";
import type { Anatomy, DumpedFile, SectorRole } from "./anatomy.ts";
import { describeFile, filesInOrder, runsOf, type SectorRun, summarize } from "./describe.ts";
import { contentLines, field, hexLines, runText } from "./formatting.ts";
import { describeSector, type SectorEntry } from "./sector.ts";

const ROLE_TEXT: Readonly<Record<SectorRole, string>> = {
  "superblock": "the superblock",
  "free-map": "part of the free map",
  "journal": "part of the journal",
  "header": "the header of",
  "index": "an index sector of",
  "directory": "entries of the directory",
  "data": "data of",
  "free": "free",
  "leaked": "marked used, but nothing owns it",
};

export function headline(anatomy: Anatomy): string {
  const { sectorCount, survey } = anatomy;
  const size = `${describeSize(sectorCount * SECTOR_SIZE)}, ${sectorCount} sectors of ${SECTOR_SIZE} bytes`;
  const view = anatomy.isRecovered ? ", after recovery" : anatomy.pending.length > 0 ? ", before recovery" : "";
  return `${survey === undefined ? "Classic" : "Nachos"} disk: ${size}${view}`;
}

export function* diskLines(anatomy: Anatomy): Generator<string> {
  const { superblock, freeMap, journal, sectorCount } = summarize(anatomy);
  yield headline(anatomy);
  if (superblock !== null) {
    yield* ["", "Superblock, sector 0"];
    yield* field("version", [superblock.version]);
    yield* field("sectors", [sectorCount]);
    yield* field("orphans", superblock.orphans);
  }
  yield* ["", `Free map, ${place(freeMap.sectors)}`];
  if (superblock === null) yield* field("header", [MAP_HEADER_SECTOR]);
  yield* field("count", [`${sectorCount - freeMap.free} used, ${freeMap.free} free`]);
  yield* field("used", freeMap.used.map(runText));
  if (journal !== null) {
    yield* ["", `Journal, ${place(journal.sectors)}`];
    yield* field("state", [journal.state]);
    const view = anatomy.isRecovered ? "(shown as replayed)" : "(not replayed)";
    if (journal.state === "committed") yield* field("changes", [...journal.changes, view]);
  }
  for (const file of filesInOrder(anatomy)) {
    yield "";
    yield* fileLines(anatomy, file);
  }
}

export function* fileLines(anatomy: Anatomy, file: DumpedFile): Generator<string> {
  const { path, kind, header, size, protection, links, height, index, data, entries } = describeFile(file);
  const isOrphan = links === 0 && file.parent === undefined;
  yield `${kind === "file" ? "File" : "Directory"} ${escapeText(path)}${isOrphan ? ", removed while open" : ""}`;
  yield* field("header", [header]);
  yield* field("size", [describeSize(size)]);
  if (anatomy.survey !== undefined) {
    yield* field("protection", [protectionText(protection)]);
    yield* field("links", [links]);
  }
  if (index.length > 0) yield* field("index", [...index, `(${counted(height, "level")})`]);
  yield* field("data", runsOf(data).map(runText));
  if (entries !== undefined) return yield* entryLines(entries);
  if (size === 0) return;
  yield "  contents";
  yield* contentLines(gatherSectors(anatomy.sectors, data, size));
}

export function* sectorLines(anatomy: Anatomy, sector: number): Generator<string> {
  const { track, role, owner, recovered, fields, used, entries } = describeSector(anatomy, sector);
  yield `Sector ${sector}, track ${track}: ${ROLE_TEXT[role]}${owner === null ? "" : ` ${escapeText(owner)}`}`;
  for (const [name, value] of Object.entries(fields)) {
    const label = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    yield* field(
      label,
      typeof value === "object" ? value : [typeof value === "boolean" ? value ? "yes" : "no" : value],
    );
  }
  if (used !== undefined) yield* field("used", used.map(runText));
  if (entries !== undefined) yield* entryLines(entries);
  yield recovered ? "  bytes, after recovery" : "  bytes";
  yield* hexLines(anatomy.read(sector));
}

function* entryLines(entries: readonly SectorEntry[]): Generator<string> {
  if (entries.length === 0) return yield* field("entries", []);
  yield "  entries";
  for (const { name, header, deleted } of entries) {
    yield `${`${header}`.padStart(11)}    ${escapeText(name)}${deleted ? " (deleted)" : ""}`;
  }
}

function place(run: SectorRun): string {
  return `${run[0] === run[1] ? "sector" : "sectors"} ${runText(run)}`;
}
