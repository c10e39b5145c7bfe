// The shape of the graph: which blocks can be reached, and which lie on every path to which.

import { Block, type Graph } from "../ir/ir.ts";

/** Gives the blocks that are left, in reverse postorder, and sets their `order`. */
export function removeUnreachable(graph: Graph): Block[] {
  for (const block of graph.blocks) block.order = -1;
  // During the walk, `order` counts the successors that are already visited.
  const finished: Block[] = [];
  const path = [graph.blocks[0]];
  path[0].order = 0;
  while (path.length > 0) {
    const block = path[path.length - 1];
    if (block.order === block.successors.length) {
      finished.push(path.pop()!);
      continue;
    }
    const next = block.successors[block.successors.length - ++block.order];
    if (next.order < 0) {
      next.order = 0;
      path.push(next);
    }
  }
  finished.reverse().forEach((block, order) => block.order = order);
  if (finished.length < graph.blocks.length) {
    const isReached = (block: Block) => block.order >= 0;
    graph.blocks = graph.blocks.filter(isReached);
    for (const block of finished) {
      if (!block.predecessors.every(isReached)) keepPredecessors(block, isReached);
    }
  }
  return finished;
}

export function keepPredecessors(block: Block, keep: (predecessor: Block) => boolean): void {
  const { predecessors } = block;
  for (const { args } of block.phis) {
    let kept = 0;
    for (let index = 0; index < args.length; index++) {
      if (keep(predecessors[index])) args[kept++] = args[index];
    }
    args.length = kept;
  }
  block.predecessors = predecessors.filter(keep);
}

export type Dominance = (above: Block, below: Block) => boolean;

/** Sets each block's `dominator`, by the method of Cooper, Harvey and Kennedy. The blocks are in reverse postorder. */
export function findDominators(blocks: readonly Block[]): Dominance {
  const parent = new Int32Array(blocks.length).fill(-1);
  parent[0] = 0;
  for (let changed = true; changed;) {
    changed = false;
    for (let order = 1; order < blocks.length; order++) {
      const { predecessors } = blocks[order];
      let common = -1;
      for (let index = predecessors.length - 1; index >= 0; index--) {
        let other = predecessors[index].order;
        if (parent[other] < 0) continue;
        if (common < 0) common = other;
        while (common !== other) {
          if (common > other) common = parent[common];
          else other = parent[other];
        }
      }
      changed ||= parent[order] !== common;
      parent[order] = common;
    }
  }

  // Each subtree of the dominator tree gets a range of numbers, so that a question is two comparisons.
  const size = new Int32Array(blocks.length).fill(1);
  for (let order = blocks.length - 1; order > 0; order--) size[parent[order]] += size[order];
  const start = new Int32Array(blocks.length);
  const taken = new Int32Array(blocks.length).fill(1);
  for (let order = 1; order < blocks.length; order++) {
    const above = parent[order];
    blocks[order].dominator = blocks[above];
    start[order] = start[above] + taken[above];
    taken[above] += size[order];
  }
  return (above, below) => (start[below.order] - start[above.order]) >>> 0 < size[above.order];
}

/** `predecessors.indexOf`, for blocks with so many that to search each time would take quadratic time. */
export class PredecessorIndexes {
  readonly #maps = new Map<Block, Map<Block, number>>();

  of(predecessor: Block, block: Block): number {
    const { predecessors } = block;
    if (predecessors.length < FEW_PREDECESSORS) return predecessors.indexOf(predecessor);
    if (!this.#maps.has(block)) this.#maps.set(block, new Map(predecessors.map((each, index) => [each, index])));
    return this.#maps.get(block)!.get(predecessor)!;
  }
}

const FEW_PREDECESSORS = 32;

/** Puts a block on each edge from a branch to a meeting point, for code that must run on just that edge. */
export function splitCriticalEdges(graph: Graph): void {
  const blocks: Block[] = [];
  const indexes = new PredecessorIndexes();
  for (const block of graph.blocks) {
    blocks.push(block);
    if (block.exit.op === "jump") continue;
    block.successors = block.successors.map((successor) => {
      if (successor.predecessors.length === 1) return successor;
      const edge = new Block();
      edge.exit = graph.newValue("jump", []);
      edge.predecessors = [block];
      edge.successors = [successor];
      successor.predecessors[indexes.of(block, successor)] = edge;
      blocks.push(edge);
      return edge;
    });
  }
  graph.blocks = blocks;
}
