// Gives each section an address: code from 0, then read-only data, data and bss, with no gaps between segments.
//
// A compiler reaches a global with `lui $at, %hi(x)`, perhaps `addu $at, $at, base`, and then `%lo(x)($at)`. If x lies
// in the first 32 KiB, `%lo(x)(base)` is enough and the prefix is deleted; the compiler sees to it that no delay
// depends on one. Deleting only ever lowers addresses, so what was near stays near.

import { roundUp } from "../alignment.ts";
import type { Segments } from "../../exe/executable.ts";
import { countLeading } from "../../support/search.ts";
import type { ObjectSymbol, Relocation, Section, SymbolicValue } from "../assembler/object_file.ts";
import type { LinkInput, Resolver } from "./resolver.ts";

export interface PlacedSection {
  readonly section: Section;
  readonly input: LinkInput;
  address: number;
  /** The offsets of the deleted instructions, in order. */
  deleted: readonly number[];
}

export const SEGMENT_ORDER: readonly (keyof Segments)[] = ["code", "readOnly", "data", "bss"];
const NEAR = 0x8000;
const SMALL_OBJECT = 64;
/** Each round may bring more objects near. Stopping early costs only size. */
const MAX_ROUNDS = 4;

export class MemoryMap {
  /** In address order. */
  readonly placed: readonly PlacedSection[];
  readonly extents = {
    code: { address: 0, size: 0 },
    readOnly: { address: 0, size: 0 },
    data: { address: 0, size: 0 },
    bss: { address: 0, size: 0 },
  };
  readonly #bySection: ReadonlyMap<Section, PlacedSection>;

  constructor(readonly resolver: Resolver) {
    const placed = [...resolver.reached].map(([section, input]) => ({ section, input, address: 0, deleted: [] }));
    this.placed = placed.sort((a, b) => compareSections(a.section, b.section));
    this.#bySection = new Map(this.placed.map((entry) => [entry.section, entry]));
    this.#assignAddresses();
    for (let round = 0; round < MAX_ROUNDS && this.#deleteNeedlessPrefixes(); round++) this.#assignAddresses();
  }

  addressOf({ section, offset }: ObjectSymbol): number {
    if (!section) return offset;
    const { address, deleted } = this.#bySection.get(section)!;
    return address + offset - 4 * countLeading(deleted, (gap) => gap < offset);
  }

  valueOf({ symbol, minus, addend }: SymbolicValue, from: LinkInput): number {
    const addressOf = (name?: string) => name === undefined ? 0 : this.addressOf(this.resolver.find(name, from));
    return addressOf(symbol) - addressOf(minus) + addend;
  }

  /** Whether the instruction can do without its prefix. */
  isShortened({ prefix, value }: Relocation, from: LinkInput): boolean {
    return prefix !== undefined && !from.isHandWritten && value.minus === undefined && value.addend >= -NEAR &&
      this.valueOf(value, from) < NEAR;
  }

  #assignAddresses(): void {
    let address = 0;
    for (const segment of SEGMENT_ORDER) {
      const start = address;
      for (const entry of this.placed) {
        if (entry.section.segment !== segment) continue;
        entry.address = roundUp(address, entry.section.alignment);
        address = entry.address + entry.section.size - 4 * entry.deleted.length;
      }
      address = roundUp(address, 4);
      this.extents[segment] = { address: start, size: address - start };
    }
  }

  /** Gives whether it found any more. */
  #deleteNeedlessPrefixes(): boolean {
    const found = this.placed.map(({ section, input }) =>
      section.relocations.filter((hole) => this.isShortened(hole, input)).flatMap(({ prefix }) => prefix!.offsets)
    );
    const hasGrown = this.placed.some((entry, index) => found[index].length > entry.deleted.length);
    this.placed.forEach((entry, index) => entry.deleted = found[index]);
    return hasGrown;
  }
}

/** Code stays in the order found. Small objects go first, to be near; the most aligned lead, to save padding. */
function compareSections(a: Section, b: Section): number {
  if (a.segment !== b.segment) return SEGMENT_ORDER.indexOf(a.segment) - SEGMENT_ORDER.indexOf(b.segment);
  if (a.segment === "code") return 0;
  return Math.max(a.size, SMALL_OBJECT) - Math.max(b.size, SMALL_OBJECT) || b.alignment - a.alignment;
}
