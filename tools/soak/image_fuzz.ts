// Damages an image at random, and gives it to everything that reads images.
//
// A reader may refuse it, but only with a NachosError. fsck must be right both ways: the file system can use all of an
// image that it calls clean, and its repair gives such an image.

import { assert, assertEquals } from "@std/assert";
import { convertClassic, mountClassic } from "../../lib/image/classic/convert.ts";
import { Anatomy } from "../../lib/image/dump/anatomy.ts";
import { chartOf } from "../../lib/image/dump/chart.ts";
import { diskLines, sectorLines } from "../../lib/image/dump/listing.ts";
import { describeDisk } from "../../lib/image/dump/mod.ts";
import { svgOf } from "../../lib/image/dump/svg.ts";
import { mapLines } from "../../lib/image/dump/terminal_map.ts";
import { FileTree } from "../../lib/image/file_tree.ts";
import { checkImage, repairImage } from "../../lib/image/fsck/mod.ts";
import { identify } from "../../lib/image/identify.ts";
import { openImage } from "../../lib/image/open.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { Random } from "../../lib/support/random.ts";
import { damaged, randomClassicImage, randomNativeImage } from "../testing/damage.ts";
import type { SoakPart } from "./part.ts";

const CASES_PER_SEED = 10;

export const imageFuzz: SoakPart = {
  name: "images",
  defaultCount: 20_000,
  run(seed) {
    const random = new Random(seed);
    const sound = random.below(6) === 0 ? randomClassicImage(random) : randomNativeImage(random);
    assertEquals(checkImage(sound), []);
    for (let count = 0; count < CASES_PER_SEED; count++) {
      const image = damaged(sound, random, random.pick([1, 1, 2, 4, 10, 40]));
      tryEverything(random.below(20) === 0 ? image.slice(0, random.below(image.length)) : image, random);
    }
    return CASES_PER_SEED;
  },
};

function tryEverything(image: Uint8Array, random: Random): void {
  const before = image.slice();
  unlessRefused(() => dump(image, random));
  unlessRefused(() => useEveryFile(image.slice(), unlessRefused));
  if (unlessRefused(() => identify(image)) === "classic") {
    assertEquals(checkImage(mountClassic(image).image), []);
    unlessRefused(() => convertClassic(image));
  }

  const problems = unlessRefused(() => checkImage(image));
  if (problems !== undefined) {
    const repair = repairImage(image, true);
    assertEquals(repair.problems, problems);
    assertEquals(checkImage(repair.image), []);
    assertEquals(checkImage(useEveryFile(repair.image.slice(), (action) => action())), []);
  }
  assert(image.every((byte, index) => byte === before[index]), "a reader changed the image");
}

function dump(image: Uint8Array, random: Random): void {
  const anatomy = Anatomy.of(image);
  const chart = chartOf(anatomy, random.pick([anatomy.root, random.pick([...anatomy.files.values()])]));
  const someSectors = Array.from({ length: 8 }, () => random.below(Math.min(anatomy.sectorCount, 100)));
  const lines = [...mapLines(chart, false), ...svgOf(chart).split("\n")];
  for (const sector of someSectors) lines.push(...sectorLines(anatomy, sector));
  // Contents take most of the time, and damage does not reach them.
  for (const line of random.below(10) === 0 ? diskLines(anatomy) : []) lines.push(line);
  assertEquals(lines.filter((line) => /\p{Cc}/u.test(line)), []);
  assertEquals(describeDisk(image).files.length, anatomy.files.size);
}

/** Reads and then removes everything, and writes a new file. Gives the image. */
function useEveryFile(image: Uint8Array, attempt: (action: () => void) => void): Uint8Array {
  const tree = new FileTree(openImage(image));
  for (const { kind, path, size } of [...tree.walk("/")].reverse()) {
    if (kind === "file") attempt(() => assertEquals(tree.readFile(path).length, size));
    attempt(() => tree.remove(path));
  }
  tree.writeFile("/new", new Uint8Array(3500));
  return tree.volume.image;
}

function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof NachosError)) throw error;
    assert(!/\p{Cc}/u.test(error.message), `more than one plain line: ${error.message}`);
  }
}
