// From the editor's files to a program, or to what is wrong with them.
import { compile } from "../../lib/api/compile.ts";
import { CompileError, type CompileWarning, showDiagnostic, showErrors } from "../../lib/cc/source/diagnostics.ts";
import { CodeError } from "../../lib/loader/code_error.ts";
import { translate } from "../../lib/loader/translate.ts";
import type { Sources } from "../shared/protocol.ts";

export interface Remark {
  readonly severity: "error" | "warning";
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;
  /** From 1, in characters. */
  readonly column?: number;
}

export interface Compiled {
  readonly program?: Uint8Array;
  readonly remarks: readonly Remark[];
  /** What `nachos cc` would print. */
  readonly transcript: string;
}

/** As `nachos cc -g -Wall`, with `-O0` unless it optimizes. */
export function compileSources(files: Sources, optimizes: boolean): Compiled {
  const remarks: Remark[] = [], lines: string[] = [];
  const add = (severity: Remark["severity"], { reason, flag, file, line, column }: CompileWarning | CompileError) =>
    remarks.push({ severity, reason: flag ? `${reason} [${flag}]` : reason, file, line, column });
  const onWarning = (warning: CompileWarning): void => {
    add("warning", warning);
    lines.push(showDiagnostic(warning));
  };
  let program: Uint8Array | undefined;
  try {
    program = compile(files, { debug: true, optimize: optimizes ? 2 : 0, warnings: ["-Wall"], onWarning });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    for (const one of [error, ...error.others]) add("error", one);
    lines.push(showErrors(error, "nachos cc"));
  }
  return { program, remarks, transcript: lines.map((line) => `${line}\n`).join("") };
}

/** Reads a lab's TypeScript, and runs none of it. */
export function checkSyntax(file: string, source: string): Remark[] {
  try {
    translate(file, source);
    return [];
  } catch (error) {
    if (!(error instanceof CodeError)) throw error;
    return [{ severity: "error", reason: [error.message, error.hint ?? ""].join("\n").trim(), ...error.site }];
  }
}
