// MIPS ECOFF, as the courses' cross-compiler writes it: a file header, an optional header, then section headers.

import { viewOf } from "../support/bytes.ts";
import { quoteText } from "../support/text.ts";
import { badProgram, type ExecutableSymbol, partOf, type Segments } from "./executable.ts";
import { type LinkedFile, type LoadedSection, nameAt, UNLINKED } from "./linked_file.ts";

const FILE_HEADER_SIZE = 20;
const OPTIONAL_HEADER_SIZE = 56;
const SECTION_HEADER_SIZE = 40;
const LINKED_FLAG = 0x2;
const IMPURE_MAGIC = 0x0107;

const SEGMENT_OF: ReadonlyMap<string, keyof Segments> = new Map([
  [".text", "code"],
  [".rdata", "readOnly"],
  [".data", "data"],
  [".sdata", "data"],
  [".sbss", "bss"],
  [".scommon", "bss"],
  [".bss", "bss"],
]);

export function parseCoff(file: Uint8Array): LinkedFile {
  const header = viewOf(partOf(file, 0, FILE_HEADER_SIZE, "header"));
  if (!(header.getUint16(18, true) & LINKED_FLAG)) throw badProgram(UNLINKED);
  const optional = viewOf(partOf(file, FILE_HEADER_SIZE, OPTIONAL_HEADER_SIZE, "optional header"));
  if (optional.getUint16(0, true) !== IMPURE_MAGIC) throw badProgram("a paged COFF file; link it with -N");

  const sections: LoadedSection[] = [];
  const tableOffset = FILE_HEADER_SIZE + header.getUint16(16, true);
  for (let index = 0; index < header.getUint16(2, true); index++) {
    const entry = partOf(file, tableOffset + index * SECTION_HEADER_SIZE, SECTION_HEADER_SIZE, "section table");
    const [address, size, offset] = [8, 16, 20].map((field) => viewOf(entry).getUint32(field, true));
    if (size === 0) continue;
    const name = nameAt(entry.subarray(0, 8), 0);
    const segment = SEGMENT_OF.get(name);
    if (!segment) throw badProgram(`NOFF has no place for its section ${quoteText(name)}; compile it with -G 0`);
    sections.push({ segment, address, size, bytes: segment === "bss" ? undefined : partOf(file, offset, size, name) });
  }
  return { entry: optional.getUint32(16, true), sections, symbols: externalSymbols(file, header.getUint32(8, true)) };
}

const SYMBOLIC_HEADER_SIZE = 96;
const SYMBOLIC_MAGIC = 0x7009;
const EXTERNAL_SIZE = 16;
const TEXT_CLASS = 1;

/** The global names in the code. A program runs without them, so a damaged table counts as none. */
function externalSymbols(file: Uint8Array, headerOffset: number): ExecutableSymbol[] {
  const view = viewOf(file);
  if (headerOffset + SYMBOLIC_HEADER_SIZE > file.length || view.getUint16(headerOffset, true) !== SYMBOLIC_MAGIC) {
    return [];
  }
  const [names, count, table] = [68, 88, 92].map((field) => view.getUint32(headerOffset + field, true));
  if (table + count * EXTERNAL_SIZE > file.length) return [];
  return Array.from({ length: count }, (_, index) => table + index * EXTERNAL_SIZE)
    .filter((entry) => (view.getUint32(entry + 12, true) >> 6 & 0x1f) === TEXT_CLASS)
    .map((entry) => ({
      name: nameAt(file, names + view.getUint32(entry + 4, true)),
      address: view.getUint32(entry + 8, true),
    }));
}
