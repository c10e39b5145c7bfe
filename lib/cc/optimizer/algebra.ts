// Rules that find a cheaper way to the same value. A constant or an address always ends up as the right operand.

import { type Graph, isFixed, type Value } from "../ir/ir.ts";
import { COMPARISONS, evaluate, isComparison, type Operator } from "../syntax/operators.ts";

/** Where a rule gets new values from. They are simplified in turn. */
export interface Maker {
  readonly graph: Graph;
  make(op: Operator, left: Value, right: Value): Value;
  /** Whether it is a sum whose right operand is fixed, and that a rule may take apart. */
  isOffset(value: Value): boolean;
}

const COMMUTATIVE: ReadonlySet<Operator> = new Set(["add", "mul", "and", "or", "xor"]);

/** A simpler value for `left op right`, if there is one. */
export function simplify(m: Maker, op: Operator, left: Value, right: Value): Value | undefined {
  const { graph } = m;
  if (left.op === "constant" && right.op === "constant") {
    const number = evaluate(op, left.number, right.number);
    return number === undefined ? undefined : graph.constant(number);
  }
  if (left.op === "constant" || (left.op === "address" && !isFixed(right))) {
    if (COMMUTATIVE.has(op)) return m.make(op, right, left);
    if (isComparison(op)) return m.make(COMPARISONS[op].swapped, right, left);
  }
  if (op === "add" && isFixed(right)) return addFixed(m, left, right);
  if (op === "shru") return shiftInZeros(m, left, right);
  if (right.op === "constant") return withConstant(m, op, left, right.number);
  if (left.op === "address" && left.anchor === right.anchor && right.op === "address") {
    if (op === "sub" || op === "eq" || op === "ne") return graph.constant(evaluate(op, left.number, right.number)!);
  }
  if (left === right) {
    if (op === "and" || op === "or") return left;
    if (op === "sub" || op === "xor" || isComparison(op)) return graph.constant(evaluate(op, 0, 0)!);
  }
  return undefined;
}

function immediate(m: Maker, op: Operator, left: Value, number: number): Value {
  return m.make(op, left, m.graph.constant(number));
}

/** The constant on the right of `value`, if it is an `op` that has one. */
function constantIn(value: Value, op: Operator): number | undefined {
  return value.op === op && value.args[1].op === "constant" ? value.args[1].number : undefined;
}

function addFixed(m: Maker, left: Value, right: Value): Value | undefined {
  if (!right.anchor && right.number === 0) return left;
  const fixed = m.isOffset(left) ? left.args[1] : left;
  if (!isFixed(fixed) || (fixed.anchor && right.anchor)) return undefined;
  const sum = m.graph.address(fixed.anchor ?? right.anchor, fixed.number + right.number);
  return fixed === left ? sum : m.make("add", left.args[0], sum);
}

/** The original Nachos copies the sign bit in `srl` and `srlv`. A signed shift and a mask are right on every machine. */
function shiftInZeros(m: Maker, left: Value, count: Value): Value {
  if (left.bits >= 0) return m.make("shr", left, count);
  if (count.op === "constant" && (count.number & 31) === 31) return immediate(m, "lt", left, 0);
  const mask = immediate(m, "add", m.make("shl", m.graph.constant(2), immediate(m, "xor", count, -1)), -1);
  return m.make("and", m.make("shr", left, count), mask);
}

/** Its exponent, if the word has just one bit set. */
function exponentOf(word: number): number | undefined {
  return word !== 0 && (word & word - 1) === 0 ? 31 - Math.clz32(word) : undefined;
}

