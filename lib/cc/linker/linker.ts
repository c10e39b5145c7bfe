// The linker: find what is reached (resolver.ts), give it addresses (memory_map.ts), copy it, fill in the holes.
// The same inputs in the same order give the same bytes.

import {
  EMPTY_SEGMENT,
  type ExecutableSymbol,
  MAX_ADDRESS_SPACE,
  type Segment,
  type Segments,
} from "../../exe/executable.ts";
import { viewOf } from "../../support/bytes.ts";
import { isTemporary, type Relocation } from "../assembler/object_file.ts";
import { CompileError } from "../source/diagnostics.ts";
import { MemoryMap, type PlacedSection } from "./memory_map.ts";
import { type Library, type LinkInput, Resolver } from "./resolver.ts";

export interface LinkedProgram {
  readonly segments: Segments;
  /** Sorted by address. */
  readonly symbols: readonly ExecutableSymbol[];
  /** Where everything went. */
  readonly memoryMap: MemoryMap;
}

/** Links `start`, whose label `entry` must come first in its section, and whatever it needs of the rest. */
export function link(start: LinkInput, entry: string, others: readonly LinkInput[], library: Library): LinkedProgram {
  const { section, offset } = start.object.symbols.get(entry)!;
  if (section?.segment !== "code" || section.size === 0 || offset !== 0) {
    const reason = `'${entry}' must be the first instruction in .text, since Nachos starts a program at address 0`;
    throw new CompileError(reason, start.placeOf(entry, "definition"));
  }
  const inputs = [start, ...others];
  const resolver = new Resolver(inputs, library);
  const linkedWhole = inputs.filter((input) => input.isHandWritten);
  resolver.reach([
    [section, start],
    ...linkedWhole.flatMap((input) => input.object.sections.map((section) => [section, input] as const)),
  ]);

  const memoryMap = new MemoryMap(resolver);
  checkSize(memoryMap);
  const { code, readOnly, data, bss } = memoryMap.extents;
  const image = new Uint8Array(bss.address);
  for (const placed of memoryMap.placed) {
    if (placed.section.segment !== "bss") copySection(image, placed, memoryMap);
  }
  const segment = ({ address, size }: typeof code): Segment =>
    size === 0 ? EMPTY_SEGMENT : { address, bytes: image.subarray(address, address + size) };
  return {
    segments: {
      code: segment(code),
      readOnly: segment(readOnly),
      data: segment(data),
      bss: bss.size === 0 ? { address: 0, size: 0 } : bss,
    },
    symbols: symbolsOf(memoryMap),
    memoryMap,
  };
}

function checkSize({ extents: { bss }, placed }: MemoryMap): void {
  const size = bss.address + bss.size;
  if (size <= MAX_ADDRESS_SPACE) return;
  const { section, input } = placed.reduce((a, b) => b.section.size > a.section.size ? b : a);
  const [name = input.name] = [...input.object.symbols].find(([, symbol]) => symbol.section === section) ?? [];
  throw new CompileError(
    `the program needs ${size} bytes, but an address space holds 16 MiB; its largest part is '${name}'`,
    input.placeOf(name, "definition"),
  );
}

function copySection(
  image: Uint8Array,
  { section, input, address, deleted }: PlacedSection,
  memoryMap: MemoryMap,
): void {
  const { bytes } = section;
  let from = 0;
  [...deleted, section.size].forEach((to, count) => {
    image.set(bytes.subarray(from, to), address + from - 4 * count);
    from = to + 4;
  });
  const view = viewOf(image);
  let passed = 0;
  for (const hole of section.relocations) {
    while (deleted[passed] < hole.offset) passed++;
    if (deleted[passed] === hole.offset) continue;
    const at = address + hole.offset - 4 * passed;
    fill(view, at, hole, memoryMap.valueOf(hole.value, input), input);
    if (memoryMap.isShortened(hole, input)) {
      view.setUint32(at, view.getUint32(at, true) & ~(31 << 21) | hole.prefix!.base << 21, true);
    }
  }
}

function fill(image: DataView, at: number, hole: Relocation, value: number, input: LinkInput): void {
  const checked = (number: number, lowest: number, highest: number, problem: string): number => {
    if (Number.isInteger(number) && number >= lowest && number <= highest) return number;
    const name = hole.value.symbol ?? String(value);
    throw new CompileError(`in ${input.name}, '${name}' ${problem}`, input.placeOf(name, "use"));
  };
  switch (hole.kind) {
    case "byte":
      return image.setUint8(at, checked(value, -0x80, 0xff, "does not fit in a byte"));
    case "half":
    case "immediate":
      return image.setUint16(at, checked(value, -0x8000, 0xffff, "does not fit in 16 bits"), true);
    case "word":
      return image.setUint32(at, value, true);
    case "high": // %lo is sign-extended when it is added, so %hi rounds to the nearest.
      return image.setUint16(at, value + 0x8000 >> 16, true);
    case "low":
      return image.setUint16(at, value, true);
    case "branch": {
      const distance = checked((value - at - 4) / 4, -0x8000, 0x7fff, "is not an instruction within a branch's reach");
      return image.setUint16(at, distance, true);
    }
    case "jump": {
      const target = checked(value / 4, 0, 0x3ffffff, "is not the address of an instruction");
      return image.setUint32(at, image.getUint32(at, true) | target, true);
    }
  }
}

function symbolsOf(memoryMap: MemoryMap): ExecutableSymbol[] {
  const { reached } = memoryMap.resolver;
  return [...new Set(reached.values())]
    .flatMap((input) => [...input.object.symbols])
    .filter(([name, { section }]) => section && reached.has(section) && !isTemporary(name))
    .map(([name, symbol]) => ({ name, address: memoryMap.addressOf(symbol) }))
    .sort((a, b) => a.address - b.address);
}
