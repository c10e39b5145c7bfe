// Operators, from the loosest to the tightest.

import { binary, conditional, explicitCast, unary } from "../semantics/arithmetic.ts";
import { decay, integerOf, requireComplete } from "../semantics/conversions.ts";
import { addressOf, assign, call, dereference, member, subscript, update } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant, type Literal, numberOf } from "../syntax/numbers.ts";
import type { Expression, Statement } from "../syntax/tree.ts";
import {
  alignOf,
  type FunctionType,
  INT,
  type PointerType,
  sizeOf,
  type Type,
  unqualified,
  UNSIGNED,
} from "../syntax/types.ts";
import { typeName } from "./declarators.ts";
import { compoundLiteral } from "./initializers.ts";
import type { Parser } from "./parser.ts";
import { primary } from "./primaries.ts";
import { startsType } from "./specifiers.ts";

/** expression = assignment { "," assignment } */
export function expression(p: Parser): Expression {
  const before: Statement[] = [];
  let last = assignment(p);
  while (p.accept(",")) {
    before.push({ kind: "expression", expression: last });
    last = assignment(p);
  }
  return before.length === 0 ? last : sequence(before, last);
}

export function sequence(before: readonly Statement[], result: Expression): Expression {
  const last = decay(result);
  return { kind: "sequence", type: unqualified(last.type), at: last.at, before, last };
}

const COMPOUND_ASSIGNMENTS: ReadonlySet<string> = new Set("+= -= *= /= %= &= |= ^= <<= >>=".split(" "));

/** assignment = choice [ ("=" | "+=" | "-=" | ...) assignment ] */
export function assignment(p: Parser): Expression {
  const target = choice(p);
  const at = p.token;
  if (p.accept("=")) return assign(target, p.nested(assignment), at, p.warn);
  if (!COMPOUND_ASSIGNMENTS.has(at.text)) return target;
  p.next();
  return update(at.text.slice(0, -1), target, p.nested(assignment), false, at, p.warn);
}

/** constant = choice. `what` names it in the error if it is not constant. */
export function integerConstant(p: Parser, what: string): number {
  return numberOf(integerLiteralOf(p, what));
}

/** The same with its type, and exact however large. */
export function integerLiteralOf(p: Parser, what: string): Literal {
  const start = p.token;
  const value = integerOf(p.nested(choice));
  if (value.kind !== "constant") throw new CompileError(`${what} must be a constant`, start);
  return value;
}

/** choice = operation [ "?" expression ":" choice ] */
function choice(p: Parser): Expression {
  const test = operation(p, 1);
  const at = p.accept("?");
  if (!at) return test;
  const yes = p.nested(expression);
  p.expect(":");
  return conditional(test, yes, p.nested(choice), at, p.warn);
}

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"]
    .flatMap((level, index) => level.split(" ").map((symbol): [string, number] => [symbol, index + 1])),
);

/** operation = prefixed { binary-operator prefixed }, taking only operators that bind at least as tightly as `least` */
function operation(p: Parser, least: number): Expression {
  let left = prefixed(p);
  for (;;) {
    const precedence = PRECEDENCE.get(p.token.text) ?? 0;
    if (precedence < least) return left;
    const at = p.next();
    left = binary(at.text, left, operation(p, precedence + 1), at, p.warn);
  }
}

/**
 * prefixed = ("++" | "--" | "&" | "*" | "+" | "-" | "~" | "!" | "(" type-name ")") prefixed
 *          | measure | "(" type-name ")" initializer-list suffixes | primary suffixes
 */
function prefixed(p: Parser): Expression {
  const at = p.token;
  switch (at.text) {
    case "++":
    case "--":
      p.next();
      return increment(p, p.nested(prefixed), at, false);
    case "&":
      p.next();
      return addressOf(p.nested(prefixed), at);
    case "*":
      p.next();
      return dereference(p.nested(prefixed), at);
    case "+":
    case "-":
    case "~":
    case "!":
      p.next();
      return unary(at, p.nested(prefixed));
    case "sizeof":
    case "_Alignof":
      return p.nested(measure);
    case "__extension__":
      p.next();
      return p.nested(prefixed);
  }
  const type = bracketedType(p);
  if (!type) return suffixes(p, primary(p));
  return p.at("{") ? suffixes(p, compoundLiteral(p, type, at)) : explicitCast(p.nested(prefixed), type, at);
}

function bracketedType(p: Parser): Type | undefined {
  if (!p.at("(") || !startsType(p, p.peek(1))) return undefined;
  p.next();
  const type = p.nested(typeName);
  p.expect(")");
  return type;
}

function increment(p: Parser, target: Expression, at: Token, postfix: boolean): Expression {
  return update(at.text[0], target, constant(1, INT, at), postfix, at, p.warn);
}

/** measure = ("sizeof" | "_Alignof") ("(" type-name ")" | prefixed) */
function measure(p: Parser): Expression {
  const at = p.next();
  let type = bracketedType(p);
  if (!type || p.at("{")) {
    const operand = type ? suffixes(p, compoundLiteral(p, type, at)) : prefixed(p);
    if (operand.kind === "member" && operand.member.bits) throw new CompileError(`a bit-field has no '${at.text}'`, at);
    type = operand.type;
  }
  if (type.kind !== "void" && type.kind !== "function") requireComplete(type, `the operand of '${at.text}'`, at);
  return constant(at.text === "sizeof" ? sizeOf(type) : alignOf(type), UNSIGNED, at);
}

const SUFFIXES: ReadonlySet<string> = new Set(["[", "(", ".", "->", "++", "--"]);

/** suffixes = { "[" expression "]" | "(" arguments ")" | "." name | "->" name | "++" | "--" } */
function suffixes(p: Parser, operand: Expression): Expression {
  while (SUFFIXES.has(p.token.text)) {
    const at = p.next();
    if (at.text === "[") {
      operand = subscript(operand, p.nested(expression), at, p.warn);
      p.expect("]");
    } else if (at.text === "(") {
      operand = call(operand, p.nested(callArguments), at, p.warn);
      noteCall(p, operand);
    } else if (at.text === ".") operand = member(operand, p.expectName());
    else if (at.text === "->") operand = member(dereference(operand, at), p.expectName());
    else operand = increment(p, operand, at, true);
  }
  return operand;
}

function noteCall(p: Parser, made: Expression): void {
  if (!p.function || made.kind !== "call") return;
  p.function.makesCalls = true;
  // The library links the floating-point parts of printf and scanf only into a program that defines these symbols.
  const { parameters } = (made.callee.type as PointerType).target as FunctionType;
  for (const { type, at } of made.args.slice(parameters?.length)) {
    const target = type.kind === "pointer" ? type.target.kind : undefined;
    if (type.kind === "floating") p.scopes.marker("__prints_floating", at);
    if (target === "floating" || target === "void") p.scopes.marker("__scans_floating", at);
  }
}

/** arguments = [ assignment { "," assignment } ] */
function callArguments(p: Parser): Expression[] {
  const args: Expression[] = [];
  if (!p.at(")")) {
    do args.push(assignment(p)); while (p.accept(","));
  }
  p.expect(")");
  return args;
}
