// The disk drive: one request at a time, answered by an interrupt. A sector is written whole or not at all.
import { SECTOR_SIZE } from "../support/sectors.ts";
import type { Clock } from "./clock.ts";

export const SECTORS_PER_TRACK = 32;
const TICKS_PER_TRACK = 500;
const TICKS_PER_SECTOR = 500;
const TICKS_PER_TURN = SECTORS_PER_TRACK * TICKS_PER_SECTOR;

export interface DriveOptions {
  /** The power goes as soon as this many sectors are written; for 0, as the first would be. */
  readonly powerCutAfter?: number;
  /** Called in place of that write's interrupt. */
  readonly onPowerCut?: () => void;
  /** Told of each sector written, in order, once it is on the platter. */
  readonly onWrite?: (sector: number) => void;
  /** Is asked at the first write, for a platter with the same contents. So the host can put off making a copy. */
  readonly platterToWrite?: () => Uint8Array;
}

export class DiskDrive {
  reads = 0;
  writes = 0;
  readonly sectorCount: number;
  readonly #clock: Clock;
  #platter: Uint8Array;
  readonly #options: DriveOptions;
  #track = 0;
  #busy = false;

  /** The drive works in place on `platter`, which holds the sectors and nothing else. */
  constructor(clock: Clock, platter: Uint8Array, options: DriveOptions = {}) {
    this.#clock = clock;
    this.#platter = platter;
    this.#options = options;
    this.sectorCount = platter.length / SECTOR_SIZE;
  }

  read(sector: number, into: Uint8Array, done: () => void): void {
    this.#request("read", sector, () => {
      into.set(this.#platter.subarray(sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE));
      this.reads++;
      done();
    });
  }

  write(sector: number, data: Uint8Array, done: () => void): void {
    const { powerCutAfter, onPowerCut, onWrite, platterToWrite } = this.#options;
    this.#request("write", sector, () => {
      if (powerCutAfter !== 0) {
        if (this.writes === 0) this.#platter = platterToWrite?.() ?? this.#platter;
        this.#platter.set(data, sector * SECTOR_SIZE);
        onWrite?.(sector);
        this.writes++;
      }
      if (this.writes === powerCutAfter) onPowerCut?.();
      else done();
    });
  }

  /** For a request made at a tick: to seek to the sector's track, to wait until it comes round, and to pass it. */
  ticksToServe(sector: number, at: number): number {
    const seek = Math.abs(Math.floor(sector / SECTORS_PER_TRACK) - this.#track) * TICKS_PER_TRACK;
    const turns = Math.floor((at + seek) / TICKS_PER_TURN);
    const wait = turns * TICKS_PER_TURN + sector % SECTORS_PER_TRACK * TICKS_PER_SECTOR - (at + seek);
    return seek + (wait < 0 ? wait + TICKS_PER_TURN : wait) + TICKS_PER_SECTOR;
  }

  #request(operation: "read" | "write", sector: number, transfer: () => void): void {
    if (this.#busy) throw new Error("the disk is given a request while it serves another");
    if (!(sector >= 0 && sector < this.sectorCount)) throw new Error(`the disk has no sector ${sector}`);
    const ticks = this.ticksToServe(sector, this.#clock.now);
    this.#track = Math.floor(sector / SECTORS_PER_TRACK);
    this.#busy = true;
    this.#clock.listener?.({ type: "disk", operation, sector, ticks });
    this.#clock.schedule("disk", ticks, () => {
      this.#busy = false;
      transfer();
    });
  }
}
