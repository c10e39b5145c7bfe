// Finding loops, and moving out of them what is the same on every turn.

import type { Block, Loop, Value } from "../ir/ir.ts";
import { isComparison } from "../syntax/operators.ts";
import { hasEffect } from "./dead_code.ts";
import type { Dominance } from "./flow.ts";

/** A loop is a header, and the blocks that it dominates and that lead back to it. Inner loops are found first. */
export function findLoops(blocks: readonly Block[], dominates: Dominance): void {
  const loops: Loop[] = [];
  for (let order = blocks.length - 1; order >= 0; order--) {
    const header = blocks[order];
    if (header.predecessors.length < 2) continue;
    const pending = header.predecessors.filter((predecessor) => dominates(header, predecessor));
    if (pending.length === 0) continue;
    const loop: Loop = { header, outer: undefined, depth: 0, makesCalls: makesCalls(header) };
    loops.push(header.loop = loop);
    for (const block of pending) {
      let inner = block.loop;
      while (inner?.outer) inner = inner.outer;
      if (inner === loop) continue;
      if (inner) inner.outer = loop;
      else block.loop = loop;
      loop.makesCalls ||= inner ? inner.makesCalls : makesCalls(block);
      for (const predecessor of (inner?.header ?? block).predecessors) pending.push(predecessor);
    }
  }
  for (const loop of loops.reverse()) loop.depth = (loop.outer?.depth ?? 0) + 1;
}

function makesCalls(block: Block): boolean {
  return block.body.some(({ op }) => op === "call");
}

/** Each hoisted value holds a register all through the loop, so there is a limit. */
const MAX_HOISTED = 10;

/** A loop with calls is left alone: a register kept across them has to be saved, and the calls cost more anyway. */
export function hoistInvariants(blocks: readonly Block[]): void {
  const hoisted = new Map<Loop, number>();
  const hoist = (value: Value) => {
    if (value.op === "load" || value.op === "save stack" || isComparison(value.op) || hasEffect(value)) return;
    for (let loop = value.block!.loop; loop && !loop.makesCalls; loop = value.block!.loop) {
      const { header } = loop;
      const count = hoisted.get(loop) ?? 0;
      if (count === MAX_HOISTED || value.args.some(({ block }) => block && block.order >= header.order)) return;
      hoisted.set(loop, count + 1);
      value.block = header.dominator;
      value.origin = undefined;
    }
  };
  for (const block of blocks) {
    if (!block.loop || block.loop.makesCalls) continue;
    block.body = block.body.filter((value) => {
      hoist(value);
      if (value.block !== block) value.block!.body.push(value);
      return value.block === block;
    });
  }
}
