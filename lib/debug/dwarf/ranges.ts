// Lists of addresses: where a scope's code is, and where a variable lives in each part of it.
import { At, type Entry, type Unit } from "./entries.ts";

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface LocatedRange extends Range {
  readonly expression: Uint8Array;
}

const NO_EXPRESSION = new Uint8Array();
const NEW_BASE = 0xffffffff;

export function covers({ start, end }: Range, address: number): boolean {
  return start <= address && address < end;
}

export function rangesOf(entry: Entry): Range[] {
  const list = entry.own.get(At.ranges), low = entry.own.get(At.lowPc), high = entry.own.get(At.highPc);
  if (list !== undefined) return readList(entry.unit, Number(list), false);
  const start = Number(low), end = Number(high) + (entry.isAddress(At.highPc) ? 0 : start);
  return start < end ? [{ start, end }] : [];
}

/** An attribute such as `At.location`. One expression for the whole program comes as a list of one. */
export function locationsOf(entry: Entry, attribute: number): LocatedRange[] {
  const value = entry.own.get(attribute);
  if (value instanceof Uint8Array) return [{ start: 0, end: Infinity, expression: value }];
  return value === undefined ? [] : readList(entry.unit, Number(value), true);
}

function readList(unit: Unit, offset: number, isLocated: boolean): LocatedRange[] {
  const items = unit.version < 5 ? pairList(unit, offset, isLocated) : taggedList(unit, offset, isLocated);
  return [...items].filter(({ start, end }) => start < end);
}

/** Up to version 4. */
function* pairList({ sections, base }: Unit, offset: number, isLocated: boolean): Iterable<LocatedRange> {
  for (const reader = sections.open(isLocated ? ".debug_loc" : ".debug_ranges", offset);;) {
    const first = reader.word(), second = reader.word();
    if (first === 0 && second === 0) return;
    if (first === NEW_BASE) base = second;
    else {
      const expression = isLocated ? reader.bytes(reader.unsigned(2)) : NO_EXPRESSION;
      yield { start: base + first, end: base + second, expression };
    }
  }
}

type Items = Readonly<Record<number, "end" | "offsets" | "base" | "addresses" | "sized" | undefined>>;
const RANGE_ITEMS: Items = { 0: "end", 4: "offsets", 5: "base", 6: "addresses", 7: "sized" };
const LOCATION_ITEMS: Items = { 0: "end", 4: "offsets", 6: "base", 7: "addresses", 8: "sized" };

function* taggedList({ sections, base }: Unit, offset: number, isLocated: boolean): Iterable<LocatedRange> {
  for (const reader = sections.open(isLocated ? ".debug_loclists" : ".debug_rnglists", offset);;) {
    const item = (isLocated ? LOCATION_ITEMS : RANGE_ITEMS)[reader.byte()];
    if (item === undefined) throw reader.damaged("an unknown kind of item");
    if (item === "end") return;
    if (item === "base") {
      base = reader.word();
      continue;
    }
    const start = item === "offsets" ? base + reader.varying() : reader.word();
    const end = item === "addresses" ? reader.word() : (item === "sized" ? start : base) + reader.varying();
    yield { start, end, expression: isLocated ? reader.bytes(reader.varying()) : NO_EXPRESSION };
  }
}
