// Flips every bit of a small disk's metadata in turn, and holds the rules of a repair each time.

import { assert } from "@std/assert";
import { decodeEntries } from "../../../lib/fs/format/entries.ts";
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../../../lib/fs/format/layout.ts";
import type { Anatomy } from "../../../lib/image/dump/anatomy.ts";
import type { SoakPart } from "../part.ts";
import { smallDisk } from "./disks.ts";
import { type Outcome, RepairRules } from "./rules.ts";

/** Any value that fits is as good as another, so nothing can show that one of these has changed. */
const UNGUARDED = ["size", "protection", "name"];

export interface Flip {
  /** In the image. */
  readonly offset: number;
  readonly bit: number;
  readonly sector?: number;
  readonly field: string;
}

export type Tally = Map<string, Record<Outcome, number>>;

/** Of an empty journal, only the first sector means anything. */
function* flipsOf(disk: Anatomy): Generator<Flip> {
  for (let bit = 0; bit < 8 * IMAGE_MAGIC_SIZE; bit++) yield { offset: bit >> 3, bit: bit & 7, field: "magic number" };
  for (let sector = 0; sector < disk.sectorCount; sector++) {
    const role = disk.roleOf(sector);
    if (role === "data" || role === "free" || (role === "journal" && sector > disk.survey!.layout.journalStart)) {
      continue;
    }
    for (let byte = 0; byte < SECTOR_SIZE; byte++) {
      const field = role === "header"
        ? headerField(byte)
        : role === "directory"
        ? entryField(disk.read(sector), byte)
        : role;
      const offset = IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE + byte;
      for (let bit = 0; bit < 8; bit++) yield { offset, bit, sector, field };
    }
  }
}

function headerField(byte: number): string {
  return byte === 8 ? "protection" : byte >= 12 && byte < 16 ? "size" : "header";
}

function entryField(bytes: Uint8Array, byte: number): string {
  const isInName = decodeEntries(bytes).entries.some(({ rawName }) => {
    const start = rawName.byteOffset - bytes.byteOffset;
    return byte >= start && byte < start + rawName.length;
  });
  return isInName ? "name" : "directory";
}

/** Tries the flips that `choose` keeps, on the disk of one seed, and counts their outcomes by field. */
export function flipBits(seed: number, choose: (flip: Flip) => boolean = () => true): Tally {
  const sound = smallDisk(seed);
  const rules = new RepairRules(sound);
  const tally: Tally = new Map();
  for (const flip of flipsOf(rules.sound)) {
    if (!choose(flip)) continue;
    const { offset, bit, sector, field } = flip;
    const image = sound.slice();
    image[offset] ^= 1 << bit;
    try {
      const outcome = rules.hold(image, sector);
      assert(outcome !== "unseen" || UNGUARDED.includes(field), "fsck did not see it");
      if (!tally.has(field)) tally.set(field, { "unseen": 0, "repaired": 0, "no room": 0 });
      tally.get(field)![outcome]++;
    } catch (cause) {
      throw new Error(`bit ${bit} of byte ${offset} (${field}, sector ${sector})`, { cause });
    }
  }
  return tally;
}

export const bitFlips: SoakPart = {
  name: "bit-flips",
  defaultCount: 100_000,
  run(seed) {
    const tally = flipBits(seed);
    let flips = 0;
    for (const [field, counts] of tally) {
      const all = counts.unseen + counts.repaired + counts["no room"];
      console.log(
        `bit-flips:${seed} ${field}: ${all} flips, ${counts.unseen} unseen, ${counts["no room"]} short of room`,
      );
      flips += all;
    }
    return flips;
  },
};
