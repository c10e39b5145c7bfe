// Writing the classic layout. Ten files of 31 sectors never fill 1,024, so there is always room.

import { IMAGE_MAGIC_SIZE, isMarked, sectorAt, sectorsFor, setMark } from "../../fs/format/layout.ts";
import { emptyClassicImage, MAP_SECTOR, storeEntry, storeHeader } from "./layout.ts";
import { type ClassicFile, readClassicFile, surveyClassic } from "./survey.ts";

/** Takes the lowest free sectors, header first, as the original does. */
export function storeFile(sectors: Uint8Array, slot: number, rawName: Uint8Array, bytes: Uint8Array): void {
  const map = sectorAt(sectors, MAP_SECTOR);
  const allocate = (): number => {
    let sector = 0;
    while (isMarked(map, sector)) sector++;
    setMark(map, sector, true);
    return sector;
  };
  const sector = allocate();
  const pointers = Array.from({ length: sectorsFor(bytes.length) }, allocate);
  pointers.forEach((pointer, index) => sectorAt(sectors, pointer).fill(0).set(sectorAt(bytes, index)));
  storeHeader(sectors, sector, { size: bytes.length, sectorCount: pointers.length, pointers });
  storeEntry(sectors, { slot, inUse: true, sector, rawName });
}

export function eraseFile(sectors: Uint8Array, { entry, data }: ClassicFile): void {
  for (const sector of [entry.sector, ...data]) setMark(sectorAt(sectors, MAP_SECTOR), sector, false);
  storeEntry(sectors, { ...entry, inUse: false });
}

/** A sound image with whatever can be read from a damaged one. */
export function rebuildClassic(damaged: Uint8Array): Uint8Array {
  const source = damaged.subarray(IMAGE_MAGIC_SIZE);
  const image = emptyClassicImage();
  for (const file of surveyClassic(source).files) {
    storeFile(image.subarray(IMAGE_MAGIC_SIZE), file.entry.slot, file.entry.rawName, readClassicFile(source, file));
  }
  return image;
}
