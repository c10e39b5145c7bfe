// Scalars in memory. Each is a field of bits: most are one aligned piece, but a bit-field, a `long long` or a member of a
// packed struct may take several.
//
// An access touches only the bytes that hold the field. Another thread may be changing the member beside it.

import { alignOf, type BitField, isPair, isSigned, type Type, WORD } from "../syntax/types.ts";
import type { Builder } from "./builder.ts";
import type { Value } from "./ir.ts";
import { load, store } from "./memory.ts";
import { type Datum, Pair, widen, wordsOf } from "./pairs.ts";

/** An aligned byte, halfword or word. Its lowest bit is bit `position` of the field, which may be before the first. */
interface Piece {
  readonly address: Value;
  readonly size: number;
  readonly position: number;
}

function piecesOf(b: Builder, address: Value, type: Type, { shift, width }: BitField): Piece[] {
  const pieces: Piece[] = [];
  const end = Math.ceil((shift + width) / 8);
  for (let offset = shift >> 3; offset < end;) {
    let size = Math.min(alignOf(type), WORD);
    while (offset % size !== 0 || offset + size > end) size >>= 1;
    pieces.push({ address: b.immediate("add", address, offset), size, position: 8 * offset - shift });
    offset += size;
  }
  return pieces;
}

/** A field of more than a word is two fields. */
function halvesOf({ shift, width }: BitField): BitField[] {
  return width <= 32 ? [{ shift, width }] : [{ shift, width: 32 }, { shift: shift + 32, width: width - 32 }];
}

function loadPiece(b: Builder, { address, size }: Piece, type: Type, signed = false): Value {
  const value = load(b, address, size);
  value.signed = signed || size === WORD;
  value.volatile = type.isVolatile === true;
  return value;
}

export function readField(b: Builder, address: Value, type: Type, bits: BitField): Datum {
  return joinHalves(
    b,
    type,
    halvesOf(bits).map((half) => readHalf(b, piecesOf(b, address, type, half), type, half.width)),
  );
}

function joinHalves(b: Builder, type: Type, [low, high]: readonly Value[]): Datum {
  return high ? new Pair(low, high) : isPair(type) ? widen(b, low, isSigned(type)) : low;
}

function readHalf(b: Builder, pieces: readonly Piece[], type: Type, width: number): Value {
  const signed = isSigned(type);
  if (pieces.length === 1 && 8 * pieces[0].size === width) return loadPiece(b, pieces[0], type, signed);
  // A signed field is put together at the top of the word, so that one shift brings it down with its sign.
  const spare = signed ? 32 - width : 0;
  const whole = pieces.map((piece) => {
    const by = piece.position + spare;
    const down = pieces.length === 1 ? "shr" : "shru";
    return b.immediate(by < 0 ? down : "shl", loadPiece(b, piece, type), Math.abs(by));
  }).reduce((left, right) => b.emit("or", [left, right]));
  return signed ? b.immediate("shr", whole, spare) : b.immediate("and", whole, -1 >>> 32 - width);
}

export function writeField(b: Builder, address: Value, type: Type, bits: BitField, datum: Datum): void {
  halvesOf(bits).forEach((half, index) => {
    for (const piece of piecesOf(b, address, type, half)) writePiece(b, piece, type, half.width, wordsOf(datum)[index]);
  });
}

/** What a bit-field holds once the value is written to it. */
export function truncated(b: Builder, type: Type, bits: BitField, datum: Datum): Datum {
  const halves = halvesOf(bits).map(({ width }, index) => {
    const word = wordsOf(datum)[index];
    if (isSigned(type)) return b.immediate("shr", b.immediate("shl", word, 32 - width), 32 - width);
    return b.immediate("and", word, -1 >>> 32 - width);
  });
  return joinHalves(b, type, halves);
}

function writePiece(b: Builder, piece: Piece, type: Type, width: number, word: Value): void {
  const { address, size, position } = piece;
  const first = Math.max(-position, 0);
  const count = Math.min(width - position, 8 * size) - first;
  let value = b.immediate(position < 0 ? "shl" : "shr", word, Math.abs(position));
  if (count < 8 * size) {
    const mask = -1 >>> 32 - count << first;
    const others = b.immediate("and", loadPiece(b, piece, type), ~mask & -1 >>> 32 - 8 * size);
    value = b.emit("or", [others, b.immediate("and", value, mask)]);
  }
  store(b, address, value, size).volatile = type.isVolatile === true;
}
