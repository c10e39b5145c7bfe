// How C turns a value of one type into another, and what it has to say about it.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constantOf } from "../syntax/constants.ts";
import { truncate } from "../syntax/operators.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  compatibleUnqualified,
  describe,
  innermost,
  INT,
  type IntegerType,
  isBool,
  isComplete,
  isScalar,
  LONG,
  pointerTo,
  type Type,
  unqualified,
  UNSIGNED,
  UNSIGNED_LONG,
  WORD,
} from "../syntax/types.ts";

export function constant(value: number, type: Type, at: Token): Expression {
  return { kind: "constant", type, at, value: value | 0 };
}

export function isLvalue(expression: Expression): boolean {
  const { kind } = wholeObject(expression);
  return kind === "variable" || kind === "dereference" || kind === "literal";
}

/** The `s` of `s.a.b`. */
export function wholeObject(expression: Expression): Expression {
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
  if (operand.kind !== "constant" || !isScalar(type)) return { kind: "cast", type, at, operand };
  if (isBool(type)) return constant(Number(operand.value !== 0), type, at);
  return constant(
    type.kind === "integer" ? truncate(operand.value, 8 * type.size, type.signed) : operand.value,
    type,
    at,
  );
}

function castIfNeeded(operand: Expression, type: Type): Expression {
  return compatibleUnqualified(operand.type, type) ? operand : cast(operand, type);
}

/** What is narrower than `int` takes part in arithmetic as an `int`. */
export function promote(value: Expression): Expression {
  if (value.type.kind !== "integer") return value;
  return value.type.size < WORD || isNarrowBitField(value) ? castIfNeeded(value, INT) : value;
}

function isNarrowBitField(value: Expression): boolean {
  while (value.kind === "sequence") value = value.last;
  const source = value.kind === "assign" || value.kind === "update" ? value.target : value;
  return source.kind === "member" && (source.member.bits?.width ?? 32) < 32;
}

/** The usual arithmetic conversions, of two integers. */
export function commonType(left: Expression, right: Expression): IntegerType {
  if (left.type === INT && right.type === INT) return INT;
  const a = promote(left).type as IntegerType;
  const b = promote(right).type as IntegerType;
  const isLong = a.name.endsWith("long") || b.name.endsWith("long");
  if (a.signed && b.signed) return isLong ? LONG : INT;
  return isLong ? UNSIGNED_LONG : UNSIGNED;
}

export function isNullPointer(value: Expression): boolean {
  if (value.kind !== "constant" || value.value !== 0) return false;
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
  if (!(isScalar(to) && isScalar(from)) && !compatibleUnqualified(to, from)) {
    throw new CompileError(`${context} needs ${describe(unqualified(to))}, not ${describe(from)}`, value.at);
  }
  if (from === to) return value;
  const doubt = doubtAbout(value, to);
  if (doubt) warn(`${context} ${doubt}`, value.at);
  return castIfNeeded(value, unqualified(to));
}

function doubtAbout(value: Expression, to: Type): string | undefined {
  const from = value.type;
  if (to.kind === "pointer" && from.kind === "pointer") {
    const source = innermost(from.target);
    const target = innermost(to.target);
    const differOnlyInSign = to.target.kind === "integer" && from.target.kind === "integer" &&
      to.target.name.replace(/^(un)?signed /, "") === from.target.name.replace(/^(un)?signed /, "");
    if (!differOnlyInSign && !targetsAgree(to.target, from.target)) {
      return `converts ${describe(from)} to the incompatible pointer type ${describe(to)}`;
    }
    if (source.isConst && !target.isConst) return `discards the 'const' of ${describe(from)}`;
    if (source.isVolatile && !target.isVolatile) return `discards the 'volatile' of ${describe(from)}`;
  } else if (to.kind === "pointer") {
    if (!isNullPointer(value)) return `makes a pointer (${describe(to)}) from an integer without a cast`;
  } else if (to.kind === "integer" && !isBool(to)) {
    if (from.kind === "pointer") return `makes an integer from a pointer (${describe(from)}) without a cast`;
    const width = 8 * to.size;
    if (
      value.kind === "constant" && ![true, false].some((sign) => truncate(value.value, width, sign) === value.value)
    ) {
      return `changes the value ${value.value} to ${truncate(value.value, width, to.signed)}`;
    }
  }
  return undefined;
}
