// Objects whose size is known only at run time: variable-length arrays, and what `alloca` gives.
//
// A mark is a variable that holds where the stack ends: the function has one, and so has each array. A new array starts
// at the mark of the innermost one in scope. That frees whatever has gone out of scope, however the program left it.
// `alloca` moves every mark in scope, so its memory lasts until the function returns.

import { bytesOf, convert, isLvalue, sequence } from "../semantics/conversions.ts";
import { addressOf, dereference } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { evaluation, type Expression, type ExpressionOf, type Local, mention, type Statement } from "../syntax/tree.ts";
import { alignOf, arrayOf, pointerTo, type Type, UNSIGNED, VOID } from "../syntax/types.ts";
import { Composer } from "./composer.ts";
import type { Parser } from "./parser.ts";

function stack(op: ExpressionOf<"stack">["op"], args: Expression[], at: Token): Expression {
  return { kind: "stack", type: op === "restore stack" ? VOID : pointerTo(VOID), at, op, args };
}

/** The innermost first. */
function marksInScope(p: Parser, at: Token): Local[] {
  const open = p.function;
  if (!open) throw new CompileError("the stack can grow only inside a function", at);
  open.stackMark ??= p.newLocal(pointerTo(VOID));
  return [...open.jumps.regionsLeft().flatMap(({ stackMark }) => stackMark ?? []), open.stackMark];
}

export function setMark(c: Composer, mark: Local): void {
  c.set(mark, stack("save stack", [], c.at));
}

/** Frees the arrays that are out of scope. */
export function freeArrays(p: Parser, at: Token): Statement {
  return evaluation(stack("restore stack", [mention(marksInScope(p, at)[0], at)], at));
}

/** The type of an array whose length or element is not constant. */
export function variableArray(p: Parser, element: Type, length: Expression, at: Token): Type {
  const c = new Composer(p, at);
  const variableSize = p.newLocal(UNSIGNED);
  c.set(variableSize, c.binary(c.cast(length, UNSIGNED), "*", bytesOf(element, at)));
  p.pendingSizes.push(...c.statements);
  return { ...arrayOf(element), variableSize };
}

/** Reads an expression that may name such a type, and computes the sizes first. */
export function withSizes(p: Parser, parse: () => Expression): Expression {
  const start = p.pendingSizes.length;
  const value = parse();
  if (p.pendingSizes.length === start) return value;
  const sizes = p.pendingSizes.splice(start);
  if (value.kind === "constant") return value;
  if (!isLvalue(value)) return sequence(sizes, value);
  return dereference(sequence(sizes, addressOf(value, value.at)), value.at);
}

/** The stack itself is aligned to this. */
const NATURAL_ALIGNMENT = 8;

/** The name stands for what a hidden pointer points to. */
export function declareArray(p: Parser, name: Token, type: Type, out: Statement[]): Local {
  const c = new Composer(p, name);
  const pointer = p.newLocal(pointerTo(type), name);
  pointer.standsForTarget = true;
  const slack = alignOf(type) > NATURAL_ALIGNMENT ? alignOf(type) - 1 : 0;
  const room = c.cast(stack("allocate", [c.binary(bytesOf(type, name), "+", slack)], name), UNSIGNED);
  c.set(pointer, c.cast(c.binary(c.binary(room, "+", slack), "&", ~slack), pointer.type));
  const stackMark = p.newLocal(pointerTo(VOID));
  setMark(c, stackMark);
  out.push(freeArrays(p, name), ...c.statements);
  p.scopes.declare(name, { kind: "variable-length array", pointer });
  p.function!.jumps.enter({ stackMark, closedAs: `the scope of '${name.text}', whose length is variable` }, name);
  return pointer;
}

export function alloca(c: Composer, size: Expression): Expression {
  const address = c.keep(stack("allocate", [convert(size, UNSIGNED, "argument 1 of 'alloca'", c.p.warn)], c.at));
  for (const mark of marksInScope(c.p, c.at)) setMark(c, mark);
  return address;
}
