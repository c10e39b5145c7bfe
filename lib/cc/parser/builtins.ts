// What stdarg.h and stddef.h cannot say in C. The names are GCC's, so that one set of headers serves both compilers.
// A va_list is a pointer to the next argument: all of them lie in a row on the stack, each in whole words.

import { binary, explicitCast } from "../semantics/arithmetic.ts";
import { cast, integerOf, promotedType, requireComplete } from "../semantics/conversions.ts";
import { addressOf, assign, dereference, member, subscript, update } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant, fromReal } from "../syntax/numbers.ts";
import type { Expression } from "../syntax/tree.ts";
import {
  argumentAlignment,
  compatibleUnqualified,
  DOUBLE,
  FLOAT,
  type FloatingType,
  INT,
  LONG,
  pointerTo,
  roundUp,
  sizeOf,
  unqualified,
  UNSIGNED,
  VOID,
  WORD,
} from "../syntax/types.ts";
import { typeName } from "./declarators.ts";
import { assignment, expression, sequence } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { mention } from "./primaries.ts";

type Builtin = (p: Parser, at: Token) => Expression;

/** builtin = builtin-name "(" operands ")" */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    va_start: vaStart,
    va_arg: vaArg,
    va_copy: vaCopy,
    va_end: vaEnd,
    offsetof: offsetOf,
    expect,
    inf: real(Infinity, DOUBLE),
    inff: real(Infinity, FLOAT),
    huge_val: real(Infinity, DOUBLE),
    huge_valf: real(Infinity, FLOAT),
    nan: real(NaN, DOUBLE),
    nanf: real(NaN, FLOAT),
  }).map((
    [name, operands],
  ): [string, Builtin] => [
    `__builtin_${name}`,
    (p, at) => {
      p.expect("(");
      const result = operands(p, at);
      p.expect(")");
      return result;
    },
  ]),
);

function real(value: number, type: FloatingType): Builtin {
  return (p, at) => {
    if (Number.isNaN(value)) assignment(p);
    return fromReal(value, type, at);
  };
}

function argumentList(p: Parser): Expression {
  const list = assignment(p);
  if (list.type.kind === "pointer" && sizeOf(list.type.target) === 1) return list;
  throw new CompileError("expected a 'va_list'", list.at);
}

/** operands = list "," last-parameter */
function vaStart(p: Parser, at: Token): Expression {
  if (!p.function?.type.variadic) throw new CompileError("'va_start' needs a function that takes '...'", at);
  const list = argumentList(p);
  p.expect(",");
  assignment(p);
  return cast(assign(list, { kind: "variadic arguments", type: pointerTo(VOID), at }, at, p.warn), VOID);
}

/** operands = list "," type-name */
function vaArg(p: Parser, at: Token): Expression {
  const list = argumentList(p);
  p.expect(",");
  const type = typeName(p);
  requireComplete(type, "the argument", at);
  // A float comes as a double, so to read one as written would shift the later arguments.
  const passed = unqualified(promotedType(type));
  const size = constant(roundUp(sizeOf(passed), WORD), INT, at);
  const take = (from: Expression) => update("+", from, size, true, at, p.warn);
  const address = argumentAlignment(passed) === WORD ? take(list) : once(p, list, at, (from) => {
    const padding = binary("&", explicitCast(from, INT, at), constant(WORD, INT, at), at, p.warn);
    return sequence([{ kind: "expression", expression: update("+", from, padding, false, at, p.warn) }], take(from));
  });
  const argument = dereference(cast(address, pointerTo(passed)), at);
  return compatibleUnqualified(passed, type) ? argument : cast(argument, unqualified(type), at);
}

/** Lets `use` name the object several times, though it is found only once. */
function once(p: Parser, object: Expression, at: Token, use: (object: Expression) => Expression): Expression {
  if (object.kind === "variable") return use(object);
  const pointer = mention(p.newLocal(pointerTo(object.type)), at);
  const found = assign(pointer, addressOf(object, at), at, p.warn);
  return sequence([{ kind: "expression", expression: found }], use(dereference(pointer, at)));
}

/** operands = list "," list */
function vaCopy(p: Parser, at: Token): Expression {
  const copy = argumentList(p);
  p.expect(",");
  return cast(assign(copy, argumentList(p), at, p.warn), VOID);
}

/** operands = list */
function vaEnd(p: Parser): Expression {
  return cast(argumentList(p), VOID);
}

/** operands = type-name "," name { "." name | "[" expression "]" } */
function offsetOf(p: Parser, at: Token): Expression {
  const whole = dereference(constant(0, pointerTo(typeName(p)), at), at);
  p.expect(",");
  let part = member(whole, p.expectName());
  while (p.at(".") || p.at("[")) {
    if (p.next().text === ".") part = member(part, p.expectName());
    else {
      part = subscript(part, expression(p), at, p.warn);
      p.expect("]");
    }
  }
  return cast(addressOf(part, at), UNSIGNED);
}

/** operands = value "," likely-value */
function expect(p: Parser, at: Token): Expression {
  const value = explicitCast(assignment(p), LONG, at);
  p.expect(",");
  integerOf(assignment(p));
  return value;
}
