import { parseCoff } from "./coff.ts";
import { parseElf } from "./elf.ts";
import { checkSegments, type Executable } from "./executable.ts";
import { kindOf } from "./file_kind.ts";
import { segmentsOf } from "./linked_file.ts";
import { parseNoff } from "./noff.ts";

/** Reads a program in any of the three formats. */
export function parseExecutable(file: Uint8Array): Executable {
  const kind = kindOf(file);
  if (kind !== "coff" && kind !== "elf") return parseNoff(file);
  const linked = kind === "coff" ? parseCoff(file) : parseElf(file);
  const segments = segmentsOf(linked);
  checkSegments(segments, linked.entry);
  const symbols = linked.symbols.filter(({ name }) => name !== "").sort((a, b) => a.address - b.address);
  const { entry, debugSections } = linked;
  return { segments, entry, calls: [], hasShortHeader: false, hasNativeTrailer: false, symbols, debugSections };
}
