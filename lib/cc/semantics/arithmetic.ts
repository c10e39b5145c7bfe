// The meaning of the operators that compute a value from values: their types, their checks and their constant results.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constantOf } from "../syntax/constants.ts";
import { evaluate, isComparison, isDivision, type Operator } from "../syntax/operators.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  compatibleUnqualified,
  describe,
  INT,
  isScalar,
  isSigned,
  pointerTo,
  type PointerType,
  qualified,
  sizeOf,
  type Type,
  unqualified,
  VOID,
} from "../syntax/types.ts";
import {
  cast,
  commonType,
  constant,
  decay,
  integerOf,
  isNullPointer,
  promote,
  requireComplete,
  scalarOf,
  targetsAgree,
  valueOf,
} from "./conversions.ts";

const OPERATORS: Readonly<Record<string, readonly [signed: Operator, unsigned: Operator]>> = {
  "+": ["add", "add"],
  "-": ["sub", "sub"],
  "*": ["mul", "mul"],
  "/": ["div", "divu"],
  "%": ["rem", "remu"],
  "&": ["and", "and"],
  "|": ["or", "or"],
  "^": ["xor", "xor"],
  "<<": ["shl", "shl"],
  ">>": ["shr", "shru"],
  "==": ["eq", "eq"],
  "!=": ["ne", "ne"],
  "<": ["lt", "ltu"],
  "<=": ["le", "leu"],
  ">": ["gt", "gtu"],
  ">=": ["ge", "geu"],
};

function operation(op: Operator, left: Expression, right: Expression, type: Type, at: Token): Expression {
  const value = left.kind === "constant" && right.kind === "constant"
    ? evaluate(op, left.value, right.value)
    : undefined;
  return value === undefined ? { kind: "binary", type, at, op, left, right } : constant(value, type, at);
}

/** `left symbol right`, for any binary operator but assignment and the comma. */
export function binary(symbol: string, first: Expression, second: Expression, at: Token, warn: Warn): Expression {
  if (symbol === "&&" || symbol === "||") return logical(symbol, scalarOf(first), scalarOf(second), at);
  const left = valueOf(first);
  const right = valueOf(second);
  const a = left.type;
  const b = right.type;
  if (a.kind === "integer" && b.kind === "integer") {
    const { op, type } = integerOperator(symbol, left, right, at, warn);
    return operation(op, left, right, isComparison(op) ? INT : type, at);
  }
  const op = OPERATORS[symbol][1];
  if (isComparison(op) && isScalar(a) && isScalar(b)) {
    if (a.kind === "pointer" && b.kind === "pointer") {
      if (!targetsAgree(a.target, b.target)) warn(`comparison of ${describe(a)} with ${describe(b)} lacks a cast`, at);
    } else if (!isNullPointer(a.kind === "integer" ? left : right)) {
      warn("comparison between a pointer and an integer", at);
    }
    return operation(op, left, right, INT, at);
  }
  if (op === "add" && a.kind === "integer" && b.kind === "pointer") return advance(op, right, b, left, at);
  if ((op === "add" || op === "sub") && a.kind === "pointer" && b.kind === "integer") {
    return advance(op, left, a, right, at);
  }
  if (op === "sub" && a.kind === "pointer" && b.kind === "pointer" && compatibleUnqualified(a.target, b.target)) {
    return distance(left, right, stride(a, at), at);
  }
  throw invalidOperands(left, right, at);
}

export function invalidOperands(left: Expression, right: Expression, at: Token): CompileError {
  return new CompileError(`'${at.text}' cannot combine ${describe(left.type)} with ${describe(right.type)}`, at);
}

/** The operation that `symbol` means for two integers, and the type in which it is done. */
export function integerOperator(
  symbol: string,
  left: Expression,
  right: Expression,
  at: Token,
  warn: Warn,
): { op: Operator; type: Type } {
  const isShift = symbol === "<<" || symbol === ">>";
  const type = isShift ? unqualified(promote(left).type) : commonType(left, right);
  const op = OPERATORS[symbol][isSigned(type) ? 0 : 1];
  if (right.kind === "constant") {
    if (isDivision(op) && right.value === 0) warn("division by zero", at);
    if (isShift && right.value >>> 0 > 31) warn(`the shift count ${right.value} is not from 0 to 31`, at);
  }
  return { op, type };
}

