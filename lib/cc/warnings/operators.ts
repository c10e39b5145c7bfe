// Operators that do not do what they seem to: `=` for `==`, surprising precedence, and tests with a foregone result.

import { promote } from "../semantics/conversions.ts";
import { COMPARISONS, isComparison } from "../syntax/operators.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { describe, isSigned, isWord, WORD } from "../syntax/types.ts";
import { arrayBehind, integerIn, isStringLiteral, nameOr, partNamed, withoutCasts } from "./shapes.ts";
import { isFromMacro } from "./spelling.ts";
import type { Subject } from "./walk.ts";

type Binary = ExpressionOf<"binary" | "logical">;

const RELATIONS = ["==", "!=", "<", "<=", ">", ">="];

/** For each operator, those that bind more tightly than people expect. */
const SURPRISES: ReadonlyMap<string, readonly string[]> = new Map([
  ["||", ["&&"]],
  ["|", ["&", "^", "+", "-", ...RELATIONS]],
  ["^", ["&", "+", "-", ...RELATIONS]],
  ["&", ["+", "-", ...RELATIONS]],
  ["<<", ["+", "-"]],
  [">>", ["+", "-"]],
  ...RELATIONS.map((symbol): [string, string[]] => [symbol, RELATIONS]),
]);

export function checkOperators(subject: Subject): void {
  for (const statement of subject.statements) {
    if (statement.kind === "if") statement.arms.forEach(({ test }) => condition(subject, test));
    if (statement.kind === "loop") condition(subject, statement.test);
  }
  for (const node of subject.expressions) {
    if (node.kind === "conditional") neverNull(subject, node.test);
    if ((node.kind !== "binary" && node.kind !== "logical") || isFromMacro(node.at)) continue;
    precedence(subject, node);
    if (node.kind === "logical") alternatives(subject, node);
    else if (node.at.text === "!") neverNull(subject, node.left);
    else if (RELATIONS.includes(node.at.text)) {
      addresses(subject, node);
      integers(subject, node);
    }
  }
}

function condition(subject: Subject, test: Expression): void {
  const { spelling, warn } = subject;
  neverNull(subject, test);
  const bracket = test.kind === "assign" && test.at.text === "=" && spelling.bracketAround(test.at);
  if (bracket && ["if", "while", "for"].includes(spelling.beside(bracket, -1)!)) {
    const reason = "'=' assigns, and does not compare; write '==', or put more parentheses around the assignment";
    warn(reason, test.at, "parentheses");
  }
}

function precedence({ spelling, warn }: Subject, node: Binary): void {
  const outer = node.at.text;
  const isBare = ({ at }: Expression) => spelling.bracketAround(at) === spelling.bracketAround(node.at);
  const [left, right] = [withoutCasts(node.left), withoutCasts(node.right)];
  const inner = [left, right].find((side) =>
    (side.kind === "binary" || side.kind === "logical") && isBare(side) && !isPrefix(side) &&
    SURPRISES.get(outer)?.includes(side.at.text)
  )?.at.text;
  if (inner) {
    const reason = RELATIONS.includes(outer)
      ? `'${outer}' compares the 0 or 1 that '${inner}' gives; to test both, join two comparisons with &&`
      : `'${inner}' is done before '${outer}'; add parentheses to show what is meant`;
    warn(reason, node.at, "parentheses");
  } else if (left.kind === "binary" && left.at.text === "!" && isBare(left) && !isTruth(right) && !isTruth(left.left)) {
    const reason = `'!' applies only to the left of '${outer}'; add parentheses to show what is meant`;
    if (outer === "&") warn(reason, left.at, "parentheses");
    else if (RELATIONS.includes(outer) && integerIn(right) !== 0) warn(reason, left.at, "logical-not-parentheses");
  }
}

/** The tree has `-x` as a binary operation, with a constant that stands at the operator. */
function isPrefix({ left, right, at }: Binary): boolean {
  return left.at === at || right.at === at;
}

function isTruth(value: Expression): boolean {
  return value.kind === "logical" || (value.kind === "binary" && isComparison(value.op)) ||
    (value.type.kind === "integer" && value.type.name === "_Bool");
}

/** `c == 'y' || 'Y'` */
function alternatives(subject: Subject, { left, right, op }: ExpressionOf<"logical">): void {
  neverNull(subject, left);
  neverNull(subject, right);
  const last = left.kind === "logical" ? left.right : left;
  const isLiteral = (right.at.kind === "number" || right.at.kind === "character") && !isFromMacro(right.at);
  if (isLiteral && (integerIn(right) ?? 0) > 1 && RELATIONS.includes(last.at.text)) {
    const reason = `${right.at.text} alone is always true; each side of '${op}' needs a comparison of its own`;
    subject.warn(reason, right.at, "tautological-compare");
  }
}

