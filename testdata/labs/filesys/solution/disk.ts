// The layout, and whole sectors.
import { type BlockDevice, SECTOR_SIZE, type Task } from "nachos";

export const MAGIC_SECTOR = 0, FREE_MAP_SECTOR = 1, ROOT_SECTOR = 2;
/** A map of the headers of files that are open and have no name. */
export const ORPHANS_SECTOR = 3;
/** It lists where each of the slots after it belongs. */
export const JOURNAL_SECTOR = 4, JOURNAL_SLOTS = 24;
export const FIRST_FREE_SECTOR = JOURNAL_SECTOR + 1 + JOURNAL_SLOTS;

export function* readSector(device: BlockDevice, sector: number): Task<Uint8Array> {
  const bytes = new Uint8Array(SECTOR_SIZE);
  yield* device.read([sector], bytes);
  return bytes;
}

export function* writeSector(device: BlockDevice, sector: number, bytes: Uint8Array): Task {
  yield* device.write([sector], bytes);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function shortsOf(bytes: Uint8Array): Uint16Array {
  return new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
}
