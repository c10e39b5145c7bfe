// The smallest expressions: names, literals and whatever stands in brackets.

import { cast, decay, sequence } from "../semantics/conversions.ts";
import { dereference } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import { floatingLiteral } from "../source/floating.ts";
import { characterValue, integerLiteral, isWide, literalUnits } from "../source/literals.ts";
import type { Token } from "../source/token.ts";
import { constant, fromBits, fromReal } from "../syntax/numbers.ts";
import { type Expression, mention } from "../syntax/tree.ts";
import {
  arrayOf,
  CHAR,
  compatible,
  describe,
  DOUBLE,
  FLOAT,
  functionOf,
  INT,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  type Type,
  unqualified,
  UNSIGNED,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
  VOID,
} from "../syntax/types.ts";
import { builtinFor } from "./builtins.ts";
import { typeName } from "./declarators.ts";
import { assignment, expression } from "./expressions.ts";
import { valueBefore } from "./jump_statements.ts";
import type { Parser } from "./parser.ts";
import { noComplexNumbers, refuseAssembly, refuseExtension, undeclared, unknownType } from "./refusals.ts";
import { block } from "./statements.ts";

const WIDE_CHARACTERS: Readonly<Record<string, Type>> = { L: INT, u: UNSIGNED_SHORT, U: UNSIGNED };

/** primary = name | number | character | string { string } | "(" (expression | block) ")" | generic | builtin */
export function primary(p: Parser): Expression {
  const { token } = p;
  if (p.atName()) return name(p);
  if (token.kind === "number") return number(p);
  if (token.kind === "character") {
    const type = WIDE_CHARACTERS[token.text[0]] ?? INT;
    return cast(constant(characterValue(p.next(), p.warn), INT, token), type);
  }
  if (token.kind === "string") return stringLiteral(p);
  if (p.at("_Generic")) return p.nested(generic);
  refuseAssembly(p);
  if (!p.accept("(")) throw p.unexpected("an expression");
  const inner = p.nested(p.at("{") ? statementExpression : expression);
  p.expect(")");
  return inner;
}

/** The object, function or enumerator that a declared name stands for. */
export function named(p: Parser, at: Token): Expression {
  const meaning = p.scopes.names.find(at.text)!;
  switch (meaning.kind) {
    case "typedef":
      throw new CompileError(`expected an expression before '${at.text}'`, at);
    case "enumerator":
      return { ...meaning.value, at };
    case "variable-length array":
      return dereference(mention(meaning.pointer, at), at);
    case "global":
      if (meaning.deprecation !== undefined) {
        p.warn(`'${at.text}' is deprecated${meaning.deprecation}`, at, "deprecated-declarations");
      }
  }
  return mention(meaning, at);
}

function name(p: Parser): Expression {
  const at = p.next();
  const builtin = builtinFor(p, at);
  if (builtin) return p.nested(builtin);
  if (p.scopes.names.find(at.text)) return named(p, at);
  if (p.function && /^__(func|FUNCTION|PRETTY_FUNCTION)__$/.test(at.text)) {
    return stringObject(p, Array.from(p.function.name, (letter) => letter.charCodeAt(0)), CHAR, at);
  }
  refuseExtension(p, at);
  if (p.at("(")) return mention(p.scopes.implicitFunction(at, functionOf(INT)), at);
  throw p.atName() && !p.token.startsLine ? unknownType(p, at) : undeclared(p, at);
}

/** Nearly every number is one, and needs no big integer. */
const SMALL_DECIMAL = /^(0|[1-9]\d{0,8})$/;
/** A literal has the first type that its suffix allows and that holds it. */
const INTEGER_TYPES = [INT, UNSIGNED, LONG, UNSIGNED_LONG, LONG_LONG, UNSIGNED_LONG_LONG];

