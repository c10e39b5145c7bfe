// Seeded workloads: a prepared disk, and random calls for some threads to make on it.

import { READ, WRITE } from "../../../lib/fs/format/header.ts";
import { SECTOR_SIZE } from "../../../lib/fs/format/layout.ts";
import type { Pieces } from "../../../lib/fs/mount.ts";
import { SectorCache } from "../../../lib/fs/sector_cache.ts";
import { Volume } from "../../../lib/image/volume.ts";
import type { Random } from "../../../lib/support/random.ts";
import { Mounted } from "../../testing/test_disk.ts";
import { type Call, Caller, describeCall, REFUSED } from "./calls.ts";
import { Model } from "./model.ts";

/** What random calls are drawn from. */
export interface Mix {
  /** A name given twice is drawn twice as often. */
  readonly calls: readonly Call["name"][];
  readonly paths: readonly string[];
  /** The most bytes in one read or write. */
  readonly transfer: number;
  /** Replaces each call that is drawn, for callers who cannot make every kind. */
  readonly adapt?: (call: Call) => Call;
}

/** A slot that random calls leave alone. */
const SETUP_SLOT = 2;
/** With this after it, a name takes more than half a sector. */
const LONG_SUFFIX = "~".repeat(60);

export class Workload {
  readonly random: Random;
  readonly mounted: Mounted;
  readonly callers: Caller[];
  /** The state that the calls made so far have led to. */
  model: Model;

  /** The seed also decides the length of names, the size of the cache, and how threads are pre-empted. */
  constructor(random: Random, sectorCount: number, threads: number, longNames = random.below(3) === 0) {
    this.random = random;
    this.model = new Model(sectorCount, longNames);
    // Free sectors hold junk, so that stale data would show.
    const { image } = Volume.format(sectorCount);
    image.fill(0xa5, image.length - this.model.freeSectors * SECTOR_SIZE);
    const odds = random.pick([2, 5, 30]);
    const cacheSectors = random.pick([4, 16, 1024]);
    const pieces: Partial<Pieces> = { newCache: (device, threads) => new SectorCache(device, threads, cacheSectors) };
    this.mounted = new Mounted(image, { pieces }, () => random.below(odds) === 0);
    this.callers = Array.from({ length: threads }, () => new Caller(this.mounted.fs));
  }

  /** Makes a call now, with no other thread running. It must succeed, as on the model. */
  prepare(call: Call, thread = 0): void {
    const spelled = this.spell(call);
    const result = this.mounted.run(this.callers[thread].perform(spelled));
    const expected = this.model.after(thread, spelled);
    if (result === REFUSED || result !== expected.result) {
      throw new Error(`${describeCall(spelled)} gave "${result}", and on the model "${expected.result}"`);
    }
    this.model = expected.model;
  }

  prepareFile(path: string, size: number): void {
    this.prepareFileWith(path, this.bytes(size));
  }

  prepareFileWith(path: string, bytes: Uint8Array): void {
    this.prepare({ name: "create", path, protection: 7 });
    this.prepare({ name: "open", path, needed: WRITE, slot: SETUP_SLOT });
    this.prepare({ name: "write", slot: SETUP_SLOT, position: 0, bytes });
    this.prepare({ name: "close", slot: SETUP_SLOT });
  }

  /** Fills the disk until only about this many sectors are free. */
  prepareFull(freeSectors: number): void {
    this.prepareFile("/z", 0);
    this.prepare({ name: "open", path: "/z", needed: WRITE, slot: SETUP_SLOT });
    this.prepare({ name: "append", slot: SETUP_SLOT, bytes: this.bytes(this.model.sectorCount * SECTOR_SIZE) });
    const size = this.model.sizeInSlot(0, SETUP_SLOT) - freeSectors * SECTOR_SIZE;
    this.prepare({ name: "truncate", slot: SETUP_SLOT, size });
    this.prepare({ name: "close", slot: SETUP_SLOT });
  }

  /**
   * Calls for one thread: `first`, and then so many random ones. Most would succeed if it ran alone, so that they do
   * more than get refused.
   */
  script(thread: number, length: number, mix: Mix, first: readonly Call[] = []): Call[] {
    const calls: Call[] = [];
    let { model } = this;
    while (calls.length < first.length + length) {
      const drawn = first[calls.length] ?? this.#draw(mix, (slot) => model.sizeInSlot(thread, slot));
      const call = this.spell(mix.adapt?.(drawn) ?? drawn);
      const next = model.after(thread, call);
      if (next.result === REFUSED && this.random.below(8) > 0) continue;
      calls.push(call);
      model = next.model;
    }
    return calls;
  }

  /** Runs threads on a disk that keeps them waiting: mostly a little, now and then for a long time. */
  runTogether(tasks: Parameters<Mounted["runTogether"]>[0]): void {
    const { random, mounted } = this;
    const odds = random.pick([10, 100]);
    mounted.disk.delay = () => random.below(odds) === 0 ? random.below(100) : random.below(2);
    mounted.runTogether(tasks);
    mounted.disk.delay = () => 0;
  }

  /** Random bytes, drawn a word at a time for speed. */
  bytes(length: number): Uint8Array {
    const words = new Uint32Array(Math.ceil(length / 4));
    for (let index = 0; index < words.length; index++) words[index] = this.random.word();
    return new Uint8Array(words.buffer, 0, length);
  }

  /** A path as this workload spells it. */
  spellPath(path: string): string {
    return this.model.longNames ? path.replace(/\w+/g, `$&${LONG_SUFFIX}`) : path;
  }

  spell(call: Call): Call {
    if ("to" in call) return { ...call, path: this.spellPath(call.path), to: this.spellPath(call.to) };
    return "path" in call ? { ...call, path: this.spellPath(call.path) } : call;
  }

  #draw({ calls, paths, transfer }: Mix, sizeIn: (slot: number) => number): Call {
    const { random } = this;
    const name = random.pick(calls);
    const [path, slot] = [random.pick(paths), random.below(2)];
    const size = sizeIn(slot);
    const length = random.pick([1, SECTOR_SIZE, random.below(300), random.below(transfer), random.below(transfer)]);
    const position = random.pick([
      0,
      size,
      random.below(size + 1),
      Math.max(0, size - length),
      size + random.below(400),
    ]);
    const protection = random.pick([7, 7, 7, random.below(8)]);
    switch (name) {
      case "space":
      case "pathOf":
        return { name };
      case "create":
      case "chmod":
        return { name, path, protection };
      case "rename":
      case "link":
        return { name, path, to: random.pick(paths) };
      case "open":
        return { name, path, slot, needed: READ | WRITE };
      case "read":
        return random.below(2) === 0 ? { name, slot, position: 0, length: 1e6 } : { name, slot, position, length };
      case "write":
        return { name, slot, position, bytes: this.bytes(length) };
      case "append":
        return { name, slot, bytes: this.bytes(length) };
      case "truncate":
        return { name, slot, size: position };
      case "fstat":
      case "close":
        return { name, slot };
      default:
        return { name, path };
    }
  }
}

export const DATA_CALLS = ["read", "write", "append", "truncate", "fstat", "open", "close"] as const;
export const NAME_CALLS = ["create", "remove", "mkdir", "rmdir", "rename", "link", "chmod"] as const;
export const LOOKING_CALLS = ["stat", "readDir", "space"] as const;
