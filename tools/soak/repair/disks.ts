// Small disks with a little of everything that could mislead a repair.

import { decodeEntries, encodeEntries } from "../../../lib/fs/format/entries.ts";
import { encodeHeader } from "../../../lib/fs/format/header.ts";
import { SECTOR_SIZE, SUPERBLOCK_SECTOR } from "../../../lib/fs/format/layout.ts";
import { encodeSuperblock, FORMAT_VERSION } from "../../../lib/fs/format/superblock.ts";
import { setWords } from "../../../lib/fs/format/words.ts";
import { Anatomy } from "../../../lib/image/dump/anatomy.ts";
import { blankHeader } from "../../../lib/image/fsck/headers.ts";
import { Volume } from "../../../lib/image/volume.ts";
import { Random } from "../../../lib/support/random.ts";
import { editHeader, fillUp } from "../../testing/damage.ts";
import { imageSector } from "../../testing/test_disk.ts";

const SECTORS = 224;

/** Of every four seeds, the first gives a fresh disk, the next a fragmented one, and the last two the same but full. */
export function smallDisk(seed: number): Uint8Array {
  const random = new Random(seed);
  const [isAged, isFull] = [(seed - 1) % 2 === 1, (seed - 1) % 4 >= 2];
  const volume = Volume.format(SECTORS);
  const write = (path: string, size: number) => volume.writeFile(path, random.bytes(size), 6);

  // Free sectors hold what removed files left, index sectors too.
  write("/old", 180 * SECTOR_SIZE);
  volume.remove("/old");
  const fillers = Array.from({ length: isAged ? 16 : 0 }, (_, index) => `/filler${index}`);
  for (const path of fillers) write(path, random.below(6 * SECTOR_SIZE));
  const age = () => fillers.splice(random.below(fillers.length + 1), 2).forEach((path) => volume.remove(path));

  const numbers = new Uint8Array(SECTOR_SIZE);
  setWords(numbers, 0, Array.from({ length: 32 }, () => random.below(SECTORS)));
  const steps = [
    () => volume.mkdir("/d"),
    () => volume.mkdir("/d/e"),
    () => volume.mkdir("/void"),
    () => write("/a", 33 * SECTOR_SIZE),
    () => write("/d/b", 64 * SECTOR_SIZE - random.below(100)),
    () => write("/d/e/notes.txt", 200 + random.below(400)),
    () => volume.link("/d/e/notes.txt", "/link"),
    () => write("/c", 2 * SECTOR_SIZE),
    () => write("/empty", 0),
    () => volume.writeFile("/d/zeros", new Uint8Array(2 * SECTOR_SIZE), 6),
    () => volume.writeFile("/d/numbers", numbers, 7),
    () => write("/forged", SECTOR_SIZE),
    () => write("/open", 300),
  ];
  for (const step of steps) step(), age();
  for (const path of fillers) volume.remove(path);
  const { image } = volume;
  if (isFull) {
    fillUp(volume, "/_");
    return image;
  }

  // Data that is a header to the last byte. Only a copy settles a dispute with it, so a full disk has none.
  const [forged] = Anatomy.of(image).find("/forged").data;
  imageSector(image, forged).set(encodeHeader(blankHeader("file", forged)));
  leaveUncommittedFile(image, random);
  if (isAged) leaveOrphan(image, "open");
  return image;
}

/** As a power cut does: the header and the data are written, and the map still calls them free. */
function leaveUncommittedFile(image: Uint8Array, random: Random): void {
  const later = Volume.open(image.slice());
  later.writeFile("/new", random.bytes(300), 6);
  const { sector, data } = Anatomy.of(later.image).find("/new");
  for (const part of [sector, ...data]) imageSector(image, part).set(imageSector(later.image, part));
}

/** As if a file in the root had been removed while open. */
function leaveOrphan(image: Uint8Array, name: string): void {
  const anatomy = Anatomy.of(image);
  const firstOrphan = anatomy.find(name).sector;
  for (const sector of anatomy.root.data) {
    const entries = decodeEntries(anatomy.read(sector)).entries.filter((entry) => entry.name !== name);
    imageSector(image, sector).set(encodeEntries(entries.map(({ name, sector }) => ({ name: name!, sector }))));
  }
  editHeader(image, firstOrphan, { links: 0 });
  const superblock = encodeSuperblock({ version: FORMAT_VERSION, sectorCount: SECTORS, firstOrphan });
  imageSector(image, SUPERBLOCK_SECTOR).set(superblock);
}
