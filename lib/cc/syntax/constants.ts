// What is known before the program runs: addresses that the linker can work out, and the bytes of initialized objects.

import type { Expression, Global, Initializer, InitializerPart } from "./tree.ts";
import { endOf, isWord, sizeOf, type Type, WORD } from "./types.ts";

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
    } else if (!isWord(node.type)) {
      return undefined;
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
  return isWord(type) && !bits && sizeOf(type) === WORD && constantOf(value) !== undefined;
}

/** An object's first bytes (the rest are zero), and the words among them that hold an address instead. */
export interface Image {
  readonly bytes: Uint8Array;
  readonly addresses: ReadonlyMap<number, Required<Constant>>;
}

/** A flexible array member can make an object larger than its type. */
export function initializedSize(type: Type, initializer: Initializer): number {
  return Math.max(sizeOf(type), lengthOf(initializer));
}

function lengthOf(initializer: Initializer): number {
  return initializer.reduce((end, part) => Math.max(end, endOf(part)), 0);
}

/** Every part must be constant. */
export function imageOf(initializer: Initializer): Image {
  const bytes = new Uint8Array(lengthOf(initializer));
  const addresses = new Map<number, Required<Constant>>();
  for (const part of initializer) {
    const { offset, bits, value } = part;
    const end = endOf(part);
    if (addresses.size > 0) {
      for (let start = offset + (bits ? bits.shift >> 3 : 0) - WORD + 1; start < end; start++) addresses.delete(start);
    }
    if (!value) {
      bytes.fill(0, offset, end);
      continue;
    }
    const { base, offset: low } = value.kind === "constant" ? { offset: value.value } as Constant : constantOf(value)!;
    const words = [low, value.kind === "constant" ? value.high : 0];
    if (base) addresses.set(offset, { base, offset: low });
    else if (bits) setBits(bytes, 8 * offset + bits.shift, bits.width, words);
    else {for (let index = 0; index < end - offset; index++) {
        bytes[offset + index] = words[index >> 2] >> 8 * (index & 3);
      }}
  }
  return { bytes, addresses };
}

function setBits(bytes: Uint8Array, start: number, width: number, words: readonly number[]): void {
  for (let index = 0, bit = start; index < width; index++, bit++) {
    bytes[bit >> 3] = bytes[bit >> 3] & ~(1 << bit % 8) | (words[index >> 5] >> index % 32 & 1) << bit % 8;
  }
}
