// Which addresses a process may use.
//
//   0x1000000  arguments (up to 32 KiB)
//   0x0ff8000  stack 0, for the first thread (64 KiB, growing down)
//              a gap of 64 KiB, so that overrunning a stack is a fault
//              stack 1, a gap, stack 2, ... as threads are forked
//              ...
//              heap, growing up from the first page boundary after the program
//           0  code, read-only data, data, bss
import type { Executable } from "../../exe/executable.ts";
import { ADDRESS_SPACE_SIZE, PAGE_SIZE } from "../../machine/mmu.ts";
import { refusal, type SystemError } from "../../support/errno.ts";

export const ARGUMENT_BYTES = 32 * 1024;
export const ARGUMENTS_START = ADDRESS_SPACE_SIZE - ARGUMENT_BYTES;
export const STACK_BYTES = 64 * 1024;
const STACK_AND_GAP = 2 * STACK_BYTES;

export function pagesFor(bytes: number): number {
  return Math.ceil(bytes / PAGE_SIZE);
}

export function stackTop(stack: number): number {
  return ARGUMENTS_START - stack * STACK_AND_GAP;
}

/** The stack in whose 128 KiB, gap included, an address lies. */
function stackNear(address: number): number {
  return Math.floor((ARGUMENTS_START - 1 - address) / STACK_AND_GAP);
}

interface Range {
  readonly start: number;
  readonly end: number;
}

export class AddressMap {
  readonly heapStart: number;
  heapEnd: number;
  /** Code and read-only data, as one range where they touch. */
  readonly #readOnly: Range[];
  #stacks = new Set([0]);

  constructor({ code, readOnly, data, bss }: Executable["segments"]) {
    const [text, constants, variables] = [code, readOnly, data]
      .map(({ address, bytes }): Range => ({ start: address, end: address + bytes.length }));
    this.#readOnly = text.end === constants.start ? [{ start: text.start, end: constants.end }] : [text, constants];
    this.heapStart = pagesFor(Math.max(text.end, constants.end, variables.end, bss.address + bss.size)) * PAGE_SIZE;
    this.heapEnd = this.heapStart;
  }

  get stackCount(): number {
    return this.#stacks.size;
  }

  copyFrom(original: AddressMap): void {
    this.heapEnd = original.heapEnd;
    this.#stacks = new Set(original.#stacks);
  }

  /** Whether every byte of a range, which is not empty, is in a page that the process may read. */
  isMapped(start: number, length: number): boolean {
    const end = start + length;
    if (start < 0 || end > ADDRESS_SPACE_SIZE) return false;
    if (end <= pagesFor(this.heapEnd) * PAGE_SIZE) return true;
    const stack = Math.max(0, stackNear(start));
    const top = stackTop(stack);
    return start >= ARGUMENTS_START ||
      (this.#stacks.has(stack) && start >= top - STACK_BYTES && (stack === 0 || end <= top));
  }

  /** The hardware protects whole pages, so a page that code shares with data has to stay writable. */
  isWhollyReadOnly(start: number, length: number): boolean {
    return this.#readOnly.some((range) => range.start <= start && start + length <= range.end);
  }

  /** The kernel can do better than the hardware, and refuses to write a single byte of code or constants. */
  touchesReadOnly(start: number, length: number): boolean {
    return this.#readOnly.some((range) => Math.max(start, range.start) < Math.min(start + length, range.end));
  }

  isBelowAStack(address: number): boolean {
    return this.#stacks.has(stackNear(address)) && !this.isMapped(address, 1);
  }

  /** Refuses a heap that would reach the gap under the lowest stack. */
  checkHeapEnd(end: number): void {
    if (end > stackTop(Math.max(0, ...this.#stacks) + 1)) throw addressSpaceFull();
  }

  /** The highest stack that is not in use. */
  findFreeStack(): number {
    let stack = 0;
    while (this.#stacks.has(stack)) stack++;
    if (stackTop(stack + 1) < this.heapEnd) throw addressSpaceFull();
    return stack;
  }

  addStack(stack: number): void {
    this.#stacks.add(stack);
  }

  removeStack(stack: number): void {
    this.#stacks.delete(stack);
  }
}

function addressSpaceFull(): SystemError {
  return refusal("ENOMEM", `out of memory: an address space holds ${ADDRESS_SPACE_SIZE / 2 ** 20} MiB`);
}
