import type { Task } from "../threads/task.ts";

/**
 * What the file system needs of a disk. A request names its sectors, and `bytes` holds 128 bytes for each, in that
 * order. It ends when all of them are done. Several threads may have requests under way, and a device should take
 * turns between them sector by sector, so that a long request does not hold up a short one.
 *
 * Crash safety rests on two things: a sector is written whole or not at all, and a write that has ended is on the disk.
 */
export interface BlockDevice {
  readonly sectorCount: number;
  read(sectors: readonly number[], bytes: Uint8Array): Task<void>;
  write(sectors: readonly number[], bytes: Uint8Array): Task<void>;
}
