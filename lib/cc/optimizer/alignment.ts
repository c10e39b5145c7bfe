// A slot that wants more alignment than the stack has is found at run time, inside a larger one.

import { type Graph, newSlot, type Op, STACK_ALIGNMENT, type Value } from "../ir/ir.ts";

/** This comes before any address is folded into a load or a store. */
export function alignSlots(graph: Graph): void {
  const [entry] = graph.blocks;
  const added: Value[] = [];
  const add = (op: Op, left: Value, right: number) => {
    const value = graph.newValue(op, [left, graph.constant(right)]);
    value.block = entry;
    added.push(value);
    return value;
  };
  for (const [slot, addresses] of [...graph.slotAddresses()]) {
    if (slot.align <= STACK_ALIGNMENT) continue;
    const slack = slot.align - STACK_ALIGNMENT;
    slot.room = newSlot(slot.size + slack, STACK_ALIGNMENT);
    const start = add("and", graph.address(slot.room, slack), -slot.align);
    for (const address of addresses) address.replacement = add("add", start, address.number);
  }
  if (added.length > 0) entry.body = [...added, ...entry.body];
}
