// An object file on the host, as `nachos cc -c` writes it.
//
//   "\x7fNOB"   the version   a checksum of all that follows it   the size of the description   (each a word)
//   the description, as JSON in UTF-8
//   the bytes of each section that is not in the bss, in order

import { concatBytes, equalBytes, viewOf, wordsToBytes } from "../../support/bytes.ts";
import { decodeText, encodeText } from "../../support/text.ts";
import { HOLE_SIZES, type ObjectSymbol, type Relocation, type Section } from "../assembler/object_file.ts";
import type { UnitInfo } from "../debug/model.ts";
import type { Unit } from "../driver.ts";
import { SEGMENT_ORDER } from "../linker/memory_map.ts";
import { CompileError } from "../source/diagnostics.ts";

const MAGIC = encodeText("\x7fNOB");
const VERSION = 1;
const CHECKED_FROM = 12;
const HEADER_SIZE = 16;

interface Description extends Pick<Unit, "isHandWritten" | "oneArgumentCalls"> {
  readonly sections: readonly Omit<Section, "bytes">[];
  /** A symbol's section is an index, or absent for a constant. */
  readonly symbols: readonly (Omit<ObjectSymbol, "section"> & { readonly name: string; readonly section?: number })[];
  readonly weakUses: readonly string[];
  readonly standardCalls?: readonly number[];
  readonly signatures?: readonly (readonly [name: string, signature: string])[];
  readonly debug?: UnitInfo;
}

export function isObjectFile(file: Uint8Array): boolean {
  return equalBytes(file.subarray(0, MAGIC.length), MAGIC);
}

export function encodeObject({ object, isHandWritten, oneArgumentCalls, standardCalls, signatures }: Unit): Uint8Array {
  const indexes = new Map(object.sections.map((section, index) => [section, index]));
  const description: Description = {
    isHandWritten,
    oneArgumentCalls,
    standardCalls,
    signatures: [...signatures()],
    sections: object.sections.map(({ name, segment, alignment, size, relocations }) => (
      { name, segment, alignment, size, relocations }
    )),
    symbols: [...object.symbols].filter(([, { section }]) => !section || indexes.has(section))
      .map(([name, { binding, section, offset }]) => ({
        name,
        binding,
        section: section && indexes.get(section),
        offset,
      })),
    weakUses: object.weakUses,
    debug: object.debug,
  };
  const text = encodeText(JSON.stringify(description));
  const checked = concatBytes([wordsToBytes([text.length]), text, ...object.sections.map(({ bytes }) => bytes)]);
  return concatBytes([MAGIC, wordsToBytes([VERSION, checksum(checked)]), checked]);
}

/** Throws a `CompileError` that says what is wrong with any other file. */
export function decodeObject(name: string, file: Uint8Array): Unit {
  const refusal = (reason: string) => new CompileError(`${name} ${reason}; compile its source with nachos cc -c`);
  if (!isObjectFile(file)) throw refusal(file.length === 0 ? "is empty" : "is not an object file of nachos cc");
  if (file.length < HEADER_SIZE) throw refusal("is damaged");
  const word = (offset: number) => viewOf(file).getUint32(offset, true);
  if (word(4) !== VERSION) throw refusal(`has format version ${word(4)}, and this nachos reads ${VERSION}`);
  const isWhole = word(8) === checksum(file.subarray(CHECKED_FROM));
  const start = HEADER_SIZE + word(12);
  const description = isWhole && parseDescription(decodeText(file.subarray(HEADER_SIZE, start)), file.length - start);
  if (!description) throw refusal("is damaged");

  let end = start;
  const sections = description.sections.map((section) => ({
    ...section,
    bytes: file.subarray(end, end += storedSize(section)),
  }));
  const symbols = new Map(
    description.symbols.map((
      { name, binding, section, offset },
    ) => [name, { binding, section: sections[section ?? -1], offset }]),
  );
  const { isHandWritten, oneArgumentCalls, standardCalls = [], weakUses, debug } = description;
  return {
    name,
    object: { sections, symbols, weakUses, debug },
    isHandWritten,
    oneArgumentCalls,
    standardCalls,
    signatures: () => new Map(description.signatures),
    placeOf: () => undefined,
  };
}

/** 32-bit FNV-1a. */
function checksum(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

function storedSize({ segment, size }: Pick<Section, "segment" | "size">): number {
  return segment === "bss" ? 0 : size;
}

/** Undefined unless the linker can rely on it: the checksum says only that the file is as some tool wrote it. */
function parseDescription(text: string, storedBytes: number): Description | undefined {
  try {
    const description: Description = JSON.parse(text);
    const { sections, symbols, weakUses, oneArgumentCalls, standardCalls = [], signatures = [] } = description;
    const isSound = sections.every(isSoundSection) && standardCalls.every(Number.isInteger) &&
      signatures.every((pair) => pair.length === 2 && pair.every((text) => typeof text === "string")) &&
      sections.reduce((sum, section) => sum + storedSize(section), 0) === storedBytes &&
      [...symbols.map(({ name }) => name), ...weakUses, ...oneArgumentCalls].every((name) =>
        typeof name === "string"
      ) &&
      symbols.every(({ binding, section, offset }) =>
        Number.isInteger(offset) && (section === undefined ? binding !== "common" : isBelow(section, sections.length))
      );
    return isSound ? description : undefined;
  } catch (error) {
    // JSON of another shape fails at the first part that it lacks.
    if (error instanceof SyntaxError || error instanceof TypeError) return undefined;
    throw error;
  }
}

function isSoundSection(section: Omit<Section, "bytes">): boolean {
  const { name, segment, alignment, size, relocations } = section;
  // Holes are in order, and so are the instructions that the linker may delete.
  let free = 0;
  const fits = (offset: number, width: number) => {
    const isInOrder = offset >= free && isBelow(offset, storedSize(section) - width + 1);
    free = offset + width;
    return isInOrder;
  };
  const isSoundHole = ({ kind, offset, value, prefix }: Relocation) =>
    fits(offset, HOLE_SIZES[kind]) && Number.isInteger(value.addend) &&
    [value.symbol, value.minus].every((name) => name === undefined || typeof name === "string") &&
    (!prefix || prefix.offsets.every((deleted) => isBelow(deleted, offset - 3)));
  const deleted = relocations.flatMap(({ prefix }) => prefix?.offsets ?? []);
  return typeof name === "string" && SEGMENT_ORDER.includes(segment) && isBelow(alignment - 1, 1 << 16) &&
    isBelow(size, Number.MAX_SAFE_INTEGER) && relocations.every(isSoundHole) &&
    deleted.every((offset, index) => index === 0 || offset >= deleted[index - 1] + 4);
}

function isBelow(number: number, limit: number): boolean {
  return Number.isInteger(number) && number >= 0 && number < limit;
}
