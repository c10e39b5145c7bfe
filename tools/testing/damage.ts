// Disks to damage, and ways to damage them.

import { decodeHeader, encodeHeader, type HeaderFields } from "../../lib/fs/format/header.ts";
import { SECTOR_SIZE } from "../../lib/fs/format/layout.ts";
import { getWord, setWord } from "../../lib/fs/format/words.ts";
import { ClassicVolume } from "../../lib/image/classic/volume.ts";
import { Anatomy } from "../../lib/image/dump/anatomy.ts";
import { Volume } from "../../lib/image/volume.ts";
import { SystemError } from "../../lib/support/errno.ts";
import type { Random } from "../../lib/support/random.ts";
import { imageSector } from "./test_disk.ts";

export function headerOf(image: Uint8Array, sector: number): HeaderFields {
  return decodeHeader(imageSector(image, sector))!;
}

export function editHeader(image: Uint8Array, sector: number, changes: Partial<HeaderFields>): void {
  imageSector(image, sector).set(encodeHeader({ ...headerOf(image, sector), ...changes }));
}

/** Leaves no sector free, with files that start at `prefix`. */
export function fillUp(volume: Volume, prefix: string): void {
  for (let count = 0, size = volume.space().free; size >= 0;) {
    try {
      volume.writeFile(`${prefix}${count}`, new Uint8Array(size).fill(0xee), 6);
      count++;
      size = volume.space().free;
    } catch (error) {
      if (!(error instanceof SystemError) || error.code !== "ENOSPC") throw error;
      size -= Math.max(SECTOR_SIZE, Math.floor(size / 32));
    }
  }
}

/** Nested directories, links, files of every height, and the leavings of removed ones. One in three is full. */
export function randomNativeImage(random: Random): Uint8Array {
  const volume = Volume.format(random.pick([64, 200, 200, 1024, 1500]));
  const directories = [""];
  const files: string[] = [];
  for (let step = random.below(50); step >= 0; step--) {
    const name = step.toString(36) + random.pick(["", "", ".txt", "é", "-".repeat(random.below(110))]);
    const path = `${random.pick(directories)}/${name}`;
    const choice = random.below(10);
    try {
      if (choice < 2) {
        volume.mkdir(path);
        directories.push(path);
      } else if (choice === 2 && files.length > 0) volume.remove(files.splice(random.below(files.length), 1)[0]);
      else {
        const size = random.pick([0, 128, random.below(400), random.below(400), random.below(6000), 110_000]);
        if (choice === 3 && files.length > 0) volume.link(random.pick(files), path);
        else if (size < volume.space().free) volume.writeFile(path, random.bytes(size), random.below(8));
        else continue;
        files.push(path);
      }
    } catch (error) {
      if (!(error instanceof SystemError) || error.code !== "ENOSPC") throw error;
    }
  }
  if (random.below(3) === 0) fillUp(volume, "/_");
  return volume.image;
}

export function randomClassicImage(random: Random): Uint8Array {
  const volume = ClassicVolume.format();
  for (let count = random.below(11); count > 0; count--) {
    volume.writeFile(`file${random.below(10)}`, random.bytes(random.pick([0, 3840, random.below(3840)])), 6);
  }
  return volume.image;
}

/** A damaged copy of a sound image. Most blows fall on its structures, and many write values that look right. */
export function damaged(sound: Uint8Array, random: Random, blows: number): Uint8Array {
  const anatomy = Anatomy.of(sound);
  const { sectorCount } = anatomy;
  const all = Array.from({ length: sectorCount }, (_, sector) => sector);
  const structures = all.filter((sector) => !["data", "free", "journal"].includes(anatomy.roleOf(sector)));
  const anySector = () => random.pick(random.below(6) === 0 ? all : structures);
  const image = sound.slice();
  for (; blows > 0; blows--) {
    const target = imageSector(image, anySector());
    const byte = random.below(random.pick([32, SECTOR_SIZE]));
    const word = Math.min(random.below(4) === 0 ? byte : byte & ~3, SECTOR_SIZE - 4);
    random.pick([
      () => target[byte] ^= 1 << random.below(8),
      () => target[byte] = random.pick([0, 0xff, 0x2f, 0x2e, random.below(256)]),
      () => setWord(target, word, anySector()),
      () => setWord(target, word, random.below(sectorCount)),
      () => setWord(target, word, random.pick([0, -1, 2 ** 31 - 1, sectorCount, random.word()])),
      () => setWord(target, word, getWord(target, word) + random.pick([-128, -1, 1, 128, 4096])),
      () => target.fill(random.pick([0, 0, 0xff])),
      () => target.set(random.bytes(SECTOR_SIZE - byte), byte),
      () => target.set(imageSector(image, anySector())),
    ])();
  }
  return image;
}
