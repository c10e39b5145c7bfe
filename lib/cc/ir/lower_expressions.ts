// An expression is lowered in one of three ways: for its value, for the place that it names, or as a condition that
// goes straight to one of two blocks.

import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { isBool, isScalar, isSigned, sizeOf, type Type } from "../syntax/types.ts";
import { Block, type Value } from "./ir.ts";
import { inlineCondition, lowerCall } from "./lower_calls.ts";
import { initialize } from "./lower_initializers.ts";
import { lowerStatements } from "./lower_statements.ts";
import type { Lowering } from "./lowering.ts";
import { narrow, type Place, read, write } from "./memory.ts";

/** An expression of type `void` gives a value that means nothing. */
export function lowerValue(l: Lowering, expression: Expression): Value {
  l.descend(expression.at);
  const value = valueByKind(l, expression);
  l.depth--;
  return value;
}

function valueByKind(l: Lowering, expression: Expression): Value {
  switch (expression.kind) {
    case "constant":
      return l.constant(expression.value);
    case "variable":
    case "literal":
    case "dereference":
    case "member":
      return read(l, lowerPlace(l, expression));
    case "address":
      return lowerPlace(l, expression.operand).address!;
    case "cast":
      return lowerCast(l, expression);
    case "binary":
      return lowerBinary(l, expression);
    case "logical":
      return choose(l, expression, () => l.constant(1), () => l.constant(0));
    case "conditional":
      return choose(l, expression.test, () => lowerValue(l, expression.yes), () => lowerValue(l, expression.no));
    case "sequence":
      lowerStatements(l, expression.before);
      return lowerValue(l, expression.last);
    case "assign": {
      const value = lowerValue(l, expression.value);
      return write(l, lowerPlace(l, expression.target), value);
    }
    case "update": {
      const operand = lowerValue(l, expression.operand);
      const place = lowerPlace(l, expression.target);
      const old = read(l, place);
      const updated = write(l, place, narrow(l, l.emit(expression.op, [old, operand]), expression.type));
      return expression.postfix ? old : updated;
    }
    case "call":
      return lowerCall(l, expression);
    case "variadic arguments":
      return l.graph.address(l.graph.incoming, l.variadicOffset);
  }
}

function lowerPlace(l: Lowering, expression: Expression): Place {
  const { type } = expression;
  switch (expression.kind) {
    case "variable": {
      const { variable } = expression;
      return variable.kind === "local" ? l.placeOf(variable) : { type, address: l.graph.address(variable, 0) };
    }
    case "literal":
      return initialize(l, expression.variable, expression.initializer);
    case "dereference":
      return { type, address: lowerValue(l, expression.operand) };
    case "member": {
      const { offset, bits } = expression.member;
      return { type, address: l.immediate("add", lowerValue(l, expression.operand), offset), bits };
    }
    default:
      throw new Error(`a ${expression.kind} expression has no place`);
  }
}

function lowerCast(l: Lowering, { type, operand }: ExpressionOf<"cast">): Value {
  // `(unsigned char) *text` is one load.
  if (operand.kind === "dereference" && isScalar(type) && !isBool(type) && sizeOf(type) === sizeOf(operand.type)) {
    return read(l, { ...lowerPlace(l, operand), type: { ...type, isVolatile: operand.type.isVolatile } });
  }
  return convert(l, lowerValue(l, operand), operand.type, type);
}

export function convert(l: Lowering, value: Value, from: Type, to: Type): Value {
  const keepsValue = isSigned(from) === isSigned(to)
    ? sizeOf(from) <= sizeOf(to)
    : isSigned(to) && sizeOf(from) < sizeOf(to);
  return isBool(from) || (keepsValue && !isBool(to)) ? value : narrow(l, value, to);
}

/** A long sum leans to the left, so that side is a loop and not a recursion. */
function lowerBinary(l: Lowering, expression: ExpressionOf<"binary">): Value {
  const chain: ExpressionOf<"binary">[] = [];
  let first: Expression = expression;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  let value = lowerValue(l, first);
  for (let index = chain.length - 1; index >= 0; index--) {
    value = l.emit(chain[index].op, [value, lowerValue(l, chain[index].right)]);
  }
  return value;
}

function choose(l: Lowering, test: Expression, ifYes: () => Value, ifNo: () => Value): Value {
  const result = {};
  const yes = new Block();
  const no = new Block();
  const done = new Block();
  lowerCondition(l, test, yes, no);
  l.place(yes);
  l.write(result, ifYes());
  l.jump(done);
  l.place(no);
  l.write(result, ifNo());
  l.place(done);
  return l.read(result);
}

export function lowerCondition(l: Lowering, test: Expression, yes: Block, no: Block): void {
  l.descend(test.at);
  if (test.kind === "logical") {
    lowerLogical(l, test, yes, no);
  } else if (test.kind === "binary" && (test.op === "eq" || test.op === "ne") && isZero(test.right)) {
    if (test.op === "ne") lowerCondition(l, test.left, yes, no);
    else lowerCondition(l, test.left, no, yes);
  } else if (test.kind !== "call" || !inlineCondition(l, test, yes, no)) {
    l.branch(lowerValue(l, test), yes, no);
  }
  l.depth--;
}

function isZero(expression: Expression): boolean {
  return expression.kind === "constant" && expression.value === 0;
}

function lowerLogical(l: Lowering, test: ExpressionOf<"logical">, yes: Block, no: Block): void {
  const operands: Expression[] = [];
  let first: Expression = test;
  for (; first.kind === "logical" && first.op === test.op; first = first.left) operands.push(first.right);
  operands.push(first);
  for (let index = operands.length - 1; index > 0; index--) {
    const next = new Block();
    if (test.op === "&&") lowerCondition(l, operands[index], next, no);
    else lowerCondition(l, operands[index], yes, next);
    l.place(next);
  }
  lowerCondition(l, operands[0], yes, no);
}
