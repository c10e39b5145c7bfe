// dump shows the structures on a disk. This file says what every sector is for, in terms that suit both layouts; the
// rest of the folder turns that into data, text and pictures.
//
// It reads through fsck's survey, not the file system, so it also shows a damaged disk, as far as it can be made out.

import type { FileKind } from "../../fs/format/header.ts";
import { type DiskLayout, IMAGE_MAGIC_SIZE, isMarked, sectorAt, SUPERBLOCK_SECTOR } from "../../fs/format/layout.ts";
import { decodeWriteNote } from "../../fs/format/superblock.ts";
import { SystemError } from "../../support/errno.ts";
import * as classic from "../classic/layout.ts";
import { findByName, pathComponents } from "../classic/names.ts";
import { surveyClassic } from "../classic/survey.ts";
import { ClassicVolume } from "../classic/volume.ts";
import { surveyNative } from "../fsck/check.ts";
import type { Survey } from "../fsck/survey.ts";
import { examine } from "../identify.ts";
import { finishTornWrite } from "../torn_writes.ts";

/** What a sector is for. A "leaked" one is marked used, but has no owner. */
export type SectorRole =
  | "superblock"
  | "free-map"
  | "journal"
  | "header"
  | "index"
  | "directory"
  | "data"
  | "free"
  | "leaked";

export interface DumpedFile {
  readonly sector: number;
  readonly kind: FileKind;
  readonly path: string;
  readonly size: number;
  readonly header: { readonly protection: number; readonly links: number; readonly height: number };
  readonly index: readonly number[];
  readonly data: readonly number[];
  readonly parent: DumpedFile | undefined;
  readonly entries: ReadonlyMap<string, DumpedFile> | undefined;
}

export class Anatomy {
  readonly sectorCount: number;
  readonly #indexSectors = new Set<number>();

  private constructor(
    readonly sectors: Uint8Array,
    readonly map: Uint8Array,
    /** By header sector. A directory comes before what it lists, and the root first of all. */
    readonly files: ReadonlyMap<number, DumpedFile>,
    private readonly owners: Int32Array,
    /** Only the native layout has one. */
    readonly survey: Survey | undefined,
    private readonly state: { raw: boolean; pending: readonly number[]; isDamaged: boolean },
  ) {
    this.sectorCount = owners.length;
    for (const file of files.values()) for (const sector of file.index) this.#indexSectors.add(sector);
  }

  /**
   * The disk as recovery from a power cut will leave it, or with `raw` as it lies in the image. Throws an ImageError for
   * an image whose layout is not known.
   */
  static of(image: Uint8Array, { raw = false }: { raw?: boolean } = {}): Anatomy {
    const identity = examine(image);
    if (identity.format === "native") {
      const note = decodeWriteNote(image.subarray(IMAGE_MAGIC_SIZE));
      const finished = note === undefined ? image : image.slice();
      const torn = finishTornWrite(finished).length > 0 ? [SUPERBLOCK_SECTOR, note!.sector] : [];
      const recovered = surveyNative(finished, identity.layout);
      const pending = [...new Set([...torn, ...recovered.replayed])];
      const survey = raw && pending.length > 0 ? surveyNative(image, identity.layout, { raw }) : recovered;
      const state = { raw, pending, isDamaged: recovered.findings.count() > 0 };
      return new Anatomy(survey.sectors, survey.map, survey.files, survey.owners, survey, state);
    }
    if (identity.fault !== undefined) throw identity.fault;
    const sectors = image.subarray(IMAGE_MAGIC_SIZE);
    const files = classicFiles(image);
    const owners = new Int32Array(classic.CLASSIC_SECTOR_COUNT);
    for (const file of files) for (const sector of [file.sector, ...file.data]) owners[sector] = file.sector;
    const bySector = new Map(files.map((file) => [file.sector, file]));
    return new Anatomy(sectors, sectorAt(sectors, classic.MAP_SECTOR), bySector, owners, undefined, {
      raw,
      pending: [],
      isDamaged: false,
    });
  }

  get root(): DumpedFile {
    return this.files.get(this.survey?.layout.root ?? classic.DIRECTORY_HEADER_SECTOR)!;
  }

  /** As fsck judges it, which is after recovery. */
  get isDamaged(): boolean {
    return this.state.isDamaged;
  }

  /** The sectors that recovery has yet to write. */
  get pending(): readonly number[] {
    return this.state.pending;
  }

  /** Whether those are shown as recovery will leave them. False if there are none. */
  get isRecovered(): boolean {
    return !this.state.raw && this.pending.length > 0;
  }

  read(sector: number): Uint8Array {
    return sectorAt(this.sectors, sector);
  }

  ownerOf(sector: number): DumpedFile | undefined {
    return this.files.get(this.owners[sector]);
  }

  roleOf(sector: number): SectorRole {
    const owner = this.ownerOf(sector);
    if (owner === undefined) {
      return fixedRole(sector, this.survey?.layout) ?? (isMarked(this.map, sector) ? "leaked" : "free");
    }
    if (sector === owner.sector) return "header";
    if (this.#indexSectors.has(sector)) return "index";
    return owner.kind === "file" ? "data" : "directory";
  }

  /** Throws a SystemError if there is no such file. */
  find(path: string): DumpedFile {
    let file: DumpedFile | undefined = this.root;
    if (this.survey === undefined && pathComponents(path).length > 0) {
      file = findByName([...this.root.entries!].map(([name, file]) => ({ name, file })), path)?.file;
    } else {
      for (const name of path.split("/").filter((name) => name !== "")) {
        if (file?.kind === "file") throw new SystemError("ENOTDIR");
        if (name !== ".") file = name === ".." ? file?.parent ?? file : file?.entries?.get(name);
      }
    }
    if (file === undefined || path === "") throw new SystemError("ENOENT");
    return file;
  }
}

function fixedRole(sector: number, layout: DiskLayout | undefined): SectorRole | undefined {
  if (layout === undefined) return sector < classic.FIRST_FILE_SECTOR ? "free-map" : undefined;
  if (sector === SUPERBLOCK_SECTOR) return "superblock";
  if (sector < layout.journalStart) return "free-map";
  return sector < layout.root ? "journal" : undefined;
}

function classicFiles(image: Uint8Array): DumpedFile[] {
  const volume = new ClassicVolume(image);
  const dumped = (path: string, data: readonly number[], parent?: DumpedFile): DumpedFile => {
    const { number: sector, kind, size, protection, links } = volume.stat(path);
    const header = { protection, links, height: 0 };
    return { sector, kind, path, size, header, index: [], data, parent, entries: undefined };
  };
  const entries = new Map<string, DumpedFile>();
  const root = { ...dumped("/", classic.DIRECTORY_SECTORS), entries };
  for (const { name, data } of surveyClassic(image.subarray(IMAGE_MAGIC_SIZE)).files) {
    entries.set(name, dumped(name, data, root));
  }
  return [root, ...entries.values()];
}
