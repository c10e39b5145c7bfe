import { parseExecutable } from "../exe/convert.ts";
import { kindOf } from "../exe/file_kind.ts";
import { encodeNoff } from "../exe/noff.ts";
import type { Abi } from "../abi/system_calls.ts";
import type { DeclaredCall, Executable } from "../exe/executable.ts";
import { Course, libraryCall } from "./course.ts";
import { declaredCalls } from "./linking.ts";
import { abiOf, abiOfCourse, releaseNamed } from "./releases.ts";

/** Reads a program in any format. A COFF or ELF file's labels say what its calls are, if no release explains them. */
export function readExecutable(file: Uint8Array): Executable & { readonly abi: Abi } {
  const executable = parseExecutable(file);
  if (kindOf(file) === "noff") return { ...executable, abi: abiOf(executable) };
  const { segments, symbols } = executable;
  // Each of our own stubs has two labels, and the one with underscores is never taken for a course's.
  const isUsed = (name: string) => libraryCall(name) !== undefined;
  const calls: DeclaredCall[] = declaredCalls(segments.code.bytes, symbols, { isUsed, signatureOf: () => undefined });
  const course = new Course(calls), abi = abiOfCourse(course, executable);
  const isExplained = course.calls.every((call) => releaseNamed(abi).hasCall(course, call));
  return { ...executable, abi, calls: isExplained ? [] : calls };
}

/**
 * Converts a linked COFF or ELF program to NOFF; a NOFF program is checked and copied. An ELF file that was built
 * with `-g` keeps its symbols and debugging sections. Throws an `ExecutableError` that says what any other file is.
 */
export function toNoff(file: Uint8Array): Uint8Array {
  const { segments, abi, entry, calls, symbols, debugSections } = readExecutable(file);
  if (kindOf(file) === "noff") return new Uint8Array(file);
  const needsTrailer = debugSections !== undefined || entry !== 0 || calls.length > 0 || abi === "5.0j";
  const trailer = { abi, entry, calls, symbols: debugSections ? symbols : [], debugSections };
  return encodeNoff(segments, abi, needsTrailer ? trailer : undefined);
}
