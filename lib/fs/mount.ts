// From bare sectors to a mounted disk: formatting, and recovery after a power cut.

import { refusal } from "../support/errno.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import { ActiveFiles } from "./active_files.ts";
import { type BlockDevice, readRun, writeRun } from "./block_device.ts";
import { damage, isDamage } from "./damage.ts";
import { Directory } from "./directory.ts";
import { DirectoryRoom } from "./directory_room.ts";
import type { FileSystemListener } from "./events.ts";
import { FileHeader } from "./file_header.ts";
import {
  type DiskLayout,
  layoutOf,
  MAX_SECTOR_COUNT,
  MIN_SECTOR_COUNT,
  SECTOR_SIZE,
  setMark,
  SUPERBLOCK_SECTOR,
} from "./format/layout.ts";
import { decodeSuperblock, encodeSuperblock, FORMAT_VERSION, type Superblock } from "./format/superblock.ts";
import { FreeMap } from "./free_map.ts";
import { ImageError } from "./image_error.ts";
import { Journal } from "./journal.ts";
import { SectorCache } from "./sector_cache.ts";
import { Store } from "./store.ts";

/** What a mount is built with. */
export interface Pieces {
  newCache(device: BlockDevice, threads: Threads): BlockDevice;
  newJournal(device: BlockDevice, cache: BlockDevice, layout: DiskLayout): Journal;
  newDirectoryRoom(): DirectoryRoom;
}

const STANDARD_PIECES: Pieces = {
  newCache: (device, threads) => new SectorCache(device, threads),
  newJournal: (device, cache, layout) => new Journal(device, cache, layout),
  newDirectoryRoom: () => new DirectoryRoom(),
};

export interface MountOptions {
  /** Every change gives EROFS. Recovery still writes, so a disk that must stay as it is should be a copy. */
  readonly readOnly?: boolean;
  /** As the host's tools do. */
  readonly ignoreProtection?: boolean;
  /** In place of the standard ones. */
  readonly pieces?: Partial<Pieces>;
  readonly listener?: FileSystemListener;
}

/** Writes an empty file system. */
export function* formatDevice(device: BlockDevice): Task {
  const layout = layoutOf(device.sectorCount);
  const { sectorCount, root } = layout;
  const map = new Uint8Array(layout.mapSectors * SECTOR_SIZE);
  for (let sector = 0; sector < layout.dataStart; sector++) setMark(map, sector, true);
  yield* writeRun(device, layout.mapStart, map);
  yield* device.write([layout.journalStart], new Uint8Array(SECTOR_SIZE));
  yield* device.write([root], FileHeader.create("directory", root, 7, root).encode());
  yield* device.write([SUPERBLOCK_SECTOR], encodeSuperblock({ version: FORMAT_VERSION, sectorCount, firstOrphan: 0 }));
}

/** Replays the journal, frees orphans and reads the root. If recovery meets damage, the disk can still be read. */
export function* recoverDevice(
  device: BlockDevice,
  threads: Threads,
  { readOnly, pieces, listener }: MountOptions,
): Task<{ store: Store; files: ActiveFiles; root: Directory }> {
  const { newCache, newJournal, newDirectoryRoom } = { ...STANDARD_PIECES, ...pieces };
  let superblock = yield* fetchSuperblock(device);
  const layout = layoutOf(superblock.sectorCount);
  const cache = newCache(device, threads);
  const journal = newJournal(device, cache, layout);
  const found = yield* journal.recover();
  if (found.state === "committed") {
    listener?.({ type: "fs", action: "replay", changed: [...found.changes.keys()] });
    superblock = yield* fetchSuperblock(device);
  }

  const freeMap = yield* FreeMap.fetchFrom(device, layout);
  const store = new Store(threads, layout, cache, journal, freeMap, newDirectoryRoom, listener);
  const files = new ActiveFiles(store);
  try {
    if (found.state === "garbled") throw damage("the journal is garbled");
    yield* files.reclaimChain(superblock.firstOrphan);
  } catch (error) {
    if (!isDamage(error)) throw error;
    store.writeBan = error;
    listener?.({ type: "fs", action: "damage", reason: error.message });
  }
  if (readOnly) store.writeBan = refusal("EROFS");

  try {
    const header = yield* FileHeader.fetchFrom(store, layout.root);
    return { store, files, root: yield* Directory.fetchFrom(store, header, undefined, "") };
  } catch (error) {
    throw isDamage(error) ? new ImageError("damaged", error.message) : error;
  }
}

function* fetchSuperblock(device: BlockDevice): Task<Superblock> {
  const { sectorCount } = device;
  const superblock = sectorCount > 0 ? decodeSuperblock(yield* readRun(device, SUPERBLOCK_SECTOR, 1)) : undefined;
  if (superblock === undefined) {
    throw new ImageError("unknown-layout", "holds no file system of this Nachos; nachos mkfs makes one");
  }
  // The version comes first, since a later one may keep its checksum elsewhere.
  const { version, intact, sectorCount: recorded } = superblock;
  if (version > FORMAT_VERSION) {
    const known = `this Nachos reads up to version ${FORMAT_VERSION}`;
    throw new ImageError("newer-version", `has format version ${version}, and ${known}; use a newer release`);
  }
  if (!intact || version === 0 || recorded < MIN_SECTOR_COUNT || recorded > MAX_SECTOR_COUNT) {
    throw new ImageError("damaged", damage("bad superblock").message);
  }
  if (recorded > sectorCount) {
    throw new ImageError("cut-off", `is cut off: it has ${sectorCount} of its ${recorded} sectors; copy it again`);
  }
  if (recorded < sectorCount) {
    throw new ImageError("damaged", damage(`${sectorCount} sectors, but formatted with ${recorded}`).message);
  }
  return superblock;
}
