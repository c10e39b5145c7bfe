// Dropping values that nothing needs.

import { type Block, type Graph, resolve, type Value } from "../ir/ir.ts";
import { isDivision } from "../syntax/operators.ts";

/** A phi that can only ever be one value is that value. Each sweep sees through one more level of loops. */
export function removeNeedlessPhis(graph: Graph, blocks: readonly Block[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const block of blocks) {
      const { phis } = block;
      if (phis.length === 0) continue;
      block.phis = phis.filter((phi) => !(phi.replacement = onlyArgument(graph, phi)));
      changed ||= block.phis.length < phis.length;
    }
  }
}

/** A phi with no argument is a variable that was never set: it reads as zero. */
export function onlyArgument(graph: Graph, phi: Value): Value | undefined {
  let only: Value | undefined;
  for (let index = 0; index < phi.args.length; index++) {
    const argument = resolve(phi.args[index]);
    if (argument === phi || argument === only) continue;
    if (only) return undefined;
    only = argument;
  }
  return only ?? graph.constant(0);
}

/** Whether it changes something or can fault. */
export function hasEffect(value: Value): boolean {
  const { op, args } = value;
  if (op === "load") return value.volatile || !value.anchor || args[0].op !== "constant";
  if (isDivision(op)) return args[1].op !== "constant" || args[1].number === 0;
  return op === "store" || op === "call" || op === "allocate" || op === "restore stack" || op === "nop";
}

/** Keeps what exits and effects depend on, and counts its uses. Afterwards no argument needs resolving. */
export function removeDeadValues(graph: Graph): void {
  const needed: Value[] = [];
  const isNeeded = new Uint8Array(graph.valueCount);
  const need = (value: Value) => {
    needed.push(value);
    isNeeded[value.id] = 1;
    value.uses = 0;
  };
  for (const block of graph.blocks) {
    need(block.exit);
    for (const value of block.body) if (hasEffect(value)) need(value);
  }
  for (const { args } of needed) {
    for (let index = 0; index < args.length; index++) {
      const argument = args[index] = resolve(args[index]);
      if (!isNeeded[argument.id]) need(argument);
      argument.uses++;
    }
  }
  const keep = (value: Value) => isNeeded[value.id];
  for (const block of graph.blocks) {
    block.phis = block.phis.filter(keep);
    block.body = block.body.filter(keep).slice();
  }
}
