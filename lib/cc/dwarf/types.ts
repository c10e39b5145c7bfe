// The entries for a unit's types. Only those that the linked program mentions are made.

import type { Encoding, MemberInfo, TypeInfo } from "../debug/model.ts";
import { WORD } from "../syntax/types.ts";
import type { Entry } from "./entries.ts";

const ENCODINGS: Readonly<Record<Encoding, number>> = {
  "boolean": 2,
  "float": 4,
  "signed": 5,
  "signed char": 6,
  "unsigned": 7,
  "unsigned char": 8,
};

export class TypeEntries {
  readonly #entries = new Map<number, Entry>();

  constructor(readonly types: readonly TypeInfo[]) {}

  /** The entry is empty until `finish`. */
  entryFor(number: number | undefined): Entry | undefined {
    if (number === undefined) return undefined;
    if (!this.#entries.has(number)) this.#entries.set(number, { tag: this.types[number].kind, attributes: {} });
    return this.#entries.get(number);
  }

  finish(): Entry[] {
    // A Map's iterator also visits entries that are added on the way.
    for (const [number, entry] of this.#entries) Object.assign(entry, this.#contents(this.types[number]));
    return [...this.#entries.values()];
  }

  #contents(info: TypeInfo): Omit<Entry, "tag"> {
    const type = "target" in info ? this.entryFor(info.target) : undefined;
    switch (info.kind) {
      case "base":
        return { attributes: { name: info.name, size: info.size, encoding: ENCODINGS[info.encoding] } };
      case "pointer":
        return { attributes: { size: WORD, type } };
      case "const":
      case "volatile":
        return { attributes: { type } };
      case "typedef":
        return { attributes: { name: info.name, type } };
      case "array": {
        const upperBound = info.length === undefined ? undefined : info.length - 1;
        return { attributes: { type }, children: [{ tag: "subrange", attributes: { upperBound } }] };
      }
      case "function": {
        const children = (info.parameters ?? [])
          .map((parameter): Entry => ({ tag: "parameter", attributes: { type: this.entryFor(parameter) } }));
        if (info.isVariadic) children.push({ tag: "ellipsis", attributes: {} });
        return { attributes: { type, isPrototyped: info.parameters !== undefined }, children };
      }
      case "enum":
        return {
          attributes: { name: info.name, size: info.size, type },
          children: info.values.map(([name, value]) => ({ tag: "enumerator", attributes: { name, value } })),
        };
      case "struct":
      case "union":
        return {
          attributes: { name: info.name, size: info.size, isDeclaration: info.size === undefined },
          children: info.members.map((member) => this.#member(member)),
        };
    }
  }

  #member({ name, type, offset, bits }: MemberInfo): Entry {
    const place = bits ? { bitSize: bits.width, bitOffset: 8 * offset + bits.shift } : { memberOffset: offset };
    return { tag: "member", attributes: { name, type: this.entryFor(type), ...place } };
  }
}
