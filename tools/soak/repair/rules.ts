// The rules of a repair, held against a disk whose sound state is known.

import { assert, assertEquals } from "@std/assert";
import { Disk } from "../../../lib/api/disk.ts";
import { SECTOR_SIZE } from "../../../lib/fs/format/layout.ts";
import { getWord } from "../../../lib/fs/format/words.ts";
import { Anatomy, type DumpedFile } from "../../../lib/image/dump/anatomy.ts";
import { type Repair, repairImage } from "../../../lib/image/fsck/mod.ts";
import { gatherSectors } from "../../../lib/image/sectors.ts";
import { NachosError } from "../../../lib/support/errors.ts";
import { imageSector } from "../../testing/test_disk.ts";

/** "unseen" if fsck calls the disk clean; "no room" if the repair says that a full disk cost it something. */
export type Outcome = "unseen" | "repaired" | "no room";

/** Data is random, so its first bytes tell one sector from another. */
const KEY_SIZE = 6;
const keyOf = (bytes: Uint8Array) => getWord(bytes, 0) * 0x10000 + (getWord(bytes, 2) >>> 16);

const contentsOf = (disk: Anatomy, file: DumpedFile) => gatherSectors(disk.sectors, file.data, file.size);
const isSame = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, at) => byte === b[at]);

export class RepairRules {
  readonly sound: Anatomy;
  /** Without the orphans, which a repair frees. */
  readonly #files: DumpedFile[];
  /** Of what only free sectors hold. */
  readonly #stale = new Map<number, Uint8Array>();

  constructor(image: Uint8Array) {
    const sound = this.sound = Anatomy.of(image);
    assert(!sound.isDamaged);
    this.#files = [...sound.files.values()].filter(({ header }) => header.links > 0);
    const sectors = Array.from({ length: sound.sectorCount }, (_, sector) => sector);
    for (const sector of sectors) {
      if (sound.roleOf(sector) === "free") this.#stale.set(keyOf(sound.read(sector)), sound.read(sector));
    }
    for (const sector of sectors) {
      if (sound.roleOf(sector) !== "free") this.#stale.delete(keyOf(sound.read(sector)));
    }
  }

  /** `image` differs from the sound one only in sector `hit`, or in its magic number. Throws if a rule is broken. */
  hold(image: Uint8Array, hit: number | undefined): Outcome {
    const victim = hit === undefined ? undefined : this.sound.ownerOf(hit);
    if (victim !== undefined) this.#readsNothingFree(image);
    const repair = repairImage(image, true);
    const after = Anatomy.of(repair.image);
    assert(!after.isDamaged, "the repaired disk is damaged");
    this.#keepsSoundFiles(after, victim);
    if (repair.problems.length === 0) return "unseen";

    this.#namesEveryChange(image, after, repair);
    // A sector that the map wrongly calls used cannot be told from a loose one, so it is saved.
    if (victim !== undefined) this.#holdsNothingFree(after);
    if (!repair.notes.some((note) => note.startsWith("the disk is full"))) {
      this.#losesNoData(after);
      return "repaired";
    }
    assert(this.#stale.size === 0, "the repair ran out of room on a disk that is not full");
    return "no room";
  }

  /** `bytes` may be a file's last few. */
  #isStale(bytes: Uint8Array): boolean {
    return this.#stale.get(keyOf(bytes))?.subarray(0, bytes.length).every((byte, at) => byte === bytes[at]) ?? false;
  }

  #readsNothingFree(image: Uint8Array): void {
    const disk = Disk.fromBytes(image);
    for (const { path } of this.#files.filter(({ kind }) => kind === "file")) {
      let bytes;
      try {
        bytes = disk.readFile(path);
      } catch (error) {
        if (error instanceof NachosError) continue;
        throw error;
      }
      for (let offset = 0; offset + KEY_SIZE <= bytes.length; offset += SECTOR_SIZE) {
        assert(
          !this.#isStale(bytes.subarray(offset, offset + SECTOR_SIZE)),
          `${path} was read through a pointer to a free sector`,
        );
      }
    }
  }

  /** Only damage to a directory can cost another file a name. */
  #keepsSoundFiles(after: Anatomy, victim: DumpedFile | undefined): void {
    for (const file of this.#files.filter((file) => file !== victim)) {
      const now = after.files.get(file.sector);
      assert(now?.kind === file.kind, `${file.path} is gone`);
      assertEquals(now.header.protection, file.header.protection, file.path);
      if (victim?.kind !== "directory") assertEquals(now.header.links, file.header.links, file.path);
      if (file.kind === "file") {
        assert(isSame(contentsOf(after, now), contentsOf(this.sound, file)), `${file.path} changed`);
      }
      for (const [name, { sector }] of file.entries ?? []) {
        assertEquals(now.entries!.get(name)?.sector, sector, `${file.path} lost ${name}`);
      }
    }
  }

  /** Whatever the repair made or wrote to is among its changes, and every file whose contents are wrong is named. */
  #namesEveryChange(before: Uint8Array, after: Anatomy, { changes, problems }: Repair): void {
    const changed = new Set(changes.map(({ path }) => path));
    for (const now of after.files.values()) {
      if (changed.has(now.path)) continue;
      const file = this.sound.files.get(now.sector);
      if (this.sound.roleOf(now.sector) === "data") continue; // An entry leads to the forged header, and stays.
      assert(file !== undefined, `the new ${now.path} is not named`);
      const isUntouched = (sector: number) => isSame(after.read(sector), imageSector(before, sector));
      assert([now.sector, ...now.index, ...now.data].every(isUntouched), `${now.path} changed, and is not named`);
      // Of two files with one sector, the first stays as it reads, though it may be the damaged one.
      if (now.kind === "directory" || isSame(contentsOf(after, now), contentsOf(this.sound, file))) continue;
      assert(problems.some(({ path }) => path === now.path), `${now.path} is wrong, and is not named`);
    }
  }

  #holdsNothingFree(after: Anatomy): void {
    for (const { path, data } of after.files.values()) {
      assert(
        !data.some((sector) => this.#isStale(after.read(sector))),
        `${path} holds a free sector's data`,
      );
    }
  }

  /** A loose sector that looks just like a header is kept as one. */
  #losesNoData(after: Anatomy): void {
    const kept = new Set([0]);
    for (const { kind, sector, data } of after.files.values()) {
      if (kind === "file") [sector, ...data].forEach((part) => kept.add(keyOf(after.read(part))));
    }
    for (const { path, data } of this.#files.filter(({ kind }) => kind === "file")) {
      assert(data.every((sector) => kept.has(keyOf(this.sound.read(sector)))), `data of ${path} is lost`);
    }
  }
}
