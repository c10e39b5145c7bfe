// The second half of a repair: writing the plan into a copy of the disk.
//
// Sound files stay where they are, and every file keeps its number. A damaged file is written afresh, reading only from
// the old disk, so the order of the writes cannot matter.

import { encodeEntries } from "../../fs/format/entries.ts";
import { encodeHeader, encodeIndex, heightFor, INDEX_POINTERS } from "../../fs/format/header.ts";
import {
  IMAGE_MAGIC,
  IMAGE_MAGIC_SIZE,
  isMarked,
  SECTOR_SIZE,
  sectorAt,
  setMark,
  SUPERBLOCK_SECTOR,
} from "../../fs/format/layout.ts";
import { encodeSuperblock, FORMAT_VERSION } from "../../fs/format/superblock.ts";
import { setWord } from "../../fs/format/words.ts";
import { expectedHeader, markedHeader } from "./headers.ts";
import type { RepairPlan } from "./plan.ts";
import type { FoundFile, Survey } from "./survey.ts";

export function rewrite(survey: Survey, plan: RepairPlan): Uint8Array {
  const { layout, files, owners } = survey;
  const image = new Uint8Array(IMAGE_MAGIC_SIZE + survey.sectors.length);
  const sectors = image.subarray(IMAGE_MAGIC_SIZE);
  const write = (sector: number, bytes: Uint8Array) => sectors.set(bytes, sector * SECTOR_SIZE);
  setWord(image, 0, IMAGE_MAGIC);
  sectors.set(survey.sectors);
  write(
    SUPERBLOCK_SECTOR,
    encodeSuperblock({ version: FORMAT_VERSION, sectorCount: layout.sectorCount, firstOrphan: 0 }),
  );
  sectorAt(sectors, layout.journalStart).fill(0);

  const map = sectors.subarray(layout.mapStart * SECTOR_SIZE, layout.journalStart * SECTOR_SIZE).fill(0);
  for (let sector = 0; sector < layout.sectorCount; sector++) {
    const isKept = sector < layout.dataStart || files.has(sector) || files.get(owners[sector])?.damaged === false;
    if (isKept) setMark(map, sector, true);
    // A header left in a free sector could come back to life in a later repair.
    else if (markedHeader(survey, sector) !== undefined) sectorAt(sectors, sector).fill(0);
  }

  let nextFree = layout.dataStart;
  function store(bytes: Uint8Array): number {
    while (isMarked(map, nextFree)) nextFree++;
    setMark(map, nextFree, true);
    write(nextFree, bytes);
    return nextFree;
  }

  /** Gives the pointers for the header. */
  function storeTree(file: FoundFile): number[] {
    let level = file.kind === "directory"
      ? plan.entriesOf(file).map((entries) => store(encodeEntries(entries)))
      : file.data.slice(0, plan.lengthOf(file)).map((sector) =>
        store(sector === 0 ? new Uint8Array(SECTOR_SIZE) : survey.read(sector))
      );
    for (let height = heightFor(level.length); height > 0; height--) {
      const below = level;
      level = [];
      for (let first = 0; first < below.length; first += INDEX_POINTERS) {
        level.push(store(encodeIndex(below.slice(first, first + INDEX_POINTERS))));
      }
    }
    return level;
  }

  for (const file of files.values()) {
    const { kind, sector, links } = file;
    const length = plan.lengthOf(file);
    const header = encodeHeader({
      kind,
      sector,
      links,
      protection: file.header.protection & 7,
      height: heightFor(length),
      size: kind === "directory" ? length * SECTOR_SIZE : file.size,
      parent: kind === "directory" ? (file.parent ?? file).sector : 0,
      nextOrphan: 0,
      pointers: file.damaged ? storeTree(file) : expectedHeader(survey, sector)!.pointers,
    });
    write(sector, header);
  }
  return image;
}
