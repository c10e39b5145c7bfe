// Between a file's bytes and its sectors. The caller holds the file's lock.

import { refusal } from "../support/errno.ts";
import { excerpt, newSectors } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import type { FileHeader } from "./file_header.ts";
import { treeSectors } from "./format/header.ts";
import { SECTOR_SIZE, sectorAt, sectorsFor } from "./format/layout.ts";
import type { SectorTree } from "./sector_tree.ts";
import type { Store } from "./store.ts";
import type { Transaction } from "./transaction.ts";

export function* readData(store: Store, header: FileHeader, position: number, length: number): Task<Uint8Array> {
  const end = Math.min(header.size, position + length);
  if (end <= position) return new Uint8Array(0);
  const first = Math.floor(position / SECTOR_SIZE);
  const sectors = yield* header.tree.locate(store, first, sectorsFor(end));
  const contents = newSectors(sectors.length);
  yield* store.cache.read(sectors, contents);
  return excerpt(contents, position - first * SECTOR_SIZE, end - position);
}

/**
 * Puts as many of the bytes on the disk as fit; ENOSPC if none does. Gives their count, with the size and the tree that
 * the header needs. Until the caller commits those, what lies past the old end is no part of the file.
 */
export function* writeData(
  transaction: Transaction,
  { size, tree }: FileHeader,
  position: number,
  bytes: Uint8Array,
): Task<{ count: number; size: number; tree: SectorTree }> {
  if (bytes.length === 0) return { count: 0, size, tree };
  const { store } = transaction;
  store.requireWritable();

  // What lies past the old end is stale, even in its last sector, so a gap is written out like any data.
  const start = Math.min(position, size);
  const first = Math.floor(start / SECTOR_SIZE);
  let end = position + bytes.length;
  const sectors = yield* tree.locate(store, first, Math.min(tree.length, sectorsFor(end)));

  let grown = tree;
  if (sectorsFor(end) > tree.length) {
    yield* store.journalLock.acquire();
    try {
      const held = treeSectors(tree.length);
      end = Math.min(end, longestWithin(held + store.freeMap.freeCount, sectorsFor(end)) * SECTOR_SIZE);
      if (end <= position) throw refusal("ENOSPC");
      transaction.reserve(treeSectors(sectorsFor(end)) - held);
    } finally {
      yield* store.journalLock.release();
    }
    grown = yield* tree.resize(transaction, sectorsFor(end), sectors);
  }

  const offset = first * SECTOR_SIZE;
  const contents = newSectors(sectors.length);
  for (const index of sectors.length > 1 ? [0, sectors.length - 1] : [0]) {
    const from = offset + index * SECTOR_SIZE;
    const keepsOldBytes = from < start || end < Math.min(size, from + SECTOR_SIZE);
    if (keepsOldBytes) yield* store.cache.read([sectors[index]], sectorAt(contents, index));
  }
  contents.fill(0, size - offset, tree.length * SECTOR_SIZE - offset);
  contents.set(bytes.subarray(0, end - position), position - offset);
  yield* store.cache.write(sectors, contents);
  if (grown !== tree) yield* transaction.writeNewSectors();
  return { count: end - position, size: Math.max(size, end), tree: grown };
}

/** The most data sectors, up to `wanted`, that fit into `budget` together with their index sectors. */
function longestWithin(budget: number, wanted: number): number {
  let length = Math.min(wanted, budget);
  // Each step drops one data sector, and index sectors are a thirtieth of a tree, so this is short beside the write.
  while (treeSectors(length) > budget) length--;
  return length;
}
