// Compares what two images hold, not where on the disk it lies.

import { compareNames } from "../fs/format/entries.ts";
import { equalBytes } from "../support/bytes.ts";
import type { DirEntry, FileTree } from "./file_tree.ts";

/** One way in which two disks differ at a path. */
export interface Difference {
  /** From the root. Of a directory that only one disk has, what it holds is not listed. */
  readonly path: string;
  /** `removed` is only on the first disk, and `added` only on the second. The rest say what differs. */
  readonly change: "removed" | "added" | "kind" | "contents" | "protection" | "links";
}

export interface Snapshot {
  readonly tree: FileTree;
  /** By path. */
  readonly entries: ReadonlyMap<string, DirEntry>;
}

/** A classic disk is taken as its conversion, so the two compare as equal. */
export function snapshotOf(disk: FileTree): Snapshot {
  const tree = disk.withPlainNames();
  const entries = new Map([["/", tree.entry("/")]]);
  for (const entry of tree.walk("/")) entries.set(entry.path, entry);
  return { tree, entries };
}

/** Sorted by path. */
export function diffSnapshots(first: Snapshot, second: Snapshot): Difference[] {
  const differences: Difference[] = [];
  /** By the two files' numbers, so that a file with many names is read once. */
  const sameContents = new Map<string, boolean>();
  for (const path of [...new Set([...first.entries.keys(), ...second.entries.keys()])].sort(compareNames)) {
    const [a, b] = [first.entries.get(path), second.entries.get(path)];
    const note = (change: Difference["change"]): number => differences.push({ path, change });
    if (a === undefined || b === undefined) {
      const parent = path.slice(0, path.lastIndexOf("/")) || "/";
      const lacking = a === undefined ? first : second;
      if (lacking.entries.get(parent)?.kind === "directory") note(a === undefined ? "added" : "removed");
    } else if (a.kind !== b.kind) {
      note("kind");
    } else {
      const pair = `${a.number} ${b.number}`;
      if (a.kind === "file" && a.size + b.size > 0 && !sameContents.has(pair)) {
        sameContents.set(pair, a.size === b.size && equalBytes(first.tree.readFile(path), second.tree.readFile(path)));
      }
      if (sameContents.get(pair) === false) note("contents");
      if (a.protection !== b.protection) note("protection");
      if (a.links !== b.links) note("links");
    }
  }
  return differences;
}
