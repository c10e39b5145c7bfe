// DWARF's ways to write numbers and text. Everything is little-endian, with 32-bit addresses and offsets.

import { encodeText } from "../../support/text.ts";

export class Writer {
  readonly #bytes: number[] = [];

  get size(): number {
    return this.#bytes.length;
  }

  bytes(bytes: Iterable<number>): this {
    for (const byte of bytes) this.#bytes.push(byte);
    return this;
  }

  byte(...bytes: number[]): this {
    return this.bytes(bytes);
  }

  half(number: number): this {
    return this.byte(number, number >> 8);
  }

  word(number: number): this {
    return this.half(number).half(number >> 16);
  }

  /** LEB128: seven bits at a time, the low first, with the top bit set on every byte but the last. */
  unsigned(number: number): this {
    return number < 0x80 ? this.byte(number) : this.byte(number % 0x80 | 0x80).unsigned(Math.floor(number / 0x80));
  }

  signed(number: number): this {
    const low = number & 0x7f;
    return number >= -0x40 && number < 0x40 ? this.byte(low) : this.byte(low | 0x80).signed(Math.floor(number / 0x80));
  }

  text(text: string): this {
    return this.bytes(encodeText(text)).byte(0);
  }

  /** Writes a word that gives the size of what `contents` then writes. */
  sized(contents: () => void): this {
    const start = this.word(0).size;
    contents();
    this.setWord(start - 4, this.size - start);
    return this;
  }

  setWord(offset: number, number: number): void {
    for (let index = 0; index < 4; index++) this.#bytes[offset + index] = number >> 8 * index;
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.#bytes);
  }
}
