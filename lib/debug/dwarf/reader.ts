// A cursor over one of DWARF's sections. A guest can write any bytes there, so every read is checked.
import type { DebugSections } from "../../exe/executable.ts";
import { decodeText } from "../../support/text.ts";
import { DebuggerError } from "../errors.ts";

/** Debugging information that is damaged, or of a kind that Nachos does not read. The program still runs. */
export class DwarfError extends DebuggerError {
  override name = "DwarfError";

  constructor(reason: string) {
    super(`the debugging information cannot be read: ${reason}`);
  }
}

const LONGEST_NUMBER = 10;
const SIXTY_FOUR_BIT_MARK = 0xfffffff0;
/** Parts of DWARF point at each other. Honest ones are read about once; this keeps dishonest ones linear too. */
const READS_PER_BYTE = 16, FREE_READS = 1 << 20;

interface Allowance {
  bytes: number;
}

export class Sections {
  readonly #allowance: Allowance = { bytes: FREE_READS };

  constructor(readonly contents: DebugSections) {
    for (const bytes of contents.values()) this.#allowance.bytes += READS_PER_BYTE * bytes.length;
  }

  /** A section that is missing reads as an empty one. */
  open(name: string, offset = 0): Reader {
    const reader = new Reader(name, this.contents.get(name) ?? new Uint8Array(), this.#allowance);
    reader.skip(offset);
    return reader;
  }

  /** What is read after loading is one list or string at a time, as a person asks for it. */
  endLoading(): void {
    this.#allowance.bytes = Infinity;
  }
}

export class Reader {
  /** From the start of the section, also in a part of it. */
  offset = 0;
  readonly #bytes: Uint8Array;
  readonly #allowance: Allowance;

  constructor(readonly name: string, bytes: Uint8Array, allowance: Allowance = { bytes: Infinity }) {
    this.#bytes = bytes;
    this.#allowance = allowance;
  }

  get atEnd(): boolean {
    return this.offset >= this.#bytes.length;
  }

  damaged(what: string): DwarfError {
    return new DwarfError(`${this.name} has ${what} at byte ${this.offset}`);
  }

  /** Gives the offset that it leaves. */
  skip(size: number): number {
    if (!(size >= 0 && this.offset + size <= this.#bytes.length)) throw new DwarfError(`${this.name} is cut short`);
    return (this.offset += size) - size;
  }

  bytes(size: number): Uint8Array {
    return this.#bytes.subarray(this.#take(size), this.offset);
  }

  rest(): Uint8Array {
    return this.bytes(this.#bytes.length - this.offset);
  }

  byte(): number {
    return this.#bytes[this.#take(1)];
  }

  unsigned(size: number): number {
    const start = this.#take(size);
    let value = 0;
    for (let at = this.offset - 1; at >= start; at--) value = value * 256 + this.#bytes[at];
    return value;
  }

  signed(size: 1 | 2 | 4): number {
    return this.unsigned(size) << 32 - 8 * size >> 32 - 8 * size;
  }

  word(): number {
    return this.unsigned(4);
  }

  /** LEB128: seven bits in each byte, the lowest first. */
  varying(isSigned = false): number {
    const first = this.byte();
    if (first < 0x80) return isSigned ? first << 25 >> 25 : first;
    this.offset--;
    return Number(this.varyingExactly(isSigned));
  }

  varyingExactly(isSigned: boolean): bigint {
    let value = 0n;
    for (let bits = 7; bits <= 7 * LONGEST_NUMBER; bits += 7) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << BigInt(bits - 7);
      if (byte < 0x80) return isSigned ? BigInt.asIntN(bits, value) : value;
    }
    throw this.damaged("an endless number");
  }

  text(): string {
    const nul = this.#bytes.indexOf(0, this.offset);
    return decodeText(this.bytes(nul < 0 ? Infinity : nul + 1 - this.offset).subarray(0, -1));
  }

  /** A reader for the next bytes alone, which this one passes over. */
  part(size: number): Reader {
    const start = this.skip(size);
    const part = new Reader(this.name, this.#bytes.subarray(0, this.offset), this.#allowance);
    part.offset = start;
    return part;
  }

  /** A part that starts with its length. */
  unit(): Reader {
    const length = this.word();
    if (length >= SIXTY_FOUR_BIT_MARK) throw this.damaged("64-bit DWARF");
    return this.part(length);
  }

  version(): number {
    const version = this.unsigned(2);
    if (version < 2 || version > 5) throw this.damaged(`version ${version}, not 2 to 5,`);
    return version;
  }

  #take(size: number): number {
    const start = this.skip(size);
    if ((this.#allowance.bytes -= size) < 0) throw new DwarfError(`${this.name} refers to the same bytes without end`);
    return start;
  }
}
