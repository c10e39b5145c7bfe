// Variables that live as long as their block.

import { valueOf } from "../semantics/conversions.ts";
import { addressOf, call } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { evaluation, type Local, mention, type Statement } from "../syntax/tree.ts";
import { alignOf, qualified, type Type, unqualified, variableSizeOf } from "../syntax/types.ts";
import { type Attributes, warnIgnored } from "./attributes.ts";
import { assignment } from "./expressions.ts";
import { localInitializer, requireStorable } from "./initializers.ts";
import type { Parser } from "./parser.ts";
import { named } from "./primaries.ts";
import { declareArray } from "./stack_objects.ts";

export function automaticLocal(p: Parser, name: Token, written: Type, found: Attributes, out: Statement[]): void {
  const what = `'${name.text}'`;
  if (variableSizeOf(written) && !p.at("=")) {
    return applyAttributes(p, declareArray(p, name, aligned(written, found), out), found);
  }
  const variable = p.newLocal(aligned(written, found), name);
  p.scopes.declare(name, variable);
  if (p.accept("=")) {
    out.push({ kind: "initialize", at: name, variable, initializer: localInitializer(p, variable, what, name) });
  } else requireStorable(written, what, name);
  applyAttributes(p, variable, found);
}

/** `__auto_type name = value`, with the qualifiers of `written`. */
export function inferredLocal(p: Parser, name: Token, written: Type, found: Attributes, out: Statement[]): void {
  if (written.kind !== "void") throw new CompileError("'__auto_type' needs a plain name", name);
  p.expect("=");
  const value = valueOf(assignment(p));
  const type = aligned(qualified(unqualified(value.type), written), found);
  const variable = p.newLocal(type, name);
  p.scopes.declare(name, variable);
  out.push({ kind: "initialize", at: name, variable, initializer: [{ offset: 0, type, value }] });
  applyAttributes(p, variable, found);
}

function aligned(type: Type, { aligned: align = 1 }: Attributes): Type {
  return align > alignOf(type) ? { ...type, align } : type;
}

function applyAttributes(p: Parser, variable: Local, { global, forLinker, cleanup }: Attributes): void {
  variable.maybeUnused = global?.maybeUnused;
  warnIgnored(p, forLinker);
  if (!cleanup) return;
  const callee = p.scopes.names.find(cleanup.text);
  if (callee?.kind !== "global") throw new CompileError(`'${cleanup.text}' is not a function`, cleanup);
  const address = addressOf(named(p, variable.name!), cleanup);
  const made = call(mention(callee, cleanup), [address], cleanup, p.warn);
  // The call is repeated on every way out, so it is no candidate for having a single use.
  callee.mentions++;
  p.function!.makesCalls = true;
  p.function!.jumps.enter({ cleanup: evaluation(made) }, cleanup);
}
