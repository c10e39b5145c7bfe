// A disk as a grid and a legend, for the terminal's map and for the picture.
//
// A row is a track and a cell is a sector. A large disk keeps the same grid: a cell then stands for several sectors, and
// shows whoever owns the most of them. Likewise, only the largest files and directories get a legend entry of their own.

import { compareNames } from "../../fs/format/entries.ts";
import { SECTORS_PER_TRACK } from "../../machine/disk.ts";
import { counted, escapeText } from "../../support/text.ts";
import type { Anatomy, DumpedFile, SectorRole } from "./anatomy.ts";
import { headline } from "./listing.ts";

export const COLUMNS = SECTORS_PER_TRACK;
const MOST_ROWS = 64;
const LONGEST_LABEL = 44;
const SYMBOLS = "abcdefghijklmnopqrstuvwxyz";
/** When there are too few symbols for all, one is not spent on a speck. */
const SMALLEST_SHARE = 1 / 200;

/** Numbers in the 256-colour palette of terminals. All are light enough for black text, and neighbours differ. */
// deno-fmt-ignore
const COLOURS = [75, 215, 114, 211, 183, 221, 80, 209, 149, 141, 153, 180, 43, 218, 185, 111, 203, 157, 177, 223, 38, 172, 108, 168, 123, 146];

export interface Owner {
  readonly symbol: string;
  /** Safe to show. */
  readonly label: string;
  readonly colour: number;
  sectors: number;
}

export interface Cell {
  readonly owner: Owner;
  /** Only when the cell is a single sector. */
  readonly role?: SectorRole;
}

export interface Chart {
  readonly title: string;
  readonly scale: string;
  readonly sectorsPerCell: number;
  readonly rows: readonly (readonly Cell[])[];
  /** Without owners that have no sector. */
  readonly legend: readonly Owner[];
  readonly free: Owner;
}

/** With a `focus`, only that file or tree is told apart. */
export function chartOf(anatomy: Anatomy, focus: DumpedFile = anatomy.root): Chart {
  const owner = (symbol: string, label: string, colour: number): Owner => ({ symbol, label, colour, sectors: 0 });
  const fixed = {
    "superblock": owner("$", "superblock", 244),
    "free-map": owner("%", "free map", 247),
    "journal": owner("=", "journal", 250),
  };
  const others = owner("#", focus === anatomy.root ? "files without a name" : "other files", 252);
  const leaked = owner("?", "marked used, but no owner", 196);
  const free = owner(".", "free", 255);
  const byRole: Partial<Record<SectorRole, Owner>> = { ...fixed, leaked, free };
  const { byFile, named } = groupFiles(anatomy, focus);

  let sectorsPerCell = 1;
  while (anatomy.sectorCount > sectorsPerCell * COLUMNS * MOST_ROWS) sectorsPerCell *= 2;
  const rows: Cell[][] = [];
  for (let first = 0; first < anatomy.sectorCount; first += sectorsPerCell) {
    const shares = new Map<Owner, number>();
    for (let sector = first; sector < Math.min(first + sectorsPerCell, anatomy.sectorCount); sector++) {
      const file = anatomy.ownerOf(sector);
      const owner = (file === undefined ? byRole[anatomy.roleOf(sector)] : byFile.get(file)) ?? others;
      owner.sectors++;
      if (owner !== free) shares.set(owner, (shares.get(owner) ?? 0) + 1);
    }
    const [[largest] = [free]] = [...shares].sort(([, a], [, b]) => b - a);
    if (first % (sectorsPerCell * COLUMNS) === 0) rows.push([]);
    rows[rows.length - 1].push({ owner: largest, role: sectorsPerCell === 1 ? anatomy.roleOf(first) : undefined });
  }

  const scale = sectorsPerCell === 1
    ? "A row is a track, and a cell is a sector."
    : `A row is ${sectorsPerCell} tracks. A cell is ${sectorsPerCell} sectors, and shows who owns the most of them.`;
  const legend = [...Object.values(fixed), ...named, others, leaked, free].filter(({ sectors }) => sectors > 0);
  return { title: headline(anatomy), scale, sectorsPerCell, rows, legend, free };
}

/** The heaviest files and trees get a symbol each. Any other file counts as the nearest directory that has one. */
function groupFiles(anatomy: Anatomy, focus: DumpedFile): { byFile: Map<DumpedFile, Owner>; named: Owner[] } {
  const weights = new Map<DumpedFile, number>();
  for (const file of anatomy.files.values()) {
    if (file === focus || weights.has(file.parent!)) weights.set(file, 1 + file.index.length + file.data.length);
  }
  const files = [...weights.keys()];
  for (const file of files.slice(1).reverse()) {
    weights.set(file.parent!, weights.get(file.parent!)! + weights.get(file)!);
  }
  const lightest = files.length > SYMBOLS.length ? weights.get(focus)! * SMALLEST_SHARE : 0;
  const candidates = files.filter((file) => weights.get(file)! >= lightest);
  const chosen = candidates.sort((a, b) => weights.get(b)! - weights.get(a)!).slice(0, SYMBOLS.length);
  chosen.sort((a, b) => compareNames(a.path, b.path));

  const groupOf = new Map(chosen.map((file, group) => [file, group]));
  const hidden = chosen.map(() => 0);
  for (const file of files.filter((file) => !groupOf.has(file))) {
    const group = groupOf.get(file.parent!)!;
    groupOf.set(file, group);
    hidden[group]++;
  }
  const named = chosen.map((file, group) => {
    return { symbol: SYMBOLS[group], label: labelOf(file, hidden[group]), colour: COLOURS[group], sectors: 0 };
  });
  return { byFile: new Map(files.map((file) => [file, named[groupOf.get(file)!]])), named };
}

function labelOf({ path, kind }: DumpedFile, hidden: number): string {
  const characters = [...escapeText(kind === "directory" && path !== "/" ? `${path}/` : path)];
  const shown = characters.length > LONGEST_LABEL ? ["...", ...characters.slice(3 - LONGEST_LABEL)] : characters;
  return shown.join("") + (hidden > 0 ? ` with ${counted(hidden, "more file")}` : "");
}
