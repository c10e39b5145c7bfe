// The one piece of memory that translated code can reach:
//
//   the running thread's registers, and the rest of its context
//   a TLB for each address space that has translations
//   physical memory
import type { Context } from "../../machine/context.ts";
import {
  ADDRESS_SPACE_SIZE,
  DIRTY,
  OFFSET_MASK,
  PAGE_COUNT,
  PAGE_SHIFT,
  type PageTable,
  type PageTableWatcher,
  type PhysicalMemory,
  REFERENCED,
} from "../../machine/mmu.ts";
import { type CompiledFunction, MEMORY_PAGE_SIZE } from "./wasm.ts";

/** Indexes of words. The 34 registers come first. */
export const PC = 34, NEXT_PC = 35, LOAD_REGISTER = 36, LOAD_VALUE = 37, EXIT = 38;

/** Why translated code returned. */
export const Exit = {
  /** The next instruction is the interpreter's: it may trap, set a bit in the page table, or end the budget. */
  Declined: 0,
  /** Control went to a place where this translation cannot go on, though another may. */
  Left: 1,
  /** The next instruction has been overwritten. */
  Changed: 2,
  /** A loop needs a page that is not in memory, or not marked. */
  Unready: 3,
} as const;
export type Exit = typeof Exit[keyof typeof Exit];

// A TLB has a row for every page, with a word for reading and one for writing. Each is what to add to an address to find
// its byte in the arena, or 0 if the access would trap or set a bit in the page table. No page's own is 0, since
// physical memory begins above every virtual address. The offsets are in bytes.
export const TO_READ = 0, TO_WRITE = 4, ROW_SHIFT = 3;
const TLB_BYTES = PAGE_COUNT << ROW_SHIFT;
const TLB_COUNT = 16;
const FIRST_TLB = 1024;
const PHYSICAL_START = Math.max(FIRST_TLB + TLB_COUNT * TLB_BYTES, ADDRESS_SPACE_SIZE);

export class Arena {
  /** The host pays only for the parts that are touched. */
  readonly memory: WebAssembly.Memory;
  readonly #words: Int32Array;
  readonly #registers: Int32Array;
  readonly #freeTlbs = Array.from({ length: TLB_COUNT }, (_, index) => FIRST_TLB + index * TLB_BYTES);

  constructor(physical: PhysicalMemory) {
    const pages = Math.ceil((PHYSICAL_START + physical.bytes.length) / MEMORY_PAGE_SIZE);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.#words = new Int32Array(this.memory.buffer);
    this.#registers = this.#words.subarray(0, PC);
    physical.moveTo(this.memory.buffer, PHYSICAL_START);
  }

  get exit(): Exit {
    return this.#words[EXIT] as Exit;
  }

  /** Runs translated code on a context that has no branch or load pending. Gives the instructions completed. */
  call(code: CompiledFunction, context: Context, budget: number): number {
    const words = this.#words, { registers } = context;
    this.#registers.set(registers);
    words[LOAD_REGISTER] = 0;
    words[EXIT] = Exit.Declined;
    const left = code(context.pc, budget);
    registers.set(this.#registers);
    context.pc = words[PC];
    context.nextPc = words[NEXT_PC];
    context.loadRegister = words[LOAD_REGISTER];
    context.loadValue = words[LOAD_VALUE];
    return budget - left;
  }

  /** Keeps a TLB in step with the table for as long as that lasts. Gives its address, if one is free. */
  mirror(table: PageTable): number | undefined {
    const tlb = this.#freeTlbs.pop();
    if (tlb !== undefined) table.watchWith(new Tlb(this.#words, tlb, this.#freeTlbs));
    return tlb;
  }
}

class Tlb implements PageTableWatcher {
  constructor(readonly words: Int32Array, readonly address: number, readonly freeTlbs: number[]) {}

  entryChanged(page: number, entry: number): void {
    const row = this.address + (page << ROW_SHIFT);
    const distance = entry & REFERENCED ? PHYSICAL_START + (entry & ~OFFSET_MASK) - (page << PAGE_SHIFT) : 0;
    this.words[row + TO_READ >> 2] = distance;
    this.words[row + TO_WRITE >> 2] = entry & DIRTY ? distance : 0;
  }

  tableRetired(): void {
    this.freeTlbs.push(this.address);
  }
}
