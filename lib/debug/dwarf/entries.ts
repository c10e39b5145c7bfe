// .debug_info: for each source file a tree of entries, each a tag with attributes. .debug_abbrev has their shapes.
import type { Reader, Sections } from "./reader.ts";

// deno-fmt-ignore
export const Tag = {
  array: 0x01, enumeration: 0x04, parameter: 0x05, block: 0x0b, member: 0x0d, pointer: 0x0f, structure: 0x13,
  functionType: 0x15, typedef: 0x16, union: 0x17, moreParameters: 0x18, inlinedCall: 0x1d, subrange: 0x21, base: 0x24,
  const: 0x26, enumerator: 0x28, function: 0x2e, variable: 0x34, volatile: 0x35, restrict: 0x37, atomic: 0x47,
} as const;

// deno-fmt-ignore
export const At = {
  location: 0x02, name: 0x03, byteSize: 0x0b, bitOffset: 0x0c, bitSize: 0x0d, lines: 0x10, lowPc: 0x11, highPc: 0x12,
  directory: 0x1b, constant: 0x1c, upperBound: 0x2f, origin: 0x31, count: 0x37, memberOffset: 0x38, file: 0x3a,
  line: 0x3b, declaration: 0x3c, encoding: 0x3e, external: 0x3f, frameBase: 0x40, specification: 0x47, type: 0x49,
  entryPc: 0x52, ranges: 0x55, callFile: 0x58, callLine: 0x59, dataBitOffset: 0x6b,
} as const;

// deno-fmt-ignore
const Form = {
  address: 0x01, block2: 0x03, block4: 0x04, data2: 0x05, data4: 0x06, data8: 0x07, string: 0x08, block: 0x09,
  block1: 0x0a, data1: 0x0b, flag: 0x0c, signed: 0x0d, stringOffset: 0x0e, unsigned: 0x0f, farReference: 0x10,
  reference1: 0x11, reference2: 0x12, reference4: 0x13, reference8: 0x14, reference: 0x15, sectionOffset: 0x17,
  expression: 0x18, present: 0x19, data16: 0x1e, lineStringOffset: 0x1f, implicit: 0x21,
} as const;

const MOST_ATTRIBUTES = 64;
const DEEPEST_NESTING = 256;
const LONGEST_CHAIN = 4;

/** A reference is an offset into .debug_info. A `bigint` is a constant that may not fit a number. */
export type AttributeValue = number | bigint | string | Uint8Array;

export interface Unit {
  readonly version: number;
  readonly sections: Sections;
  /** Those of all units, by offset. */
  readonly entries: ReadonlyMap<number, Entry>;
  /** What the addresses in its lists count from. */
  base: number;
}

export class Entry {
  readonly children: Entry[] = [];
  readonly own = new Map<number, AttributeValue>();
  readonly tag: number;
  readonly #shape: Shape;

  constructor(readonly unit: Unit, shape: Shape) {
    this.tag = shape.tag;
    this.#shape = shape;
  }

  isAddress(attribute: number): boolean {
    return this.#formOf(attribute) === Form.address;
  }

  isReference(attribute: number): boolean {
    return this.#formOf(attribute) >= Form.farReference && this.#formOf(attribute) <= Form.reference;
  }

  /** The entry that this one is an inlined copy or the definition of. */
  get origin(): Entry | undefined {
    return this.unit.entries.get(Number(this.own.get(At.origin) ?? this.own.get(At.specification)));
  }

  /** Its own, or that of its origin. */
  get(attribute: number, chain = LONGEST_CHAIN): AttributeValue | undefined {
    return this.own.get(attribute) ?? (chain > 0 ? this.origin?.get(attribute, chain - 1) : undefined);
  }

  number(attribute: number): number | undefined {
    const value = this.get(attribute);
    return typeof value === "number" || typeof value === "bigint" ? Number(value) : undefined;
  }

  text(attribute: number): string | undefined {
    const value = this.get(attribute);
    return typeof value === "string" ? value : undefined;
  }

  referent(attribute: number): Entry | undefined {
    return this.unit.entries.get(this.number(attribute) ?? -1);
  }

  childrenTagged(tag: number): Entry[] {
    return this.children.filter((child) => child.tag === tag);
  }

  #formOf(attribute: number): number {
    return this.#shape.attributes.find(({ name }) => name === attribute)?.form ?? 0;
  }
}

