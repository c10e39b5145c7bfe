// What kind of file is this? Every Nachos, the original and each student's, opens its images with the same magic
// number, so the answer lies in the sectors. Whatever cannot be named for certain is refused, never guessed at.

import { decodeHeader } from "../fs/format/header.ts";
import {
  type DiskLayout,
  IMAGE_MAGIC,
  IMAGE_MAGIC_SIZE,
  layoutOf,
  MAX_SECTOR_COUNT,
  MIN_SECTOR_COUNT,
  SECTOR_SIZE,
  sectorAt,
  SUPERBLOCK_SECTOR,
} from "../fs/format/layout.ts";
import { decodeSuperblock, FORMAT_VERSION } from "../fs/format/superblock.ts";
import { getWord, setWord } from "../fs/format/words.ts";
import { ImageError } from "../fs/image_error.ts";
import { describeSize } from "../support/bytes.ts";
import { CLASSIC_IMAGE_SIZE, startsAsClassic } from "./classic/layout.ts";
import { surveyClassic } from "./classic/survey.ts";

/** With a `fault`, only fsck may go on. */
export type Identity =
  | { readonly format: "native"; readonly layout: DiskLayout; readonly fault?: ImageError }
  | { readonly format: "classic"; readonly fault?: ImageError };

/** In the superblock of every version. */
const VERSION_OFFSET = 8;

const SALVAGE = "nachos fsck --repair saves what it can";
const FORCE = "nachos fsck --repair --force mends it";
export const DAMAGED_OR_FOREIGN = "the image is either damaged or in somebody's own layout";

/** The format of an image that is fit to open. Throws an ImageError that explains any other. */
export function identify(image: Uint8Array): Identity["format"] {
  const { format, fault } = examine(image);
  if (fault !== undefined) throw fault;
  return format;
}

/** Throws an ImageError if there is not even a file system to check. */
export function examine(image: Uint8Array): Identity {
  if (image.length < IMAGE_MAGIC_SIZE || getWord(image, 0) !== IMAGE_MAGIC) {
    const reason = image.length === 0 ? "the file is empty" : "it lacks the magic number";
    if (hasOwnSuperblock(image)) {
      throw new ImageError("not-an-image", `the magic number is wrong, but a sound superblock follows it; ${FORCE}`);
    }
    throw new ImageError("not-an-image", `not a Nachos image (${reason}); nachos mkfs makes one`);
  }
  const identity = examineNative(image) ?? examineClassic(image);
  if (identity !== undefined) return identity;
  if (image.length < CLASSIC_IMAGE_SIZE) {
    throw new ImageError("cut-off", `the image is cut off after ${describeSize(image.length)}; copy it again`);
  }
  // The original makes its file by writing one word, not always zero, at the very end.
  if (image.subarray(IMAGE_MAGIC_SIZE, -4).every((byte) => byte === 0)) {
    throw new ImageError("unformatted", "the image is unformatted, and holds no files; format it with nachos mkfs");
  }
  throw new ImageError("unknown-layout", `${DAMAGED_OR_FOREIGN}; only the Nachos that wrote it can read it`);
}

/** A copy of the image's sector 0, with the format version that this Nachos writes. */
export function superblockAsOwn(image: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(SECTOR_SIZE);
  bytes.set(sectorAt(image.subarray(IMAGE_MAGIC_SIZE), SUPERBLOCK_SECTOR));
  setWord(bytes, VERSION_OFFSET, FORMAT_VERSION);
  return bytes;
}

/** Whether the checksum shows that this format wrote the image, whatever its magic number and its version say. */
export function hasOwnSuperblock(image: Uint8Array): boolean {
  return decodeSuperblock(superblockAsOwn(image))?.intact ?? false;
}

function isSectorCount(count: number): boolean {
  return Number.isInteger(count) && count >= MIN_SECTOR_COUNT && count <= MAX_SECTOR_COUNT;
}

function examineNative(image: Uint8Array): Identity | undefined {
  const sectors = image.subarray(IMAGE_MAGIC_SIZE);
  if (sectors.length < SECTOR_SIZE) return undefined;
  const superblock = decodeSuperblock(sectorAt(sectors, SUPERBLOCK_SECTOR));
  // A later version may keep its checksum elsewhere, so the version is believed without one.
  if (superblock !== undefined && superblock.version > FORMAT_VERSION) {
    const versions = `format version ${superblock.version}, and this Nachos reads up to ${FORMAT_VERSION}`;
    const advice = hasOwnSuperblock(image)
      ? `its checksum shows that to be damage, and ${FORCE}`
      : "use a newer Nachos";
    throw new ImageError("newer-version", `the image has ${versions}; ${advice}`);
  }
  if (superblock?.intact && superblock.version === FORMAT_VERSION && isSectorCount(superblock.sectorCount)) {
    return { format: "native", layout: layoutOf(superblock.sectorCount), fault: lengthFault(image, superblock) };
  }

  // Without a superblock to trust, the length gives the layout, and a root directory in its place confirms it.
  const layouts = [sectors.length / SECTOR_SIZE, superblock?.sectorCount ?? 0].filter(isSectorCount).map(layoutOf);
  const confirmed = layouts.find(({ root }) => {
    const header = decodeHeader(sectorAt(sectors, root));
    return header?.kind === "directory" && header.sector === root;
  });
  const layout = confirmed ?? (superblock === undefined ? undefined : layouts.at(0));
  if (layout === undefined) return undefined;
  return { format: "native", layout, fault: new ImageError("damaged", `the superblock is damaged; ${SALVAGE}`) };
}

function lengthFault(image: Uint8Array, { sectorCount }: { sectorCount: number }): ImageError | undefined {
  const excess = image.length - IMAGE_MAGIC_SIZE - sectorCount * SECTOR_SIZE;
  if (excess === 0) return undefined;
  return excess < 0
    ? new ImageError("cut-off", `the image is cut off, ${describeSize(-excess)} short; copy it again, or ${SALVAGE}`)
    : new ImageError("damaged", `the image is ${describeSize(excess)} too long; nachos fsck --repair trims it`);
}

function examineClassic(image: Uint8Array): Identity | undefined {
  if (!startsAsClassic(image)) return undefined;
  if (surveyClassic(image.subarray(IMAGE_MAGIC_SIZE)).problems.length === 0) return { format: "classic" };
  const message = `${DAMAGED_OR_FOREIGN}; nachos fsck shows where it departs from the original's`;
  return { format: "classic", fault: new ImageError("unknown-layout", message) };
}
