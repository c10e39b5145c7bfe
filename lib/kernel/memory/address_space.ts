// Demand paging.
//
// - A page is in a frame, or in swap, or untouched: then it comes from the program, or is zero.
// - The program's bytes are the process's own copy, so changing its file never affects it.
// - The kernel polls the swap device rather than sleeping. A fault therefore takes no lock and cannot be pre-empted,
//   so frames need no pinning, and system calls copy to and from user memory with plain functions.
import type { Executable } from "../../exe/executable.ts";
import type { Clock } from "../../machine/clock.ts";
import {
  DIRTY,
  OFFSET_MASK,
  PAGE_SIZE,
  PageTable,
  type PhysicalMemory,
  REFERENCED,
  VALID,
  WRITABLE,
} from "../../machine/mmu.ts";
import type { FrameOwner, FrameTable } from "./frame_table.ts";
import { ARGUMENT_BYTES, Layout, pagesFor, STACK_BYTES, stackTop } from "./layout.ts";
import type { Swap } from "./swap.ts";

const FAULT_TICKS = 10;
const SWAP_TICKS = 10;

/** What paging reports. `process` on an eviction is the one that needed the frame; `owner` the one that lost it. */
export type PagingEvent =
  | { type: "page-fault"; address: number; frame: number; source: "program" | "zero" | "swap"; ticks: number }
  | { type: "eviction"; owner: number; address: number; frame: number; dirty: boolean };

/** What all address spaces share. */
export interface VirtualMemory {
  readonly physical: PhysicalMemory;
  readonly frames: FrameTable;
  readonly swap: Swap;
  readonly clock: Clock;
  readonly listener: ((event: PagingEvent) => void) | undefined;
  pageFaults: number;
}

export class AddrSpace implements FrameOwner {
  readonly pageTable: PageTable = new PageTable();
  readonly layout: Layout;
  readonly #program: readonly { address: number; bytes: Uint8Array }[];
  /** By page. A page keeps its slot while it is in memory, so that it need not be written again unless it is dirty. */
  readonly #swapSlots = new Map<number, number>();
  #reservedPages = 0;

  constructor(
    readonly memory: VirtualMemory,
    readonly owner: { readonly id: number; pageFaults: number },
    { segments }: Executable,
    fileSize: number,
  ) {
    this.layout = new Layout(segments);
    this.#program = [segments.code, segments.readOnly, segments.data];
    this.layout.checkHeapEnd(this.layout.heapEnd);
    this.#reserve(pagesFor(fileSize) + pagesFor(this.layout.heapEnd) + pagesFor(ARGUMENT_BYTES));
  }

  /** Gives the heap's old end. */
  growHeap(bytes: number): number {
    const oldEnd = this.layout.heapEnd;
    this.layout.checkHeapEnd(oldEnd + bytes);
    this.#reserve(pagesFor(oldEnd + bytes) - pagesFor(oldEnd));
    this.layout.heapEnd += bytes;
    return oldEnd;
  }

  /** Gives the new stack's number. */
  addStack(): number {
    const stack = this.layout.findFreeStack();
    this.#reserve(pagesFor(STACK_BYTES));
    this.layout.addStack(stack);
    return stack;
  }

  removeStack(stack: number): void {
    const endPage = pagesFor(stackTop(stack));
    for (let page = endPage - pagesFor(STACK_BYTES); page < endPage; page++) this.#discard(page);
    this.layout.removeStack(stack);
    this.#reserve(-pagesFor(STACK_BYTES));
  }