function number(p: Parser): Expression {
  const at = p.next();
  if (SMALL_DECIMAL.test(at.text)) return constant(Number(at.text), INT, at);
  const literal = integerLiteral(at.text);
  if (!literal) return floatingNumber(p, at);
  const { value, isDecimal, isUnsigned, longs } = literal;
  const type = INTEGER_TYPES.slice(2 * longs).find(({ signed, size }) =>
    (signed ? !isUnsigned : isUnsigned || !isDecimal) && value < 1n << BigInt(8 * size - Number(signed))
  );
  if (value >= 1n << 64n) throw new CompileError(`${at.text.slice(0, 40)} is too large for any integer type`, at);
  if (!type) p.warn(`${at.text} is so large that it is unsigned`, at);
  return fromBits(value, type ?? UNSIGNED_LONG_LONG, at);
}

function floatingNumber(p: Parser, at: Token): Expression {
  const literal = floatingLiteral(at.text);
  if (!literal) {
    if (/^[\d.e+-]+[flu]*[ij][flu]*$/i.test(at.text)) throw noComplexNumbers(at);
    throw new CompileError(`'${at.text.slice(0, 40)}' is not a valid number`, at);
  }
  const type = { "": DOUBLE, f: FLOAT, l: LONG_DOUBLE }[literal.suffix];
  if (literal.isOutOfRange) p.warn(`${at.text.slice(0, 40)} is outside the range of ${describe(type)}`, at);
  return fromReal(literal.value, type, at);
}

/** Neighbouring strings are one, which is wide if any of them is. */
function stringLiteral(p: Parser): Expression {
  const tokens: Token[] = [];
  while (p.token.kind === "string") tokens.push(p.next());
  const prefix = tokens.find(isWide)?.text[0];
  const units = tokens.flatMap((token) => literalUnits(token, p.warn, prefix !== undefined));
  return stringObject(
    p,
    prefix === "u" ? units.flatMap(toUtf16) : units,
    prefix ? WIDE_CHARACTERS[prefix] : CHAR,
    tokens[0],
  );
}

function toUtf16(point: number): number[] {
  return point > 0xffff ? [0xd7c0 + (point >> 10), 0xdc00 + (point & 0x3ff)] : [point];
}

function stringObject(p: Parser, units: readonly number[], element: Type, at: Token): Expression {
  const key = describe(element) + units.join();
  let global = p.strings.get(key);
  if (!global) {
    global = p.scopes.privateGlobal(".Lstring", arrayOf(element, units.length + 1), at);
    global.string = units;
    p.strings.set(key, global);
  }
  return mention(global, at);
}

/** GCC's `({ ... })` has the value of its last statement. */
function statementExpression(p: Parser): Expression {
  const at = p.token;
  if (!p.function) throw new CompileError("statements can stand only inside a function", at);
  const { jumps } = p.function;
  const outer = jumps.region;
  return p.scoped(() => {
    jumps.enter({ closedAs: "an expression" }, at);
    const statements = jumps.within({ switch: undefined }, () => block(p));
    const last = statements.at(-1);
    const value = last?.kind === "expression" ? decay(last.expression) : cast(constant(0, INT, at), VOID);
    return sequence(
      last?.kind === "expression" ? statements.slice(0, -1) : statements,
      valueBefore(p, jumps.cleanups(outer), value),
    );
  });
}

/** generic = "_Generic" "(" assignment { "," (type-name | "default") ":" assignment } ")" */
function generic(p: Parser): Expression {
  const at = p.next();
  p.expect("(");
  const type = unqualified(decay(assignment(p)).type);
  let chosen: Expression | undefined;
  let fallback: Expression | undefined;
  while (p.accept(",")) {
    const candidate = p.accept("default") ? undefined : typeName(p);
    p.expect(":");
    const value = assignment(p);
    if (!candidate) fallback = value;
    else if (compatible(candidate, type)) chosen = value;
  }
  p.expect(")");
  chosen ??= fallback;
  if (!chosen) throw new CompileError(`'_Generic' has no case for ${describe(type)}`, at);
  return chosen;
}
