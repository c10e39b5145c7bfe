// One copy of a disk for thousands of runs. A run writes few sectors, so putting those back costs next to nothing.
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../fs/format/layout.ts";
import { mix } from "../explore/programs/history.ts";
import { Digest } from "../support/digest.ts";
import { type Disk, withLiveImage } from "./disk.ts";
import type { Verdict } from "./explore_verdict.ts";

export interface SectorWrite {
  readonly sector: number;
  readonly bytes: Uint8Array;
  /** Stands for all that is on the disk afterwards. */
  readonly contents: string;
}

const MAX_REMEMBERED = 100_000;

export class ScratchDisk {
  readonly disk: Disk;
  /** Since the disk was as at first. */
  writes: SectorWrite[] = [];
  readonly #original: Uint8Array;
  readonly #image: Uint8Array;
  /** What fsck finds before any run, and so cannot be held against one. Undefined for a layout that it does not know. */
  readonly #oldProblems: ReadonlySet<string> | undefined;
  readonly #sound = new Set<string>();
  readonly #hashes = new Map<number, number[]>();
  #sums = [0, 0];

  constructor(original: Disk, isOurLayout: boolean) {
    this.disk = original.clone();
    this.#original = original.bytes();
    this.#image = withLiveImage(this.disk, (image) => image);
    this.#oldProblems = isOurLayout ? new Set(this.disk.check().map(({ message }) => message)) : undefined;
  }

  readonly onDiskWrite = (sector: number): void => {
    const bytes = sectorOf(this.#image, sector).slice(), old = this.#hashes.get(sector) ?? [0, 0];
    const hashes = String(new Digest().add(bytes)).split(" ").map((half) => mix(Number(half), sector));
    this.#hashes.set(sector, hashes);
    this.#sums = this.#sums.map((sum, half) => sum - old[half] + hashes[half] | 0);
    this.writes.push({ sector, bytes, contents: this.#sums.join() });
  };

  /** Back to the original, and then these writes. */
  reset(writes: readonly SectorWrite[] = []): void {
    for (const sector of this.#hashes.keys()) sectorOf(this.#image, sector).set(sectorOf(this.#original, sector));
    this.#hashes.clear();
    this.#sums = [0, 0];
    this.writes = [];
    for (const { sector, bytes } of writes) {
      sectorOf(this.#image, sector).set(bytes);
      this.onDiskWrite(sector);
    }
  }

  damage(): Verdict | undefined {
    const contents = this.writes.at(-1)?.contents, old = this.#oldProblems;
    if (old === undefined || contents === undefined || this.#sound.has(contents)) return undefined;
    const problems = this.disk.check().map(({ message }) => message).filter((message) => !old.has(message));
    if (problems.length > 0) return { kind: "damage", message: `the disk was left damaged: ${problems.join("; ")}` };
    if (this.#sound.size < MAX_REMEMBERED) this.#sound.add(contents);
  }
}

function sectorOf(image: Uint8Array, sector: number): Uint8Array {
  const start = IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE;
  return image.subarray(start, start + SECTOR_SIZE);
}
