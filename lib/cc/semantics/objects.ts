// The meaning of the operators that reach objects, change them and call functions.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import { didYouMean } from "../source/suggestions.ts";
import type { Token } from "../source/token.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  alignedAtMost,
  alignOf,
  describe,
  isArithmetic,
  pointerTo,
  qualified,
  type RecordLayout,
  type Type,
  unqualified,
  UNSIGNED,
} from "../syntax/types.ts";
import { arithmeticOperator, binary, invalidOperands, scaled } from "./arithmetic.ts";
import { addressAs, convert, isLvalue, promoteArgument, requireComplete, valueOf } from "./conversions.ts";

/** `&operand` */
export function addressOf(operand: Expression, at: Token): Expression {
  if (!isLvalue(operand)) throw new CompileError("'&' needs an object or a function, not just a value", at);
  if (operand.kind === "member" && operand.member.bits) throw new CompileError("a bit-field has no address", at);
  return addressAs(operand, pointerTo(operand.type), at);
}

/** `*pointer` */
export function dereference(pointer: Expression, at: Token): Expression {
  const operand = valueOf(pointer);
  if (operand.type.kind === "pointer") return { kind: "dereference", type: operand.type.target, at, operand };
  const hint = at.text === "->" && operand.type.kind === "record" ? "; use '.'" : "";
  throw new CompileError(`'${at.text}' needs a pointer, not ${describe(operand.type)}${hint}`, at);
}

/** `array[index]` */
export function subscript(array: Expression, index: Expression, at: Token, warn: Warn): Expression {
  return dereference(binary("+", array, index, at, warn), at);
}

/** `record.name` */
export function member(record: Expression, name: Token): Expression {
  let operand = record;
  for (const index of pathToMember(record.type, name)) {
    const found = (operand.type as { layout: RecordLayout }).layout.members[index];
    const type = alignedAtMost(qualified(found.type, operand.type), alignOf(operand.type));
    operand = { kind: "member", type, at: name, operand, member: found };
  }
  return operand;
}

export function pathToMember(type: Type, name: Token): readonly number[] {
  if (type.kind !== "record") {
    const hint = type.kind === "pointer" && type.target.kind === "record" ? "; use '->'" : "";
    throw new CompileError(`${describe(type)} is not a struct, so it has no member '${name.text}'${hint}`, name);
  }
  requireComplete(type, `the owner of '${name.text}'`, name);
  const path = type.layout.paths.get(name.text);
  if (!path) {
    throw new CompileError(
      `${describe(type)} has no member '${name.text}'${didYouMean(name.text, type.layout.paths.keys())}`,
      name,
    );
  }
  return path;
}

function requireModifiable(target: Expression, at: Token): void {
  const { type } = target;
  if (!isLvalue(target)) throw new CompileError(`'${at.text}' needs an object to change, not just a value`, at);
  if (type.kind === "array" || type.kind === "function") {
    throw new CompileError(
      `'${at.text}' cannot change ${
        type.kind === "array" ? "a whole array; copy into it with strcpy or memcpy" : "a function"
      }`,
      at,
    );
  }
  requireComplete(type, `what '${at.text}' changes`, at);
  if (type.isConst || (type.kind === "record" && type.layout.hasConstMember)) {
    throw new CompileError(`'${at.text}' cannot change a read-only object of type ${describe(type)}`, at);
  }
}

/** `target = source` */
export function assign(target: Expression, source: Expression, at: Token, warn: Warn): Expression {
  requireModifiable(target, at);
  const value = convert(source, target.type, "the assignment", warn);
  return { kind: "assign", type: unqualified(target.type), at, target, value };
}

/** `target += source` and its like, `++` and `--` among them. `symbol` is the operator without its `=`. */
export function update(
  symbol: string,
  target: Expression,
  source: Expression,
  postfix: boolean,
  at: Token,
  warn: Warn,
): Expression {
  requireModifiable(target, at);
  const type = unqualified(target.type);
  const operand = valueOf(source);
  if (isArithmetic(operand.type) && isArithmetic(type)) {
    const { op, type: through, operand: right } = arithmeticOperator(symbol, target, operand, at, warn);
    return { kind: "update", type, at, op, through, target, operand: right, postfix };
  }
  if (operand.type.kind === "integer" && type.kind === "pointer" && (symbol === "+" || symbol === "-")) {
    const op = symbol === "+" ? "add" : "sub";
    return { kind: "update", type, at, op, through: type, target, operand: scaled(operand, type, at), postfix };
  }
  if (operand.type.kind === "pointer" && type.kind === "integer" && symbol === "+") {
    warn("the assignment makes an integer from a pointer without a cast", at, "int-conversion");
    return { kind: "update", type, at, op: "add", through: UNSIGNED, target, operand, postfix };
  }
  throw invalidOperands(target, operand, at);
}

/** `called(given...)` */
export function call(called: Expression, given: readonly Expression[], at: Token, warn: Warn): Expression {
  const callee = valueOf(called);
  if (callee.type.kind !== "pointer" || callee.type.target.kind !== "function") {
    throw new CompileError(`only a function can be called, not ${describe(callee.type)}`, at);
  }
  const { returns, parameters, variadic } = callee.type.target;
  const name = called.kind === "variable" ? `'${called.at.text}'` : "the function";
  if (parameters && (given.length < parameters.length || (given.length > parameters.length && !variadic))) {
    const count = `${variadic ? "at least " : ""}${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    throw new CompileError(`${name} takes ${count}, not ${given.length}`, called.at);
  }
  if (returns.kind !== "void") requireComplete(returns, `the result of ${name}`, at);
  const args = given.map((argument, index) =>
    parameters?.[index]
      ? convert(argument, parameters[index], `argument ${index + 1} of ${name}`, warn)
      : promoteArgument(valueOf(argument))
  );
  return { kind: "call", type: unqualified(returns), at: called.at, callee, args };
}