interface Shape {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; implicit?: bigint }[];
}

/** The root of each unit. */
export function readUnits(sections: Sections): Entry[] {
  const entries = new Map<number, Entry>();
  const shapeTables = new Map<number, Map<number, Shape>>();
  const roots: Entry[] = [];
  for (const section = sections.open(".debug_info"); !section.atEnd;) {
    const start = section.offset;
    const reader = section.unit();
    const version = reader.version();
    if (version === 5 && reader.byte() !== 1) throw reader.damaged("a split or partial unit");
    const earlySize = version === 5 ? reader.byte() : undefined;
    const shapesAt = reader.word();
    if ((earlySize ?? reader.byte()) !== 4) throw reader.damaged("addresses that are not 32 bits");
    if (!shapeTables.has(shapesAt)) shapeTables.set(shapesAt, readShapes(sections.open(".debug_abbrev", shapesAt)));
    const shapes = shapeTables.get(shapesAt)!;
    const unit: Unit = { version, sections, entries, base: 0 };

    const readEntry = (depth: number): Entry | undefined => {
      const { offset } = reader;
      const code = reader.atEnd ? 0 : reader.varying();
      if (code === 0) return undefined;
      const shape = shapes.get(code);
      if (shape === undefined) throw reader.damaged("an entry of unknown shape");
      if (depth > DEEPEST_NESTING) throw reader.damaged(`entries nested more than ${DEEPEST_NESTING} deep`);
      const entry = new Entry(unit, shape);
      for (const { name, form, implicit } of shape.attributes) {
        entry.own.set(name, implicit ?? readForm(reader, form, sections, start));
      }
      entries.set(offset, entry);
      for (let child; shape.hasChildren && (child = readEntry(depth + 1));) entry.children.push(child);
      return entry;
    };
    const root = readEntry(0);
    if (root === undefined) continue;
    unit.base = root.number(At.lowPc) ?? 0;
    roots.push(root);
  }
  return roots;
}

function readShapes(reader: Reader): Map<number, Shape> {
  const shapes = new Map<number, Shape>();
  for (let code; !reader.atEnd && (code = reader.varying()) !== 0;) {
    const tag = reader.varying(), hasChildren = reader.byte() !== 0;
    const attributes: Shape["attributes"][number][] = [];
    for (;;) {
      const name = reader.varying(), form = reader.varying();
      if (name === 0) break;
      attributes.push({ name, form, implicit: form === Form.implicit ? reader.varyingExactly(true) : undefined });
      if (attributes.length > MOST_ATTRIBUTES) throw reader.damaged(`more than ${MOST_ATTRIBUTES} attributes`);
    }
    shapes.set(code, { tag, hasChildren, attributes });
  }
  return shapes;
}

// deno-fmt-ignore
export function readForm(reader: Reader, form: number, sections: Sections, unitStart = 0): AttributeValue {
  switch (form) {
    case Form.present:          return 1;
    case Form.flag:
    case Form.data1:            return reader.byte();
    case Form.data2:            return reader.unsigned(2);
    case Form.address:
    case Form.farReference:
    case Form.sectionOffset:
    case Form.data4:            return reader.word();
    case Form.data8:            return BigInt(reader.word()) | BigInt(reader.word()) << 32n;
    case Form.data16:           return reader.bytes(16);
    case Form.signed:           return reader.varyingExactly(true);
    case Form.unsigned:         return reader.varyingExactly(false);
    case Form.string:           return reader.text();
    case Form.stringOffset:     return sections.open(".debug_str", reader.word()).text();
    case Form.lineStringOffset: return sections.open(".debug_line_str", reader.word()).text();
    case Form.block1:           return reader.bytes(reader.byte());
    case Form.block2:           return reader.bytes(reader.unsigned(2));
    case Form.block4:           return reader.bytes(reader.word());
    case Form.block:
    case Form.expression:       return reader.bytes(reader.varying());
    case Form.reference1:       return unitStart + reader.byte();
    case Form.reference2:       return unitStart + reader.unsigned(2);
    case Form.reference4:       return unitStart + reader.word();
    case Form.reference8:       return unitStart + reader.unsigned(8);
    case Form.reference:        return unitStart + reader.varying();
    default:                    throw reader.damaged(`the unknown form 0x${form.toString(16)}`);
  }
}
