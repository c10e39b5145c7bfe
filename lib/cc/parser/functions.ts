// Function definitions.

import { promotedType, requireComplete } from "../semantics/conversions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { evaluation, type Global, type Local, mention, type Statement } from "../syntax/tree.ts";
import { type FunctionType, INT, type Type } from "../syntax/types.ts";
import { callLibrary } from "./calls.ts";
import { Composer } from "./composer.ts";
import { define } from "./declarations.ts";
import { declarator, type Parameter, parameterType } from "./declarators.ts";
import { requireStorable } from "./initializers.ts";
import { Jumps } from "./jumps.ts";
import type { OpenFunction, Parser } from "./parser.ts";
import { specifiers, startsType } from "./specifiers.ts";
import { setMark } from "./stack_objects.ts";
import { block } from "./statements.ts";

/** function-body = old-parameters block */
export function functionBody(
  p: Parser,
  global: Global,
  name: Token,
  type: FunctionType,
  written: readonly Parameter[],
): void {
  if (!p.scopes.names.atFileScope) {
    throw new CompileError(
      `'${name.text}' is defined inside another function, and nested functions are not supported; is a '}' missing?`,
      name,
    );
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
    p.function = open;
    const oldLocals = type.parameters ? undefined : oldParameters(p, written);
    const parameters = written.map((parameter, index) => {
      if (!parameter.name) throw new CompileError(`parameter ${index + 1} of '${name.text}' needs a name`, name);
      if (parameter.local) open.locals.push(parameter.local);
      const local = parameter.local ?? oldLocals!.get(parameter.name) ?? p.newLocal(INT, parameter.name);
      requireComplete(local.type, `'${parameter.name.text}'`, parameter.name);
      p.scopes.declare(parameter.name, local);
      return local;
    });
    const start = p.position;
    const body = block(p, [...written.flatMap(({ sizes }) => sizes ?? []), ...p.pendingSizes.splice(0)]);
    completeBody(p, global, body);
    const { locals, statics, makesCalls } = open;
    const passed = type.parameters ?? oldStyleArguments(global, parameters);
    const length = p.position - start;
    global.definition = { name, end: p.peek(-1), parameters, locals, statics, body, passed, makesCalls, length };
  });
  p.function = undefined;
}

/** Adds what is known only once the whole body has been read. */
function completeBody(p: Parser, global: Global, body: Statement[]): void {
  const { jumps, locals, stackMark, callsSetjmp } = p.function!;
  body.push(...jumps.cleanups());
  jumps.check();
  if (jumps.computed) {
    const { at, label, address } = jumps.computed;
    const [otherwise, end] = [{ name: "goto *" }, { name: "goto *" }];
    const cases = Array.from(jumps.addresses, ([label, number]) => ({ value: BigInt(number), label }));
    body.push(
      { kind: "goto", at: p.peek(-1), label: end },
      { kind: "label", label },
      { kind: "switch", value: mention(address, at), cases, otherwise },
      { kind: "label", label: otherwise },
      evaluation(callLibrary(p, "abort", [], at)),
      { kind: "label", label: end },
    );
  }
  if (stackMark) {
    const c = new Composer(p, global.at);
    setMark(c, stackMark);
    body.unshift(...c.statements);
  }
  // A `longjmp` puts the registers back as they were at `setjmp`, but leaves memory alone.
  if (callsSetjmp) { for (const local of locals) local.addressTaken = true; }
  if (stackMark || callsSetjmp) global.noInline = true;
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
function oldParameters(p: Parser, written: readonly Parameter[]): Map<Token, Local> {
  const locals = new Map<Token, Local>();
  const undeclared = new Map(written.map(({ name }) => [name!.text, name!]));
  while (startsType(p, p.token)) {
    const base = specifiers(p);
    do {
      const { name, type } = declarator(p, base.type, "named");
      const listed = undeclared.get(name!.text);
      if (!listed) {
        throw new CompileError(`'${name!.text}' is not a parameter that still needs a type`, name);
      }
      undeclared.delete(listed.text);
      locals.set(listed, p.newLocal(parameterType(type), listed));
      p.scopes.declare(listed, locals.get(listed)!);
    } while (p.accept(","));
    p.expect(";");
  }
  for (const name of undeclared.values()) p.warn(`the type of '${name.text}' defaults to 'int'`, name, "implicit-int");
  return locals;
}
