// What is known about an integer's value. Overflow is left out of account.

import { evaluate, isComparison, type Operator } from "../syntax/operators.ts";
import type { Expression } from "../syntax/tree.ts";
import { isBool, isSigned } from "../syntax/types.ts";
import { integerIn } from "./shapes.ts";

/** The integers from `low` to `high`, but for some. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly except: readonly ReadonlySet<number>[];
  /** Set for a counter that passes through the values one by one, further than a path is followed. */
  readonly isCounting?: boolean;
}

export const ANY: Range = { low: -Infinity, high: Infinity, except: [] };

/** A counter is followed exactly only this far, so that a loop has few states. */
const MOST_COUNTED = 16;
const MOST_HOLES = 64;

export function exactly(value: number): Range {
  return { low: value, high: value, except: [] };
}

export function isExact({ low, high }: Range): boolean {
  return low === high;
}

/** After a constant is added. The first step past the limit stays close, so that a long loop has one more turn. */
export function stepped(old: Range, by: number): Range {
  const next = old.low + by;
  if (isExact(old) && !old.isCounting) {
    return Math.abs(next) <= MOST_COUNTED ? exactly(next) : { ...exactly(next), isCounting: true };
  }
  const bound = by > 0 ? { low: Math.min(next, MOST_COUNTED) } : { high: Math.max(old.high + by, -MOST_COUNTED) };
  return { ...ANY, ...bound, isCounting: old.isCounting };
}

/** The range of `a op b`, if theirs tell anything about it. */
export function combine(op: Operator, a: Range, b: Range): Range | undefined {
  const isCounting = a.isCounting || b.isCounting;
  if (op === "add") return { low: a.low + b.low, high: a.high + b.high, except: [], isCounting };
  if (op === "sub") return { low: a.low - b.high, high: a.high - b.low, except: [], isCounting };
  const value = isExact(a) && isExact(b) && !isCounting ? evaluate(op, a.low, b.low) : undefined;
  return value !== undefined ? exactly(value) : isCounting ? { ...ANY, isCounting } : undefined;
}

/** What follows from the expression alone. */
export function naturalRange(node: Expression): Range {
  const upTo = (high: number): Range => ({ low: 0, high, except: [] });
  if (isBool(node.type) || node.kind === "logical") return upTo(1);
  if (node.kind === "address") return { ...ANY, low: 1 };
  if (node.kind === "member" && node.member.bits && !isSigned(node.type)) return upTo(2 ** node.member.bits.width - 1);
  if (node.kind !== "binary") return node.type.kind === "integer" && !node.type.signed ? upTo(Infinity) : ANY;
  const operand = integerIn(node.right) ?? 0;
  if (isComparison(node.op)) return upTo(1);
  if (operand > 0 && node.op === "and") return upTo(operand);
  return operand > 0 && node.op.startsWith("rem") ? upTo(operand - 1) : ANY;
}

/** The values that stand in that relation to the bound. */
export function related(op: string, bound: number): Range {
  if (op === "eq") return exactly(bound);
  if (op === "ne") return { ...ANY, except: [new Set([bound])] };
  const gap = Number(op[1] === "t");
  return op[0] === "l" ? { ...ANY, high: bound - gap } : { ...ANY, low: bound + gap };
}

/** Undefined if no value is left, or if the range has too many holes to be worth following. */
export function intersect(a: Range, b: Range): Range | undefined {
  let [low, high] = [Math.max(a.low, b.low), Math.min(a.high, b.high)];
  const isNew = (set: ReadonlySet<number>) => [...set].some((n) => !a.except.some((known) => known.has(n)));
  const except = [...a.except, ...b.except.filter(isNew)];
  const isOut = (value: number) => Number.isSafeInteger(value) && except.some((set) => set.has(value));
  while (isOut(low)) low++;
  while (isOut(high)) high--;
  return low > high || except.length > MOST_HOLES
    ? undefined
    : { low, high, except: low === high ? [] : except, isCounting: a.isCounting };
}
