// GCC's attributes. Most are hints, and are skipped. One that would change what a program does is obeyed or refused.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { integerConstant } from "./expressions.ts";
import type { Parser } from "./parser.ts";

export interface Attributes {
  noReturn?: boolean;
  packed?: Token;
  aligned?: { readonly to: number; readonly at: Token };
}

const UNSUPPORTED = /^(alias|cleanup|(con|de)structor|ifunc|mode|section|transparent_union|vector_size|weak(ref)?)$/;
const MAX_ALIGNMENT = 4096;

/** attributes = { "__attribute__" "(" "(" [attribute] { "," [attribute] } ")" ")" } */
export function attributes(p: Parser, found: Attributes = {}): Attributes {
  while (p.accept("__attribute__")) {
    p.expect("(");
    p.expect("(");
    do if (p.token.kind === "identifier") attribute(p, found); while (p.accept(","));
    p.expect(")");
    p.expect(")");
  }
  return found;
}

/** attribute = word [ "(" anything ")" ] */
function attribute(p: Parser, found: Attributes): void {
  const at = p.next();
  const name = at.text.replace(/^__(.*)__$/, "$1");
  if (UNSUPPORTED.test(name)) throw new CompileError(`the attribute '${name}' is not supported`, at);
  if (name === "noreturn") found.noReturn = true;
  if (name === "packed") found.packed = at;
  if (name === "aligned") found.aligned = { to: p.at("(") ? alignment(p) : 8, at };
  for (let count = lengthOfBrackets(p, 0); count > 0; count--) p.next();
}

function alignment(p: Parser): number {
  const at = p.expect("(");
  const bytes = integerConstant(p, "an alignment");
  if (bytes < 1 || bytes > MAX_ALIGNMENT || bytes & bytes - 1) {
    throw new CompileError(`an alignment must be a power of two up to ${MAX_ALIGNMENT}`, at);
  }
  p.expect(")");
  return bytes;
}

/** How many tokens the bracketed group has that starts `distance` ahead: none, if no group starts there. */
function lengthOfBrackets(p: Parser, distance: number): number {
  let length = 0;
  for (let open = 0; open > 0 || (length === 0 && p.peek(distance).text === "(");) {
    const { text, kind } = p.peek(distance + length++);
    if (kind === "end") break;
    open += Number(text === "(") - Number(text === ")");
  }
  return length;
}

/** The first token, from `distance` ahead on, that is not part of an attribute. */
export function peekPastAttributes(p: Parser, distance: number): Token {
  while (p.peek(distance).text === "__attribute__") distance += 1 + lengthOfBrackets(p, distance + 1);
  return p.peek(distance);
}

/** For what cannot be given more than its natural alignment. */
export function refuseAlignment({ aligned }: Attributes, natural: number): void {
  if (aligned && aligned.to > natural) {
    throw new CompileError("the attribute 'aligned' is supported only on global and static variables", aligned.at);
  }
}
