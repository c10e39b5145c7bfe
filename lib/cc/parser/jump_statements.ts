// The statements that leave where they are. Each first runs the cleanups of the variables that it leaves behind.

import { cast, convert, decay } from "../semantics/conversions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Expression, Statement } from "../syntax/tree.ts";
import { pointerTo, qualified, UNSIGNED, VOID } from "../syntax/types.ts";
import { partPointedAt } from "../warnings/shapes.ts";
import { Composer } from "./composer.ts";
import { expression } from "./expressions.ts";
import type { Parser } from "./parser.ts";

/** jump = "goto" (name | "*" expression) | "break" | "continue" */
export function jump(p: Parser, out: Statement[]): void {
  const at = p.next();
  const { jumps } = p.function!;
  if (at.text === "goto" && p.accept("*")) return computedGoto(p, at, out);
  if (at.text === "goto") {
    const cleanups: Statement[] = [];
    if (jumps.cleanups().length > 0) out.push({ kind: "if", arms: [], otherwise: cleanups });
    return void out.push({ kind: "goto", at, label: jumps.goto(p.expectName(), cleanups) });
  }
  const exit = at.text === "break" ? jumps.targets.break : jumps.targets.continue;
  if (!exit) {
    throw new CompileError(`'${at.text}' is not inside a loop${at.text === "break" ? " or a switch" : ""}`, at);
  }
  out.push(...jumps.cleanups(exit.region), { kind: "goto", at, label: exit.label });
}

function computedGoto(p: Parser, at: Token, out: Statement[]): void {
  const c = new Composer(p, at);
  const { label, address } = p.function!.jumps.computed ??= {
    at,
    label: { name: "goto *" },
    address: p.newLocal(UNSIGNED),
  };
  const anyPointer = pointerTo(qualified(VOID, { isConst: true, isVolatile: true }));
  c.set(address, c.cast(convert(expression(p), anyPointer, "'goto *'", p.warn), UNSIGNED));
  out.push(...c.statements, { kind: "goto", at, label });
}

/** The value as it was before the cleanups. */
export function valueBefore(p: Parser, cleanups: readonly Statement[], value: Expression): Expression {
  if (cleanups.length === 0) return value;
  const c = new Composer(p, value.at);
  const kept = value.type.kind === "void" ? (c.run(value), 0) : c.keep(value);
  c.statements.push(...cleanups);
  return c.finish(c.cast(kept, value.type));
}

/** return = "return" [expression] */
export function returnStatement(p: Parser, out: Statement[]): void {
  const at = p.next();
  const { name, type: { returns } } = p.function!;
  const given = p.at(";") ? undefined : decay(expression(p));
  if (given && returns.kind !== "void") {
    warnOfLocalAddress(p, given, at);
    const value = convert(given, returns, "the return value", p.warn);
    out.push({ kind: "return", at, value: valueBefore(p, p.function!.jumps.cleanups(), value) });
    return;
  }
  if (returns.kind !== "void") p.warn(`'return' has no value, but '${name}' is not void`, at, "return-mismatch");
  if (given && given.type.kind !== "void") p.warn(`'return' has a value, but '${name}' is void`, at, "return-mismatch");
  if (given) out.push({ kind: "expression", expression: cast(given, VOID) });
  out.push(...p.function!.jumps.cleanups(), { kind: "return", at });
}

function warnOfLocalAddress(p: Parser, value: Expression, at: Token): void {
  const object = partPointedAt(value)?.whole;
  if (object?.variable.kind === "local") {
    const reason = `'${object.at.text}' is local, so its address is useless once the function returns`;
    p.warn(`${reason}; use malloc, or let the caller pass the space`, at, "return-local-addr");
  }
}
