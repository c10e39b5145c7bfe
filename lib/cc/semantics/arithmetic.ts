// The meaning of the operators that compute a value from values: their types, their checks and their constant results.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constantOf } from "../syntax/constants.ts";
import { constant, fold, fromBits, integerValue, isZero, type Literal, numberOf, signBit } from "../syntax/numbers.ts";
import { isComparison, isDivision, type Operator } from "../syntax/operators.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  compatibleUnqualified,
  describe,
  INT,
  isArithmetic,
  isScalar,
  isSigned,
  isWord,
  pointerTo,
  type PointerType,
  qualified,
  sizeOf,
  type Type,
  unqualified,
  VOID,
} from "../syntax/types.ts";
import {
  bytesOf,
  cast,
  commonType,
  decay,
  integerOf,
  isConvertible,
  isNullPointer,
  operandIn,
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

export function operation(op: Operator, left: Expression, right: Expression, type: Type, at: Token): Expression {
  const folded = left.kind === "constant" && right.kind === "constant" && fold(op, left, right, type, at);
  return folded || { kind: "binary", type, at, op, left, right };
}

/** `left symbol right`, for any binary operator but assignment and the comma. */
export function binary(symbol: string, first: Expression, second: Expression, at: Token, warn: Warn): Expression {
  if (symbol === "&&" || symbol === "||") return logical(symbol, scalarOf(first), scalarOf(second), at);
  const left = valueOf(first);
  const right = valueOf(second);
  const a = left.type;
  const b = right.type;
  if (isArithmetic(a) && isArithmetic(b)) {
    const { op, type, operand } = arithmeticOperator(symbol, left, right, at, warn);
    const result = operation(op, operandIn(left, type), operand, isComparison(op) ? INT : type, at);
    if (result.kind === "constant" && overflows(op, left, operand, result)) {
      warn(`this overflows ${describe(type)}, and gives ${integerValue(result)}; use a wider type`, at, "overflow");
    }
    return result;
  }
  const op = OPERATORS[symbol][1];
  if (isComparison(op) && isScalar(a) && isConvertible(a, b)) {
    if (a.kind === "pointer" && b.kind === "pointer") {
      if (!targetsAgree(a.target, b.target)) {
        warn(`comparison of ${describe(a)} with ${describe(b)} lacks a cast`, at, "compare-distinct-pointer-types");
      }
    } else if (!isNullPointer(a.kind === "integer" ? left : right)) {
      warn("comparison between a pointer and an integer", at);
    }
    return operation(op, operandIn(left, INT), operandIn(right, INT), INT, at);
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

function overflows(op: Operator, left: Expression, right: Expression, result: Literal): boolean {
  if (left.kind !== "constant" || right.kind !== "constant" || !isSigned(result.type)) return false;
  const [a, b] = [integerValue(left), integerValue(right)];
  const exact = op === "add" ? a + b : op === "sub" ? a - b : op === "mul" ? a * b : undefined;
  return exact !== undefined && exact !== integerValue(result);
}

export function invalidOperands(left: Expression, right: Expression, at: Token): CompileError {
  return new CompileError(`'${at.text}' cannot combine ${describe(left.type)} with ${describe(right.type)}`, at);
}

/** What `symbol` means for two numbers: the operation, the type in which it is done, and its right operand. */
export function arithmeticOperator(
  symbol: string,
  left: Expression,
  right: Expression,
  at: Token,
  warn: Warn,
): { op: Operator; type: Type; operand: Expression } {
  const isShift = symbol === "<<" || symbol === ">>";
  const isFloating = left.type.kind === "floating" || right.type.kind === "floating";
  if (isFloating && (isShift || "%&|^".includes(symbol))) throw invalidOperands(left, right, at);
  const type = isShift ? unqualified(promote(left).type) : commonType(left, right);
  const op = OPERATORS[symbol][isFloating || isSigned(type) ? 0 : 1];
  if (right.kind === "constant" && right.type.kind === "integer") {
    const [number, most] = [numberOf(right), 8 * sizeOf(type) - 1];
    if (isDivision(op) && number === 0) warn("division by zero", at, "div-by-zero");
    if (isShift && (number < 0 || number > most)) {
      warn(`the shift count ${number} is not from 0 to ${most}`, at, "shift-count-overflow");
    }
  }
  return { op, type, operand: operandIn(right, isShift ? INT : type) };
}

function stride({ target }: PointerType, at: Token): Expression {
  if (target.kind !== "void" && target.kind !== "function") requireComplete(target, "what this points to", at);
  return bytesOf(target, at);
}

/** A count of elements as a count of bytes. */
export function scaled(count: Expression, pointer: PointerType, at: Token): Expression {
  const size = stride(pointer, at);
  const word = operandIn(count, INT);
  return size.kind === "constant" && size.value === 1 ? word : operation("mul", word, size, INT, at);
}

function advance(op: "add" | "sub", pointer: Expression, type: PointerType, count: Expression, at: Token): Expression {
  const step = (from: Expression, how: Operator, by: Expression) =>
    operation(how, from, scaled(by, type, at), unqualified(type), at);
  // As (a + i) + 1, a[i + 1] shares its address with a[i], and the constant costs nothing.
  if (op === "add" && count.kind === "binary" && isWord(count.type) && count.right.kind === "constant") {
    if (count.op === "add" || count.op === "sub") return step(step(pointer, op, count.left), count.op, count.right);
  }
  return step(pointer, op, count);
}

function distance(left: Expression, right: Expression, size: Expression, at: Token): Expression {
  const to = constantOf(left);
  const from = constantOf(right);
  const bytes = to && from && to.base === from.base
    ? constant(to.offset - from.offset, INT, at)
    : operation("sub", left, right, INT, at);
  // The division is exact, so a shift does for negative distances too.
  if (size.kind !== "constant" || size.value & size.value - 1) return operation("div", bytes, size, INT, at);
  return operation("shr", bytes, constant(31 - Math.clz32(size.value), INT, at), INT, at);
}

function logical(op: "&&" | "||", left: Expression, right: Expression, at: Token): Expression {
  if (left.kind !== "constant") return { kind: "logical", type: INT, at, op, left, right };
  if (isZero(left) === (op === "&&")) return constant(Number(op === "||"), INT, at);
  return compareWithZero("ne", right, at);
}

function compareWithZero(op: "eq" | "ne", value: Expression, at: Token): Expression {
  return operation(op, value, constant(0, isWord(value.type) ? INT : unqualified(value.type), at), INT, at);
}

/** `+`, `-`, `~` or `!`. */
export function unary(at: Token, operand: Expression): Expression {
  if (at.text === "!") return compareWithZero("eq", scalarOf(operand), at);
  const value = operand.type.kind === "floating" && at.text !== "~" ? operand : integerOf(operand);
  const type = unqualified(value.type);
  if (at.text === "+") return cast(value, type, at);
  // Unlike 0 - x, this gives -0.0 for zero.
  if (type.kind === "floating") return operation("xor", value, fromBits(signBit(type), type, at), type, at);
  if (at.text === "-") return operation("sub", constant(0, type, at), value, type, at);
  return operation("xor", value, fromBits(-1n, type, at), type, at);
}

/** `(type) operand` */
export function explicitCast(operand: Expression, type: Type, at: Token): Expression {
  if (type.kind === "void") return cast(decay(operand), VOID, at);
  const value = valueOf(operand);
  if (isConvertible(value.type, type)) return cast(value, unqualified(type), at);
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
  if (test.kind === "constant") return cast(isZero(test) ? no : yes, type, at);
  return { kind: "conditional", type, at, test, yes: operandIn(yes, type), no: operandIn(no, type) };
}

function typeOfEither(yes: Expression, no: Expression, at: Token, warn: Warn): Type {
  const a = yes.type;
  const b = no.type;
  if (a.kind === "void" || b.kind === "void") return VOID;
  if (isArithmetic(a) && isArithmetic(b)) return commonType(yes, no);
  if (!isConvertible(a, b)) throw invalidOperands(yes, no, at);
  if (!isScalar(a)) return valueOf(yes).type;
  if (a.kind === "pointer" && isNullPointer(no)) return a;
  if (b.kind === "pointer" && isNullPointer(yes)) return b;
  if (a.kind === "pointer" && b.kind === "pointer" && targetsAgree(a.target, b.target)) {
    return pointerTo(b.target.kind === "void" ? qualified(b.target, a.target) : qualified(a.target, b.target));
  }
  warn(`the two sides of ':' have the different types ${describe(a)} and ${describe(b)}`, at);
  return a.kind === b.kind ? pointerTo(VOID) : a.kind === "pointer" ? a : b;
}
