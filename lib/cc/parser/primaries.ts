// The smallest expressions: names, literals and whatever stands in brackets.

import { decay } from "../semantics/conversions.ts";
import { CompileError } from "../source/diagnostics.ts";
import { floatingLiteral } from "../source/floating.ts";
import { characterValue, integerLiteral, isWide, literalUnits } from "../source/literals.ts";
import type { Token } from "../source/token.ts";
import { constant, fromBits, fromReal } from "../syntax/numbers.ts";
import type { Expression, Global, Local } from "../syntax/tree.ts";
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
import { BUILTINS } from "./builtins.ts";
import { typeName } from "./declarators.ts";
import { assignment, expression, sequence } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { noComplexNumbers, refuseAssembly, undeclared, unknownType } from "./refusals.ts";
import { block } from "./statements.ts";

/** primary = name | number | character | string { string } | "(" (expression | block) ")" | generic | builtin */
export function primary(p: Parser): Expression {
  const { token } = p;
  if (p.atName()) return name(p);
  if (token.kind === "number") return number(p);
  if (token.kind === "character") return constant(characterValue(p.next(), p.warn), INT, token);
  if (token.kind === "string") return stringLiteral(p);
  if (p.at("_Generic")) return p.nested(generic);
  refuseAssembly(p);
  if (!p.accept("(")) throw p.unexpected("an expression");
  const inner = p.nested(p.at("{") ? statementExpression : expression);
  p.expect(")");
  return inner;
}

export function mention(variable: Local | Global, at: Token): Expression {
  variable.mentions++;
  return { kind: "variable", type: variable.type, at, variable };
}

function name(p: Parser): Expression {
  const meaning = p.scopes.names.find(p.token.text);
  if (meaning?.kind === "typedef") throw p.unexpected("an expression");
  const at = p.next();
  if (meaning?.kind === "enumerator") return constant(meaning.value, meaning.value > 0x7fffffff ? UNSIGNED : INT, at);
  if (meaning) return mention(meaning, at);
  const builtin = BUILTINS.get(at.text);
  if (builtin) return p.nested(() => builtin(p, at));
  if (p.function && /^__(func|FUNCTION|PRETTY_FUNCTION)__$/.test(at.text)) {
    return stringObject(p, Array.from(p.function.name, (letter) => letter.charCodeAt(0)), CHAR, at);
  }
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
  if (prefix === "u") return stringObject(p, units.flatMap(toUtf16), UNSIGNED_SHORT, tokens[0]);
  return stringObject(p, units, prefix === "L" ? INT : prefix === "U" ? UNSIGNED : CHAR, tokens[0]);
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
  const statements = p.function.jumps.withinExpression(() => p.scoped(() => block(p)));
  const last = statements.at(-1);
  if (last?.kind === "expression") return sequence(statements.slice(0, -1), last.expression);
  return sequence(statements, { kind: "cast", type: VOID, at, operand: constant(0, INT, at) });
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
