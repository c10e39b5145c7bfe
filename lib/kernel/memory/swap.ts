import { PAGE_SIZE, type PhysicalMemory } from "../../machine/mmu.ts";
import { refusal } from "../../support/errno.ts";

const SWAP_BYTES = 128 * 1024 * 1024;
const PAGE_WORDS = PAGE_SIZE / 4;

/**
 * The swap device, which is no part of the disk image. Every page that a process may touch is reserved here first,
 * so memory runs out in a system call, which can give -1, and never in a page fault, which could not.
 */
export class Swap {
  reservedPages = 0;
  reads = 0;
  writes = 0;
  readonly #physical: PhysicalMemory;
  /** Grows on demand, so that the host pays only for pages that were really written out. */
  #store = new Int32Array(0);
  #slotCount = 0;
  readonly #freeSlots: number[] = [];

  constructor(physical: PhysicalMemory) {
    this.#physical = physical;
  }

  get usedSlots(): number {
    return this.#slotCount - this.#freeSlots.length;
  }

  /** A negative count gives pages back. */
  reserve(pages: number): void {
    if ((this.reservedPages + pages) * PAGE_SIZE > SWAP_BYTES) {
      throw refusal("ENOMEM", `out of memory: all processes together may have ${SWAP_BYTES / 2 ** 20} MiB`);
    }
    this.reservedPages += pages;
  }

  allocateSlot(): number {
    const slot = this.#freeSlots.pop() ?? this.#slotCount++;
    if (slot * PAGE_WORDS === this.#store.length) {
      const larger = new Int32Array(Math.max(64 * PAGE_WORDS, 2 * this.#store.length));
      larger.set(this.#store);
      this.#store = larger;
    }
    return slot;
  }

  freeSlot(slot: number): void {
    this.#freeSlots.push(slot);
  }

  write(slot: number, frameAddress: number): void {
    this.writes++;
    copyPage(this.#physical.words, frameAddress / 4, this.#store, slot * PAGE_WORDS);
  }

  writeBytes(slot: number, page: Uint8Array): void {
    this.writes++;
    this.peek(slot).set(page);
  }

  read(slot: number, frameAddress: number): void {
    this.reads++;
    copyPage(this.#store, slot * PAGE_WORDS, this.#physical.words, frameAddress / 4);
  }

  /** A view of a slot, for looking without leaving a mark. */
  peek(slot: number): Uint8Array {
    return new Uint8Array(this.#store.buffer, slot * PAGE_SIZE, PAGE_SIZE);
  }
}

/** For so few words, a loop beats making a subarray. Four at a time spare the host most of the loop's own cost. */
function copyPage(from: Int32Array, fromIndex: number, to: Int32Array, toIndex: number): void {
  for (let word = 0; word < PAGE_WORDS; word += 4) {
    const source = fromIndex + word | 0, target = toIndex + word | 0;
    const a = from[source], b = from[source + 1], c = from[source + 2], d = from[source + 3];
    to[target] = a, to[target + 1] = b, to[target + 2] = c, to[target + 3] = d;
  }
}
