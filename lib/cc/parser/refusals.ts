// The errors that several parts of the grammar give: for what the compiler lacks, and for names that it does not know.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { adviceOn } from "./advice.ts";
import type { Parser } from "./parser.ts";

export function noComplexNumbers(at: Token): CompileError {
  return new CompileError("complex numbers are not supported; use a struct of two doubles", at);
}

export function refuseAssembly(p: Parser): void {
  if (p.at("__asm__")) throw new CompileError("inline assembly is not supported; put the code in a .S file", p.token);
}

export function unknownType(p: Parser, name: Token): CompileError {
  return new CompileError(`unknown type name '${name.text}'${adviceOn(p, name, "type")}`, name);
}

export function undeclared(p: Parser, name: Token): CompileError {
  return new CompileError(`'${name.text}' is not declared${adviceOn(p, name, "value")}`, name);
}
