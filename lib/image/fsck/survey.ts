// What the passes of fsck learn about a native disk. Repair rewrites the disk from it, and dump displays it.

import type { FileKind, HeaderFields } from "../../fs/format/header.ts";
import { type DiskLayout, isMarked, SECTOR_SIZE, sectorAt } from "../../fs/format/layout.ts";
import { Findings, type Place, type ProblemCode } from "./problems.ts";

/** Longer paths lose their beginning, or a chain of directories would cost the square of its length to show. */
const DEEPEST_PATH_SHOWN = 64;

/** A disk can hold half a million files, so they share what they can. */
const NONE: readonly number[] = [];

/** A file or directory as it really is, which on a damaged disk is not what its header says. */
export class FoundFile {
  /** The data sectors in order. 0 stands for one that is missing. */
  data: readonly number[] = NONE;
  index: readonly number[] = NONE;
  /** How many data and index sectors it was the first to claim. */
  ownSectors = 0;
  /** How often it follows a pointer to a sector that has another owner, and how often others do so to one of its own. */
  borrowed = 0;
  lent = 0;
  size = 0;
  /** How many sound entries name it. */
  links = 0;
  /** Whether its sectors have to be laid out again. A wrong field in the header alone does not need that. */
  damaged = false;
  /** Whether its own structures are at fault, whatever any other file's say. */
  flawed = false;
  /** Whether it gave up a sector only because the disk has no room for a copy. */
  outranked = false;
  /** A directory's sound entries. */
  readonly entries: Map<string, FoundFile> | undefined;

  constructor(
    /** The header's sector. */
    readonly sector: number,
    readonly kind: FileKind,
    /** What the header records, as far as it is needed later. */
    readonly header: Pick<HeaderFields, "protection" | "height" | "links" | "size" | "nextOrphan">,
    /** Where it was first found. The root, an orphan and a lost file have no parent. */
    public parent: FoundFile | undefined,
    public name: string,
  ) {
    this.entries = kind === "directory" ? new Map() : undefined;
  }

  /** Without a way down from the root, it starts at `#` and a header's sector. */
  get path(): string {
    const names = [this.name];
    for (let above = this.parent; above !== undefined; above = above.parent) {
      if (names.length > DEEPEST_PATH_SHOWN) return ["...", ...names].join("/");
      names.unshift(above.name);
    }
    return names.join("/") || "/";
  }

  pathTo(name: string): string {
    return `${this.name === "" ? "" : this.path}/${name}`;
  }
}

/** Which pointers a survey does not follow: see disputes.ts. */
export interface Rulings {
  /** For a pointer to a sector that the map calls free. */
  readonly followsFree: "always" | "in step" | "never";
  /** The file that has a better claim to a sector than the one with this header. */
  readonly keeperOf?: (sector: number, claimant: number) => FoundFile | undefined;
  /** The file that has a better claim to a sector than one in which `expected` would be in step. */
  readonly outranks?: (sector: number, expected: number) => FoundFile | undefined;
}

export class Survey {
  rulings: Rulings = { followsFree: "always" };
  readonly findings = new Findings();
  /** By header sector, in the order found: the root, the rest of its tree, orphans, then what was lost. */
  readonly files = new Map<number, FoundFile>();
  /** Files removed while open. They are no problem: the next mount frees them. */
  readonly orphans: FoundFile[] = [];
  /** The top of each tree that the root does not reach. */
  readonly lost: FoundFile[] = [];
  /** For each sector, the header of the file that claimed it first, or 0. */
  readonly owners: Int32Array;
  /** For each sector, the header of a file in which it comes just after the sector given out before it, or 0. */
  readonly inStepWith: Int32Array;
  /** The pointers and entries that were followed to a free sector. */
  readonly freePointers: { file: FoundFile; sector: number; isInStep: boolean }[] = [];
  /** Sectors that were taken for index sectors, but whose words are mostly no pointers. They may be data. */
  readonly misread: number[] = [];
  /** The entries that cannot stay. */
  readonly rejected: { directory: FoundFile; name: string }[] = [];
  readonly map: Uint8Array;
  /** The sectors that a committed journal record replaces. */
  replayed: readonly number[] = [];
  readonly #allowance: Record<"gaps" | "shared", number>;

  constructor(
    /** The disk as it is after recovery. It may be a view of the caller's image, so only recovery writes to it. */
    readonly sectors: Uint8Array,
    readonly layout: DiskLayout,
    /** Fewer than the layout's in an image that is cut off. */
    readonly sectorsPresent: number,
  ) {
    this.owners = new Int32Array(layout.sectorCount);
    this.inStepWith = new Int32Array(layout.sectorCount);
    this.map = sectors.subarray(layout.mapStart * SECTOR_SIZE, layout.journalStart * SECTOR_SIZE);
    this.#allowance = { gaps: layout.sectorCount, shared: layout.sectorCount };
  }

  get root(): FoundFile {
    return this.files.get(this.layout.root)!;
  }

  read(sector: number): Uint8Array {
    return sectorAt(this.sectors, sector);
  }

  /** Whether a pointer to this sector can be right. */
  isInRange(sector: number): boolean {
    return sector >= this.layout.dataStart && sector < this.sectorsPresent;
  }

  isOwned(sector: number): boolean {
    return sector < this.layout.dataStart || (sector < this.layout.sectorCount && this.owners[sector] !== 0);
  }

  isFree(sector: number): boolean {
    return !isMarked(this.map, sector);
  }

  isBlank(sector: number): boolean {
    return this.read(sector).every((byte) => byte === 0);
  }

  /** Marked as used, with no owner so far. */
  isUnclaimed(sector: number): boolean {
    return this.isInRange(sector) && this.owners[sector] === 0 && isMarked(this.map, sector);
  }

  unclaimedSectors(): number[] {
    const sectors = [];
    for (let sector = this.layout.dataStart; sector < this.sectorsPresent; sector++) {
      if (this.isUnclaimed(sector)) sectors.push(sector);
    }
    return sectors;
  }

  /**
   * Gaps and shared sectors let a small image describe any amount of data. Each of the two gets one disk's worth,
   * which is more than a repair could store. This bounds the time and memory of every pass.
   */
  canAfford(kind: "gaps" | "shared", sectors: number): boolean {
    if (sectors > this.#allowance[kind]) return false;
    this.#allowance[kind] -= sectors;
    return true;
  }

  /** The place defaults to the file and its header. */
  report(code: ProblemCode, file: FoundFile, place: () => Place = () => ({})): void {
    this.findings.add(code, () => ({ path: file.path, sector: file.sector, ...place() }));
  }
}
