import { refusal } from "../support/errno.ts";
import { copyOfSector } from "../support/sectors.ts";
import type { Task } from "../threads/task.ts";
import { type BlockDevice, readRun } from "./block_device.ts";
import { damage } from "./damage.ts";
import { BITS_PER_SECTOR, type DiskLayout, isMarked, SECTOR_SIZE, sectorAt, setMark } from "./format/layout.ts";
import { getWord } from "./format/words.ts";

/** One word of the map stands for one track of the disk. */
const TRACK = 32;
const EVEN_BITS = 0x55555555;

/**
 * Which sectors are in use. A sector is free, reserved by a transaction under way, or committed. The disk knows only
 * the committed ones, so a power cut gives back every reservation. A sector that a transaction frees stays taken
 * until that transaction is on the disk.
 */
export class FreeMap {
  readonly #layout: DiskLayout;
  /** As on the disk. */
  readonly #committed: Uint8Array;
  /** Committed or reserved, by track. */
  readonly #taken: Int32Array;
  #freeCount = 0;
  /** No earlier track has a free sector. */
  #firstOpenTrack = 0;

  static *fetchFrom(device: BlockDevice, layout: DiskLayout): Task<FreeMap> {
    return new FreeMap(layout, yield* readRun(device, layout.mapStart, layout.mapSectors));
  }

  private constructor(layout: DiskLayout, committed: Uint8Array) {
    this.#layout = layout;
    this.#committed = committed;
    const taken = this.#taken = new Int32Array(Math.ceil(layout.sectorCount / TRACK));
    for (let track = 0; track < taken.length; track++) taken[track] = getWord(committed, 4 * track);
    // Whatever a damaged map says, the fixed parts and the sectors past the end are never handed out.
    for (let sector = 0; sector < layout.dataStart; sector++) taken[sector >>> 5] |= 1 << sector % TRACK;
    if (layout.sectorCount % TRACK !== 0) taken[taken.length - 1] |= -1 << layout.sectorCount % TRACK;
    for (let track = 0; track < taken.length; track++) this.#freeCount += countZeros(taken[track]);
  }

  get freeCount(): number {
    return this.#freeCount;
  }

  /** Whether anything on the disk may depend on this sector. */
  isLive(sector: number): boolean {
    return sector < this.#layout.dataStart || isMarked(this.#committed, sector);
  }

  /** Takes the lowest tracks first, and every other sector of a track before the rest (see `interleaved`). */
  reserve(count: number, sectors: number[]): void {
    if (count > this.#freeCount) throw refusal("ENOSPC");
    this.#freeCount -= count;
    let track = this.#firstOpenTrack;
    for (let left = count; left > 0; left--) {
      while (this.#taken[track] === -1) track++;
      const open = ~this.#taken[track];
      const choices = open & EVEN_BITS || open;
      const lowest = choices & -choices;
      this.#taken[track] |= lowest;
      sectors.push(track * TRACK + 31 - Math.clz32(lowest));
    }
    this.#firstOpenTrack = track;
  }

  /** Makes sectors free: reservations that came to nothing, or sectors whose freeing has been committed. */
  release(sectors: readonly number[]): void {
    for (const sector of sectors) {
      this.#taken[sector >>> 5] &= ~(1 << sector % TRACK);
      this.#firstOpenTrack = Math.min(this.#firstOpenTrack, sector >>> 5);
    }
    this.#freeCount += sectors.length;
  }

  /** The new contents of the map's sectors that a transaction would change. Nothing changes until `adopt`. */
  draft(allocated: readonly number[], freed: readonly number[]): Map<number, Uint8Array> {
    const drafts = new Map<number, Uint8Array>();
    this.#markIn(drafts, freed, false);
    this.#markIn(drafts, allocated, true);
    return drafts;
  }

  adopt(drafts: ReadonlyMap<number, Uint8Array>): void {
    for (const [home, bits] of drafts) this.#committed.set(bits, (home - this.#layout.mapStart) * SECTOR_SIZE);
  }

  #markIn(drafts: Map<number, Uint8Array>, sectors: readonly number[], used: boolean): void {
    for (let index = 0; index < sectors.length;) {
      const part = Math.floor(sectors[index] / BITS_PER_SECTOR);
      const home = this.#layout.mapStart + part;
      const bits = drafts.get(home) ?? copyOfSector(sectorAt(this.#committed, part));
      drafts.set(home, bits);
      for (; index < sectors.length && Math.floor(sectors[index] / BITS_PER_SECTOR) === part; index++) {
        const bit = sectors[index] % BITS_PER_SECTOR;
        if (!used && !isMarked(bits, bit)) throw damage(`sector ${sectors[index]} is freed twice`);
        setMark(bits, bit, used);
      }
    }
  }
}

function countZeros(word: number): number {
  if (word === 0) return TRACK;
  let count = 0;
  for (let rest = ~word; rest !== 0; rest &= rest - 1) count++;
  return count;
}
