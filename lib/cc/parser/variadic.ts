// What stdarg.h cannot say in C. A va_list points to the next argument: all of them lie in a row on the stack.

import { roundUp } from "../alignment.ts";
import { cast, promotedType, requireComplete } from "../semantics/conversions.ts";
import { addressOf, assign, dereference, update } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant } from "../syntax/numbers.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  argumentAlignment,
  compatibleUnqualified,
  INT,
  pointerTo,
  sizeOf,
  unqualified,
  VOID,
  WORD,
} from "../syntax/types.ts";
import { Composer } from "./composer.ts";
import { typeName } from "./declarators.ts";
import { assignment } from "./expressions.ts";
import type { Parser } from "./parser.ts";

function argumentList(p: Parser): Expression {
  const list = assignment(p);
  if (list.type.kind === "pointer" && sizeOf(list.type.target) === 1) return list;
  throw new CompileError("expected a 'va_list'", list.at);
}

/** operands = list [ "," last-parameter ] */
export function vaStart(p: Parser, at: Token): Expression {
  if (!p.function?.type.variadic) throw new CompileError("'va_start' needs a function that takes '...'", at);
  const list = argumentList(p);
  if (p.accept(",")) assignment(p);
  return cast(assign(list, { kind: "variadic arguments", type: pointerTo(VOID), at }, at, p.warn), VOID);
}

/** operands = [ last-parameter ]. With this the stdarg.h of an old GCC starts a list. */
export function nextArgument(p: Parser, at: Token): Expression {
  if (!p.function?.type.variadic) throw new CompileError("'va_start' needs a function that takes '...'", at);
  if (!p.at(")")) assignment(p);
  return { kind: "variadic arguments", type: pointerTo(VOID), at };
}

/** operands = list "," type-name */
export function vaArg(p: Parser, at: Token): Expression {
  let list = argumentList(p);
  p.expect(",");
  const type = typeName(p);
  requireComplete(type, "the argument", at);
  // A float comes as a double, so to read one as written would shift the later arguments.
  const passed = unqualified(type.kind === "floating" ? promotedType(type) : type);
  const size = constant(roundUp(sizeOf(passed), WORD), INT, at);
  const c = new Composer(p, at);
  if (argumentAlignment(passed) > WORD) {
    if (list.kind !== "variable") list = dereference(c.keep(addressOf(list, at)), at);
    c.run(update("+", list, c.binary(c.cast(list, INT), "&", WORD), false, at, p.warn));
  }
  const address = c.finish(update("+", list, size, true, at, p.warn));
  const argument = dereference(cast(address, pointerTo(passed)), at);
  return compatibleUnqualified(passed, type) ? argument : cast(argument, unqualified(type), at);
}

/** operands = list "," list */
export function vaCopy(p: Parser, at: Token): Expression {
  const copy = argumentList(p);
  p.expect(",");
  return cast(assign(copy, argumentList(p), at, p.warn), VOID);
}

/** operands = list */
export function vaEnd(p: Parser): Expression {
  return cast(argumentList(p), VOID);
}
