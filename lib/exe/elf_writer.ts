// A program as an ELF file, which is what GDB reads. It has the same code at the same addresses as the NOFF file.

import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { encodeText } from "../support/text.ts";
import {
  FileType,
  HEADER_SIZE,
  MACHINE_MIPS,
  SECTION_HEADER_SIZE,
  SectionFlag,
  SectionType,
  SYMBOL_SIZE,
} from "./elf.ts";
import type { Executable } from "./executable.ts";

interface Section {
  readonly name: string;
  readonly type: number;
  readonly bytes: Uint8Array;
  readonly flags?: number;
  readonly address?: number;
  /** For the bss, which has no bytes. */
  readonly size?: number;
  /** A symbol table's: the section with its names, the first of its global symbols, and the size of each. */
  readonly table?: readonly [number, number, number];
}

const IDENTITY = [0x7f, ...encodeText("ELF"), 1, 1, 1];
const O32 = 0x1000;
const PROGRAM_HEADER_SIZE = 32;
const LOADABLE = 1;
const READ_WRITE_EXECUTE = 7;
const SymbolKind = { globalObject: 0x11, globalFunction: 0x12 };
const MIPS_DWARF = 0x7000001e;
/** Says that floating point is in software, so that GDB looks for such results in $v0 and $v1. */
const SOFT_FLOAT: Section = {
  name: ".gnu.attributes",
  type: 0x6ffffff5,
  bytes: concatBytes([
    encodeText("A"),
    wordsToBytes([15]),
    encodeText("gnu\0\x01"),
    wordsToBytes([7]),
    Uint8Array.of(4, 3),
  ]),
};

export function encodeElf(
  { segments, symbols, debugSections }: Pick<Executable, "segments" | "symbols" | "debugSections">,
): Uint8Array {
  const { allocate, write, execute } = SectionFlag;
  const loaded = [
    { name: ".text", type: SectionType.program, flags: allocate | execute, ...segments.code },
    { name: ".rodata", type: SectionType.program, flags: allocate, ...segments.readOnly },
    { name: ".data", type: SectionType.program, flags: allocate | write, ...segments.data },
    { name: ".bss", type: SectionType.zeros, flags: allocate | write, bytes: new Uint8Array(), ...segments.bss },
  ].filter((section) => sizeOf(section) > 0);
  const debugging = [...debugSections ?? []]
    .map(([name, bytes]) => ({ name, type: name.startsWith(".debug_") ? MIPS_DWARF : SectionType.program, bytes }));

  // One table has the names of both the symbols and the sections.
  const names = new NameTable();
  const entries = symbols.map(({ name, address }) => {
    const section = 1 + loaded.findLastIndex((section) => section.address <= address);
    const kind = section === 1 ? SymbolKind.globalFunction : SymbolKind.globalObject;
    return wordsToBytes([names.offsetOf(name), address, 0, kind | section << 16]);
  });
  const sections: Section[] = [{ name: "", type: 0, bytes: new Uint8Array() }, ...loaded, SOFT_FLOAT, ...debugging];
  const namesIndex = sections.length + 1;
  const symbolTable = concatBytes([new Uint8Array(SYMBOL_SIZE), ...entries]);
  sections.push({
    name: ".symtab",
    type: SectionType.symbols,
    bytes: symbolTable,
    table: [namesIndex, 1, SYMBOL_SIZE],
  });
  const nameOffsets = [...sections.map(({ name }) => name), ".strtab"].map((name) => names.offsetOf(name));
  sections.push({ name: ".strtab", type: SectionType.strings, bytes: concatBytes(names.parts) });

  let end = HEADER_SIZE + loaded.length * PROGRAM_HEADER_SIZE;
  const offsets = sections.map(({ bytes }) => (end += padded(bytes.length)) - padded(bytes.length));
  const file = new Uint8Array(end + sections.length * SECTION_HEADER_SIZE);
  sections.forEach((section, index) => {
    const { type, flags = 0, address = 0, bytes, table: [link, info, entrySize] = [0, 0, 0] } = section;
    const words = [nameOffsets[index], type, flags, address, offsets[index], sizeOf(section), link, info, 1, entrySize];
    file.set(bytes, offsets[index]);
    if (index > 0) file.set(wordsToBytes(words), end + index * SECTION_HEADER_SIZE);
  });
  loaded.forEach((section, index) => {
    const { address, bytes } = section;
    const words = [
      LOADABLE,
      offsets[index + 1],
      address,
      address,
      bytes.length,
      sizeOf(section),
      READ_WRITE_EXECUTE,
      1,
    ];
    file.set(wordsToBytes(words), HEADER_SIZE + index * PROGRAM_HEADER_SIZE);
  });
  file.set(IDENTITY);
  // The version, the entry, and where the two tables of headers are.
  file.set(wordsToBytes([FileType.executable | MACHINE_MIPS << 16, 1, 0, HEADER_SIZE, end, O32]), 16);
  [HEADER_SIZE, PROGRAM_HEADER_SIZE, loaded.length, SECTION_HEADER_SIZE, sections.length, namesIndex]
    .forEach((half, index) => viewOf(file).setUint16(40 + 2 * index, half, true));
  return file;
}

function sizeOf({ size, bytes }: Section): number {
  return size ?? bytes.length;
}

function padded(size: number): number {
  return size + 3 & -4;
}

class NameTable {
  readonly parts: Uint8Array[] = [new Uint8Array(1)];
  #size = 1;

  offsetOf(name: string): number {
    const bytes = encodeText(name + "\0");
    this.parts.push(bytes);
    return (this.#size += bytes.length) - bytes.length;
  }
}
