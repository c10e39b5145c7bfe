// How C turns a value of one type into another, and what it has to say about it.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { WarningName } from "../source/warning_names.ts";
import { constantOf } from "../syntax/constants.ts";
import { constant, converted, integerValue, isZero, type Literal, numberOf } from "../syntax/numbers.ts";
import { type Expression, mention, type Statement } from "../syntax/tree.ts";
import {
  alignOf,
  compatibleUnqualified,
  describe,
  DOUBLE,
  FLOAT,
  innermost,
  INT,
  type IntegerType,
  isArithmetic,
  isBool,
  isComplete,
  isPair,
  isScalar,
  isWord,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  pointerTo,
  sizeOf,
  type Type,
  unqualified,
  UNSIGNED,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  variableSizeOf,
  WORD,
} from "../syntax/types.ts";

export function isLvalue(expression: Expression): boolean {
  const { kind } = wholeObject(expression);
  return kind === "variable" || kind === "dereference" || kind === "literal";
}

/** The `s` of `s.a.b`. */
function wholeObject(expression: Expression): Expression {
  while (expression.kind === "member") expression = expression.operand;
  return expression;
}

/** `&operand`, as a pointer of the given type. */
export function addressAs(operand: Expression, type: Type, at: Token): Expression {
  const whole = wholeObject(operand);
  if ((whole.kind === "variable" || whole.kind === "literal") && whole.variable.kind === "local") {
    whole.variable.addressTaken = true;
  }
  const address: Expression = { kind: "address", type, at, operand };
  // Old code spells offsetof as &((struct s *) 0)->member, and needs it to be a constant.
  if (whole.kind !== "dereference" || whole.operand.kind !== "constant") return address;
  return constant(constantOf(address)!.offset, type, at);
}

/** An array or a function, used as a value, is a pointer. */
export function decay(expression: Expression): Expression {
  const { type, at } = expression;
  if (type.kind === "array") return addressAs(expression, pointerTo(type.element), at);
  return type.kind === "function" ? addressAs(expression, pointerTo(type), at) : expression;
}

/** The statements, and then the value. */
export function sequence(before: readonly Statement[], result: Expression): Expression {
  const last = decay(result);
  return { kind: "sequence", type: unqualified(last.type), at: last.at, before, last };
}

/** `sizeof (type)` */
export function bytesOf(type: Type, at: Token): Expression {
  const size = variableSizeOf(type);
  return size ? cast(mention(size, at), UNSIGNED) : constant(sizeOf(type), UNSIGNED, at);
}

/** The expression where its value is needed. */
export function valueOf(expression: Expression): Expression {
  const value = decay(expression);
  if (value.type.kind === "void") throw new CompileError("this has type 'void', so it has no value to use", value.at);
  requireComplete(value.type, "this value", value.at);
  return value;
}

/** The expression where it is tested for zero. */
export function scalarOf(expression: Expression): Expression {
  const value = valueOf(expression);
  if (isScalar(value.type)) return value;
  throw new CompileError(`expected a number or a pointer, not ${describe(value.type)}`, value.at);
}

export function integerOf(expression: Expression): Expression {
  const value = valueOf(expression);
  if (value.type.kind === "integer") return promote(value);
  throw new CompileError(`expected an integer, not ${describe(value.type)}`, value.at);
}

export function requireComplete(type: Type, what: string, at: Token): void {
  if (!isComplete(type)) throw new CompileError(`${what} has the incomplete type ${describe(type)}`, at);
}

/** Converts without checking. The result is never an lvalue. */
export function cast(operand: Expression, type: Type, at = operand.at): Expression {
  if (operand.kind === "constant" && isScalar(type)) return converted(operand, type, at);
  return { kind: "cast", type, at, operand };
}

function castIfNeeded(operand: Expression, type: Type): Expression {
  return compatibleUnqualified(operand.type, type) ? operand : cast(operand, type);
}

/** The value, ready for an operator that works in `type`. From one word to another there is nothing to do. */
export function operandIn(value: Expression, type: Type): Expression {
  return isWord(value.type) && isWord(type) ? value : castIfNeeded(value, type);
}

/** What is narrower than `int` takes part in arithmetic as an `int`. */
export function promote(value: Expression): Expression {
  const { type } = value;
  if (type.kind !== "integer") return value;
  const width = bitFieldWidth(value) ?? 8 * type.size;
  if (width === 32 && isPair(type)) return cast(value, type.signed ? INT : UNSIGNED);
  return width < 32 ? castIfNeeded(value, INT) : value;
}

/** What an argument becomes where no prototype gives its type. */
export function promotedType(type: Type): Type {
  if (!isArithmetic(type)) return type;
  return type.kind === "floating" ? (type.size === WORD ? DOUBLE : type) : type.size < WORD ? INT : type;
}

export function promoteArgument(value: Expression): Expression {
  return value.type.kind === "floating" ? castIfNeeded(value, promotedType(value.type)) : promote(value);
}

