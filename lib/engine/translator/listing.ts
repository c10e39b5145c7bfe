// The pages of one region, decoded and cut into blocks. Data in those pages is decoded too, and never runs.
import { RA } from "../../machine/context.ts";
import { decode, type Mnemonic, type Operands } from "../../machine/instructions.ts";
import { PAGE_SIZE } from "../../machine/mmu.ts";
import { CONDITIONS, LOADS, STORES } from "./operations.ts";

/** A page as it was when it was last looked at. */
export interface PageCopy {
  readonly words: Int32Array;
  readonly writable: boolean;
}

/** What running the code has shown. */
export interface Hints {
  /** The places that a `jr` was seen to reach. */
  readonly landings: Iterable<number>;
  /** The entries at which a loop was often unready. */
  readonly unready: ReadonlySet<number>;
  /** Whether it runs in short slices. */
  readonly isFine: boolean;
}

/** A block may run on past so many entries, rather than end with a load pending. */
const MAX_OVERRUN = 2;

/** One word of code. */
export class Line {
  /** An illegal instruction counts as a `break`: both are left to the interpreter. */
  readonly name: Mnemonic;
  readonly operands: Operands;
  readonly rs: number;
  readonly rt: number;
  readonly rd: number;
  readonly immediate: number;
  /** Whether it never goes on after its delay slot. */
  readonly isJump: boolean;
  readonly hasSlot: boolean;

  constructor(readonly address: number, readonly word: number, readonly writable: boolean) {
    const { name, operands } = decode(word) ?? { name: "break", operands: "code" };
    this.name = name;
    this.operands = operands;
    this.rs = word >> 21 & 31;
    this.rt = word >> 16 & 31;
    this.rd = word >> 11 & 31;
    this.immediate = word << 16 >> 16;
    this.isJump = operands === "target" || name === "jr" || name === "jalr" || (name === "beq" && this.rs === this.rt);
    this.hasSlot = this.isJump || name in CONDITIONS;
  }

  /** Where it branches or jumps to, if the word says. */
  get target(): number | undefined {
    if (this.operands === "target") return (this.word & 0x3ffffff) << 2;
    return this.name in CONDITIONS ? this.address + 4 + 4 * this.immediate : undefined;
  }

  /** The register that gets the return address, or 0. */
  get link(): number {
    return this.name === "jalr" ? this.rd : this.name.endsWith("al") ? RA : 0;
  }

  /** The general register that it may write, or 0. */
  get result(): number {
    return this.hasSlot ? this.link : this.word >>> 26 === 0 ? this.rd : this.name in STORES ? 0 : this.rt;
  }

  /** Whether nobody could tell if a pending load landed before this instruction instead of after it. */
  ignoresLoadTo(register: number): boolean {
    return !this.writable && (this.operands === "target" || (this.rs !== register && this.rt !== register));
  }
}

export class Listing {
  /** By address. */
  readonly lines = new Map<number, Line>();
  /** Where long blocks begin. */
  readonly leaders = new Set<number>();
  /** Where control can come in: at those, and in a fine listing at nearly every instruction, with a short block. */
  readonly entries: ReadonlySet<number>;

  /** `pages` is by address. */
  constructor(pages: ReadonlyMap<number, PageCopy>, readonly hints: Hints) {
    for (const [start, { words, writable }] of [...pages].sort(([a], [b]) => a - b)) {
      words.forEach((word, index) => this.lines.set(start + 4 * index, new Line(start + 4 * index, word, writable)));
    }
    for (const address of hints.landings) this.#addLeader(address);
    for (const { address, name, target, link, isJump } of this.lines.values()) {
      if (address % PAGE_SIZE === 0) this.#addLeader(address);
      if (target !== undefined) this.#addLeader(target);
      if (isJump || link !== 0 || (target !== undefined && target <= address)) this.#addLeader(address + 8);
      if (name === "syscall") this.#addLeader(address + 4);
    }
    for (const { address, hasSlot } of this.lines.values()) {
      if (hasSlot && this.leaders.has(address + 4)) this.#addLeader(address + 8);
    }
    const others = hints.isFine
      ? [...this.lines.keys()].filter((address) => !this.lines.get(address - 4)?.hasSlot)
      : [];
    this.entries = new Set([...this.leaders, ...others]);
  }

  /** How many instructions the block at an entry has, up to one of `stops`. It goes on past a branch that is not taken. */
  blockLength(entry: number, stops: ReadonlySet<number>): number {
    let end = entry, overrun = 0;
    for (let line = this.lines.get(end); line !== undefined; line = this.lines.get(end)) {
      end += line.hasSlot ? 8 : 4;
      if (line.isJump) break;
      const last = this.lines.get(end - 4);
      const endsInLoad = last !== undefined && last.name in LOADS;
      if (stops.has(end) && (!endsInLoad || ++overrun > MAX_OVERRUN)) break;
    }
    return (end - entry) / 4;
  }

  between(start: number, end: number): Line[] {
    return Array.from({ length: (end - start) / 4 }, (_, index) => this.lines.get(start + 4 * index) ?? []).flat();
  }

  #addLeader(address: number): void {
    if (this.lines.has(address)) this.leaders.add(address);
  }
}
