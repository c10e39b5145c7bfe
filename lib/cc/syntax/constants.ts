// What is known before the program runs: addresses that the linker can work out, and the bytes of initialized objects.

import type { Expression, Global, Initializer, InitializerPart } from "./tree.ts";
import { sizeOf, type Type, WORD } from "./types.ts";

/** A number, or the address of a global plus a number. */
export interface Constant {
  readonly base?: Global;
  readonly offset: number;
}

export function constantOf(expression: Expression): Constant | undefined {
  let offset = 0;
  let wantsAddress = false;
  for (let node = expression;;) {
    if (wantsAddress) {
      if (node.kind === "variable" && node.variable.kind === "global") return { base: node.variable, offset };
      if (node.kind === "member") offset = offset + node.member.offset | 0;
      else if (node.kind === "dereference") wantsAddress = false;
      else return undefined;
      node = node.operand;
    } else if (node.kind === "constant") {
      return { offset: offset + node.value | 0 };
    } else if (node.kind === "address" || (node.kind === "cast" && sizeOf(node.type) === WORD)) {
      wantsAddress = node.kind === "address";
      node = node.operand;
    } else if (node.kind === "binary" && node.right.kind === "constant" && (node.op === "add" || node.op === "sub")) {
      offset = offset + (node.op === "add" ? node.right.value : -node.right.value) | 0;
      node = node.left;
    } else {
      return undefined;
    }
  }
}

/** Whether the part can stand in a data section. An address needs a whole word. */
export function isConstantPart({ value, type, bits }: InitializerPart): boolean {
  if (!value || value.kind === "constant") return true;
  return type.kind !== "record" && !bits && sizeOf(type) === WORD && constantOf(value) !== undefined;
}

/** An object's first bytes (the rest are zero), and the words among them that hold an address instead. */
export interface Image {
  readonly bytes: Uint8Array;
  readonly addresses: ReadonlyMap<number, Required<Constant>>;
}

/** A flexible array member can make an object larger than its type. */
export function initializedSize(type: Type, initializer: Initializer): number {
  return Math.max(sizeOf(type), endOf(initializer));
}

function endOf(initializer: Initializer): number {
  return initializer.reduce((end, part) => Math.max(end, part.offset + sizeOf(part.type)), 0);
}

/** Every part must be constant. */
export function imageOf(initializer: Initializer): Image {
  const bytes = new Uint8Array(endOf(initializer));
  const addresses = new Map<number, Required<Constant>>();
  for (const { offset, type, bits, value } of initializer) {
    const size = sizeOf(type);
    if (addresses.size > 0) {
      for (let word = offset & -WORD; word < offset + size; word += WORD) addresses.delete(word);
    }
    const constant = value && constantOf(value)!;
    if (!constant) {
      bytes.fill(0, offset, offset + size);
    } else if (constant.base) {
      addresses.set(offset, { base: constant.base, offset: constant.offset });
    } else {
      const mask = bits ? -1 >>> 32 - bits.width << bits.shift : -1;
      const word = constant.offset << (bits?.shift ?? 0) & mask;
      for (let i = 0; i < size; i++) bytes[offset + i] = bytes[offset + i] & ~(mask >> 8 * i) | word >> 8 * i;
    }
  }
  return { bytes, addresses };
}
