// One sector: whose it is, and what its bytes mean.

import { decodeEntries } from "../../fs/format/entries.ts";
import { decodeIndex } from "../../fs/format/header.ts";
import { BITS_PER_SECTOR, journalListSectors, SECTOR_SIZE } from "../../fs/format/layout.ts";
import { decodeSuperblock } from "../../fs/format/superblock.ts";
import { SECTORS_PER_TRACK } from "../../machine/disk.ts";
import { decodeText } from "../../support/text.ts";
import { fetchEntries, fetchHeader, MAP_HEADER_SECTOR } from "../classic/layout.ts";
import { expectedHeader } from "../fsck/headers.ts";
import type { Survey } from "../fsck/survey.ts";
import type { Anatomy, SectorRole } from "./anatomy.ts";
import { markedSectors, runsOf, type SectorRun } from "./describe.ts";
import { hexDigits } from "./formatting.ts";

export interface SectorEntry {
  readonly name: string;
  readonly header: number;
  /** Only a classic directory keeps the entries of deleted files. */
  readonly deleted?: true;
}

export type Fields = Readonly<Record<string, string | number | boolean | readonly number[]>>;

export interface SectorDescription {
  readonly sector: number;
  readonly track: number;
  readonly role: SectorRole;
  /** The path of the file that it belongs to. */
  readonly owner: string | null;
  /** Whether these are the bytes that recovery will write, and not those in the image. */
  readonly recovered: boolean;
  readonly fields: Fields;
  /** For a part of the free map. */
  readonly used?: SectorRun[];
  /** For a part of a directory. */
  readonly entries?: SectorEntry[];
  readonly hex: string;
}

export function describeSector(anatomy: Anatomy, sector: number): SectorDescription {
  const role = anatomy.roleOf(sector);
  return {
    sector,
    track: Math.floor(sector / SECTORS_PER_TRACK),
    role,
    owner: anatomy.ownerOf(sector)?.path ?? null,
    recovered: anatomy.isRecovered && anatomy.pending.includes(sector),
    fields: {},
    ...decode(anatomy, sector, role),
    hex: hexDigits(anatomy.read(sector), ""),
  };
}

function decode(anatomy: Anatomy, sector: number, role: SectorRole): Partial<SectorDescription> {
  const { survey } = anatomy;
  const bytes = anatomy.read(sector);
  if (survey === undefined && (role === "header" || sector === MAP_HEADER_SECTOR)) {
    const { size, sectorCount, pointers } = fetchHeader(anatomy.sectors, sector);
    return { fields: { size, sectorCount, pointers: pointers.slice(0, sectorCount) } };
  }
  switch (role) {
    case "superblock":
      return { fields: { ...decodeSuperblock(bytes) } };
    case "free-map": {
      const firstSector = survey === undefined ? 0 : (sector - survey.layout.mapStart) * BITS_PER_SECTOR;
      const end = Math.min(firstSector + BITS_PER_SECTOR, anatomy.sectorCount);
      return {
        fields: { firstSector, lastSector: end - 1 },
        used: runsOf(markedSectors(anatomy.map, firstSector, end)),
      };
    }
    case "journal":
      return { fields: journalFields(survey!, sector) };
    case "header": {
      const header = expectedHeader(survey!, sector);
      return { fields: header === undefined ? {} : { ...header, pointers: withoutUnused(header.pointers) } };
    }
    case "index":
      return { fields: { pointers: withoutUnused(decodeIndex(bytes)) } };
    case "directory":
      return { entries: survey === undefined ? classicEntries(anatomy) : nativeEntries(bytes) };
    case "data": {
      const { data, size } = anatomy.ownerOf(sector)!;
      const offset = data.indexOf(sector) * SECTOR_SIZE;
      return { fields: { offset, length: Math.min(SECTOR_SIZE, size - offset) } };
    }
    default:
      return {};
  }
}

function journalFields({ layout, replayed }: Survey, sector: number): Fields {
  const slot = sector - layout.journalStart - journalListSectors(replayed.length);
  if (replayed.length === 0 || slot >= replayed.length) return { inUse: false };
  return slot < 0 ? { inUse: true, changes: replayed } : { inUse: true, home: replayed[slot] };
}

function withoutUnused(pointers: readonly number[]): number[] {
  return pointers.slice(0, pointers.findLastIndex((pointer) => pointer !== 0) + 1);
}

function nativeEntries(bytes: Uint8Array): SectorEntry[] {
  return decodeEntries(bytes).entries.map(({ rawName, sector }) => ({ name: decodeText(rawName), header: sector }));
}

/** The whole table, since an entry straddles its two sectors. */
function classicEntries({ sectors }: Anatomy): SectorEntry[] {
  return fetchEntries(sectors).filter(({ inUse, rawName }) => inUse || rawName.length > 0).map((entry) => ({
    name: decodeText(entry.rawName),
    header: entry.sector,
    ...(!entry.inUse && { deleted: true }),
  }));
}
