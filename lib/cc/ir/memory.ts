// Reading, writing and copying objects.

import { alignOf, type BitField, isBool, isSigned, sizeOf, type Type, WORD } from "../syntax/types.ts";
import type { Builder } from "./builder.ts";
import { Block, type Value } from "./ir.ts";

/** Where an object is. One without an address is a variable of the builder, and the place itself stands for it. */
export interface Place {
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

function loadUnit(b: Builder, address: Value, type: Type): Value {
  const value = load(b, address, sizeOf(type));
  value.signed = value.size === WORD || isSigned(type);
  value.volatile = type.isVolatile === true;
  return value;
}

export function read(b: Builder, place: Place): Value {
  const { type, address, bits } = place;
  if (!address) return b.read(place);
  if (type.kind !== "integer" && type.kind !== "pointer") return address;
  const unit = loadUnit(b, address, type);
  return bits ? extract(b, unit, bits, isSigned(type)) : unit;
}

/** Gives what the place then holds. */
export function write(b: Builder, place: Place, value: Value): Value {
  const { type, address, bits } = place;
  if (!address) {
    b.write(place, value);
    return value;
  }
  if (type.kind === "record") {
    copy(b, address, value, sizeOf(type), alignOf(type));
    return address;
  }
  const unit = bits ? insert(b, loadUnit(b, address, type), bits, value) : value;
  store(b, address, unit, sizeOf(type)).volatile = type.isVolatile === true;
  return bits ? extract(b, value, { shift: 0, width: bits.width }, isSigned(type)) : value;
}

function extract(b: Builder, unit: Value, { shift, width }: BitField, signed: boolean): Value {
  if (signed) return b.immediate("shr", b.immediate("shl", unit, 32 - shift - width), 32 - width);
  return b.immediate("and", b.immediate("shr", unit, shift), -1 >>> 32 - width);
}

function insert(b: Builder, unit: Value, { shift, width }: BitField, value: Value): Value {
  const mask = -1 >>> 32 - width;
  const field = b.immediate("shl", b.immediate("and", value, mask), shift);
  return b.emit("or", [b.immediate("and", unit, ~(mask << shift)), field]);
}

/** Converts any word to the type. */
export function narrow(b: Builder, value: Value, type: Type): Value {
  if (type.kind !== "integer" || type.size === WORD) return value;
  if (isBool(type)) return b.immediate("ne", value, 0);
  if (!type.signed) return b.immediate("and", value, (1 << 8 * type.size) - 1);
  const extended = b.emit("extend", [value]);
  extended.size = type.size;
  return extended;
}

/** Copies `size` bytes, `unit` at a time. With no source, it writes zeros. It needs no library. */
export function copy(b: Builder, target: Value, source: Value | undefined, size: number, unit: number): void {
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