  /** Gives back every frame, swap slot and reservation. */
  destroy(): void {
    for (const page of [...this.memory.frames.pagesOf(this), ...this.#swapSlots.keys()]) this.#discard(page);
    this.#reserve(-this.#reservedPages);
    this.pageTable.retire();
  }

  /** Serves a page fault. False if the access is not one that the process may make. */
  handleFault(address: number, writing: boolean): boolean {
    if (!this.layout.isMapped(address, 1)) return false;
    const start = address & ~OFFSET_MASK;
    const writable = !this.layout.isWhollyReadOnly(start, PAGE_SIZE);
    if (writing && !writable) return false;

    const { frames, clock, listener } = this.memory;
    const began = clock.now;
    const page = start / PAGE_SIZE;
    const frameAddress = frames.allocate(this, page);
    const source = this.#fill(page, frameAddress);
    this.pageTable.set(page, frameAddress | VALID | REFERENCED | (writable ? WRITABLE : 0));
    this.owner.pageFaults++;
    this.memory.pageFaults++;
    clock.spend(FAULT_TICKS);
    listener?.({ type: "page-fault", address, frame: frameAddress / PAGE_SIZE, source, ticks: clock.now - began });
    return true;
  }

  takeReferenced(page: number): boolean {
    const entry = this.pageTable.get(page);
    this.pageTable.set(page, entry & ~REFERENCED);
    return (entry & REFERENCED) !== 0;
  }

  evict(page: number): void {
    const { swap, clock, listener } = this.memory;
    const frameAddress = this.pageTable.get(page) & ~OFFSET_MASK;
    const dirty = (this.pageTable.get(page) & DIRTY) !== 0;
    this.pageTable.set(page, 0);
    listener?.({
      type: "eviction",
      owner: this.owner.id,
      address: page * PAGE_SIZE,
      frame: frameAddress / PAGE_SIZE,
      dirty,
    });
    if (!dirty) return;
    let slot = this.#swapSlots.get(page);
    if (slot === undefined) this.#swapSlots.set(page, slot = swap.allocateSlot());
    swap.write(slot, frameAddress);
    clock.spend(SWAP_TICKS);
  }

  /** What a page holds, wherever it is. Takes no tick and sets no bit, so that tracing never changes a run. */
  peekPage(page: number): Uint8Array {
    const entry = this.pageTable.get(page);
    if (entry & VALID) return this.memory.physical.bytes.subarray(entry & ~OFFSET_MASK, (entry | OFFSET_MASK) + 1);
    const slot = this.#swapSlots.get(page);
    if (slot !== undefined) return this.memory.swap.peek(slot);
    const untouched = new Uint8Array(PAGE_SIZE);
    this.#copyFromProgram(page, untouched, 0);
    return untouched;
  }

  #fill(page: number, frameAddress: number): "program" | "zero" | "swap" {
    const { physical, swap, clock } = this.memory;
    const slot = this.#swapSlots.get(page);
    if (slot !== undefined) {
      swap.read(slot, frameAddress);
      clock.spend(SWAP_TICKS);
      return "swap";
    }
    physical.bytes.fill(0, frameAddress, frameAddress + PAGE_SIZE);
    return this.#copyFromProgram(page, physical.bytes, frameAddress) ? "program" : "zero";
  }

  /** Segments start anywhere, so a page may take bytes from several. False if it takes none. */
  #copyFromProgram(page: number, target: Uint8Array, targetOffset: number): boolean {
    const pageStart = page * PAGE_SIZE;
    let copied = false;
    for (const { address, bytes } of this.#program) {
      const start = Math.max(pageStart, address);
      const end = Math.min(pageStart + PAGE_SIZE, address + bytes.length);
      if (start >= end) continue;
      target.set(bytes.subarray(start - address, end - address), targetOffset + start - pageStart);
      copied = true;
    }
    return copied;
  }

  #discard(page: number): void {
    const entry = this.pageTable.get(page);
    if (entry & VALID) {
      this.memory.frames.release(entry & ~OFFSET_MASK);
      this.pageTable.set(page, 0);
    }
    const slot = this.#swapSlots.get(page);
    if (slot === undefined) return;
    this.memory.swap.freeSlot(slot);
    this.#swapSlots.delete(page);
  }

  #reserve(pages: number): void {
    this.memory.swap.reserve(pages);
    this.#reservedPages += pages;
  }
}
