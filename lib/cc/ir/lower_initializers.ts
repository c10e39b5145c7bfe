// Giving a local its first value.

import { roundUp } from "../alignment.ts";
import type { Initializer, Local } from "../syntax/tree.ts";
import { alignOf, sizeOf, WORD } from "../syntax/types.ts";
import { lowerValue } from "./lower_expressions.ts";
import type { Lowering } from "./lowering.ts";
import { copy, type ObjectLocation, write } from "./memory.ts";
import { zero } from "./operations.ts";

export function initialize(l: Lowering, local: Local, initializer: Initializer): ObjectLocation {
  const place = l.placeOf(local);
  const { type, address } = place;
  if (!address) {
    if (initializer.length === 0) write(l, place, zero(l, type));
    for (const { value } of initializer) write(l, place, lowerValue(l, value!));
    return place;
  }
  // A slot is made of whole words, whatever it holds.
  const size = roundUp(sizeOf(type), WORD);
  if (local.template) {
    copy(l, address, l.graph.address(local.template, 0), size, WORD);
    return place;
  }
  if (!covers(initializer, sizeOf(type))) copy(l, address, undefined, size, WORD);
  for (const part of initializer) {
    const target = l.immediate("add", address, part.offset);
    if (part.value) write(l, { type: part.type, address: target, bits: part.bits }, lowerValue(l, part.value));
    else copy(l, target, undefined, sizeOf(part.type), alignOf(part.type));
  }
  return place;
}

/** Whether the parts, in order, set every byte. */
function covers(initializer: Initializer, size: number): boolean {
  let end = 0;
  for (const { offset, type, bits } of initializer) {
    if (offset !== end || bits) return false;
    end += sizeOf(type);
  }
  return end === size;
}