function bitFieldWidth(value: Expression): number | undefined {
  while (value.kind === "sequence") value = value.last;
  const source = value.kind === "assign" || value.kind === "update" ? value.target : value;
  return source.kind === "member" ? source.member.bits?.width : undefined;
}

/** Of two types, the later one here wins. */
const RANKED = [INT, UNSIGNED, LONG, UNSIGNED_LONG, LONG_LONG, UNSIGNED_LONG_LONG, FLOAT, DOUBLE, LONG_DOUBLE];

/** The usual arithmetic conversions. */
export function commonType(left: Expression, right: Expression): Type {
  if (left.type === INT && right.type === INT) return INT;
  const [a, b] = [left, right].map((side) => {
    const { type } = promote(side);
    return RANKED.findIndex((ranked) => compatibleUnqualified(ranked, type));
  });
  const type = RANKED[Math.max(a, b)];
  // A long is no wider than an unsigned int.
  return type === LONG && RANKED[Math.min(a, b)] === UNSIGNED ? UNSIGNED_LONG : type;
}

/** Whether a cast can turn one into the other. */
export function isConvertible(from: Type, to: Type): boolean {
  if (!isScalar(from) || !isScalar(to)) return compatibleUnqualified(from, to);
  return from.kind === "integer" || to.kind === "integer" || from.kind === to.kind;
}

export function isNullPointer(value: Expression): boolean {
  if (!isZero(value)) return false;
  return value.type.kind === "integer" || (value.type.kind === "pointer" && value.type.target.kind === "void");
}

/** Whether pointers to these can be mixed without a cast. */
export function targetsAgree(a: Type, b: Type): boolean {
  if (a.kind === "void" || b.kind === "void") return true;
  if (a.kind === "array" && b.kind === "array") {
    return (a.length ?? b.length) === (b.length ?? a.length) && targetsAgree(a.element, b.element);
  }
  return compatibleUnqualified(a, b);
}

/** Converts as an assignment does. `context` names the occasion, such as "argument 2". */
export function convert(expression: Expression, to: Type, context: string, warn: Warn): Expression {
  const value = valueOf(expression);
  const from = value.type;
  if (!isConvertible(from, to)) {
    throw new CompileError(`${context} needs ${describe(unqualified(to))}, not ${describe(from)}`, value.at);
  }
  if (from === to) return value;
  const doubt = doubtAbout(value, to);
  if (doubt) warn(`${context} ${doubt[1]}`, value.at, doubt[0]);
  return castIfNeeded(value, unqualified(to));
}

function doubtAbout(value: Expression, to: Type): [WarningName, string] | undefined {
  const from = value.type;
  if (to.kind === "pointer" && from.kind === "pointer") {
    const source = innermost(from.target);
    const target = innermost(to.target);
    const differOnlyInSign = to.target.kind === "integer" && from.target.kind === "integer" &&
      to.target.name.replace(/^(un)?signed /, "") === from.target.name.replace(/^(un)?signed /, "");
    if (!differOnlyInSign && !targetsAgree(to.target, from.target)) {
      return [
        "incompatible-pointer-types",
        `converts ${describe(from)} to the incompatible pointer type ${describe(to)}`,
      ];
    }
    if (source.align && source.align < alignOf(target)) {
      return ["address-of-packed-member", "points to a packed member, and using it may fault; copy the member instead"];
    }
    if (source.isConst && !target.isConst) return ["discarded-qualifiers", `discards the 'const' of ${describe(from)}`];
    if (source.isVolatile && !target.isVolatile) {
      return ["discarded-qualifiers", `discards the 'volatile' of ${describe(from)}`];
    }
  } else if (to.kind === "pointer") {
    if (!isNullPointer(value)) {
      return ["int-conversion", `makes a pointer (${describe(to)}) from an integer without a cast`];
    }
  } else if (to.kind === "integer" && !isBool(to)) {
    if (from.kind === "pointer") {
      return ["int-conversion", `makes an integer from a pointer (${describe(from)}) without a cast`];
    }
    const change = value.kind === "constant" && changeOf(value, to);
    if (change) return ["overflow", change];
  }
  return undefined;
}

/** An integer may be read with either sign, as in `char c = 0xff`, and a floating value may lose its fraction. */
function changeOf(value: Literal, to: IntegerType): string | undefined {
  const number = Math.trunc(numberOf(value));
  const limit = 2 ** (8 * to.size);
  const isFloating = value.type.kind === "floating";
  const fits = isFloating
    ? number >= (to.signed ? -limit / 2 : 0) && number < (to.signed ? limit / 2 : limit)
    : sizeOf(value.type) <= to.size || (number >= -limit / 2 && number < limit) ||
      (isWord(value.type) && value.value < 0 && value.value >= -limit / 2);
  if (fits) return undefined;
  const before = isFloating ? numberOf(value) : integerValue(value);
  return `changes the value ${before} to ${integerValue(converted(value, to, value.at))}`;
}
