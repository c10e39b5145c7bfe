// The optimizer's passes, in order. None of them recurses, and each takes time about in step with the function's size.
//
// Programs on a teaching system often go wrong on purpose, or spin on a variable that another thread sets. So a load
// through a pointer and a division are kept even if their results are unused, an empty loop stays, and no load leaves
// its loop.

import type { Block, Graph } from "../ir/ir.ts";
import { alignSlots } from "./alignment.ts";
import { removeDeadValues, removeNeedlessPhis } from "./dead_code.ts";
import { findDominators, removeUnreachable, splitCriticalEdges } from "./flow.ts";
import { reduceStrength } from "./induction.ts";
import { findLoops, hoistInvariants } from "./loops.ts";
import { numberValues } from "./numbering.ts";

/** Deciding a branch can make more values constant; a few rounds find nearly all of them. */
const MAX_ROUNDS = 3;

/** Gives the blocks in reverse postorder, with their dominators and loops, and every value with its count of uses. */
export function optimize(graph: Graph): readonly Block[] {
  alignSlots(graph);
  for (let round = 1;; round++) {
    const blocks = removeUnreachable(graph);
    removeNeedlessPhis(graph, blocks);
    if (!numberValues(graph, blocks, findDominators(blocks)) || round === MAX_ROUNDS) break;
  }
  removeNeedlessPhis(graph, removeUnreachable(graph));
  removeDeadValues(graph);
  splitCriticalEdges(graph);
  const blocks = removeUnreachable(graph);
  const dominates = findDominators(blocks);
  findLoops(blocks, dominates);
  if (!graph.isOptimized) return blocks;
  hoistInvariants(blocks);
  if (reduceStrength(graph, blocks, dominates)) removeDeadValues(graph);
  return blocks;
}
