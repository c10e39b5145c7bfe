// GCC's built-in functions. The standard headers use them too, so that one set of headers serves both compilers.

import { cast, decay } from "../semantics/conversions.ts";
import { libraryType } from "../semantics/library.ts";
import { addressOf, dereference, member, subscript } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant } from "../syntax/numbers.ts";
import { type Expression, stringOf } from "../syntax/tree.ts";
import { compatibleUnqualified, INT, LONG, pointerTo, type Type, UNSIGNED, VOID } from "../syntax/types.ts";
import { callLibrary, libraryFunction } from "./calls.ts";
import { Composer } from "./composer.ts";
import { typeName } from "./declarators.ts";
import { assignment, callArguments, expression, integerConstant } from "./expressions.ts";
import { NUMERIC_BUILTINS } from "./numeric_builtins.ts";
import type { Parser } from "./parser.ts";
import { alloca, withSizes } from "./stack_objects.ts";
import { nextArgument, vaArg, vaCopy, vaEnd, vaStart } from "./variadic.ts";

/** Reads what stands between the brackets. */
type SpecialForm = (p: Parser, at: Token) => Expression;

/** One whose operands are plain expressions: at least `count`, and at most `most`. */
export interface Builtin {
  readonly count: number;
  readonly most?: number;
  readonly build: (c: Composer, args: Expression[]) => Expression;
}

const FORMS: ReadonlyMap<string, SpecialForm> = new Map(Object.entries({
  choose_expr: chooseExpression,
  next_arg: nextArgument,
  offsetof: offsetOf,
  types_compatible_p: typesCompatible,
  va_arg: vaArg,
  va_copy: vaCopy,
  va_end: vaEnd,
  va_start: vaStart,
}));

/** GCC's numbers for the kinds of type. */
const TYPE_CLASSES: Readonly<Record<string, number>> = {
  void: 0,
  integer: 1,
  pointer: 5,
  floating: 8,
  struct: 12,
  union: 13,
};

/** The first operand as the type. The others are hints, but their side effects happen. */
function hinted(type: Type): Builtin["build"] {
  return (c, [value, ...hints]) => {
    for (const hint of hints) if (hint.kind !== "constant") c.run(hint);
    return c.cast(value, type);
  };
}

const stop: Builtin = { count: 0, build: ({ p, at }) => callLibrary(p, "abort", [], at) };

const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...NUMERIC_BUILTINS,
  ...Object.entries<Builtin>({
    alloca: { count: 1, build: (c, [size]) => alloca(c, size) },
    assume_aligned: { count: 2, most: 3, build: hinted(pointerTo(VOID)) },
    classify_type: {
      count: 1,
      build: (c, [value]) => {
        const { type } = decay(value);
        return c.cast(TYPE_CLASSES[type.kind === "record" ? type.layout.keyword : type.kind], INT);
      },
    },
    constant_p: {
      count: 1,
      build: (c, [value]) => c.cast(Number(value.kind === "constant" || stringOf(value) !== undefined), INT),
    },
    expect: { count: 2, build: hinted(LONG) },
    expect_with_probability: { count: 3, build: hinted(LONG) },
    // The size is never known, and the answer for that depends on which bound was asked for.
    object_size: { count: 2, build: (c, [, kind]) => c.cast(c.choose(c.binary(kind, "&", 2), 0, -1), UNSIGNED) },
    prefetch: { count: 1, most: 3, build: hinted(VOID) },
    trap: stop,
    unreachable: stop,
  }),
]);

/** builtin = builtin-name "(" operands ")" | library-name. Gives what reads the rest, if the name is a built-in one. */
export function builtinFor(p: Parser, at: Token): (() => Expression) | undefined {
  const isBuiltin = at.text.startsWith("__builtin_") ? !p.scopes.names.find(at.text) : meansAlloca(p, at);
  if (!isBuiltin || p.definesFunction(at.text)) return undefined;
  const name = at.text.replace("__builtin_", "");
  const form = FORMS.get(name);
  const builtin = BUILTINS.get(name);
  if (!form && !builtin) return libraryType(name) && (() => libraryFunction(p, name, at)!);
  return () =>
    withSizes(p, () => {
      p.expect("(");
      if (builtin) return apply(new Composer(p, at), builtin, callArguments(p));
      const result = form!(p, at);
      p.expect(")");
      return result;
    });
}

function apply(c: Composer, { count, most = count, build }: Builtin, args: Expression[]): Expression {
  if (args.length >= count && args.length <= most) return c.finish(build(c, args));
  const wanted = `${count}${most > count ? ` to ${most}` : ""} argument${most === 1 ? "" : "s"}`;
  throw new CompileError(`'${c.at.text}' takes ${wanted}, not ${args.length}`, c.at);
}

/** No library can supply `alloca`, so a call to it is the built-in one, unless the file has its own. */
function meansAlloca(p: Parser, at: Token): boolean {
  if (at.text !== "alloca" || !p.at("(") || !p.function || p.definesFunction("alloca")) return false;
  const meaning = p.scopes.names.find(at.text);
  return !meaning || (meaning.kind === "global" && meaning.type.kind === "function");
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

/** operands = constant "," assignment "," assignment */
function chooseExpression(p: Parser): Expression {
  const holds = integerConstant(p, "the choice");
  const [yes, no] = [0, 1].map(() => p.expect(",") && assignment(p));
  return holds ? yes : no;
}

/** operands = type-name "," type-name */
function typesCompatible(p: Parser, at: Token): Expression {
  const first = typeName(p);
  p.expect(",");
  const second = typeName(p);
  const [a, b] = [first, second].map((type) => type.kind === "integer" ? type.enumeration : undefined);
  return constant(Number(compatibleUnqualified(first, second) && (a ?? b) === (b ?? a)), INT, at);
}
