// An expression is lowered in one of three ways: for its value, for the place that it names, or as a condition that
// goes straight to one of two blocks.

import { isZero } from "../syntax/numbers.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { INT, isBool, isPair, isWord, sizeOf, type Type } from "../syntax/types.ts";
import { Block, type Value } from "./ir.ts";
import { inlineCondition, lowerCall } from "./lower_calls.ts";
import { initialize } from "./lower_initializers.ts";
import { lowerStatements } from "./lower_statements.ts";
import type { Lowering } from "./lowering.ts";
import { type ObjectLocation, read, write } from "./memory.ts";
import { convert, operate, truthOf } from "./operations.ts";
import { type Datum, lowWord, Pair } from "./pairs.ts";

/** An expression of type `void` gives a value that means nothing. */
export function lowerValue(l: Lowering, expression: Expression): Datum {
  const outer = l.descend(expression.at);
  const value = valueByKind(l, expression);
  l.ascend(outer);
  return value;
}

/** For an expression that gives one word. */
export function lowerWord(l: Lowering, expression: Expression): Value {
  return lowWord(lowerValue(l, expression));
}

function valueByKind(l: Lowering, expression: Expression): Datum {
  switch (expression.kind) {
    case "constant": {
      const low = l.constant(expression.value);
      return isPair(expression.type) ? new Pair(low, l.constant(expression.high)) : low;
    }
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
      return choose(l, INT, expression, () => l.constant(1), () => l.constant(0));
    case "conditional": {
      const { type, test, yes, no } = expression;
      return choose(l, type, test, () => lowerValue(l, yes), () => lowerValue(l, no));
    }
    case "sequence":
      lowerStatements(l, expression.before);
      l.moveTo(expression.at);
      return lowerValue(l, expression.last);
    case "assign": {
      const value = lowerValue(l, expression.value);
      return write(l, lowerPlace(l, expression.target), value);
    }
    case "update":
      return lowerUpdate(l, expression);
    case "call":
      return lowerCall(l, expression);
    case "stack":
      return l.emit(expression.op, expression.args.map((argument) => lowerWord(l, argument)));
    case "variadic arguments":
      return l.graph.address(l.graph.incoming, l.variadicOffset);
  }
}

function lowerPlace(l: Lowering, expression: Expression): ObjectLocation {
  const { type } = expression;
  switch (expression.kind) {
    case "variable": {
      const { variable } = expression;
      if (variable.kind === "local") return l.placeOf(variable);
      // The optimizer takes different symbols for different objects.
      return { type, address: l.graph.address(!variable.weak && variable.aliasOf || variable, 0) };
    }
    case "literal":
      return initialize(l, expression.variable, expression.initializer);
    case "dereference":
      return { type, address: lowerWord(l, expression.operand) };
    case "member": {
      const { offset, bits } = expression.member;
      const outer = l.descend(expression.at);
      const whole = lowerPlace(l, expression.operand).address!;
      l.ascend(outer);
      return { type, address: l.immediate("add", whole, offset), bits };
    }
    default:
      // A struct that is only a value, such as a call's result, is in memory all the same.
      return { type, address: lowerWord(l, expression) };
  }
}

function lowerUpdate(l: Lowering, { op, type, through, target, operand, postfix }: ExpressionOf<"update">): Datum {
  const right = lowerValue(l, operand);
  const place = lowerPlace(l, target);
  const old = read(l, place);
  const result = operate(l, op, through, convert(l, old, type, through), right);
  const updated = write(l, place, convert(l, result, through, type));
  return postfix ? old : updated;
}

function lowerCast(l: Lowering, { type, operand }: ExpressionOf<"cast">): Datum {
  const from = operand.type;
  // `(unsigned char) *text` is one load.
  if (
    operand.kind === "dereference" && isWord(type) && isWord(from) && !isBool(type) && sizeOf(type) === sizeOf(from)
  ) {
    return read(l, { ...lowerPlace(l, operand), type: { ...type, isVolatile: from.isVolatile, align: from.align } });
  }
  return convert(l, lowerValue(l, operand), from, type);
}

/** A long sum leans to the left, so that side is a loop and not a recursion. */
function lowerBinary(l: Lowering, expression: ExpressionOf<"binary">): Datum {
  const chain: ExpressionOf<"binary">[] = [];
  let first: Expression = expression;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  let value = lowerValue(l, first);
  for (let index = chain.length - 1; index >= 0; index--) {
    const { op, left, right, at } = chain[index];
    l.moveTo(at);
    value = operate(l, op, left.type, value, lowerValue(l, right));
  }
  return value;
}

function choose(l: Lowering, type: Type, test: Expression, ifYes: () => Datum, ifNo: () => Datum): Datum {
  const result = {};
  const yes = new Block();
  const no = new Block();
  const done = new Block();
  lowerCondition(l, test, yes, no);
  l.place(yes);
  l.set(result, ifYes());
  l.jump(done);
  l.place(no);
  l.set(result, ifNo());
  l.place(done);
  return l.get(result, type);
}

export function lowerCondition(l: Lowering, test: Expression, yes: Block, no: Block): void {
  const outer = l.descend(test.at);
  if (test.kind === "logical") {
    lowerLogical(l, test, yes, no);
  } else if (test.kind === "binary" && (test.op === "eq" || test.op === "ne") && isZero(test.right)) {
    if (test.op === "ne") lowerCondition(l, test.left, yes, no);
    else lowerCondition(l, test.left, no, yes);
  } else if (test.kind !== "call" || !inlineCondition(l, test, yes, no)) {
    l.branch(truthOf(l, lowerValue(l, test), test.type), yes, no);
  }
  l.ascend(outer);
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
