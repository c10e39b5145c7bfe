// Constants as the numbers that they stand for. JavaScript's numbers are IEEE doubles, so its arithmetic is the program's.

import { nearestFloating } from "../source/floating.ts";
import type { Token } from "../source/token.ts";
import { evaluate, isComparison, isDivision, type Operator, truncate } from "./operators.ts";
import type { Expression, ExpressionOf } from "./tree.ts";
import { type FloatingType, INT, isBool, isPair, isSigned, isWord, sizeOf, type Type, WORD } from "./types.ts";

export type Literal = ExpressionOf<"constant">;

const scratch = new DataView(new ArrayBuffer(8));

/** A constant of any type that takes one word, or zero of any type. */
export function constant(value: number, type: Type, at: Token): Literal {
  return { kind: "constant", type, at, value: value | 0, high: 0 };
}

/** The constant whose bits are the low bits of `bits`. */
export function fromBits(bits: bigint, type: Type, at: Token): Literal {
  const value = Number(BigInt.asIntN(32, bits));
  if (!isPair(type)) return constant(truncate(value, 8 * sizeOf(type), isSigned(type)), type, at);
  return { kind: "constant", type, at, value, high: Number(BigInt.asIntN(32, bits >> 32n)) };
}

/** The value of an integer or a pointer, or the bits of a floating constant. */
export function integerValue({ type, value, high }: Literal): bigint {
  if (!isPair(type)) return BigInt(isSigned(type) ? value : value >>> 0);
  return BigInt(isSigned(type) ? high : high >>> 0) << 32n | BigInt(value >>> 0);
}

export function fromReal(real: number, type: FloatingType, at: Token): Literal {
  // Hosts differ in the bits of a NaN.
  if (Number.isNaN(real)) return fromBits(type.size === WORD ? 0x7fc00000n : 0x7ff8n << 48n, type, at);
  if (type.size === WORD) scratch.setFloat32(0, real, true);
  else scratch.setFloat64(0, real, true);
  return fromBits(scratch.getBigUint64(0, true), type, at);
}

/** The value of any constant, rounded if it is a large `long long`. */
export function numberOf(literal: Literal): number {
  const { type, value, high } = literal;
  if (isWord(type)) return isSigned(type) ? value : value >>> 0;
  if (type.kind !== "floating") return Number(integerValue(literal));
  scratch.setInt32(0, value, true);
  scratch.setInt32(WORD, high, true);
  return type.size === WORD ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function isZero(expression: Expression): boolean {
  return expression.kind === "constant" && numberOf(expression) === 0;
}

export function signBit(type: FloatingType): bigint {
  return 1n << BigInt(8 * type.size - 1);
}

/** Converts to any scalar type. A floating value that an integer cannot hold gives the nearest one, as with GCC. */
export function converted(literal: Literal, type: Type, at: Token): Literal {
  const from = literal.type;
  if (isBool(type)) return constant(Number(!isZero(literal)), type, at);
  if (isWord(from) && isWord(type)) {
    return constant(truncate(literal.value, 8 * sizeOf(type), isSigned(type)), type, at);
  }
  if (type.kind === "floating") {
    if (from.kind !== "floating") return fromReal(nearestFloating(integerValue(literal), 1n, type.size), type, at);
    return from.size === type.size ? { ...literal, type, at } : fromReal(numberOf(literal), type, at);
  }
  if (from.kind !== "floating") return fromBits(integerValue(literal), type, at);
  const limit = 1n << BigInt(8 * sizeOf(type) - Number(isSigned(type)));
  const least = isSigned(type) ? -limit : 0n;
  const real = Math.trunc(numberOf(literal)) || 0;
  return fromBits(real >= limit ? limit - 1n : real < least ? least : BigInt(real), type, at);
}

type Table<Operand> = Readonly<Record<string, (a: Operand, b: Operand) => Operand>>;

const ON_REALS: Table<number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

const ON_INTEGERS: Table<bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << (b & 63n),
  shr: (a, b) => a >> (b & 63n),
};

/** `left op right`, as a constant of the type. Undefined for a division of integers by zero. */
export function fold(op: Operator, left: Literal, right: Literal, type: Type, at: Token): Literal | undefined {
  if (isWord(left.type)) {
    const word = evaluate(op, left.value, right.value);
    return word === undefined ? undefined : constant(word, type, at);
  }
  if (type.kind === "floating" && op in ON_REALS) {
    return fromReal(ON_REALS[op](numberOf(left), numberOf(right)), type, at);
  }
  if (isComparison(op)) {
    const [a, b] = [left, right].map((side) => side.type.kind === "floating" ? numberOf(side) : integerValue(side));
    const order = a < b ? -1 : a > b ? 1 : a === b ? 0 : undefined;
    const signed = op.replace(/u$/, "") as Operator;
    return constant(order === undefined ? Number(op === "ne") : evaluate(signed, order, 0)!, INT, at);
  }
  if (isDivision(op) && isZero(right)) return undefined;
  return fromBits(ON_INTEGERS[op.replace(/u$/, "")](integerValue(left), integerValue(right)), type, at);
}
