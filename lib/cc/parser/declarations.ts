// Declarations and function definitions: the top of the grammar.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global, Statement } from "../syntax/tree.ts";
import { arrayOf, isComplete, type Type } from "../syntax/types.ts";
import { checkFile } from "../warnings/checks.ts";
import { type Attributes, warnIgnored } from "./attributes.ts";
import { declarator } from "./declarators.ts";
import { integerConstant } from "./expressions.ts";
import { functionBody } from "./functions.ts";
import { CONSTANT_ADVICE, requireStorable, staticInitializer } from "./initializers.ts";
import { automaticLocal, inferredLocal } from "./locals.ts";
import { Parser } from "./parser.ts";
import { refuseAssembly } from "./refusals.ts";
import { type Specifiers, specifiers, startsType } from "./specifiers.ts";

/** translation-unit = { declaration | ";" } */
export function parse(tokens: readonly Token[], warn: Warn): readonly Global[] {
  const p = new Parser(tokens, warn);
  while (p.token.kind !== "end") {
    if (!p.accept(";")) p.recovery.attempt("declaration", () => declaration(p, []));
  }
  p.recovery.finish();
  for (const finish of p.atEnd) finish();
  for (const global of p.scopes.globals) {
    if (global.onlyInline && global.definition && global.label !== "main") global.exported = false;
    if (global.state === "tentative") completeTentative(p, global);
  }
  checkFile(p.scopes.globals, p.tokens, warn);
  return p.scopes.globals;
}

function completeTentative(p: Parser, global: Global): void {
  if (global.type.kind === "array" && !isComplete(global.type)) {
    p.warn(`the array '${global.label}' has no length, so it gets one element`, global.at);
    global.type = arrayOf(global.type.element, 1);
  }
  requireStorable(global.type, `'${global.label}'`, global.at);
}

export function startsDeclaration(p: Parser): boolean {
  return p.at("_Static_assert") || startsType(p, p.at("__extension__") ? p.peek(1) : p.token);
}

/**
 * declaration     = specifiers [ init-declarator { "," init-declarator } ] ";"
 *                 | specifiers declarator function-body | static-assertion
 * init-declarator = declarator [ "=" initializer ]
 */
export function declaration(p: Parser, out: Statement[]): void {
  p.accept("__extension__");
  if (p.at("_Static_assert")) return staticAssertion(p);
  refuseAssembly(p);
  if (p.token.kind !== "identifier" && !p.at("*") && !p.at("(")) throw p.unexpected("a declaration");
  const sizesBefore = p.pendingSizes.length;
  const base = specifiers(p);
  if (p.accept(";")) return warnIgnored(p, base.attributes.packed, "; put it after 'struct'");
  let isFirst = true;
  do {
    const found = { ...base.attributes };
    const declared = declarator(p, base.type, "named", found);
    const name = declared.name!;
    const type = declared.type;
    refuseAssembly(p);
    if (base.isImplicit) p.warn(`the type of '${name.text}' defaults to 'int'`, name, "implicit-int");
    takeSizes(p, sizesBefore, out);
    warnIgnored(p, found.packed, "; put it after 'struct', or straight after the '}'");
    if (base.storage === "typedef") {
      warnIgnored(p, found.forLinker);
      const align = found.aligned ?? type.align;
      p.scopes.declare(name, { kind: "typedef", type: { ...type, typedefName: name.text, align } });
    } else if (type.kind === "function") {
      const global = declareFunction(p, name, type, base, found);
      const { parameters } = declared;
      const hasBody = p.at("{") || (!type.parameters && parameters?.length && startsType(p, p.token));
      if (isFirst && parameters && hasBody) return functionBody(p, global, name, type, parameters);
    } else if (p.scopes.names.atFileScope || base.storage === "extern") linkedObject(p, name, type, base, found);
    else if (base.storage === "static") staticLocal(p, name, type, found);
    else if (base.isInferred) inferredLocal(p, name, type, found, out);
    else automaticLocal(p, name, type, found, out);
    isFirst = false;
  } while (p.accept(","));
  p.expect(";");
}

