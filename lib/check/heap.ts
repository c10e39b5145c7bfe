// Which bytes of a process's heap the program may use. It only looks on: a freed block is handed out again as soon as
// it would be unwatched, and from then on a stale pointer to it cannot be told from a good one.
import type { Access } from "../machine/access.ts";

/** The library's blocks start at multiples of this, with as many bytes of its own between them. */
const UNIT = 8;
/** So far from a block, a stray access is still put down to it. */
const NEARBY = 1024;

export interface Block {
  readonly address: number;
  readonly size: number;
  readonly allocatedAt: number;
  readonly freedAt?: number;
}

/** What is wrong with an access: the first byte that is no live block's, and the block to blame, if any. */
export interface Stray {
  readonly address: number;
  readonly block: Block | undefined;
}

export class Heap {
  /** By address. */
  readonly live: Map<number, Block>;
  /** For each unit that malloc has from Sbrk: the last block that it was in, or null. */
  readonly #units: (Block | null | undefined)[];

  constructor(readonly start: number, original?: Heap) {
    this.live = new Map(original?.live);
    this.#units = original === undefined ? [] : original.#units.slice();
  }

  /** The program may call Sbrk too, and that memory is its own affair. */
  grow(address: number, size: number): void {
    const unaligned = -address & UNIT - 1; // shares its unit with what came before
    this.#fill(address + unaligned, size - unaligned, null);
  }

  isMallocs(address: number): boolean {
    return this.#at(address) !== undefined;
  }

  add(block: Block): void {
    this.live.set(block.address, block);
    this.#fill(block.address - UNIT, UNIT, null);
    this.#fill(block.address, block.size, block);
  }

  free(block: Block, freedAt: number): void {
    this.live.delete(block.address);
    this.#fill(block.address, block.size, { ...block, freedAt });
  }

  /** The block, live or freed, that holds an address. */
  blockAt(address: number): Block | undefined {
    const block = this.#at(address);
    return block && address < block.address + block.size ? block : undefined;
  }

  strayIn({ address: first, size }: Access, heapEnd: number): Stray | undefined {
    for (let address = first; address < first + size;) {
      const block = this.blockAt(address);
      if (block !== undefined && block.freedAt === undefined) address = block.address + block.size;
      else if (address === first && !this.#isInReach(address, heapEnd)) return undefined;
      else return { address, block: address > first ? this.blockAt(first) : block ?? this.#nearest(address) };
    }
    return undefined;
  }

  /** The rest of the heap's last page is there too, though nobody has asked for it. */
  #isInReach(address: number, heapEnd: number): boolean {
    return this.isMallocs(address >= heapEnd && address < heapEnd + NEARBY ? heapEnd - 1 : address);
  }

  /** Running off the end is the commoner mistake, so the block before wins a tie. */
  #nearest(address: number): Block | undefined {
    for (let distance = 1; distance <= NEARBY; distance++) {
      const block = [this.blockAt(address - distance), this.blockAt(address + distance)]
        .find((block) => block !== undefined && block.freedAt === undefined);
      if (block !== undefined) return block;
    }
    return undefined;
  }

  #at(address: number): Block | null | undefined {
    return address < this.start ? undefined : this.#units[Math.floor((address - this.start) / UNIT)];
  }

  #fill(address: number, size: number, block: Block | null): void {
    const first = Math.floor((address - this.start) / UNIT), end = Math.ceil((address + size - this.start) / UNIT);
    while (this.#units.length < end) this.#units.push(undefined);
    this.#units.fill(block, Math.max(0, first), end);
  }
}
