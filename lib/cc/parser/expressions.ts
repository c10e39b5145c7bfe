// Operators, from the loosest to the tightest.

import { binary, conditional, explicitCast, unary } from "../semantics/arithmetic.ts";
import { bytesOf, cast, decay, integerOf, requireComplete, sequence } from "../semantics/conversions.ts";
import { addressOf, assign, dereference, member, subscript, update } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant, type Literal, numberOf } from "../syntax/numbers.ts";
import { evaluation, type Expression, type Statement } from "../syntax/tree.ts";
import { alignOf, INT, pointerTo, type Type, UNSIGNED, variableSizeOf, VOID } from "../syntax/types.ts";
import { makeCall } from "./calls.ts";
import { Composer } from "./composer.ts";
import { typeName } from "./declarators.ts";
import { compoundLiteral, unionLiteral } from "./initializers.ts";
import type { Parser } from "./parser.ts";
import { primary } from "./primaries.ts";
import { startsType } from "./specifiers.ts";
import { withSizes } from "./stack_objects.ts";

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

/** choice = operation [ "?" [expression] ":" choice ] */
function choice(p: Parser): Expression {
  const test = operation(p, 1);
  const at = p.accept("?");
  if (!at) return test;
  if (p.accept(":")) {
    const c = new Composer(p, at);
    const kept = c.keep(test);
    return c.finish(conditional(kept, kept, p.nested(choice), at, p.warn));
  }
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
 *          | "&&" name | measure | "(" type-name ")" initializer-list suffixes | primary suffixes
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
    case "&&":
      if (!p.function) break;
      p.next();
      return constant(p.function.jumps.addressOf(p.expectName()), pointerTo(VOID), at);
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
      return withSizes(p, () => p.nested(measure));
    case "__extension__":
      p.next();
      return p.nested(prefixed);
  }
  if (!p.at("(") || !startsType(p, p.peek(1))) return suffixes(p, primary(p));
  return withSizes(p, () => {
    const type = bracketedType(p)!;
    if (p.at("{")) return suffixes(p, compoundLiteral(p, type, at));
    const operand = p.nested(prefixed);
    return unionLiteral(p, type, operand, at) ?? explicitCast(operand, type, at);
  });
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
  let least = 1;
  if (!type || p.at("{")) {
    const operand = type ? suffixes(p, compoundLiteral(p, type, at)) : prefixed(p);
    if (operand.kind === "member" && operand.member.bits) throw new CompileError(`a bit-field has no '${at.text}'`, at);
    type = operand.type;
    // Only an array of variable length is evaluated.
    if (at.text === "sizeof" && variableSizeOf(type)) {
      return sequence([evaluation(cast(decay(operand), VOID))], bytesOf(type, at));
    }
    if (operand.kind === "variable" && operand.variable.kind === "global") least = operand.variable.align;
  }
  if (type.kind !== "void" && type.kind !== "function") requireComplete(type, `the operand of '${at.text}'`, at);
  return at.text === "sizeof" ? bytesOf(type, at) : constant(Math.max(alignOf(type), least), UNSIGNED, at);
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
      operand = makeCall(p, operand, p.nested(callArguments), at);
    } else if (at.text === ".") operand = member(operand, p.expectName());
    else if (at.text === "->") operand = member(dereference(operand, at), p.expectName());
    else operand = increment(p, operand, at, true);
  }
  return operand;
}

/** arguments = [ assignment { "," assignment } ] */
export function callArguments(p: Parser): Expression[] {
  const args: Expression[] = [];
  if (!p.at(")")) {
    do args.push(assignment(p)); while (p.accept(","));
  }
  p.expect(")");
  return args;
}
