// Describes assembly that a person wrote: its functions, and the line of each instruction.

import { viewOf } from "../../support/bytes.ts";
import { isTemporary, type ObjectFile, type Section } from "../assembler/object_file.ts";
import type { Token } from "../source/token.ts";
import type { FunctionInfo, UnitInfo } from "./model.ts";
import { FileTable } from "./tables.ts";

/** Where an instruction's words start, and its mnemonic. */
export type Listed = readonly [offset: number, at: Token];

export interface Extent {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const JAL = 3;

/**
 * A function runs from a label that is exported, called, or the first of its section, to the next such label. Of
 * several exported names, it has the last.
 */
export function functionsIn({ sections, symbols }: ObjectFile): Map<Section, Extent[]> {
  const called = new Set(
    sections.flatMap(({ bytes, relocations }) =>
      relocations.filter(({ kind, offset }) => kind === "jump" && viewOf(bytes).getUint32(offset, true) >>> 26 === JAL)
        .map(({ value }) => value.symbol)
    ),
  );
  const starts = new Map(sections.map((section) => [section, new Map<number, string>()]));
  for (const [name, { section, offset, binding }] of symbols) {
    if (section?.segment !== "code" || offset < 0 || offset >= section.size || isTemporary(name)) continue;
    const names = starts.get(section);
    if (binding !== "local" || (!names?.has(offset) && (offset === 0 || called.has(name)))) names?.set(offset, name);
  }
  return new Map([...starts].map(([section, names]) => {
    const sorted = [...names].sort(([a], [b]) => a - b);
    return [
      section,
      sorted.map(([start, name], index) => ({ name, start, end: sorted[index + 1]?.[0] ?? section.size })),
    ];
  }));
}

export function describeAssembly(
  name: string,
  object: ObjectFile,
  listing: ReadonlyMap<Section, readonly Listed[]>,
): UnitInfo {
  const table = new FileTable();
  const functions: FunctionInfo[] = [];
  for (const [section, extents] of functionsIn(object)) {
    const listed = listing.get(section) ?? [];
    let next = 0;
    for (const { name, start, end } of extents) {
      const rows = [];
      for (; next < listed.length && listed[next][0] < end; next++) {
        const [offset, at] = listed[next];
        if (offset >= start) {
          rows.push({ offset: offset - start, ...table.lineOf(at), isStatement: true, endsPrologue: offset === start });
        }
      }
      if (rows.length === 0) continue;
      const [{ file, line }] = rows;
      const isExported = object.symbols.get(name)!.binding !== "local";
      functions.push({
        name,
        symbol: name,
        size: end - start,
        file,
        line,
        isExported,
        rows,
        variables: [],
        blocks: [],
      });
    }
  }
  return { name, language: "assembly", files: table.files, types: [], functions, variables: [] };
}
