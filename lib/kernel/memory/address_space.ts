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
  PAGE_COUNT,
  PAGE_SHIFT,
  PAGE_SIZE,
  PageTable,
  type PhysicalMemory,
  REFERENCED,
  VALID,
  WRITABLE,
} from "../../machine/mmu.ts";
import { viewOf } from "../../support/bytes.ts";
import type { FrameOwner, FrameTable } from "./frame_table.ts";
import { AddressMap, ARGUMENT_BYTES, pagesFor, STACK_BYTES, stackTop } from "./address_map.ts";
import type { Swap } from "./swap.ts";

const FAULT_TICKS = 10;
const SWAP_TICKS = 10;

/** What paging reports. `process` on an eviction is the one that needed the frame; `owner` the one that lost it. */
export type PagingEvent =
  | { type: "page-fault"; address: number; frame: number; source: "program" | "zero" | "swap"; ticks: number }
  | { type: "eviction"; owner: number; address: number; frame: number; dirty: boolean };

/** What all address spaces share. */
export interface Paging {
  readonly physical: PhysicalMemory;
  readonly frames: FrameTable;
  readonly swap: Swap;
  readonly clock: Clock;
  readonly listener: ((event: PagingEvent) => void) | undefined;
  pageFaults: number;
}

export class AddressSpace implements FrameOwner {
  readonly pageTable: PageTable = new PageTable();
  readonly map: AddressMap;
  readonly #segments: readonly { address: number; bytes: Uint8Array }[];
  /** By page. A page keeps its slot while it is in memory, so that it need not be written again unless it is dirty. */
  readonly #swapSlots = new Map<number, number>();
  #reservedPages = 0;

  /** It begins with one stack, or with the heap and the stacks of the `original` that it is to be a copy of. */
  constructor(
    readonly paging: Paging,
    readonly process: { readonly id: number; pageFaults: number },
    { executable: { segments }, fileSize }: { executable: Executable; fileSize: number },
    original?: AddressSpace,
  ) {
    const map = this.map = new AddressMap(segments);
    if (original !== undefined) map.copyFrom(original.map);
    this.#segments = [segments.code, segments.readOnly, segments.data];
    map.checkHeapEnd(map.heapEnd);
    this.#reserve(pagesFor(fileSize) + pagesFor(map.heapEnd) + pagesFor(map.stackCount * STACK_BYTES + ARGUMENT_BYTES));
  }

  /** Copies every page that differs from the program, straight to swap. */
  copyPagesOf(original: AddressSpace): void {
    const { frames, swap, clock } = this.paging;
    const dirty = frames.pagesOf(original).filter((page) => original.pageTable.get(page) & DIRTY);
    for (const page of new Set([...original.#swapSlots.keys(), ...dirty])) {
      const slot = swap.allocateSlot();
      this.#swapSlots.set(page, slot);
      swap.writeBytes(slot, original.peekPage(page));
      clock.spend(SWAP_TICKS);
    }
  }

  /** Gives the heap's old end. */
  growHeap(bytes: number): number {
    const oldEnd = this.map.heapEnd;
    this.map.checkHeapEnd(oldEnd + bytes);
    this.#reserve(pagesFor(oldEnd + bytes) - pagesFor(oldEnd));
    this.map.heapEnd += bytes;
    return oldEnd;
  }

  /** Gives the new stack's number. */
  addStack(): number {
    const stack = this.map.findFreeStack();
    this.#reserve(pagesFor(STACK_BYTES));
    this.map.addStack(stack);
    return stack;
  }

  removeStack(stack: number): void {
    const endPage = pagesFor(stackTop(stack));
    for (let page = endPage - pagesFor(STACK_BYTES); page < endPage; page++) this.#discard(page);
    this.map.removeStack(stack);
    this.#reserve(-pagesFor(STACK_BYTES));
  }

  /** Gives back every frame, swap slot and reservation. */
  destroy(): void {
    for (const page of [...this.paging.frames.pagesOf(this), ...this.#swapSlots.keys()]) this.#discard(page);
    this.#reserve(-this.#reservedPages);
    this.pageTable.retire();
  }

  /** Serves a page fault. False if the access is not one that the process may make. */
  handleFault(address: number, writing: boolean): boolean {
    if (!this.map.isMapped(address, 1)) return false;
    const start = address & ~OFFSET_MASK;
    const writable = !this.map.isWhollyReadOnly(start, PAGE_SIZE);
    if (writing && !writable) return false;

    const { frames, clock, listener } = this.paging;
    const began = clock.now;
    const page = start / PAGE_SIZE;
    const frame = frames.allocate(this, page), frameAddress = frame * PAGE_SIZE;
    const source = this.#fill(page, frameAddress);
    this.pageTable.set(page, frameAddress | VALID | REFERENCED | (writable ? WRITABLE : 0));
    frames.loaded(frame);
    this.process.pageFaults++;
    this.paging.pageFaults++;
    clock.spend(FAULT_TICKS);
    listener?.({ type: "page-fault", address, frame, source, ticks: clock.now - began });
    return true;
  }

  evict(page: number): void {
    const { swap, clock, listener } = this.paging;
    const frameAddress = this.pageTable.get(page) & ~OFFSET_MASK;
    const dirty = (this.pageTable.get(page) & DIRTY) !== 0;
    this.pageTable.set(page, 0);
    listener?.({
      type: "eviction",
      owner: this.process.id,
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

  isInSwap(page: number): boolean {
    return this.#swapSlots.has(page);
  }

  /** What a page holds, wherever it is. Takes no tick and sets no bit, so that tracing never changes a run. */
  peekPage(page: number): Uint8Array {
    const entry = this.pageTable.get(page);
    if (entry & VALID) return this.paging.physical.bytes.subarray(entry & ~OFFSET_MASK, (entry | OFFSET_MASK) + 1);
    const slot = this.#swapSlots.get(page);
    if (slot !== undefined) return this.paging.swap.peek(slot);
    const untouched = new Uint8Array(PAGE_SIZE);
    this.#copyFromProgram(page, untouched, 0);
    return untouched;
  }

  /** The word at an address, or 0 if the process has none there. As unseen as `peekPage`. */
  peekWord(address: number): number {
    if (address & 3 || address >>> PAGE_SHIFT >= PAGE_COUNT) return 0;
    const entry = this.pageTable.get(address >> PAGE_SHIFT);
    if (entry & VALID) return this.paging.physical.words[(entry & ~OFFSET_MASK | address & OFFSET_MASK) >> 2];
    return viewOf(this.peekPage(address >> PAGE_SHIFT)).getInt32(address & OFFSET_MASK, true);
  }

  #fill(page: number, frameAddress: number): "program" | "zero" | "swap" {
    const { physical, swap, clock } = this.paging;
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
    for (const { address, bytes } of this.#segments) {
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
      this.paging.frames.release(entry >> PAGE_SHIFT);
      this.pageTable.set(page, 0);
    }
    const slot = this.#swapSlots.get(page);
    if (slot === undefined) return;
    this.paging.swap.freeSlot(slot);
    this.#swapSlots.delete(page);
  }

  #reserve(pages: number): void {
    this.paging.swap.reserve(pages);
    this.#reservedPages += pages;
  }
}
