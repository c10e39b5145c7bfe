// A nest of loops that calls nothing. The page table stands still while translated code runs, so the nest's own pages
// are tested once, on the way in. So is each address whose base register it never writes, such as a variable's on the
// stack. A nest that keeps failing those tests, for a page that it seldom uses, is made wary: it tests at each use.
import { OFFSET_MASK } from "../../machine/mmu.ts";
import { TO_READ, TO_WRITE } from "./arena.ts";
import type { Line, Listing } from "./listing.ts";
import * as local from "./locals.ts";
import { ADDRESS, DISTANCE } from "./locals.ts";
import { LOADS, STORES } from "./operations.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, get, set } from "./wasm.ts";

/** Where the way in goes if it fails. */
export const UNREADY = "unready";
const MOST_BYTES = 2048;
/** A load of each width, by its alignment. */
const PROBES: Readonly<Record<number, (place: Code) => Code>> = {
  0: wasm.loadByte,
  1: wasm.loadHalf,
  3: wasm.loadWord,
};

export class Loop {
  /** Where its branches go back to, the innermost first. */
  readonly heads: number[];
  readonly isWary: boolean;
  /** By address. */
  readonly #pages: ReadonlySet<number>;
  /** By `keyOf`. */
  readonly #steadyAccesses = new Map<string, { line: Line; place: number }>();

  /** It has the blocks whose entries lie from `start` up to `end`. */
  constructor(listing: Listing, readonly start: number, readonly end: number, branches: readonly Line[]) {
    const lengthOf = ({ address, target }: Line): number => address - target!;
    this.heads = [...new Set(branches.toSorted((a, b) => lengthOf(a) - lengthOf(b)).map(({ target }) => target!))];
    const blocks = [...listing.entries].filter((entry) => this.has(entry));
    const lastEnd = Math.max(...blocks.map((entry) => entry + 4 * listing.blockLength(entry, listing.leaders)));
    const lines = listing.between(start, lastEnd), written = new Set(lines.map((line) => line.result));
    this.#pages = new Set(lines.map(({ address }) => address & ~OFFSET_MASK));
    this.isWary = blocks.some((entry) => listing.hints.unready.has(entry));
    written.delete(0);
    for (const line of listing.between(start, end)) {
      const { size } = this.#steadyAccesses;
      const isSteady = (line.name in LOADS || line.name in STORES) && !written.has(line.rs);
      if (isSteady && size < local.LOOP_PLACES && this.placeOf(line) === undefined) {
        this.#steadyAccesses.set(keyOf(line), { line, place: local.FIRST_LOOP_PLACE + size });
      }
    }
  }

  has(address: number): boolean {
    return address >= this.start && address < this.end;
  }

  /** The local that has the place of a load or a store in the arena, or in a wary nest 0 if it has none. */
  placeOf(line: Line): number | undefined {
    return this.#steadyAccesses.get(keyOf(line))?.place;
  }

  wayIn(tlb: number): Code {
    if (this.isWary) return this.#lookUps(tlb);
    const places = [...this.#steadyAccesses.values()].map(({ place }) => get(place));
    const needs = [...[...this.#pages].map((page) => local.distanceToCode(tlb, page)), ...places];
    return [this.#lookUps(tlb), needs.map((need) => wasm.branchIf(wasm.isZero(need), UNREADY))];
  }

  #lookUps(tlb: number): Code {
    return [...this.#steadyAccesses.values()].map(({ line: { name, rs, immediate }, place }) => [
      set(ADDRESS, wasm.add(rs === 0 ? constant(0) : local.saved(rs), constant(immediate))),
      set(DISTANCE, constant(0)),
      wasm.beginIf(wasm.isZero(local.isWild((LOADS[name] ?? STORES[name]!).alignment))),
      set(DISTANCE, local.distanceIn(tlb + (name in LOADS ? TO_READ : TO_WRITE))),
      wasm.END,
      set(place, wasm.select(get(DISTANCE), wasm.add(get(ADDRESS), get(DISTANCE)), constant(0))),
      // The host tests a place against the arena's bounds at its first use, and then not again in the loop.
      wasm.drop(PROBES[(LOADS[name] ?? STORES[name]!).alignment](get(place))),
    ]);
  }
}

function keyOf({ name, rs, immediate }: Line): string {
  return `${name} ${immediate}(${rs})`;
}

/** In order, and apart from each other. */
export function loopsIn(listing: Listing): Loop[] {
  const nests: { start: number; end: number; branches: Line[] }[] = [];
  let lastDeparture = -1;
  for (const line of listing.lines.values()) {
    const { address, target } = line;
    if (line.link !== 0 || line.name === "jr") lastDeparture = address;
    if (target === undefined || target > address || target <= lastDeparture || !listing.entries.has(target)) continue;
    const inner = nests.slice(nests.findLastIndex(({ end }) => end <= target) + 1);
    const start = Math.min(target, inner[0]?.start ?? target);
    if (address - start > MOST_BYTES) continue;
    const branches = [...inner.flatMap(({ branches }) => branches), line];
    nests.splice(nests.length - inner.length, inner.length, { start, end: address + 8, branches });
  }
  return nests.map(({ start, end, branches }) => new Loop(listing, start, end, branches));
}
