// Finds again in the tree what the source said: which object is meant, which function is called, which text is passed.

import { numberOf } from "../syntax/numbers.ts";
import type { Operator } from "../syntax/operators.ts";
import { calledFunction, type Expression, type ExpressionOf, stringOf } from "../syntax/tree.ts";
import { sizeOf } from "../syntax/types.ts";

export function withoutCasts(expression: Expression): Expression {
  while (expression.kind === "cast") expression = expression.operand;
  return expression;
}

export function integerIn(expression: Expression | undefined): number | undefined {
  return expression?.kind === "constant" && expression.type.kind !== "floating" ? numberOf(expression) : undefined;
}

/** How much the operation adds, if that is a constant. */
export function stepOf(op: Operator, operand: Expression): number | undefined {
  const amount = integerIn(operand);
  return op === "add" ? amount : op === "sub" && amount !== undefined ? -amount : undefined;
}

/** Part of a variable. The offset is undefined if it is known only at run time. */
export interface Part {
  readonly whole: ExpressionOf<"variable">;
  readonly offset: number | undefined;
  /** The indexes that are computed on the way. */
  readonly indexes: readonly Expression[];
}

/** Where an lvalue such as `s.a[i].b` lies, unless it is reached through a pointer's value. */
export function partNamed(object: Expression): Part | undefined {
  return trace(object, false);
}

/** Where a pointer such as `&s.a` or `buffer + 1` points, if it is plainly into a variable. */
export function partPointedAt(pointer: Expression): Part | undefined {
  return trace(pointer, true);
}

function trace(node: Expression, isPointer: boolean): Part | undefined {
  const indexes: Expression[] = [];
  for (let offset = 0;;) {
    if (!isPointer) {
      if (node.kind === "variable") return { whole: node, offset: indexes.length > 0 ? undefined : offset, indexes };
      if (node.kind === "member") offset += node.member.offset;
      else if (node.kind === "dereference") isPointer = true;
      else return undefined;
      node = node.operand;
    } else if (node.type.kind !== "pointer") {
      return undefined;
    } else if (node.kind === "address" || node.kind === "cast") {
      isPointer = node.kind === "cast";
      node = node.operand;
    } else if (node.kind === "binary") {
      if (node.right.kind === "constant") offset += node.op === "add" ? node.right.value : -node.right.value;
      else indexes.push(node.right);
      node = node.left;
    } else {
      return undefined;
    }
  }
}

/** The array of which the pointer is the decayed form. */
export function arrayBehind(pointer: Expression): Expression | undefined {
  const isDecayed = pointer.kind === "address" && pointer.operand.type.kind === "array" && pointer.at.text !== "&";
  return isDecayed ? pointer.operand : undefined;
}

/** How many bytes there are from where the pointer points to the end of its variable, and that variable's name. */
export function roomAt(pointer: Expression): { bytes: number; name: string } | undefined {
  const part = partPointedAt(pointer);
  if (part?.offset === undefined || stringOf(part.whole)) return undefined;
  const { variable, at } = part.whole;
  // An initializer can make a static struct larger than its type.
  const isOpenEnded = variable.type.kind === "record" && variable.type.layout.members.at(-1)?.type.kind === "array" &&
    sizeOf(variable.type.layout.members.at(-1)!.type) === 0;
  const size = sizeOf(variable.type);
  if (size === 0 || isOpenEnded || variable.type.kind === "void") return undefined;
  return { bytes: Math.max(0, size - part.offset), name: at.text };
}

export function isStringLiteral(pointer: Expression): boolean {
  const array = arrayBehind(withoutCasts(pointer));
  return array !== undefined && stringOf(array) !== undefined;
}

/** The name of the function that is called, unless this file has its own, which may do anything. */
export function libraryFunction(call: ExpressionOf<"call">): string | undefined {
  const global = calledFunction(call);
  return global && !global.definition ? global.label : undefined;
}

/** A variable's name in quotes, or else the `fallback`. */
export function nameOr(fallback: string, expression: Expression): string {
  const value = withoutCasts(expression);
  const object = arrayBehind(value) ?? value;
  const isNamed = (object.kind === "variable" || object.kind === "member") && object.at.kind === "identifier";
  return isNamed ? `'${object.at.text}'` : fallback;
}
