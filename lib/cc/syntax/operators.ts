// The operations on 32-bit words that C's operators come down to. The tree and the IR share them, and this one
// definition of their values. A word is held as a signed number; a name that ends in "u" reads it as unsigned.

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "ltu" | "leu" | "gtu" | "geu";
export type Division = "div" | "divu" | "rem" | "remu";
export type Operator = "add" | "sub" | "mul" | "and" | "or" | "xor" | "shl" | "shr" | "shru" | Division | Comparison;

/** For each comparison, its opposite, and the one that gives the same answer with the operands swapped. */
export const COMPARISONS: Readonly<Record<Comparison, { negated: Comparison; swapped: Comparison }>> = {
  eq: { negated: "ne", swapped: "eq" },
  ne: { negated: "eq", swapped: "ne" },
  lt: { negated: "ge", swapped: "gt" },
  le: { negated: "gt", swapped: "ge" },
  gt: { negated: "le", swapped: "lt" },
  ge: { negated: "lt", swapped: "le" },
  ltu: { negated: "geu", swapped: "gtu" },
  leu: { negated: "gtu", swapped: "geu" },
  gtu: { negated: "leu", swapped: "ltu" },
  geu: { negated: "ltu", swapped: "leu" },
};

export function isComparison(op: string): op is Comparison {
  return op in COMPARISONS;
}

export function isDivision(op: string): op is Division {
  return op === "div" || op === "divu" || op === "rem" || op === "remu";
}

const EVALUATORS: Readonly<Record<Operator, (a: number, b: number) => number | boolean>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: Math.imul,
  div: (a, b) => a / b,
  divu: (a, b) => (a >>> 0) / (b >>> 0),
  rem: (a, b) => a % b,
  remu: (a, b) => (a >>> 0) % (b >>> 0),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  shr: (a, b) => a >> b,
  shru: (a, b) => a >>> b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  ltu: (a, b) => a >>> 0 < b >>> 0,
  leu: (a, b) => a >>> 0 <= b >>> 0,
  gtu: (a, b) => a >>> 0 > b >>> 0,
  geu: (a, b) => a >>> 0 >= b >>> 0,
};

/** Undefined for a division by zero, which has to happen at run time. */
export function evaluate(op: Operator, a: number, b: number): number | undefined {
  return b === 0 && isDivision(op) ? undefined : Number(EVALUATORS[op](a, b)) | 0;
}

/** The low `width` bits of a word, extended to a word again. */
export function truncate(word: number, width: number, signed: boolean): number {
  const spare = 32 - width;
  return signed ? word << spare >> spare : word << spare >>> spare | 0;
}
