// Statements. Each function appends to `out`, so that blocks and labels add no depth to the tree.

import { cast, convert, decay, integerOf, scalarOf } from "../semantics/conversions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant, converted, integerValue } from "../syntax/numbers.ts";
import type { Expression, Label, Statement } from "../syntax/tree.ts";
import { INT, VOID } from "../syntax/types.ts";
import { partPointedAt } from "../warnings/shapes.ts";
import { declaration, startsDeclaration } from "./declarations.ts";
import { expression, integerLiteralOf } from "./expressions.ts";
import type { OpenSwitch } from "./jumps.ts";
import type { Parser } from "./parser.ts";

/** `case first ... last` may cover no more values than this. */
const MAX_CASE_RANGE = 1024;

/** block = "{" { labels (declaration | statement) } "}". The caller opens the scope. */
export function block(p: Parser, out: Statement[] = []): Statement[] {
  p.expect("{");
  for (;;) {
    if (p.accept("}")) return out;
    if (p.token.kind === "end") throw p.unexpected("'}'");
    p.recovery.attempt("statement", () => blockItem(p, out));
  }
}

function blockItem(p: Parser, out: Statement[]): void {
  labels(p, out);
  if (startsDeclaration(p)) declaration(p, out);
  else if (!p.at("}") && p.token.kind !== "end") statement(p, out);
}

/** The body of an `if`, a loop or a `switch`. With braces, it counts as one level of nesting, not two. */
function body(p: Parser, out: Statement[] = []): Statement[] {
  labels(p, out);
  if (p.at("{")) statement(p, out);
  else p.nested(() => statement(p, out));
  return out;
}

/** labels = { (name | "default" | "case" constant [ "..." constant ]) ":" } */
function labels(p: Parser, out: Statement[]): void {
  for (;;) {
    let label: Label;
    if (p.at("case") || p.at("default")) label = caseLabel(p);
    else if (p.peek(1).text === ":" && p.atName()) label = p.function!.jumps.define(p.next());
    else return;
    p.expect(":");
    out.push({ kind: "label", label });
  }
}

function caseLabel(p: Parser): Label {
  const at = p.next();
  const open = p.function!.jumps.targets.switch;
  if (!open) throw new CompileError(`'${at.text}' is not inside a switch`, at);
  const label = { name: at.text, at };
  if (at.text === "default") {
    if (open.otherwise) throw new CompileError("this switch already has a 'default'", at);
    return open.otherwise = label;
  }
  const bound = () => integerValue(converted(integerLiteralOf(p, "a case"), open.type, at));
  const first = bound();
  const last = p.accept("...") ? bound() : first;
  if (last - first >= MAX_CASE_RANGE) throw new CompileError(`a case can cover at most ${MAX_CASE_RANGE} values`, at);
  for (let value = first; value <= last; value++) {
    if (open.cases.has(value)) throw new CompileError(`this switch already has a case for ${value}`, at);
    open.cases.set(value, label);
  }
  return label;
}

/** statement = block | if | switch | while | do | for | (jump | return | [expression]) ";" */
function statement(p: Parser, out: Statement[]): void {
  switch (p.token.text) {
    case "{":
      return void p.nested(() => p.scoped(() => block(p, out)));
    case "if":
      return ifStatement(p, out);
    case "else":
      throw new CompileError("this 'else' has no 'if'; look for a stray ';' or missing braces before it", p.token);
    case "switch":
      return switchStatement(p, out);
    case "while":
      return whileStatement(p, out);
    case "do":
      return doStatement(p, out);
    case "for":
      return p.scoped(() => forStatement(p, out));
    case "goto":
    case "break":
    case "continue":
      out.push({ kind: "goto", at: p.token, label: jump(p) });
      break;
    case "return":
      returnStatement(p, out);
      break;
    default:
      if (!p.at(";")) out.push({ kind: "expression", expression: expression(p) });
  }
  p.expect(";");
}

/** condition = "(" expression ")". After an error a constant stands in for it, so that the body is still read. */
function condition(p: Parser, check: (value: Expression) => Expression): Expression {
  const at = p.token;
  return p.recovery.attempt("condition", () => {
    p.expect("(");
    const value = expression(p);
    p.expect(")");
    return check(value);
  }) ?? constant(1, INT, at);
}

