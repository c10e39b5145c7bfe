// A region is 32 KiB of an address space. Those of its pages that were seen to run become one function.
import type { Context } from "../../machine/context.ts";
import {
  OFFSET_MASK,
  PAGE_SHIFT,
  PAGE_SIZE,
  type PageTable,
  type PhysicalMemory,
  VALID,
  WRITABLE,
} from "../../machine/mmu.ts";
import { functionOf } from "./function.ts";
import { Listing, type PageCopy } from "./listing.ts";
import { LOCAL_COUNT } from "./locals.ts";
import * as wasm from "./wasm.ts";

export const REGION_SHIFT = 15;
const REGION_WORDS = 1 << REGION_SHIFT - 2;
/** The host would take too long to optimise more. */
const MOST_FINE_PAGES = 48;
const IS_ENTRY = 0x80;

export class Region {
  code: wasm.CompiledFunction | undefined = undefined;
  builds = 0;
  /** Instructions that were interpreted here since the last build, for want of a translation. */
  heat = 0;
  /** How many short time slices have run here, and whether the next build is to suit them. */
  shortSlices = 0;
  isFine = false;
  /** By address. */
  readonly #pages = new Map<number, PageCopy>();
  readonly #landings = new Set<number>();
  readonly #timesUnready = new Map<number, number>();
  #listing: Listing | undefined = undefined;
  /** For each word that is translated: IS_ENTRY, and how far it is to the next place that may be one. */
  readonly #steps = new Uint8Array(REGION_WORDS);

  constructor(readonly start: number, readonly table: PageTable, readonly memory: PhysicalMemory) {}

  get pageCount(): number {
    return this.#pages.size;
  }

  /** How many instructions to interpret before trying to enter again; 0 in a page that is not translated. */
  stepsFrom(pc: number): number {
    return this.#steps[pc - this.start >> 2] & ~IS_ENTRY;
  }

  isEntry(pc: number): boolean {
    return (pc & 3) === 0 && this.#steps[pc - this.start >> 2] >= IS_ENTRY;
  }

  /** Whether translated code can take a context over as it is, or once its pending load has landed. */
  admits({ pc, nextPc, loadRegister }: Context): boolean {
    return this.isEntry(pc) && nextPc === pc + 4 &&
      (loadRegister === 0 || this.#listing!.lines.get(pc)!.ignoresLoadTo(loadRegister));
  }

  /** The next build takes in the page of `pc`. */
  addPage(pc: number): void {
    if (!this.#pages.has(pc & ~OFFSET_MASK)) this.#copyPage(pc & ~OFFSET_MASK);
  }

  /** The next build has an entry at `pc`. */
  addLanding(pc: number): void {
    this.#landings.add(pc & ~3);
  }

  addUnready(pc: number): void {
    this.#timesUnready.set(pc, (this.#timesUnready.get(pc) ?? 0) + 1);
  }

  /** A loop is made wary if it was unready at least so often at one entry. */
  build(tlb: number, arenaMemory: WebAssembly.Memory, oftenUnready: number): void {
    this.builds++;
    this.heat = 0;
    for (const start of this.#pages.keys()) this.#copyPage(start);
    if (this.#pages.size === 0) return;
    const listing = new Listing(this.#pages, {
      landings: this.#landings,
      unready: new Set([...this.#timesUnready].filter(([, times]) => times >= oftenUnready).map(([pc]) => pc)),
      isFine: this.isFine && this.pageCount <= MOST_FINE_PAGES,
    });
    this.code = wasm.compileFunction(functionOf(listing, tlb), LOCAL_COUNT, arenaMemory);
    this.#listing = listing;
    let steps = 0;
    for (const { address, hasSlot } of [...listing.lines.values()].reverse()) {
      const isLast = (address + 4) % PAGE_SIZE === 0 || listing.entries.has(address + 4);
      steps = isLast ? 1 : hasSlot ? 2 : steps + 1;
      this.#steps[address - this.start >> 2] = steps | (listing.entries.has(address) ? IS_ENTRY : 0);
    }
  }

  /** Looks without leaving a mark, and so only at a page that is in memory. */
  #copyPage(start: number): void {
    const entry = this.table.get(start >> PAGE_SHIFT);
    if ((entry & VALID) === 0) return;
    const first = (entry & ~OFFSET_MASK) / 4;
    const words = this.memory.words.slice(first, first + PAGE_SIZE / 4);
    this.#pages.set(start, { words, writable: (entry & WRITABLE) !== 0 });
  }
}
