// The C programs of a lab: the student's, the lab's own, and the bundled ones.
import { compile } from "../api/compile.ts";
import { CompileError } from "../cc/source/diagnostics.ts";
import { CodeError } from "../loader/code_error.ts";
import { systemPrograms } from "../userland/system.ts";
import type { Files, Lab } from "./format.ts";
import { LabError } from "./shapes.ts";

export type Programs = Record<string, Uint8Array>;

const compiled = new WeakMap<Lab, Map<string, Uint8Array>>();

/** With lines, so that a fault names one. Every header of the folder can be included. */
function compileFrom(files: Files, sources: readonly string[]): Uint8Array {
  const missing = sources.find((path) => !Object.hasOwn(files, path));
  if (missing !== undefined) throw new CodeError("not-found", `there is no file ${missing}`);
  const chosen = Object.entries(files).filter(([path]) => sources.includes(path) || path.endsWith(".h"));
  return compile(Object.fromEntries(chosen), { debug: true });
}

/** A program from the lab's own folder. The bytes are shared, and must not be changed. */
export function labProgram(lab: Lab, sources: readonly string[]): Uint8Array {
  if (!compiled.has(lab)) compiled.set(lab, new Map());
  const programs = compiled.get(lab)!, key = sources.join("\0");
  try {
    if (!programs.has(key)) programs.set(key, compileFrom(lab.files, sources));
  } catch (error) {
    if (!(error instanceof CompileError || error instanceof CodeError)) throw error;
    throw new LabError(`the lab's own program does not compile: ${error.message}`);
  }
  return programs.get(key)!;
}

/** All that is not the student's. No bundled program is at a path where theirs belongs, or is another name for one. */
export function givenPrograms(lab: Lab): Programs {
  const bundled = Object.entries(lab.system ? systemPrograms() : {});
  const replaced = bundled.filter(([path]) => Object.hasOwn(lab.programs, path)).map(([, bytes]) => bytes);
  return Object.fromEntries([
    ...bundled.filter(([, bytes]) => !replaced.includes(bytes)),
    ...Object.entries(lab.given).map(([path, sources]) => [path, labProgram(lab, sources)]),
  ]);
}

export interface Built {
  /** Those that compile. */
  readonly programs: Programs;
  /** Why each of the others does not. */
  readonly errors: ReadonlyMap<string, CompileError | CodeError>;
}

export function studentPrograms(lab: Lab, files: Files): Built {
  const programs: Programs = {}, errors = new Map<string, CompileError | CodeError>();
  for (const [path, sources] of Object.entries(lab.programs)) {
    try {
      programs[path] = compileFrom(files, sources);
    } catch (error) {
      if (!(error instanceof CompileError || error instanceof CodeError)) throw error;
      errors.set(path, error);
    }
  }
  return { programs, errors };
}
