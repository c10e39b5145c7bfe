// Operators and conversions on values of every scalar type. What the machine cannot do is a call to the library, under
// the name that GCC gives it: "si" and "di" are integers of one word and of two, "sf" and "df" are float and double.

import { isComparison, isDivision, type Operator } from "../syntax/operators.ts";
import { newGlobal } from "../syntax/tree.ts";
import {
  functionOf,
  INT,
  isBool,
  isPair,
  isScalar,
  isSigned,
  isWord,
  sizeOf,
  type Type,
  WORD,
} from "../syntax/types.ts";
import type { Builder } from "./builder.ts";
import type { Value } from "./ir.ts";
import { type Datum, lowWord, operateOnPairs, Pair, widen, wordsOf } from "./pairs.ts";

export function zero(b: Builder, type: Type): Datum {
  return isPair(type) ? new Pair(b.constant(0), b.constant(0)) : b.constant(0);
}

/** Calls with the words in the argument registers. */
export function emitCall(b: Builder, callee: Value, registers: readonly Value[], returns: Type): Datum {
  const call = b.emit("call", [callee, ...registers]);
  return isPair(returns) ? new Pair(call, b.emit("second result", [call])) : call;
}

function callHelper(b: Builder, name: string, operands: readonly Datum[], returns: Type): Datum {
  const helper = newGlobal(`__${name}`, functionOf(returns), b.graph.global.at, true, "declared");
  return emitCall(b, b.graph.address(helper, 0), operands.flatMap(wordsOf), returns);
}

function modeOf(type: Type): string {
  return (isPair(type) ? "d" : "s") + (type.kind === "floating" ? "f" : "i");
}

const DIVISIONS = { div: "divdi3", divu: "udivdi3", rem: "moddi3", remu: "umoddi3" };

/** `left op right`, in the type of `left`. */
export function operate(b: Builder, op: Operator, type: Type, left: Datum, right: Datum): Datum {
  // Bitwise operators reach a floating value only to change its sign.
  if (type.kind === "floating" && op !== "xor" && op !== "and" && op !== "or") {
    if (!isComparison(op)) return callHelper(b, `${op}${modeOf(type)}3`, [left, right], type);
    // The helper's answer compares with zero as the operands do with each other.
    return b.immediate(op, lowWord(callHelper(b, `${op}${modeOf(type)}2`, [left, right], INT)), 0);
  }
  if (!(left instanceof Pair)) return b.emit(op, [left, lowWord(right)]);
  if (!isDivision(op)) return operateOnPairs(b, op, left, right);
  const { low, high } = right as Pair;
  const isPowerOfTwo = low.op === "constant" && high === b.constant(0) && low.number > 0 &&
    !(low.number & low.number - 1);
  if (isPowerOfTwo && op === "divu") return operateOnPairs(b, "shru", left, b.constant(31 - Math.clz32(low.number)));
  if (isPowerOfTwo && op === "remu") return widen(b, b.immediate("and", left.low, low.number - 1), false);
  return callHelper(b, DIVISIONS[op], [left, right], type);
}

/** A word that is zero just when the value is. */
export function truthOf(b: Builder, datum: Datum, type: Type): Value {
  const words = wordsOf(datum);
  // Shifting the sign out makes -0.0 zero too.
  if (type.kind === "floating") words.push(b.immediate("shl", words.pop()!, 1));
  return words.length === 1 ? words[0] : b.emit("or", words);
}

export function convert(b: Builder, datum: Datum, from: Type, to: Type): Datum {
  if (!isScalar(from) || !isScalar(to)) return datum;
  if (isBool(to)) return isBool(from) ? datum : b.immediate("ne", truthOf(b, datum, from), 0);
  if (from.kind === "floating" || to.kind === "floating") return convertFloating(b, datum, from, to);
  // As with GCC, a pointer is extended by its sign.
  if (isPair(to)) return datum instanceof Pair ? datum : widen(b, datum, isSigned(from) || from.kind === "pointer");
  const keepsValue = isSigned(from) === isSigned(to)
    ? sizeOf(from) <= sizeOf(to)
    : isSigned(to) && sizeOf(from) < sizeOf(to);
  return isBool(from) || keepsValue ? datum : narrow(b, lowWord(datum), to);
}

function convertFloating(b: Builder, datum: Datum, from: Type, to: Type): Datum {
  const modes = modeOf(from) + modeOf(to);
  if (from.kind !== "floating") return callHelper(b, `float${isSigned(from) ? "" : "un"}${modes}`, [datum], to);
  if (to.kind !== "floating") {
    const integer = callHelper(b, `fix${isSigned(to) ? "" : "uns"}${modes}`, [datum], to);
    return isWord(to) ? narrow(b, lowWord(integer), to) : integer;
  }
  return from.size === to.size ? datum : callHelper(b, `${isPair(to) ? "extend" : "trunc"}${modes}2`, [datum], to);
}

/** Keeps as many bytes of a word as the type has. */
function narrow(b: Builder, value: Value, type: Type): Value {
  if (type.kind !== "integer" || type.size === WORD) return value;
  if (!type.signed) return b.immediate("and", value, (1 << 8 * type.size) - 1);
  const extended = b.emit("extend", [value]);
  extended.size = type.size;
  return extended;
}
