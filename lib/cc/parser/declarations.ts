// Declarations and function definitions: the top of the grammar.

import { promotedType, requireComplete } from "../semantics/conversions.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global, Local, Statement } from "../syntax/tree.ts";
import { alignOf, arrayOf, type FunctionType, INT, isComplete, type Type } from "../syntax/types.ts";
import { checkFile } from "../warnings/checks.ts";
import { type Attributes, refuseAlignment } from "./attributes.ts";
import { declarator, type Parameter, parameterType } from "./declarators.ts";
import { integerConstant } from "./expressions.ts";
import { localInitializer, requireStorable, staticInitializer } from "./initializers.ts";
import { Jumps } from "./jumps.ts";
import { type OpenFunction, Parser } from "./parser.ts";
import { refuseAssembly } from "./refusals.ts";
import { type Specifiers, specifiers, startsType } from "./specifiers.ts";
import { block } from "./statements.ts";

/** translation-unit = { declaration | ";" } */
export function parse(tokens: readonly Token[], warn: Warn): readonly Global[] {
  const p = new Parser(tokens, warn);
  while (p.token.kind !== "end") {
    if (!p.accept(";")) p.recovery.attempt("declaration", () => declaration(p, []));
  }
  p.recovery.finish();
  for (const global of p.scopes.globals) {
    if (global.onlyInline && global.definition && global.label !== "main") global.exported = false;
    if (global.state !== "tentative") continue;
    if (global.type.kind === "array" && !isComplete(global.type)) {
      warn(`the array '${global.label}' has no length, so it gets one element`, global.at);
      global.type = arrayOf(global.type.element, 1);
    }
    requireStorable(global.type, `'${global.label}'`, global.at);
  }
  checkFile(p.scopes.globals, p.tokens, warn);
  return p.scopes.globals;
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
  const base = specifiers(p);
  if (p.accept(";")) return;
  let isFirst = true;
  do {
    const found = { ...base.attributes };
    const declared = declarator(p, base.type, "named", found);
    const name = declared.name!;
    const type = declared.type;
    refuseAssembly(p);
    if (base.isImplicit) p.warn(`the type of '${name.text}' defaults to 'int'`, name, "implicit-int");
    if (base.storage === "typedef") {
      refuseAlignment(found, alignOf(type));
      p.scopes.declare(name, { kind: "typedef", type: { ...type, typedefName: name.text } });
    } else if (type.kind === "function") {
      const global = declareFunction(p, name, type, base, found);
      const { parameters } = declared;
      const hasBody = p.at("{") || (!type.parameters && parameters?.length && startsType(p, p.token));
      if (isFirst && parameters && hasBody) return functionBody(p, global, name, type, parameters);
    } else if (p.scopes.names.atFileScope || base.storage === "extern") linkedObject(p, name, type, base, found);
    else if (base.storage === "static") staticLocal(p, name, type, found);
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

function declareFunction(p: Parser, name: Token, type: Type, base: Specifiers, found: Attributes): Global {
  const global = p.scopes.declareLinked(name, type, base.storage);
  global.noReturn ||= found.noReturn === true;
  global.onlyInline &&= base.isInline && base.storage !== "extern";
  return global;
}

function linkedObject(p: Parser, name: Token, type: Type, { storage }: Specifiers, found: Attributes): void {
  if (storage === "auto" || storage === "register") throw new CompileError(`a global cannot be '${storage}'`, name);
  const global = p.scopes.declareLinked(name, type, storage);
  global.align = Math.max(global.align, found.aligned?.to ?? 1);
  if (p.scopes.names.atFileScope && p.accept("=")) {
    define(global, name);
    staticInitializer(p, global, `'${name.text}'`, name);
  } else if (storage !== "extern" && global.state === "declared") {
    global.state = "tentative";
  }
}

function define(global: Global, name: Token): void {
  if (global.state === "defined") throw new CompileError(`'${name.text}' is already defined`, name);
  global.state = "defined";
}

function staticLocal(p: Parser, name: Token, type: Type, found: Attributes): void {
  const global = p.scopes.privateGlobal(name.text, type, name);
  global.align = found.aligned?.to ?? 1;
  p.scopes.declare(name, global);
  p.function?.statics.push({ global, scope: p.function.scope });
  if (p.accept("=")) staticInitializer(p, global, `'${name.text}'`, name);
  else requireStorable(type, `'${name.text}'`, name);
}

function automaticLocal(p: Parser, name: Token, type: Type, found: Attributes, out: Statement[]): void {
  refuseAlignment(found, alignOf(type));
  const variable = p.newLocal(type, name);
  const what = `'${name.text}'`;
  p.scopes.declare(name, variable);
  if (p.accept("=")) {
    out.push({ kind: "initialize", at: name, variable, initializer: localInitializer(p, variable, what, name) });
  } else requireStorable(type, what, name);
}

/** function-body = old-parameters block */
function functionBody(p: Parser, global: Global, name: Token, type: FunctionType, written: readonly Parameter[]): void {
  if (!p.scopes.names.atFileScope) {
    throw new CompileError(`'${name.text}' is defined inside another function; is a '}' missing?`, name);
  }
  define(global, name);
  if (type.returns.kind !== "void") requireStorable(type.returns, `the result of '${name.text}'`, name);
  const expected = (global.type as FunctionType).parameters?.length ?? written.length;
  if (expected !== written.length) {
    throw new CompileError(
      `'${name.text}' has ${written.length} parameters here, but ${expected} in its prototype`,
      name,
    );
  }
  const open: OpenFunction = { name: name.text, type, locals: [], statics: [], jumps: new Jumps(), makesCalls: false };
  p.scopes.within(() => {
    const oldTypes = type.parameters ? undefined : oldParameters(p, written);
    p.function = open;
    const parameters = written.map((parameter, index) => {
      if (!parameter.name) throw new CompileError(`parameter ${index + 1} of '${name.text}' needs a name`, name);
      const local = p.newLocal(parameter.type ?? oldTypes!.get(parameter.name.text) ?? INT, parameter.name);
      requireComplete(local.type, `'${parameter.name.text}'`, parameter.name);
      p.scopes.declare(parameter.name, local);
      return local;
    });
    const start = p.position;
    const body = block(p);
    open.jumps.check();
    const { locals, statics, makesCalls } = open;
    global.definition = {
      name,
      end: p.peek(-1),
      parameters,
      locals,
      statics,
      body,
      passed: type.parameters ?? oldStyleArguments(global, parameters),
      makesCalls,
      length: p.position - start,
    };
  });
  p.function = undefined;
}

/** An old-style definition is called as an earlier prototype says, if there is one. */
function oldStyleArguments(global: Global, parameters: readonly Local[]): readonly Type[] {
  const prototype = (global.type as FunctionType).parameters;
  return parameters.map(({ type }, index) =>
    prototype && type.kind === "floating" && prototype[index].kind === "floating"
      ? prototype[index]
      : promotedType(type)
  );
}

/** old-parameters = { specifiers declarator { "," declarator } ";" } */
function oldParameters(p: Parser, written: readonly Parameter[]): Map<string, Type> {
  const types = new Map<string, Type>();
  const undeclared = new Map(written.map(({ name }) => [name!.text, name!]));
  while (startsType(p, p.token)) {
    const base = specifiers(p);
    do {
      const { name, type } = declarator(p, base.type, "named");
      if (!undeclared.delete(name!.text)) {
        throw new CompileError(`'${name!.text}' is not a parameter that still needs a type`, name);
      }
      types.set(name!.text, parameterType(type));
    } while (p.accept(","));
    p.expect(";");
  }
  for (const name of undeclared.values()) p.warn(`the type of '${name.text}' defaults to 'int'`, name, "implicit-int");
  return types;
}
