import type { BlockDevice } from "../fs/block_device.ts";
import { SECTOR_SIZE } from "../fs/format/layout.ts";
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";

const SECTOR_WORDS = SECTOR_SIZE / 4;

/** A disk in memory, which serves a request as it is made, and whose writes can be undone. */
export class MemoryDevice implements BlockDevice {
  readonly sectorCount: number;
  readonly #words: Int32Array;
  /** 1 where a sector is known to hold zeros. Looking would cost the host a page fault more for each new page. */
  readonly #blank: Uint8Array;
  /** The sectors written since `forget`, oldest first. */
  #written: number[] = [];
  /** What they held before. Most held zeros, which are not kept: those are noted above as ~sector. */
  #overwritten = new Int32Array(0);
  #overwrittenWords = 0;

  /** Works in `sectors` itself, which must start on a multiple of 4 in its buffer. It holds zeros from `blankFrom` on. */
  constructor(sectors: Uint8Array, blankFrom = Infinity) {
    this.sectorCount = Math.floor(sectors.length / SECTOR_SIZE);
    this.#words = wordsOf(sectors);
    this.#blank = new Uint8Array(this.sectorCount).fill(1, blankFrom);
  }

  read(sectors: readonly number[], bytes: Uint8Array): Task {
    const words = wordsOf(bytes);
    for (let index = 0; index < sectors.length; index++) {
      copySector(this.#words, sectors[index] * SECTOR_WORDS, words, index * SECTOR_WORDS);
    }
    return NOTHING_TO_DO;
  }

  write(sectors: readonly number[], bytes: Uint8Array): Task {
    const words = wordsOf(bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes));
    for (let index = 0; index < sectors.length; index++) {
      this.#remember(sectors[index]);
      copySector(words, index * SECTOR_WORDS, this.#words, sectors[index] * SECTOR_WORDS);
    }
    return NOTHING_TO_DO;
  }

  /** A point that `undo` can go back to. */
  get mark(): number {
    return this.#written.length;
  }

  undo(mark: number): void {
    while (this.#written.length > mark) {
      const note = this.#written.pop()!;
      if (note < 0) this.#words.fill(0, ~note * SECTOR_WORDS, (~note + 1) * SECTOR_WORDS);
      else copySector(this.#overwritten, this.#overwrittenWords -= SECTOR_WORDS, this.#words, note * SECTOR_WORDS);
    }
  }

  /** Makes all writes so far final. */
  forget(): void {
    this.#written = [];
    this.#overwrittenWords = 0;
  }

  #remember(sector: number): void {
    const start = sector * SECTOR_WORDS;
    let bits = 0;
    if (this.#blank[sector] === 1) this.#blank[sector] = 0;
    else for (let word = 0; word < SECTOR_WORDS; word++) bits |= this.#words[start + word];
    this.#written.push(bits === 0 ? ~sector : sector);
    if (bits === 0) return;
    if (this.#overwrittenWords === this.#overwritten.length) {
      const larger = new Int32Array(Math.max(16 * SECTOR_WORDS, 2 * this.#overwritten.length));
      larger.set(this.#overwritten);
      this.#overwritten = larger;
    }
    copySector(this.#words, start, this.#overwritten, this.#overwrittenWords);
    this.#overwrittenWords += SECTOR_WORDS;
  }
}

/** Sectors are copied by words: for 128 bytes that is several times quicker than making a view to copy from. */
function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
}

function copySector(from: Int32Array, fromStart: number, to: Int32Array, toStart: number): void {
  for (let word = 0; word < SECTOR_WORDS; word++) to[toStart + word] = from[fromStart + word];
}
