import type { Segments } from "../../exe/executable.ts";
import type { Prefix, Relocation, RelocationKind, Section, SymbolicValue } from "./object_file.ts";

const NO_BYTES = new Uint8Array(0);

/** A section while it grows. */
export class SectionWriter implements Section {
  alignment = 1;
  size = 0;
  readonly relocations: Relocation[] = [];
  #buffer = NO_BYTES;
  /** The labels since the last byte. Padding moves them along, so that they go on naming what follows them. */
  #trailingLabels: { offset: number }[] = [];

  constructor(readonly name: string, readonly segment: keyof Segments) {}

  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.size);
  }

  /** Keeps the label at whatever is written next. */
  attach(label: { offset: number }): void {
    this.#trailingLabels.push(label);
  }

  /** Zeros, which in code are `nop`s, ahead of any labels that are waiting. */
  pad(count: number): void {
    if (count === 0) return;
    this.#grow(count);
    for (const label of this.#trailingLabels) label.offset = this.size;
  }

  align(alignment: number): void {
    this.alignment = Math.max(this.alignment, alignment);
    this.pad(-this.size & alignment - 1);
  }

  fill(count: number, byte: number): void {
    this.#append(count);
    if (byte !== 0) this.#buffer.fill(byte, this.size - count, this.size);
  }

  /** The low `width` bytes of the number, little-endian. */
  write(number: number, width: number): void {
    this.#append(width);
    for (let index = 0; index < width; index++) this.#buffer[this.size - width + index] = number >> 8 * index;
  }

  /** Marks what is written next as a hole for the value. */
  relocate(kind: RelocationKind, value: SymbolicValue, prefix?: Prefix): void {
    this.relocations.push({ kind, offset: this.size, value, prefix });
  }

  #append(count: number): void {
    this.#grow(count);
    if (this.#trailingLabels.length > 0) this.#trailingLabels = [];
  }

  #grow(count: number): void {
    this.size += count;
    if (this.segment === "bss" || this.size <= this.#buffer.length) return;
    const larger = new Uint8Array(Math.max(64, this.size, 2 * this.#buffer.length));
    larger.set(this.#buffer);
    this.#buffer = larger;
  }
}
