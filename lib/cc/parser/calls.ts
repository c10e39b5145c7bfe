// What a call means beyond its types, and the calls to the library that the compiler makes by itself.

import { libraryType } from "../semantics/library.ts";
import { call } from "../semantics/objects.ts";
import type { Token } from "../source/token.ts";
import { calledFunction, type Expression, mention, newGlobal } from "../syntax/tree.ts";
import { compatible, type FunctionType, isArithmetic, isWord, type PointerType, type Type } from "../syntax/types.ts";
import { withNarrowArguments } from "./narrowing.ts";
import type { Parser } from "./parser.ts";

const RETURNS_TWICE = /^_{0,2}(sig)?setjmp$/;

/** `called(given...)` */
export function makeCall(p: Parser, called: Expression, given: readonly Expression[], at: Token): Expression {
  const made = call(withLibraryType(p, called, given), given, at, p.warn);
  if (!p.function || made.kind !== "call") return made;
  const callee = calledFunction(made);
  p.function.makesCalls = true;
  p.function.callsSetjmp ||= callee && (callee.returnsTwice || RETURNS_TWICE.test(callee.label));
  // The library links the floating-point parts of printf and scanf only into a program that defines these symbols.
  const { parameters } = (made.callee.type as PointerType).target as FunctionType;
  for (const { type } of made.args.slice(parameters?.length)) {
    const target = type.kind === "pointer" ? type.target.kind : undefined;
    if (type.kind === "floating") p.scopes.marker("__prints_floating", at);
    if (target === "floating" || target === "void") p.scopes.marker("__scans_floating", at);
  }
  return withNarrowArguments(made, parameters?.length ?? 0, p.tokens);
}

/**
 * `sqrt(2.0)` without <math.h> gets the right answer, as with GCC. But `pow(2, 3)` may mean the program's own function
 * on integers, in another file. So the linker is told that the library's will not do.
 */
function withLibraryType(p: Parser, called: Expression, given: readonly Expression[]): Expression {
  if (called.kind !== "variable" || called.variable.kind !== "global") return called;
  const { state, label } = called.variable;
  const type = state === "implicit" ? libraryType(label) : undefined;
  if (type?.parameters?.length !== given.length) return called;
  const isSpecial = (type: Type) => isArithmetic(type) && !isWord(type);
  if (given.some(({ type }) => isSpecial(type))) return { ...called, type };
  if (type.parameters.some(isSpecial) && !p.definesFunction(label)) p.scopes.marker(`__own_${label}`, called.at);
  return called;
}

/** The library's function, whatever the file has or has not declared. Undefined if the compiler does not know it. */
export function libraryFunction(p: Parser, name: string, at: Token): Expression | undefined {
  const type = libraryType(name);
  if (!type) return undefined;
  const declared = p.scopes.linked(name);
  const agrees = declared?.type.kind === "function" && compatible(declared.type, type);
  const global = agrees ? declared : newGlobal(name, type, at, true, "declared");
  global.noReturn ||= !agrees && (name === "abort" || name === "exit");
  return { ...mention(global, at), type };
}

export function callLibrary(p: Parser, name: string, args: readonly Expression[], at: Token): Expression {
  return makeCall(p, libraryFunction(p, name, at)!, args, at);
}
