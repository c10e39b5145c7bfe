// Integers of 64 bits, as two words. All but division is done in line, so the library's helpers can use it themselves.

import { type Comparison, COMPARISONS, type Division, isComparison, type Operator } from "../syntax/operators.ts";
import type { Builder } from "./builder.ts";
import { Block, type Value } from "./ir.ts";

/** A `long long` or a `double`. */
export class Pair {
  constructor(readonly low: Value, readonly high: Value) {}
}

/** What an expression gives. */
export type Datum = Value | Pair;

/** The low word first, as in memory. */
export function wordsOf(datum: Datum): Value[] {
  return datum instanceof Pair ? [datum.low, datum.high] : [datum];
}

export function lowWord(datum: Datum): Value {
  return datum instanceof Pair ? datum.low : datum;
}

export function widen(b: Builder, word: Value, signed: boolean): Pair {
  return new Pair(word, signed ? b.immediate("shr", word, 31) : b.constant(0));
}

/** The right operand of a shift is one word. */
export function operateOnPairs(b: Builder, op: Exclude<Operator, Division>, left: Pair, operand: Datum): Datum {
  if (op === "shl" || op === "shr" || op === "shru") return shift(b, op, left, lowWord(operand));
  const right = operand as Pair;
  if (isComparison(op)) return compare(b, op, left, right);
  const low = b.emit(op, [left.low, right.low]);
  if (op === "mul") {
    const across = b.emit("add", [b.emit("mul", [left.low, right.high]), b.emit("mul", [left.high, right.low])]);
    return new Pair(low, b.emit("add", [b.emit("mulhu", [left.low, right.low]), across]));
  }
  const high = b.emit(op, [left.high, right.high]);
  if (op !== "add" && op !== "sub") return new Pair(low, high);
  const carry = b.emit("ltu", [op === "add" ? low : left.low, right.low]);
  return new Pair(low, b.emit(op, [high, carry]));
}

function compare(b: Builder, op: Comparison, left: Pair, right: Pair): Value {
  if (op === "eq" || op === "ne") {
    const difference = operateOnPairs(b, "xor", left, right);
    return b.immediate(op, b.emit("or", wordsOf(difference)), 0);
  }
  if (op.startsWith("le") || op.startsWith("gt")) return compare(b, COMPARISONS[op].swapped, right, left);
  if (op.startsWith("ge")) return b.immediate("eq", compare(b, COMPARISONS[op].negated, left, right), 0);
  const lowDecides = b.emit("and", [b.emit("eq", [left.high, right.high]), b.emit("ltu", [left.low, right.low])]);
  return b.emit("or", [b.emit(op, [left.high, right.high]), lowDecides]);
}

type Shift = "shl" | "shr" | "shru";

function shift(b: Builder, op: Shift, pair: Pair, count: Value): Pair {
  if (count.op === "constant") {
    if ((count.number & 63) === 0) return pair;
    return (count.number & 32 ? shiftFar : shiftNear)(b, op, pair, b.constant(count.number & 31));
  }
  const result = {};
  const [far, near, done] = [new Block(), new Block(), new Block()];
  b.branch(b.immediate("and", count, 32), far, near);
  b.place(far);
  b.set(result, shiftFar(b, op, pair, count));
  b.jump(done);
  b.place(near);
  b.set(result, shiftNear(b, op, pair, count));
  b.place(done);
  return b.readPair(result);
}

/** By 32 or more. The machine looks only at a count's low five bits. */
function shiftFar(b: Builder, op: Shift, { low, high }: Pair, count: Value): Pair {
  if (op === "shl") return new Pair(b.constant(0), b.emit(op, [low, count]));
  return new Pair(b.emit(op, [high, count]), widen(b, high, op === "shr").high);
}

function shiftNear(b: Builder, op: Shift, { low, high }: Pair, count: Value): Pair {
  // The bits that cross go the other way by 32 - count: in two steps, if that may be all 32.
  const crossing = (back: Shift, word: Value) =>
    count.op === "constant"
      ? b.immediate(back, word, 32 - count.number)
      : b.emit(back, [b.immediate(back, word, 1), b.immediate("xor", count, -1)]);
  return op === "shl"
    ? new Pair(b.emit(op, [low, count]), b.emit("or", [b.emit(op, [high, count]), crossing("shru", low)]))
    : new Pair(b.emit("or", [b.emit("shru", [low, count]), crossing("shl", high)]), b.emit(op, [high, count]));
}