function withConstant(m: Maker, op: Operator, left: Value, number: number): Value | undefined {
  const exponent = exponentOf(number);
  const inner = constantIn(left, op);
  switch (op) {
    case "sub":
      return immediate(m, "add", left, -number);
    case "mul":
      return multiply(m, left, number);
    case "div":
    case "divu":
      if (op === "div" && number === -1) return m.make("sub", m.graph.constant(0), left);
      if (number === 1) return left;
      return exponent && (op === "divu" || left.bits >= 0) ? immediate(m, "shru", left, exponent) : undefined;
    case "rem":
    case "remu":
      if (number === 1 || (op === "rem" && number === -1)) return m.graph.constant(0);
      return exponent && (op === "remu" || left.bits >= 0) ? immediate(m, "and", left, number - 1) : undefined;
    case "and":
      if ((left.bits & number) === 0) return m.graph.constant(0);
      if ((left.bits & ~number) === 0) return left;
      if (inner !== undefined) return immediate(m, op, left.args[0], inner & number);
      return left.op === "extend" && number >>> 8 * left.size === 0
        ? immediate(m, op, left.args[0], number)
        : undefined;
    case "or":
    case "xor":
      return number === 0 ? left : undefined;
    case "shl":
    case "shr":
      if (number !== (number & 31)) return immediate(m, op, left, number & 31);
      if (number === 0) return left;
      return inner !== undefined && inner + number < 32 ? immediate(m, op, left.args[0], inner + number) : undefined;
    default:
      return number === 0 ? compareWithZero(m, op, left) : undefined;
  }
}

/** Two shifts and a sum are no longer than loading the constant, multiplying, and fetching the product. */
function multiply(m: Maker, left: Value, number: number): Value | undefined {
  if (number === 0) return m.graph.constant(0);
  const shifted = (power: number) => immediate(m, "shl", left, exponentOf(power)!);
  const lowest = number & -number;
  if (number === lowest) return shifted(number);
  if (number === -lowest) return m.make("sub", m.graph.constant(0), shifted(lowest));
  if (exponentOf(number - lowest)) return m.make("add", shifted(number - lowest), shifted(lowest));
  if (exponentOf(number + lowest)) return m.make("sub", shifted(number + lowest), shifted(lowest));
  return undefined;
}

function compareWithZero(m: Maker, op: Operator, left: Value): Value | undefined {
  if (op === "ltu" || op === "geu") return m.graph.constant(Number(op === "geu"));
  if (op === "gtu" || op === "leu") return immediate(m, op === "gtu" ? "ne" : "eq", left, 0);
  if (op !== "eq" && op !== "ne") return undefined;
  if (op === "ne" && left.bits === 1) return left;
  if (isComparison(left.op)) return m.make(COMPARISONS[left.op].negated, left.args[0], left.args[1]);
  // A remainder by a power of two is zero just when the low bits are.
  const divisor = constantIn(left, "rem") ?? 0;
  if (exponentOf(divisor)) return immediate(m, op, immediate(m, "and", left.args[0], divisor - 1), 0);
  return undefined;
}

/** The value of a "mulh" or a "mulhu", if it is known. */
export function highProduct(graph: Graph, { op, args: [left, right] }: Value): Value | undefined {
  if (Math.clz32(left.bits) + Math.clz32(right.bits) >= 32 && (op === "mulhu" || (left.bits | right.bits) >= 0)) {
    return graph.constant(0);
  }
  if (left.op !== "constant" || right.op !== "constant") return undefined;
  const widen = ({ number }: Value) => BigInt(op === "mulh" ? number : number >>> 0);
  return graph.constant(Number(widen(left) * widen(right) >> 32n));
}

/** Which bits of an operator's result may be 1. */
export function possibleBits(op: Operator, left: Value, right: Value): number {
  const upTo = (bits: number) => bits === 0 ? 0 : -1 >>> Math.clz32(bits) | 0;
  const isConstant = right.op === "constant";
  switch (op) {
    case "and":
      return left.bits & right.bits;
    case "or":
    case "xor":
      return left.bits | right.bits;
    case "shl":
      return isConstant ? left.bits << right.number : -1;
    case "shr":
      return isConstant ? left.bits >> right.number : upTo(left.bits);
    case "divu":
      return isConstant && right.number >>> 0 > 1 ? upTo(left.bits) >>> 31 - Math.clz32(right.number) : upTo(left.bits);
    case "remu":
      return upTo(right.bits);
    default:
      return isComparison(op) ? 1 : -1;
  }
}
