// What the model leaves open, filled in for the kernel's own file system: what things cost, and what an image holds.

import { treeSectors } from "../../../lib/fs/format/header.ts";
import { layoutOf } from "../../../lib/fs/format/layout.ts";
import { Volume } from "../../../lib/image/volume.ts";
import {
  describeCall,
  firstDifference,
  hasSerialOrder,
  Model,
  type Observed,
  type Tree,
} from "../../../lib/lab/files/mod.ts";

/**
 * Space is modelled to the sector. For that the names in a run are either so few and short that a directory's fit
 * in one sector, or all so long that each takes a sector.
 */
export function emptyModel(sectorCount: number, longNames = false): Model {
  return new Model({
    free: sectorCount - layoutOf(sectorCount).dataStart,
    withIndex: treeSectors,
    directory: (names) => longNames ? names : Math.min(names, 1),
  });
}

export function treeOf(volume: Volume, path = "/", tree: Tree = new Map()): Tree {
  const { kind, protection, links } = volume.stat(path);
  tree.set(path, { kind, protection, links, data: kind === "file" ? volume.readFile(path) : new Uint8Array(0) });
  if (kind === "directory") {
    for (const name of volume.readDir(path)) treeOf(volume, path === "/" ? `/${name}` : `${path}/${name}`, tree);
  }
  return tree;
}

export class NotSerializable extends Error {}

/** Throws unless a serial order explains the results and the image that they left. */
export function demandSerialOrder(
  title: string,
  initial: Model,
  histories: readonly (readonly Observed[])[],
  image: Uint8Array,
): void {
  // The tree is read from a copy of the disk, so it also shows that nothing was only in memory.
  const tree = treeOf(Volume.open(image.slice()));
  if (hasSerialOrder(initial, histories, (final) => firstDifference(tree, final.tree()) === undefined)) return;
  const lines = histories.flatMap((history, thread) =>
    history.map(({ call, result, start, end }) =>
      `  thread ${thread}, ${start}-${end}: ${describeCall(call)}: ${result}`
    )
  );
  throw new NotSerializable([`${title}: no serial order explains`, ...lines].join("\n").replace(/~+/g, "~"));
}
