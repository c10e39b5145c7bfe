// Data races in one process: two accesses to a byte, one of them a write, of which neither is sure to come first.
//
// A volatile object is taken as meant. It is never reported, and whoever reads it comes after whoever wrote it, so a
// flag or Peterson's algorithm can guard other data.
import { symbolsOf } from "../debug/symbols/symbols.ts";
import type { UserThread } from "../kernel/process/process.ts";
import type { Access } from "../machine/access.ts";
import { counted, hex } from "../support/text.ts";
import { type FindingPlace, placeAt, type Remark } from "./finding.ts";
import type { HappensBefore, Moment } from "./happens_before.ts";
import type { Block, Heap } from "./heap.ts";
import { type Name, Names } from "./naming.ts";

interface Visit extends Moment {
  /** Which of the word's four bytes, as bits. */
  readonly bytes: number;
  readonly isWrite: boolean;
  readonly site: number;
}

interface Word {
  /** The latest of each thread and kind, but for those that a later write comes after. */
  visits: Visit[];
  /** By byte. Looked up only when two threads meet here. */
  names?: (Name | undefined)[];
}

export class Races {
  readonly #words = new Map<number, Word>();
  /** Each pair of instructions is told of once. */
  readonly #told = new Set<string>();
  readonly #names: Names;

  constructor(readonly order: HappensBefore, readonly heap: Heap, readonly tell: (remark: Remark) => void) {
    this.#names = new Names(heap);
  }

  /** `site` is the instruction to blame. */
  visit(thread: UserThread, { address, size, isWrite }: Access, site: number): void {
    for (let start = address & ~3; start < address + size; start += 4) {
      const first = Math.max(start, address), end = Math.min(start + 4, address + size);
      const bytes = (1 << end - first) - 1 << first - start;
      this.#visitWord(thread, first, { ...this.order.now(thread.id), bytes, isWrite, site });
    }
  }

  /** Freeing a block races with any use of it that is not sure to come first. */
  free(thread: UserThread, { address, size }: Block, site: number): void {
    const visit = { ...this.order.now(thread.id), bytes: 0b1111, isWrite: true, site };
    for (let start = address; start < address + size && this.#words.size > 0; start += 4) {
      const earlier = this.#words.get(start)?.visits.find((earlier) => !this.order.isBefore(earlier, visit));
      if (earlier === undefined) continue;
      const first = start + Math.log2(earlier.bytes & -earlier.bytes), name = this.#names.of(first, thread);
      if (!name.isVolatile) return this.#report(thread, first, name, earlier, visit, "frees");
    }
  }

  /** The memory has a new use: it is a new block, or a new thread's stack. */
  forget(address: number, size: number): void {
    if (this.#words.size === 0) return;
    for (let start = address & ~3; start < address + size; start += 4) this.#words.delete(start);
  }

  #visitWord(thread: UserThread, address: number, visit: Visit): void {
    let word = this.#words.get(address & ~3);
    if (word === undefined) this.#words.set(address & ~3, word = { visits: [] });
    for (const earlier of word.visits) {
      const meets = (earlier.bytes & visit.bytes) !== 0 && (earlier.isWrite || visit.isWrite);
      if (!meets || this.order.isBefore(earlier, visit)) continue;
      const name = (word.names ??= [])[address & 3] ??= this.#names.of(address, thread);
      if (name.isVolatile && earlier.isWrite) this.order.follow(thread.id, earlier);
      if (!name.isVolatile && !name.isLibrarys) this.#report(thread, address, name, earlier, visit);
    }
    word.visits = word.visits.filter((earlier) => !this.#supersedes(visit, earlier));
    word.visits.push(visit);
  }

  #supersedes(visit: Visit, earlier: Visit): boolean {
    const covers = (earlier.bytes & ~visit.bytes) === 0 && (visit.isWrite || !earlier.isWrite);
    return covers && this.order.isBefore(earlier, visit);
  }

  #report({ process }: UserThread, address: number, { text }: Name, earlier: Visit, later: Visit, verb?: string): void {
    const symbols = symbolsOf(process.program.executable);
    const lineOf = ({ site }: Visit): string => {
      const source = symbols.placesAt(site)[0].source;
      return source ? `${source.file.name}:${source.line}` : "";
    };
    const key = [text?.replace(/\[\d+\]/g, ""), ...[earlier, later].map(lineOf).sort()].join();
    if (this.#told.has(key)) return;
    this.#told.add(key);

    const block = this.heap.blockAt(address);
    const place = ({ thread, isWrite, site }: Visit, does: string = isWrite ? "writes" : "reads"): FindingPlace =>
      placeAt(process, `thread ${thread} ${does} it`, site);
    const what = text ??
      (block ? `a block of ${counted(block.size, "byte")}, at offset ${address - block.address}` : hex(address));
    this.tell({
      kind: "race",
      message: `data race on ${what}`,
      ...text !== undefined && { variable: text },
      places: [
        place(earlier),
        place(later, verb),
        ...block && !text ? [placeAt(process, "the block was allocated", block.allocatedAt)] : [],
      ],
    });
  }
}
