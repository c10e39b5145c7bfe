// The errors that several parts of the grammar give: for what the compiler lacks, and for names that it does not know.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Parser } from "./parser.ts";

export function noComplexNumbers(at: Token): CompileError {
  return new CompileError("complex numbers are not supported; use a struct of two doubles", at);
}

export function refuseAssembly(p: Parser): void {
  if (p.at("__asm__")) throw new CompileError("inline assembly is not supported; put the code in a .S file", p.token);
}

export function unknownType(p: Parser, name: Token): CompileError {
  return new CompileError(`unknown type name '${name.text}'${adviceOn(p, name.text)}`, name);
}

export function undeclared(p: Parser, name: Token): CompileError {
  return new CompileError(`'${name.text}' is not declared${adviceOn(p, name.text)}`, name);
}

/** Names that people take for part of the language. */
const NAMES_BY_HEADER = {
  "limits.h": /^U?(CHAR|SHRT|INT|L?LONG)_(MIN|MAX)$/,
  "stdarg.h": /^va_list$/,
  "stdbool.h": /^(bool|true|false)$/,
  "stddef.h": /^(NULL|size_t)$/,
  "stdint.h": /^u?int(8|16|32|64|ptr|max)_t$/,
  "stdio.h": /^(EOF|FILE|std(in|out|err))$/,
};

function adviceOn(p: Parser, name: string): string {
  const tag = p.scopes.tags.find(name);
  if (tag) return `; the type is '${tag.keyword} ${name}'`;
  const header = Object.entries(NAMES_BY_HEADER).find(([, names]) => names.test(name))?.[0];
  return header ? `; it is in <${header}>` : "";
}