/** if = "if" "(" expression ")" statement [ "else" statement ] */
function ifStatement(p: Parser, out: Statement[]): void {
  const arms = [];
  let hasElse = true;
  while (hasElse && p.accept("if")) {
    arms.push({ test: condition(p, scalarOf), body: body(p) });
    hasElse = p.accept("else") !== undefined;
  }
  out.push({ kind: "if", arms, otherwise: hasElse ? body(p) : [] });
}

/** switch = "switch" "(" expression ")" statement */
function switchStatement(p: Parser, out: Statement[]): void {
  p.next();
  const value = condition(p, integerOf);
  const open: OpenSwitch = { type: value.type, cases: new Map() };
  const end = { name: "break" };
  const statements = p.function!.jumps.within({ break: end, switch: open }, () => body(p));
  const cases = Array.from(open.cases, ([value, label]) => ({ value, label }));
  out.push({ kind: "switch", value, cases, otherwise: open.otherwise ?? end });
  for (const inner of statements) out.push(inner);
  out.push({ kind: "label", label: end });
}

function loopBody(p: Parser): { statements: Statement[]; end: Statement } {
  const targets = { break: { name: "break" }, continue: { name: "continue" } };
  const statements = p.function!.jumps.within(targets, () => body(p));
  statements.push({ kind: "label", label: targets.continue });
  return { statements, end: { kind: "label", label: targets.break } };
}

/** while = "while" "(" expression ")" statement */
function whileStatement(p: Parser, out: Statement[]): void {
  p.next();
  const test = condition(p, scalarOf);
  const { statements, end } = loopBody(p);
  out.push({ kind: "loop", test, testsFirst: true, body: statements }, end);
}

/** do = "do" statement "while" "(" expression ")" ";" */
function doStatement(p: Parser, out: Statement[]): void {
  p.next();
  const { statements, end } = loopBody(p);
  p.expect("while");
  out.push({ kind: "loop", test: condition(p, scalarOf), testsFirst: false, body: statements }, end);
  p.expect(";");
}

/** for = "for" "(" (declaration | [expression] ";") [expression] ";" [expression] ")" statement */
function forStatement(p: Parser, out: Statement[]): void {
  const at = p.next();
  p.expect("(");
  if (startsDeclaration(p)) declaration(p, out);
  else {
    if (!p.at(";")) out.push({ kind: "expression", expression: expression(p) });
    p.expect(";");
  }
  const test = p.at(";") ? constant(1, INT, at) : scalarOf(expression(p));
  p.expect(";");
  const step = p.at(")") ? undefined : expression(p);
  p.expect(")");
  const { statements, end } = loopBody(p);
  if (step) statements.push({ kind: "expression", expression: step });
  out.push({ kind: "loop", test, testsFirst: true, body: statements }, end);
}

/** jump = "goto" name | "break" | "continue" */
function jump(p: Parser): Label {
  const at = p.next();
  const { jumps } = p.function!;
  if (at.text === "goto") return jumps.goto(p.expectName());
  const label = at.text === "break" ? jumps.targets.break : jumps.targets.continue;
  if (!label) {
    throw new CompileError(`'${at.text}' is not inside a loop${at.text === "break" ? " or a switch" : ""}`, at);
  }
  return label;
}

/** return = "return" [expression] */
function returnStatement(p: Parser, out: Statement[]): void {
  const at = p.next();
  const { name, type: { returns } } = p.function!;
  const given = p.at(";") ? undefined : decay(expression(p));
  if (given && returns.kind !== "void") {
    warnOfLocalAddress(p, given, at);
    out.push({ kind: "return", at, value: convert(given, returns, "the return value", p.warn) });
    return;
  }
  if (returns.kind !== "void") p.warn(`'return' has no value, but '${name}' is not void`, at, "return-mismatch");
  if (given && given.type.kind !== "void") p.warn(`'return' has a value, but '${name}' is void`, at, "return-mismatch");
  if (given) out.push({ kind: "expression", expression: cast(given, VOID) });
  out.push({ kind: "return", at });
}

function warnOfLocalAddress(p: Parser, value: Expression, at: Token): void {
  const object = partPointedAt(value)?.whole;
  if (object?.variable.kind === "local") {
    const reason = `'${object.at.text}' is local, so its address is useless once the function returns`;
    p.warn(`${reason}; use malloc, or let the caller pass the space`, at, "return-local-addr");
  }
}
