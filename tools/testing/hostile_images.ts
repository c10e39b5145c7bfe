// Images built to cost a reader as much as they can, at any size.

import { encodeEntries } from "../../lib/fs/format/entries.ts";
import {
  encodeHeader,
  encodeIndex,
  type FileKind,
  HEADER_POINTERS,
  type HeaderFields,
  heightFor,
  INDEX_POINTERS,
} from "../../lib/fs/format/header.ts";
import { layoutOf, SECTOR_SIZE } from "../../lib/fs/format/layout.ts";
import { blankHeader } from "../../lib/image/fsck/headers.ts";
import { Volume } from "../../lib/image/volume.ts";
import { imageSector } from "./test_disk.ts";

/** A formatted disk with every sector marked as used. */
class Forgery {
  readonly image: Uint8Array;
  readonly root: number;
  readonly first: number;

  constructor(readonly end: number) {
    const { root, dataStart, mapStart, journalStart } = layoutOf(end);
    [this.image, this.root, this.first] = [Volume.format(end).image, root, dataStart];
    for (let sector = mapStart; sector < journalStart; sector++) imageSector(this.image, sector).fill(0xff);
  }

  write(sector: number, bytes: Uint8Array): void {
    imageSector(this.image, sector).set(bytes);
  }

  header(kind: FileKind, sector: number, fields: Partial<HeaderFields> = {}): void {
    this.write(sector, encodeHeader({ ...blankHeader(kind, sector), ...fields }));
  }

  /** Makes nearly all of the disk the root directory. The last sector is an empty file. */
  hugeRoot(contents: (position: number) => Uint8Array): void {
    let next = this.first;
    const store = (bytes: Uint8Array) => (this.write(next, bytes), next++);
    const length = Math.floor((this.end - this.first) * 0.95);
    let pointers = Array.from({ length }, (_, position) => store(contents(position)));
    while (pointers.length > HEADER_POINTERS) {
      const below = pointers;
      const index = (_: unknown, at: number) =>
        encodeIndex(below.slice(at * INDEX_POINTERS, (at + 1) * INDEX_POINTERS));
      pointers = Array.from({ length: Math.ceil(below.length / INDEX_POINTERS) }, index).map(store);
    }
    this.header("directory", this.root, { size: length * SECTOR_SIZE, height: heightFor(length), pointers });
    this.header("file", this.end - 1);
  }
}

const FORGERIES: Readonly<Record<string, (disk: Forgery) => void>> = {
  "every sector is a lost file"(disk) {
    for (let sector = disk.first; sector < disk.end; sector++) disk.header("file", sector);
  },
  "every file is 64 MiB of one index sector that points to itself"(disk) {
    disk.write(disk.first, encodeIndex(Array(INDEX_POINTERS).fill(disk.first)));
    const fields = { size: 2 ** 26, height: 3, pointers: Array(16).fill(disk.first) };
    for (let sector = disk.first + 1; sector < disk.end; sector++) disk.header("file", sector, fields);
  },
  "every file is one sector after a long gap"(disk) {
    for (let sector = disk.first; sector + 2 < disk.end; sector += 3) {
      disk.header("file", sector, { size: 26 * 32 * 128, height: 1, pointers: [...Array(25).fill(0), sector + 1] });
      disk.write(sector + 1, encodeIndex([...Array(31).fill(0), sector + 2]));
    }
  },
  "directories nest to the end of the disk, and each lists the root"(disk) {
    for (let parent = disk.root, sector = disk.root; sector + 1 < disk.end; parent = sector, sector += 2) {
      disk.header("directory", sector, { parent, size: SECTOR_SIZE, pointers: [sector + 1] });
      const entries = [{ name: "d".repeat(100), sector: sector + 2 }, { name: "up", sector: disk.root }];
      disk.write(sector + 1, encodeEntries(entries));
    }
  },
  "lost directories each record the next as their parent"(disk) {
    for (let sector = disk.first; sector < disk.end; sector++) disk.header("directory", sector, { parent: sector + 1 });
  },
  "the root is all names that are not UTF-8"(disk) {
    const sector = new Uint8Array(SECTOR_SIZE).map((_, offset) => offset >= 126 ? 0 : offset % 6 === 0 ? 1 : 0xff);
    disk.hugeRoot(() => sector);
  },
  "the root is all names of one file"(disk) {
    const entry = (count: number) => ({ name: count.toString(36), sector: disk.end - 1 });
    disk.hugeRoot((position) => encodeEntries(Array.from({ length: 12 }, (_, slot) => entry(position * 12 + slot))));
  },
};

export function* hostileImages(sectorCount: number): Generator<[name: string, image: Uint8Array]> {
  for (const [name, forge] of Object.entries(FORGERIES)) {
    const disk = new Forgery(sectorCount);
    forge(disk);
    yield [name, disk.image];
  }
}
