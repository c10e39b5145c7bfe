// .debug_info is a tree of entries. The shape of each kind of entry is written once, in .debug_abbrev.

import { Writer } from "./writer.ts";

const VERSION = 4;

const TAGS = {
  array: 0x01,
  enum: 0x04,
  parameter: 0x05,
  block: 0x0b,
  member: 0x0d,
  pointer: 0x0f,
  unit: 0x11,
  struct: 0x13,
  function: 0x15,
  typedef: 0x16,
  union: 0x17,
  ellipsis: 0x18,
  inlinedCall: 0x1d,
  subrange: 0x21,
  base: 0x24,
  const: 0x26,
  enumerator: 0x28,
  subprogram: 0x2e,
  variable: 0x34,
  volatile: 0x35,
};

const FORMS = {
  address: 0x01,
  word: 0x06,
  text: 0x08,
  signed: 0x0d,
  unsigned: 0x0f,
  reference: 0x13,
  sectionOffset: 0x17,
  expression: 0x18,
  flag: 0x19,
};

/** For each attribute, its number and the form that we give it. */
const ATTRIBUTES = {
  location: [0x02, "expression"],
  locationList: [0x02, "sectionOffset"],
  name: [0x03, "text"],
  size: [0x0b, "unsigned"],
  bitSize: [0x0d, "unsigned"],
  lineTable: [0x10, "sectionOffset"],
  start: [0x11, "address"],
  length: [0x12, "word"],
  language: [0x13, "unsigned"],
  value: [0x1c, "signed"],
  inline: [0x20, "unsigned"],
  producer: [0x25, "text"],
  isPrototyped: [0x27, "flag"],
  upperBound: [0x2f, "signed"],
  origin: [0x31, "reference"],
  memberOffset: [0x38, "unsigned"],
  file: [0x3a, "unsigned"],
  line: [0x3b, "unsigned"],
  isDeclaration: [0x3c, "flag"],
  encoding: [0x3e, "unsigned"],
  isExternal: [0x3f, "flag"],
  frameBase: [0x40, "expression"],
  type: [0x49, "reference"],
  ranges: [0x55, "sectionOffset"],
  callFile: [0x58, "unsigned"],
  callLine: [0x59, "unsigned"],
  bitOffset: [0x6b, "unsigned"],
} as const;

type Name = keyof typeof ATTRIBUTES;
type ValueOf<Form> = Form extends "text" ? string
  : Form extends "flag" ? boolean
  : Form extends "reference" ? Entry
  : Form extends "expression" ? Uint8Array
  : number;

/** One that is undefined or false is left out. */
export type Attributes = { readonly [Each in Name]?: ValueOf<(typeof ATTRIBUTES)[Each][1]> };

export interface Entry {
  readonly tag: keyof typeof TAGS;
  attributes: Attributes;
  children?: readonly Entry[];
}

export class EntryWriter {
  readonly info = new Writer();
  /** All units share these. The table still needs a zero at its end. */
  readonly abbreviations = new Writer();
  readonly #codes = new Map<string, number>();

  writeUnit(root: Entry): void {
    const { info } = this;
    const start = info.size;
    const offsets = new Map<Entry, number>();
    const references: [number, Entry][] = [];
    const write = (entry: Entry) => {
      const { tag, children = [] } = entry;
      const attributes = Object.entries(entry.attributes).filter(([, value]) => value !== undefined && value !== false);
      offsets.set(entry, info.size - start);
      info.unsigned(this.#codeFor(tag, children.length > 0, attributes.map(([name]) => name as Name)));
      for (const [name, value] of attributes) {
        const form = ATTRIBUTES[name as Name][1];
        if (typeof value === "string") info.text(value);
        else if (typeof value === "number") info[form === "signed" || form === "unsigned" ? form : "word"](value);
        else if (value instanceof Uint8Array) info.unsigned(value.length).bytes(value);
        else if (typeof value === "object") references.push([info.word(0).size - 4, value]);
      }
      children.forEach(write);
      if (children.length > 0) info.byte(0);
    };
    info.sized(() => {
      // The offset of the abbreviations, and the size of an address.
      info.half(VERSION).word(0).byte(4);
      write(root);
    });
    for (const [offset, target] of references) info.setWord(offset, offsets.get(target)!);
  }

  #codeFor(tag: Entry["tag"], hasChildren: boolean, names: readonly Name[]): number {
    const key = `${tag} ${hasChildren} ${names}`;
    if (!this.#codes.has(key)) {
      this.#codes.set(key, this.#codes.size + 1);
      this.abbreviations.unsigned(this.#codes.size).unsigned(TAGS[tag]).byte(Number(hasChildren));
      for (const name of names) this.abbreviations.byte(ATTRIBUTES[name][0], FORMS[ATTRIBUTES[name][1]]);
      this.abbreviations.byte(0, 0);
    }
    return this.#codes.get(key)!;
  }
}