/** static-assertion = "_Static_assert" "(" constant [ "," string { string } ] ")" ";" */
export function staticAssertion(p: Parser): void {
  const at = p.next();
  p.expect("(");
  const holds = integerConstant(p, "a static assertion");
  let message = "";
  if (p.accept(",")) {
    while (p.token.kind === "string") message += " " + fromByteString(p.next().text);
  }
  if (!holds) throw new CompileError(`static assertion failed${message && ":"}${message}`, at);
  p.expect(")");
  p.expect(";");
}

/** Computes the lengths of a declaration's variable-length arrays where it stands. */
function takeSizes(p: Parser, start: number, out: Statement[]): void {
  const sizes = p.pendingSizes.splice(start);
  if (sizes[0]?.kind === "initialize" && !p.function) {
    throw new CompileError(`outside a function, a length must be constant; ${CONSTANT_ADVICE}`, sizes[0].at);
  }
  out.push(...sizes);
}

function declareFunction(p: Parser, name: Token, type: Type, base: Specifiers, found: Attributes): Global {
  const global = p.scopes.declareLinked(name, type, base.storage);
  applyAttributes(p, global, found);
  // GNU's older rule is the other way round: it is `extern inline` that serves only this file.
  global.onlyInline &&= base.isInline && (base.storage === "extern") === (found.gnuInline === true);
  return global;
}

function applyAttributes(p: Parser, global: Global, found: Attributes): void {
  const { constructorPriority, destructorPriority, weak } = found.global ?? {};
  if (global.type.kind !== "function" && (constructorPriority ?? destructorPriority) !== undefined) {
    throw new CompileError("only a function can be a constructor or a destructor", found.forLinker);
  }
  if (weak && !global.exported) throw new CompileError("what is static cannot be weak", found.forLinker);
  warnIgnored(p, found.cleanup, "; it is for a local that is not static");
  Object.assign(global, found.global);
  global.align = Math.max(global.align, found.aligned ?? 1);
  const { alias } = found;
  if (!alias) return;
  define(global, alias);
  p.atEnd.push(() => {
    const target = p.scopes.linked(alias.text.slice(1, -1));
    const isDefined = target?.state === "defined" || target?.state === "tentative";
    if (!isDefined || target === global) throw new CompileError(`this file does not define ${alias.text}`, alias);
    if (target.state === "tentative") completeTentative(p, target);
    target.mentions++;
    target.state = "defined";
    global.aliasOf = target.aliasOf ?? target;
  });
}

function linkedObject(p: Parser, name: Token, type: Type, { storage }: Specifiers, found: Attributes): void {
  if (storage === "auto" || storage === "register") throw new CompileError(`a global cannot be '${storage}'`, name);
  const global = p.scopes.declareLinked(name, type, storage);
  applyAttributes(p, global, found);
  if (p.at("=") && !p.scopes.names.atFileScope) {
    throw new CompileError(`'${name.text}' is extern, so it cannot be initialized inside a function`, name);
  }
  if (p.accept("=")) {
    define(global, name);
    staticInitializer(p, global, `'${name.text}'`, name);
  } else if (storage !== "extern" && global.state === "declared") {
    global.state = "tentative";
  }
}

export function define(global: Global, name: Token): void {
  if (global.state === "defined") throw new CompileError(`'${name.text}' is already defined`, name);
  global.state = "defined";
}

function staticLocal(p: Parser, name: Token, type: Type, found: Attributes): void {
  const global = p.scopes.privateGlobal(name.text, type, name);
  applyAttributes(p, global, found);
  p.scopes.declare(name, global);
  p.function?.statics.push({ global, scope: p.function.scope });
  if (p.accept("=")) staticInitializer(p, global, `'${name.text}'`, name);
  else requireStorable(type, `'${name.text}'`, name);
}
