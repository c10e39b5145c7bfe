// Seeded workloads: a prepared disk, and random calls for some threads to make on it.

import { WRITE } from "../../../lib/fs/format/header.ts";
import { SECTOR_SIZE } from "../../../lib/fs/format/layout.ts";
import type { Pieces } from "../../../lib/fs/mount.ts";
import { SectorCache } from "../../../lib/fs/sector_cache.ts";
import { Volume } from "../../../lib/image/volume.ts";
import type { Random } from "../../../lib/support/random.ts";
import { Mounted } from "../../testing/test_disk.ts";
import {
  type Call,
  Caller,
  describeCall,
  type Mix,
  type Model,
  randomBytes,
  randomCalls,
  REFUSED,
} from "../../../lib/lab/files/mod.ts";
import { emptyModel } from "./our_layout.ts";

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
  readonly #longNames: boolean;

  /** The seed also decides the length of names, the size of the cache, and how threads are pre-empted. */
  constructor(random: Random, sectorCount: number, threads: number, longNames = random.below(3) === 0) {
    this.random = random;
    this.model = emptyModel(sectorCount, longNames);
    this.#longNames = longNames;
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
    this.prepare({ name: "append", slot: SETUP_SLOT, bytes: this.bytes(this.mounted.disk.sectorCount * SECTOR_SIZE) });
    const size = this.model.dataInSlot(0, SETUP_SLOT).length - freeSectors * SECTOR_SIZE;
    this.prepare({ name: "truncate", slot: SETUP_SLOT, size });
    this.prepare({ name: "close", slot: SETUP_SLOT });
  }

  /** As `randomCalls`, from the present state and in this workload's spelling. */
  script(thread: number, length: number, mix: Mix, first: readonly Call[] = []): Call[] {
    const adapt = (call: Call): Call => this.spell(mix.adapt?.(call) ?? call);
    return randomCalls(this.random, this.model, thread, length, { ...mix, adapt }, first);
  }

  /** Runs threads on a disk that keeps them waiting: mostly a little, now and then for a long time. */
  runTogether(tasks: Parameters<Mounted["runTogether"]>[0]): void {
    const { random, mounted } = this;
    const odds = random.pick([10, 100]);
    mounted.disk.delay = () => random.below(odds) === 0 ? random.below(100) : random.below(2);
    mounted.runTogether(tasks);
    mounted.disk.delay = () => 0;
  }

  bytes(length: number): Uint8Array {
    return randomBytes(this.random, length);
  }

  /** A path as this workload spells it. */
  spellPath(path: string): string {
    return this.#longNames ? path.replace(/\w+/g, `$&${LONG_SUFFIX}`) : path;
  }

  spell(call: Call): Call {
    if ("to" in call) return { ...call, path: this.spellPath(call.path), to: this.spellPath(call.to) };
    return "path" in call ? { ...call, path: this.spellPath(call.path) } : call;
  }
}
