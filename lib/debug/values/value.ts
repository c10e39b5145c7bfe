// A value is a type and a place. Its bytes are read only when they are needed, so `&a[9]` and `sizeof *p` read nothing.
import { concatBytes, viewOf, wordsToBytes } from "../../support/bytes.ts";
import { type Location, NOWHERE } from "../dwarf/locations.ts";
import { DebuggerError } from "../errors.ts";
import type { Frame } from "../stack/frames.ts";
import { type Member, plain, type PlainType, sizeOf, type Type, typeName } from "../symbols/types.ts";

export interface Value {
  readonly type: Type;
  readonly location: Location;
  readonly bits?: Member["bits"];
  /** Address 0 holds the start code, so only the way to a value tells that it is not really there. */
  readonly isBehindNull?: boolean;
}

/** Where the bytes of values come from. */
export type Store = Pick<Frame, "memory" | "registers" | "symbols">;

/** An integer or a pointer is a `bigint`, and a floating-point number a `number`. */
export type Scalar = bigint | number;

const LARGEST_VALUE = 1 << 20;

export function address(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

export function inaccessible(at: number): DebuggerError {
  return new DebuggerError(`cannot access memory at address ${address(at)}`);
}

export function valueAt(type: Type, at: number): Value {
  return { type, location: { in: "memory", address: at >>> 0 } };
}

/** Undefined if the value is optimized out. */
export function bytesOf({ type, location, bits, isBehindNull }: Value, store: Store): Uint8Array | undefined {
  const size = bits ? Math.ceil((bits.first + bits.count) / 8) : sizeOf(type);
  if (size > LARGEST_VALUE) throw new DebuggerError(`a value of ${size} bytes is too large; take a part of it`);
  if (isBehindNull && location.in === "memory") throw inaccessible(location.address);
  return read(location, size, store);
}

function read(location: Location, size: number, store: Store): Uint8Array | undefined {
  const fitted = (bytes: Uint8Array): Uint8Array =>
    (bytes.length < size ? concatBytes([bytes, new Uint8Array(size)]) : bytes).subarray(0, size);
  switch (location.in) {
    case "memory": {
      const bytes = store.memory.peek(location.address, size);
      if (bytes.length < size) throw inaccessible(location.address + bytes.length);
      return bytes;
    }
    case "register": {
      // A value of two words takes the next register too.
      const words = [store.registers[location.register], size > 4 ? store.registers[location.register + 1] : 0];
      return words.every((word) => word !== undefined) ? fitted(wordsToBytes(words as number[])) : undefined;
    }
    case "bytes":
      return fitted(location.bytes);
    case "pieces": {
      let end = 0;
      const parts = location.pieces.filter((piece) => (end += piece.size) - piece.size < size)
        .map((piece) => read(piece.location, Math.min(piece.size, size), store));
      return parts.includes(undefined) ? undefined : fitted(concatBytes(parts as Uint8Array[]));
    }
    case "nowhere":
      return undefined;
  }
}

/** The value as it is now, whatever happens to the machine later. */
export function frozen(value: Value, store: Store): Value {
  if (plain(value.type).kind === "function") return value;
  return { type: value.type, bits: value.bits, location: holding(bytesOf(value, store)) };
}

/** A member or an element. */
export function partOf(whole: Value, { type, offset, bits }: Omit<Member, "name">, store: Store): Value {
  const { location, isBehindNull } = whole;
  if (location.in === "memory") return { ...valueAt(type, location.address + offset), bits, isBehindNull };
  if (location.in === "pieces") {
    // Some members may be known although others are optimized out.
    let end = 0;
    const skipped = location.pieces.filter(({ size }) => (end += size) <= offset);
    const within = offset - skipped.reduce((sum, { size }) => sum + size, 0);
    const rest: Location = { in: "pieces", pieces: location.pieces.slice(skipped.length) };
    if (within === 0) return { type, bits, location: rest };
    return { type, bits, location: holding(read(rest, Math.min(within + sizeOf(type), LARGEST_VALUE), store), within) };
  }
  return { type, bits, location: holding(bytesOf(whole, store), offset) };
}

function holding(bytes: Uint8Array | undefined, from = 0): Location {
  return bytes ? { in: "bytes", bytes: bytes.subarray(from) } : NOWHERE;
}

export function isScalar({ kind }: PlainType): boolean {
  return kind === "integer" || kind === "pointer" || kind === "float";
}

export function scalarOf(value: Value, store: Store): Scalar {
  const type = plain(value.type);
  if (!isScalar(type)) throw new DebuggerError(`a value of type ${typeName(value.type)} is not a number`);
  const bytes = bytesOf(value, store);
  if (bytes === undefined) throw new DebuggerError("the value has been optimized out");
  if (type.kind === "float") {
    return type.size === 4 ? viewOf(bytes).getFloat32(0, true) : viewOf(bytes).getFloat64(0, true);
  }
  const raw = bytes.reduceRight((sum, byte) => sum << 8n | BigInt(byte), 0n) >> BigInt(value.bits?.first ?? 0);
  const width = value.bits?.count ?? 8 * bytes.length;
  return type.kind === "integer" && type.isSigned ? BigInt.asIntN(width, raw) : BigInt.asUintN(width, raw);
}

/** A scalar converted to a scalar type, as a cast does. */
export function makeValue(type: Type, scalar: Scalar): Value {
  const bare = plain(type), bytes = new Uint8Array(8), view = viewOf(bytes);
  if (bare.kind === "float" && bare.size === 4) view.setFloat32(0, Number(scalar), true);
  else if (bare.kind === "float") view.setFloat64(0, Number(scalar), true);
  else if (bare.kind === "integer" && bare.shownAs === "boolean") bytes[0] = Number(scalar) === 0 ? 0 : 1;
  else if (typeof scalar === "bigint") view.setBigInt64(0, scalar, true);
  else view.setBigInt64(0, Number.isFinite(scalar) ? BigInt(Math.trunc(scalar)) : 0n, true);
  return { type, location: { in: "bytes", bytes: bytes.subarray(0, sizeOf(type)) } };
}