function neverNull({ spelling, warn }: Subject, value: Expression): void {
  if (value.kind !== "address" || value.operand.kind !== "variable" || isStringLiteral(value)) return;
  if (value.operand.variable.kind === "global" && value.operand.variable.weak) return;
  const bracket = spelling.bracketAround(value.at);
  if (isFromMacro(value.at) || (bracket && isFromMacro(bracket))) return;
  const { type, at: { text } } = value.operand;
  const advice = type.kind === "function"
    ? `; to call it, write ${text}()`
    : arrayBehind(value)
    ? `; to test its first element, write ${text}[0]`
    : "";
  warn(`the address of '${text}' is never null, so this test is foregone${advice}`, value.at, "address");
}

function addresses(subject: Subject, { left, right, at }: ExpressionOf<"binary">): void {
  if (integerIn(left) === 0 || integerIn(right) === 0) {
    if (at.text === "==" || at.text === "!=") neverNull(subject, integerIn(left) === 0 ? right : left);
  } else if ([left, right].some((side) => side.kind === "address" && isStringLiteral(side))) {
    const advice = left.type.kind === right.type.kind
      ? `write strcmp(a, b) ${at.text} 0`
      : "a single character goes in single quotes";
    subject.warn(`'${at.text}' compares where a string is, not what it says; ${advice}`, at, "address");
  } else if (arrayBehind(left) && arrayBehind(right)) {
    subject.warn(`'${at.text}' compares where the arrays are, not what they hold; use strcmp or memcmp`, at, "address");
  }
}

function integers({ warn }: Subject, { left, right, op, at }: ExpressionOf<"binary">): void {
  if (left.type.kind === "floating" || !isComparison(op)) return;
  if (isSameObject(left, right)) {
    warn(`this compares ${nameOr("a value", left)} with itself; is one side misspelt?`, at, "tautological-compare");
  }
  if (left.type.kind !== "integer" || right.type.kind !== "integer") return;
  const [value, bound, relation] = left.kind === "constant"
    ? [right, left, COMPARISONS[op].swapped]
    : [left, right, op];
  const limit = integerIn(bound);
  const { type } = value;
  const mask = value.kind === "binary" && value.op === "and" && isWord(type) ? integerIn(value.right) : undefined;
  if (mask !== undefined && limit && limit & ~mask && (op === "eq" || op === "ne") && !isFromMacro(bound.at)) {
    const reason = `'& ${mask}' can never give ${limit}; to test for those bits, compare with 0`;
    return warn(reason, at, "tautological-compare");
  }
  if (limit !== undefined && type.kind === "integer" && !isFromMacro(value.at)) {
    const least = type.signed ? -(2 ** (8 * type.size - 1)) : 0;
    if (limit === 0 && !type.signed && /^(lt|ge)/.test(relation)) {
      const result = relation.startsWith("ge");
      return warn(
        `${describe(type)} is never negative, so this is always ${result}; use a signed type`,
        at,
        "type-limits",
      );
    }
    if (type.size < WORD && isSigned(promote(bound).type) && (limit < least || limit >= least + 256 ** type.size)) {
      return warn(`${describe(type)} cannot hold ${limit}, so this test is foregone; use 'int'`, at, "type-limits");
    }
  }
  // A negative number is as unequal to a small constant either way.
  if ((op === "eq" || op === "ne") && limit !== undefined && limit >= 0 && limit < 2 ** 31) return;
  const isUnsigned = [left, right].some((side) => !isSigned(promote(side).type));
  const signed = isUnsigned && [left, right].find(mayBeNegative);
  if (signed) {
    const reason = `this compares signed with unsigned, so ${nameOr("the signed side", signed)} counts as huge if it ` +
      "is negative; give both sides one type";
    warn(reason, at, "sign-compare");
  }
}

function isSameObject(left: Expression, right: Expression): boolean {
  if (left.kind !== right.kind || left.type.isVolatile || isFromMacro(left.at) || isFromMacro(right.at)) return false;
  const [a, b] = [partNamed(left), partNamed(right)];
  return a?.offset !== undefined && a.whole.variable === b?.whole.variable && a.offset === b.offset &&
    left.at.text === right.at.text && left.kind !== "dereference";
}

function mayBeNegative(value: Expression): boolean {
  if (!isSigned(value.type) || isTruth(value)) return false;
  if (value.kind === "constant") return integerIn(value)! < 0;
  if (value.kind === "conditional") return mayBeNegative(value.yes) || mayBeNegative(value.no);
  if (value.kind === "cast" && promote(value.operand) !== value.operand) return mayBeNegative(value.operand);
  if (value.kind !== "binary" || value.op === "sub") return true;
  return value.op === "and"
    ? [value.left, value.right].every(mayBeNegative)
    : [value.left, value.right].some(mayBeNegative);
}
