import { copyOfSector, newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import { SECTOR_SIZE, sectorAt } from "./format/layout.ts";

/**
 * What the file system needs of a disk. A request names its sectors, and `bytes` holds 128 bytes for each, in that
 * order. It ends when all of them are done. Several threads may have requests under way, and a device should take
 * turns between them sector by sector, so that a long request does not hold up a short one.
 *
 * Crash safety rests on two things: a sector is written whole or not at all, and a write that has ended is on the disk.
 */
export interface BlockDevice {
  /** Sectors are numbered from 0. */
  readonly sectorCount: number;
  /** Fills `bytes`. */
  read(sectors: readonly number[], bytes: Uint8Array): Task;
  /** `bytes` must stay as they are until it ends. */
  write(sectors: readonly number[], bytes: Uint8Array): Task;
}

/**
 * The numbers below `count`, even ones first. By the time one sector is done the next has begun to pass under the
 * head, and would cost a whole turn; the one after it is just arriving.
 */
export function interleaved(count: number): number[] {
  const order = [];
  for (let index = 0; index < count; index += 2) order.push(index);
  for (let index = 1; index < count; index += 2) order.push(index);
  return order;
}

/** Reads `count` neighbouring sectors. */
export function* readRun(device: BlockDevice, first: number, count: number): Task<Uint8Array> {
  const bytes = newSectors(count);
  for (const index of interleaved(count)) yield* device.read([first + index], sectorAt(bytes, index));
  return bytes;
}

/** Writes neighbouring sectors, in no promised order. */
export function* writeRun(device: BlockDevice, first: number, bytes: Uint8Array): Task {
  for (const index of interleaved(bytes.length / SECTOR_SIZE)) {
    yield* device.write([first + index], sectorAt(bytes, index));
  }
}

/** Writes bytes that may end short of the last sector's end. Only that sector is copied. */
export function* writePadded(device: BlockDevice, sectors: readonly number[], bytes: Uint8Array): Task {
  const whole = sectors.length - 1;
  if (whole > 0) yield* device.write(sectors.slice(0, whole), bytes.subarray(0, whole * SECTOR_SIZE));
  yield* device.write([sectors[whole]], copyOfSector(sectorAt(bytes, whole)));
}
