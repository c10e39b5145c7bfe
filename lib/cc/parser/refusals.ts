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

const EXTENSIONS: ReadonlyMap<string, string> = new Map(Object.entries({
  _Atomic: "MIPS I has no atomic instruction; use a semaphore",
  _Thread_local: "keep each thread's data on its stack",
  __thread: "keep each thread's data on its stack",
  __int128: "the widest integer is 'long long'",
  __real__: "there are no complex numbers",
  __imag__: "there are no complex numbers",
  __builtin_apply_args: "use a 'va_list'",
  __builtin_va_arg_pack: "use a 'va_list'",
  __builtin_frame_address: "take the address of a local",
  __builtin_return_address: "read $ra in a .S file",
  __builtin_setjmp: "use <setjmp.h>",
  __builtin_longjmp: "use <setjmp.h>",
}));

/** For words of C11 and GNU C that the compiler lacks. A call is left to the linker, since it may never be reached. */
export function refuseExtension(p: Parser, token: Token): void {
  const advice = EXTENSIONS.get(token.text);
  if (!advice) return;
  const reason = `'${token.text}' is not supported: ${advice}`;
  if (!token.text.startsWith("__builtin_")) throw new CompileError(reason, token);
  p.warn(reason, token);
}
