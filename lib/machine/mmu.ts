// Physical memory, and the page tables through which user code sees it.
//
// A page table has one word for each page: the frame's address, with flags in the low bits. The kernel sets VALID and
// WRITABLE; the hardware sets REFERENCED and DIRTY. It sets them only after an allowed access, so a load that finds
// REFERENCED, or a store that finds both, needs no other check.

export const PAGE_SHIFT = 7;
export const PAGE_SIZE = 1 << PAGE_SHIFT;
export const OFFSET_MASK = PAGE_SIZE - 1;
export const ADDRESS_SPACE_SIZE = 16 * 1024 * 1024;
export const PAGE_COUNT = ADDRESS_SPACE_SIZE / PAGE_SIZE;

export const VALID = 1;
export const WRITABLE = 2;
export const REFERENCED = 4;
export const DIRTY = 8;

/** Something that keeps a copy of a page table, as a TLB does. */
export interface PageTableWatcher {
  entryChanged(page: number, entry: number): void;
  tableRetired(): void;
}

/** Enough for 64 KiB at each end of the address space. */
const FIRST_REACH = 512;

/** A process uses the two ends of its address space. So the table has the last pages and then the first, and grows. */
export class PageTable {
  #watcher: PageTableWatcher | undefined = undefined;
  /** How many pages it has at each end. */
  #reach = FIRST_REACH;
  #entries = new Int32Array(2 * FIRST_REACH);

  get(page: number): number {
    const slot = page + this.#reach & PAGE_COUNT - 1, entries = this.#entries;
    return slot < entries.length ? entries[slot] : 0;
  }

  set(page: number, entry: number): void {
    while ((page + this.#reach & PAGE_COUNT - 1) >= this.#entries.length) this.#grow();
    this.#entries[page + this.#reach & PAGE_COUNT - 1] = entry;
    this.#watcher?.entryChanged(page, entry);
  }

  /** The watcher is told of every entry that is set, and from then on of every change. */
  watchWith(watcher: PageTableWatcher): void {
    this.#watcher = watcher;
    this.#entries.forEach((entry, slot) =>
      entry !== 0 && watcher.entryChanged(slot - this.#reach & PAGE_COUNT - 1, entry)
    );
  }

  #grow(): void {
    const larger = new Int32Array(2 * this.#entries.length);
    larger.set(this.#entries, this.#reach);
    this.#entries = larger;
    this.#reach *= 2;
  }

  /** The table's last use. Every entry must be zero again. */
  retire(): void {
    this.#watcher?.tableRetired();
  }
}

/** The same bytes at three widths. Hosts that run Deno are little-endian, as the machine is. */
export class PhysicalMemory {
  bytes: Uint8Array;
  halves: Uint16Array;
  words: Int32Array;

  constructor(readonly frameCount: number) {
    this.bytes = new Uint8Array(frameCount * PAGE_SIZE);
    this.halves = new Uint16Array(this.bytes.buffer);
    this.words = new Int32Array(this.bytes.buffer);
  }

  /** Moves the contents to where translated code can reach them. So keep no view while the CPU runs. */
  moveTo(buffer: ArrayBufferLike, offset: number): void {
    const { bytes, halves, words } = this;
    this.bytes = new Uint8Array(buffer, offset, bytes.length);
    this.halves = new Uint16Array(buffer, offset, halves.length);
    this.words = new Int32Array(buffer, offset, words.length);
    this.bytes.set(bytes);
  }
}

/** The physical address for a load or a fetch, or -1 if the page table refuses. */
export function mapRead(table: PageTable, address: number): number {
  const page = address >>> PAGE_SHIFT;
  if (page >= PAGE_COUNT) return -1;
  const entry = table.get(page);
  if ((entry & REFERENCED) === 0) {
    if ((entry & VALID) === 0) return -1;
    table.set(page, entry | REFERENCED);
  }
  return entry & ~OFFSET_MASK | address & OFFSET_MASK;
}

/** The physical address for a store, or -1 if the page table refuses. */
export function mapWrite(table: PageTable, address: number): number {
  const page = address >>> PAGE_SHIFT;
  if (page >= PAGE_COUNT) return -1;
  const entry = table.get(page);
  if ((entry & (REFERENCED | DIRTY)) !== (REFERENCED | DIRTY)) {
    if ((entry & WRITABLE) === 0) return -1;
    table.set(page, entry | REFERENCED | DIRTY);
  }
  return entry & ~OFFSET_MASK | address & OFFSET_MASK;
}
