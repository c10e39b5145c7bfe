// Reading, writing and copying objects.

import { alignOf, type BitField, isScalar, sizeOf, type Type, unqualified, WORD } from "../syntax/types.ts";
import type { Builder } from "./builder.ts";
import { readField, truncated, writeField } from "./fields.ts";
import { Block, newSlot, type Value } from "./ir.ts";
import { type Datum, lowWord } from "./pairs.ts";

/** Where an object is. One without an address is a variable of the builder, and the place itself stands for it. */
export interface ObjectLocation {
  readonly type: Type;
  readonly address?: Value;
  readonly bits?: BitField;
}

/** Up to this many loads or stores are written out; more become a loop. */
const MAX_UNROLLED = 8;

export function load(b: Builder, address: Value, size = WORD): Value {
  const value = b.emit("load", [address]);
  value.size = size;
  return value;
}

export function store(b: Builder, address: Value, value: Value, size = WORD): Value {
  const effect = b.emit("store", [address, value]);
  effect.size = size;
  return effect;
}

/** The address of fresh room in the frame. */
export function temporary(b: Builder, type: Type): Value {
  return b.graph.address(newSlot(sizeOf(type), alignOf(type)), 0);
}

function bitsOf({ type, bits }: ObjectLocation): BitField {
  return bits ?? { shift: 0, width: 8 * sizeOf(type) };
}

/** The value of a struct is its address, and is always aligned: so a struct inside a packed one is copied out. */
export function read(b: Builder, place: ObjectLocation): Datum {
  const { type, address } = place;
  if (!address) return b.get(place, type);
  if (isScalar(type)) return readField(b, address, type, bitsOf(place));
  if (type.kind !== "record" || alignOf(type) >= Math.min(type.layout.align, WORD)) return address;
  const aligned = temporary(b, unqualified(type));
  copy(b, aligned, address, sizeOf(type), alignOf(type));
  return aligned;
}

/** Gives what the place then holds. */
export function write(b: Builder, place: ObjectLocation, datum: Datum): Datum {
  const { type, address, bits } = place;
  if (!address) {
    b.set(place, datum);
  } else if (type.kind === "record") {
    copy(b, address, lowWord(datum), sizeOf(type), Math.min(alignOf(type), type.layout.align));
    if (!type.align) return address;
  } else {
    writeField(b, address, type, bitsOf(place), datum);
    if (bits) return truncated(b, type, bits, datum);
  }
  return datum;
}

/** Copies `size` bytes between places aligned to `align`. With no source, it writes zeros. It needs no library. */
export function copy(b: Builder, target: Value, source: Value | undefined, size: number, align: number): void {
  const unit = Math.min(align, WORD);
  const fetch = (from: Value | undefined, offset: number) =>
    from ? load(b, b.immediate("add", from, offset), unit) : b.constant(0);
  if (size <= MAX_UNROLLED * unit) {
    // Each load comes one step early, so that no store waits for it.
    let next = size > 0 ? fetch(source, 0) : undefined;
    for (let offset = 0; next; offset += unit) {
      const value = next;
      next = offset + unit < size ? fetch(source, offset + unit) : undefined;
      store(b, b.immediate("add", target, offset), value, unit);
    }
    return;
  }
  const to = {};
  const from = {};
  const loop = new Block();
  const done = new Block();
  const end = b.immediate("add", target, size);
  b.write(to, target);
  if (source) b.write(from, source);
  b.place(loop);
  store(b, b.read(to), fetch(source && b.read(from), 0), unit);
  if (source) b.write(from, b.immediate("add", b.read(from), unit));
  b.write(to, b.immediate("add", b.read(to), unit));
  b.branch(b.emit("ne", [b.read(to), end]), loop, done);
  b.place(done);
}
