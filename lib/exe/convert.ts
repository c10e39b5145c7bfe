import { parseCoff } from "./coff.ts";
import { parseElf } from "./elf.ts";
import { checkSegments, type Executable } from "./executable.ts";
import { kindOf } from "./file_kind.ts";
import { segmentsOf } from "./linked_file.ts";
import { encodeNoff, parseNoff } from "./noff.ts";
import { abiOfLinked } from "./numbering.ts";

/** Reads a program in any of the three formats. */
export function parseExecutable(file: Uint8Array): Executable {
  const kind = kindOf(file);
  if (kind !== "coff" && kind !== "elf") return parseNoff(file);
  const linked = kind === "coff" ? parseCoff(file) : parseElf(file);
  const segments = segmentsOf(linked);
  checkSegments(segments);
  const symbols = linked.symbols.filter(({ name }) => name !== "").sort((a, b) => a.address - b.address);
  const abi = abiOfLinked(segments.code.bytes, symbols);
  return { segments, abi, hasNativeTrailer: false, symbols, debugSections: linked.debugSections };
}

/**
 * Converts a linked COFF or ELF program to NOFF; a NOFF program is checked and copied. An ELF file that was built
 * with `-g` keeps its symbols and debugging sections. Throws an `ExecutableError` that says what any other file is.
 */
export function toNoff(file: Uint8Array): Uint8Array {
  const { segments, abi, symbols, debugSections } = parseExecutable(file);
  if (kindOf(file) === "noff") return new Uint8Array(file);
  return encodeNoff(segments, abi, debugSections && { abi, symbols, debugSections });
}
