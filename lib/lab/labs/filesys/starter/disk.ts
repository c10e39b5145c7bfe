// Whole sectors, and the numbers in them.
import { type BlockDevice, SECTOR_SIZE, type Task } from "nachos";

export const MAGIC_SECTOR = 0, FREE_MAP_SECTOR = 1, ROOT_SECTOR = 2;

export function* readSector(device: BlockDevice, sector: number): Task<Uint8Array> {
  const bytes = new Uint8Array(SECTOR_SIZE);
  yield* device.read([sector], bytes);
  return bytes;
}

export function* writeSector(device: BlockDevice, sector: number, bytes: Uint8Array): Task {
  yield* device.write([sector], bytes);
}

/** For getUint16, setUint32 and the like. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
