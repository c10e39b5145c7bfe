// Small COFF and ELF files, built field by field from the formats' descriptions.
import { concatBytes, wordsToBytes } from "../../lib/support/bytes.ts";
import { encodeText } from "../../lib/support/text.ts";

interface TestSection {
  readonly name: string;
  readonly address: number;
  /** For the bss, only their number counts. */
  readonly words: readonly number[];
}

/** Exit(7), a constant, a variable and some zeros, with a gap before the variable. */
export const SECTIONS: readonly TestSection[] = [
  { name: ".text", address: 0, words: [0x24040007, 0x24020001, 0x0000000c] },
  { name: ".rdata", address: 12, words: [0x11111111] },
  { name: ".data", address: 24, words: [0x22222222] },
  { name: ".bss", address: 28, words: [0, 0] },
];

const halves = (low: number, high: number) => low | high << 16;

function offsetsFrom(start: number, sections: readonly TestSection[]): number[] {
  return sections.map((_, index) => start + 4 * sections.slice(0, index).flatMap(({ words }) => words).length);
}

export function coffFile(sections = SECTIONS, flags = 0x2): Uint8Array {
  const offsets = offsetsFrom(76 + 40 * sections.length, sections);
  return concatBytes([
    wordsToBytes([halves(0x0162, sections.length), 0, 0, 0, halves(56, flags), 0x0107, ...Array(13).fill(0)]),
    ...sections.flatMap(({ name, address, words }, index) => [
      encodeText(name.padEnd(8, "\0")),
      wordsToBytes([address, address, 4 * words.length, offsets[index], 0, 0, 0, 0]),
    ]),
    wordsToBytes(sections.flatMap(({ words }) => words)),
  ]);
}

export function elfFile({ type = 2, machine = 8, entry = 0, flags = 0x1000 } = {}): Uint8Array {
  const offsets = offsetsFrom(52 + 40 * SECTIONS.length, SECTIONS);
  const sectionFlags: Record<string, number> = { ".text": 6, ".rdata": 2, ".data": 3, ".bss": 3 };
  return wordsToBytes([
    ...[0x464c457f, 0x010101, 0, 0, halves(type, machine), 1, entry, 0, 52, flags, 52, halves(0, 40), SECTIONS.length],
    ...SECTIONS.flatMap((
      { name, address, words },
      index,
    ) => [0, name === ".bss" ? 8 : 1, sectionFlags[name], address, offsets[index], 4 * words.length, 0, 0, 4, 0]),
    ...SECTIONS.flatMap(({ words }) => words),
  ]);
}
