// The debugging sections of a linked program: DWARF 4, and the text of its sources.

import { type DebugSections, SOURCES_SECTION } from "../../exe/executable.ts";
import { concatBytes, wordsToBytes } from "../../support/bytes.ts";
import { encodeText } from "../../support/text.ts";
import { functionsIn } from "../debug/assembly.ts";
import type { MemoryMap } from "../linker/memory_map.ts";
import { bytesOf } from "../source/source_file.ts";
import { EntryWriter } from "./entries.ts";
import { writeFrames } from "./frames.ts";
import { writeLines } from "./lines.ts";
import { type AddressOf, UnitBuilder } from "./unit.ts";
import { Writer } from "./writer.ts";

/** A file that was compiled without -g has frames all the same, so that a backtrace goes through it. */
export function debugSectionsOf(memoryMap: MemoryMap, code: Uint8Array): DebugSections {
  const { reached } = memoryMap.resolver;
  const entries = new EntryWriter();
  const lines = new Writer();
  const lists = { ranges: new Writer(), locations: new Writer() };
  const extents: [number, number][] = [];
  const sources = new Map<string, string>();
  for (const { object } of new Set(reached.values())) {
    const addressOf: AddressOf = (name, offset) => {
      const symbol = object.symbols.get(name);
      return symbol && reached.has(symbol.section!)
        ? memoryMap.addressOf({ ...symbol, offset: symbol.offset + offset })
        : undefined;
    };
    for (const [section, functions] of functionsIn(object)) {
      if (!reached.has(section)) continue;
      for (const { name, start, end } of functions) extents.push([addressOf(name, 0)!, addressOf(name, end - start)!]);
    }
    const unit = object.debug;
    if (!unit) continue;
    const functions = unit.functions.filter(({ symbol, size }) => size > 0 && addressOf(symbol, 0) !== undefined);
    entries.writeUnit(new UnitBuilder(unit, addressOf, lists).build(functions, lines.size));
    writeLines(lines, unit, functions, addressOf);
    for (const { name, text } of unit.files) if (text !== undefined) sources.set(name, text);
  }
  const sections: [string, Uint8Array][] = [
    [".debug_abbrev", entries.abbreviations.byte(0).finish()],
    [".debug_info", entries.info.finish()],
    [".debug_line", lines.finish()],
    [".debug_frame", writeFrames(code, extents)],
    [".debug_loc", lists.locations.finish()],
    [".debug_ranges", lists.ranges.finish()],
    [
      SOURCES_SECTION,
      concatBytes(
        [...sources].flatMap(([name, text]) => [encodeText(name + "\0"), wordsToBytes([text.length]), bytesOf(text)]),
      ),
    ],
  ];
  return new Map(sections.filter(([, bytes]) => bytes.length > 0));
}