function stride({ target }: PointerType, at: Token): number {
  if (target.kind !== "void" && target.kind !== "function") requireComplete(target, "what this points to", at);
  return sizeOf(target);
}

/** A count of elements as a count of bytes. */
export function scaled(count: Expression, pointer: PointerType, at: Token): Expression {
  const size = stride(pointer, at);
  return size === 1 ? count : operation("mul", count, constant(size, INT, at), INT, at);
}

function advance(op: "add" | "sub", pointer: Expression, type: PointerType, count: Expression, at: Token): Expression {
  const step = (from: Expression, how: Operator, by: Expression) =>
    operation(how, from, scaled(by, type, at), unqualified(type), at);
  // As (a + i) + 1, a[i + 1] shares its address with a[i], and the constant costs nothing.
  if (op === "add" && count.kind === "binary" && count.right.kind === "constant") {
    if (count.op === "add" || count.op === "sub") return step(step(pointer, op, count.left), count.op, count.right);
  }
  return step(pointer, op, count);
}

function distance(left: Expression, right: Expression, size: number, at: Token): Expression {
  const to = constantOf(left);
  const from = constantOf(right);
  const bytes = to && from && to.base === from.base
    ? constant(to.offset - from.offset, INT, at)
    : operation("sub", left, right, INT, at);
  // The division is exact, so a shift does for negative distances too.
  if (size & size - 1) return operation("div", bytes, constant(size, INT, at), INT, at);
  return operation("shr", bytes, constant(31 - Math.clz32(size), INT, at), INT, at);
}

function logical(op: "&&" | "||", left: Expression, right: Expression, at: Token): Expression {
  if (left.kind !== "constant") return { kind: "logical", type: INT, at, op, left, right };
  if ((left.value !== 0) === (op === "||")) return constant(Number(op === "||"), INT, at);
  return operation("ne", right, constant(0, INT, at), INT, at);
}

/** `+`, `-`, `~` or `!`. */
export function unary(at: Token, operand: Expression): Expression {
  if (at.text === "!") return operation("eq", scalarOf(operand), constant(0, INT, at), INT, at);
  const value = integerOf(operand);
  const type = unqualified(value.type);
  if (at.text === "+") return cast(value, type, at);
  if (at.text === "-") return operation("sub", constant(0, type, at), value, type, at);
  return operation("xor", value, constant(-1, type, at), type, at);
}

/** `(type) operand` */
export function explicitCast(operand: Expression, type: Type, at: Token): Expression {
  if (type.kind === "void") return cast(decay(operand), VOID, at);
  const value = valueOf(operand);
  if ((isScalar(type) && isScalar(value.type)) || compatibleUnqualified(type, value.type)) {
    return cast(value, unqualified(type), at);
  }
  throw new CompileError(`cannot cast ${describe(value.type)} to ${describe(type)}`, at);
}

/** `condition ? first : second` */
export function conditional(
  condition: Expression,
  first: Expression,
  second: Expression,
  at: Token,
  warn: Warn,
): Expression {
  const test = scalarOf(condition);
  const yes = decay(first);
  const no = decay(second);
  const type = unqualified(typeOfEither(yes, no, at, warn));
  if (test.kind === "constant") return cast(test.value ? yes : no, type, at);
  return { kind: "conditional", type, at, test, yes, no };
}

function typeOfEither(yes: Expression, no: Expression, at: Token, warn: Warn): Type {
  const a = yes.type;
  const b = no.type;
  if (a.kind === "void" || b.kind === "void") return VOID;
  if (a.kind === "integer" && b.kind === "integer") return commonType(yes, no);
  if (!isScalar(a) || !isScalar(b)) {
    if (compatibleUnqualified(a, b)) return valueOf(yes).type;
    throw invalidOperands(yes, no, at);
  }
  if (a.kind === "pointer" && isNullPointer(no)) return a;
  if (b.kind === "pointer" && isNullPointer(yes)) return b;
  if (a.kind === "pointer" && b.kind === "pointer" && targetsAgree(a.target, b.target)) {
    return pointerTo(b.target.kind === "void" ? qualified(b.target, a.target) : qualified(a.target, b.target));
  }
  warn(`the two sides of ':' have the different types ${describe(a)} and ${describe(b)}`, at);
  return a.kind === b.kind ? pointerTo(VOID) : a.kind === "pointer" ? a : b;
}
