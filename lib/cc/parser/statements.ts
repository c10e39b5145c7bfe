// Statements. Each function appends to `out`, so that blocks and labels add no depth to the tree.

import { integerOf, scalarOf } from "../semantics/conversions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { constant, converted, integerValue } from "../syntax/numbers.ts";
import type { Expression, Label, Statement } from "../syntax/tree.ts";
import { INT } from "../syntax/types.ts";
import { attributes, peekPastAttributes } from "./attributes.ts";
import { barrier, startsBarrier } from "./barriers.ts";
import { declaration, startsDeclaration } from "./declarations.ts";
import { expression, integerLiteralOf } from "./expressions.ts";
import { jump, returnStatement } from "./jump_statements.ts";
import type { OpenSwitch } from "./jumps.ts";
import type { Parser } from "./parser.ts";
import { startsType } from "./specifiers.ts";
import { freeArrays } from "./stack_objects.ts";

/** `case first ... last` may cover no more values than this. */
const MAX_CASE_RANGE = 1024;

/** block = "{" { labels (local-labels | declaration | statement) } "}". The caller opens the scope. */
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
  if (p.at("__label__")) localLabels(p);
  else if (startsDeclaration(p)) declaration(p, out);
  else if (!p.at("}") && p.token.kind !== "end") statement(p, out);
}

/** local-labels = "__label__" name { "," name } ";" */
function localLabels(p: Parser): void {
  const names: Token[] = [];
  p.next();
  do names.push(p.expectName()); while (p.accept(","));
  p.expect(";");
  p.function!.jumps.declareLocal(names);
}

/** Reads a block or a `for`, and ends what its declarations began. */
function scope(p: Parser, out: Statement[], parse: () => void): void {
  const { jumps } = p.function!;
  const outer = jumps.region;
  const left = p.scoped(() => {
    parse();
    return jumps.region === outer ? [] : jumps.regionsLeft(outer);
  });
  out.push(...left.flatMap(({ cleanup }) => cleanup ?? []));
  if (left.some(({ stackMark }) => stackMark)) out.push(freeArrays(p, p.peek(-1)));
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
    if (peekPastAttributes(p, 0) !== p.token && !startsType(p, peekPastAttributes(p, 0))) attributes(p);
    out.push({ kind: "label", label });
  }
}

function caseLabel(p: Parser): Label {
  const at = p.next();
  const open = p.function!.jumps.targets.switch;
  if (!open) throw new CompileError(`'${at.text}' is not inside a switch`, at);
  p.function!.jumps.requireEnterable(p.function!.jumps.region, open.region, "switch", at);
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

/** statement = block | if | switch | while | do | for | (jump | return | barrier | [expression]) ";" */
function statement(p: Parser, out: Statement[]): void {
  switch (p.token.text) {
    case "{":
      return p.nested(() => scope(p, out, () => block(p, out)));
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
      return scope(p, out, () => forStatement(p, out));
    case "goto":
    case "break":
    case "continue":
      jump(p, out);
      break;
    case "return":
      returnStatement(p, out);
      break;
    default:
      attributes(p);
      if (startsBarrier(p)) barrier(p, out);
      else if (!p.at(";")) out.push({ kind: "expression", expression: expression(p) });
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
  const { region } = p.function!.jumps;
  const open: OpenSwitch = { type: value.type, region, cases: new Map() };
  const end = { name: "break" };
  const statements = p.function!.jumps.within({ break: { label: end, region }, switch: open }, () => body(p));
  const cases = Array.from(open.cases, ([value, label]) => ({ value, label }));
  out.push({ kind: "switch", value, cases, otherwise: open.otherwise ?? end });
  for (const inner of statements) out.push(inner);
  out.push({ kind: "label", label: end });
}

function loopBody(p: Parser): { statements: Statement[]; end: Statement } {
  const exit = (name: string) => ({ label: { name }, region: p.function!.jumps.region });
  const targets = { break: exit("break"), continue: exit("continue") };
  const statements = p.function!.jumps.within(targets, () => body(p));
  statements.push({ kind: "label", label: targets.continue.label });
  return { statements, end: { kind: "label", label: targets.break.label } };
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
