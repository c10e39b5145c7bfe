// The magic number and the format version say what an image is, so no repair touches them unless it is forced to.

import { IMAGE_MAGIC, IMAGE_MAGIC_SIZE, SUPERBLOCK_SECTOR } from "../../fs/format/layout.ts";
import { decodeSuperblock, FORMAT_VERSION } from "../../fs/format/superblock.ts";
import { getWord, setWord } from "../../fs/format/words.ts";
import { hasOwnSuperblock, superblockAsOwn } from "../identify.ts";
import { finishTornWrite } from "../torn_writes.ts";
import { describeProblem, type Problem } from "./problems.ts";

/** Gives the image itself, unless one of the two is wrong and the superblock's checksum shows that to be damage. */
export function mendLabels(given: Uint8Array): { image: Uint8Array; problems: Problem[] } {
  const problems: Problem[] = [];
  if (!hasOwnSuperblock(given)) return { image: given, problems };
  const magic = getWord(given, 0);
  const { version } = decodeSuperblock(given.subarray(IMAGE_MAGIC_SIZE))!;
  if (magic !== IMAGE_MAGIC) problems.push(describeProblem("bad-magic", { detail: `it is 0x${magic.toString(16)}` }));
  if (version > FORMAT_VERSION) {
    problems.push(describeProblem("bad-version", { sector: SUPERBLOCK_SECTOR, detail: `it is ${version}` }));
  }
  if (problems.length === 0) return { image: given, problems };

  const image = given.slice();
  setWord(image, 0, IMAGE_MAGIC);
  image.set(superblockAsOwn(given), IMAGE_MAGIC_SIZE);
  finishTornWrite(image);
  return { image, problems };
}
