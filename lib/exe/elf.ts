// 32-bit little-endian MIPS ELF, as today's GCC writes it. Sections are read, rather than program headers, because
// only they tell code from read-only data.

import { viewOf } from "../support/bytes.ts";
import { badProgram, type DebugSections, type ExecutableSymbol, partOf, SOURCES_SECTION } from "./executable.ts";
import { type LinkedFile, type LoadedSection, nameAt, UNLINKED } from "./linked_file.ts";

export const HEADER_SIZE = 52;
export const SECTION_HEADER_SIZE = 40;
export const SYMBOL_SIZE = 16;
export const MACHINE_MIPS = 8;
export const FileType = { relocatable: 1, executable: 2 };
export const SectionType = { program: 1, symbols: 2, strings: 3, dynamic: 6, zeros: 8 };
export const SectionFlag = { write: 1, allocate: 2, execute: 4, compressed: 0x800 };
const POSITION_INDEPENDENT = 0x6; // EF_MIPS_PIC and EF_MIPS_CPIC
const LAST_NAMED_SYMBOL_TYPE = 2; // after "none", "object" and "function" come sections and files
const FIRST_RESERVED_SECTION = 0xff00;

interface SectionHeader {
  /** An offset into the table of the sections' names. */
  readonly name: number;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  /** For a symbol table, the section that has its names. */
  readonly link: number;
}

export function parseElf(file: Uint8Array): LinkedFile {
  const header = viewOf(partOf(file, 0, HEADER_SIZE, "header"));
  checkTarget(header);
  const headers = Array.from({ length: header.getUint16(48, true) }, (_, index): SectionHeader => {
    const start = header.getUint32(32, true) + index * SECTION_HEADER_SIZE;
    const entry = viewOf(partOf(file, start, SECTION_HEADER_SIZE, "section table"));
    const [type, flags, address, offset, size, link] = [4, 8, 12, 16, 20, 24].map((at) => entry.getUint32(at, true));
    return { name: entry.getUint32(0, true), type, flags, address, offset, size, link };
  });
  if (headers.some(({ type }) => type === SectionType.dynamic)) throw badProgram(NOT_STATIC);

  const sections: LoadedSection[] = [];
  for (const { type, flags, address, offset, size } of headers) {
    if (!(flags & SectionFlag.allocate) || size === 0) continue;
    if (type === SectionType.zeros) sections.push({ segment: "bss", address, size });
    // Other types, such as .reginfo, .MIPS.abiflags and notes, speak only to a Linux loader.
    if (type !== SectionType.program) continue;
    const segment = flags & SectionFlag.execute ? "code" : flags & SectionFlag.write ? "data" : "readOnly";
    sections.push({ segment, address, size, bytes: partOf(file, offset, size, "section") });
  }
  const debugSections = debugSectionsOf(file, headers, headers[header.getUint16(50, true)]);
  return { entry: header.getUint32(24, true), sections, symbols: symbolsOf(file, headers), debugSections };
}

/** A program runs without them, so one that is compressed or not all there is left out. */
function debugSectionsOf(
  file: Uint8Array,
  headers: readonly SectionHeader[],
  table: SectionHeader | undefined,
): DebugSections | undefined {
  if (!table) return undefined;
  const names = file.subarray(table.offset, table.offset + table.size);
  const sections = new Map<string, Uint8Array>();
  for (const { name, flags, offset, size } of headers) {
    const isUsable = !(flags & SectionFlag.compressed) && offset + size <= file.length;
    const text = nameAt(names, name);
    if (isUsable && (text.startsWith(".debug_") || text === SOURCES_SECTION)) {
      sections.set(text, file.subarray(offset, offset + size));
    }
  }
  return sections.has(".debug_info") ? sections : undefined;
}

const NOT_STATIC = "it is linked dynamically; link it with -static -no-pie";

function checkTarget(header: DataView): void {
  const is32BitLittleEndian = header.getUint8(4) === 1 && header.getUint8(5) === 1;
  if (!is32BitLittleEndian || header.getUint16(18, true) !== MACHINE_MIPS) {
    throw badProgram("an ELF file for another machine; build it for 32-bit little-endian MIPS (mipsel)");
  }
  const type = header.getUint16(16, true);
  if (type === FileType.relocatable) throw badProgram(UNLINKED);
  if (type !== FileType.executable) throw badProgram(NOT_STATIC);
  const flags = header.getUint32(36, true);
  if (flags >>> 28 !== 0) throw badProgram("it is built for a later MIPS than this one; compile it with -march=mips1");
  if (flags & POSITION_INDEPENDENT) {
    throw badProgram("its code is position-independent; compile it with -mno-abicalls -fno-pic");
  }
}

function symbolsOf(file: Uint8Array, headers: readonly SectionHeader[]): ExecutableSymbol[] {
  const table = headers.find(({ type }) => type === SectionType.symbols);
  const strings = table && headers[table.link];
  if (!table || !strings) return [];
  const entries = viewOf(partOf(file, table.offset, table.size, "symbol table"));
  const names = partOf(file, strings.offset, strings.size, "string table");
  const symbols: ExecutableSymbol[] = [];
  for (let entry = 0; entry + SYMBOL_SIZE <= table.size; entry += SYMBOL_SIZE) {
    const section = entries.getUint16(entry + 14, true);
    const hasAddress = section !== 0 && section < FIRST_RESERVED_SECTION;
    if (hasAddress && (entries.getUint8(entry + 12) & 0xf) <= LAST_NAMED_SYMBOL_TYPE) {
      symbols.push({
        name: nameAt(names, entries.getUint32(entry, true)),
        address: entries.getUint32(entry + 4, true),
      });
    }
  }
  return symbols;
}
