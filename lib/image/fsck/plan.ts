// The first half of a repair: deciding what the disk will hold. This only edits the survey and counts sectors.
//
// A file with no problem never loses a byte. When room runs out, the damaged and the lost pay for it.

import type { DirectoryEntry } from "../../fs/format/entries.ts";
import { type FileKind, treeSectors } from "../../fs/format/header.ts";
import { SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import { SECTORS_PER_TRACK } from "../../machine/disk.ts";
import { describeSize } from "../../support/bytes.ts";
import { escapeText } from "../../support/text.ts";
import { blankHeader } from "./files.ts";
import { Packing } from "./packing.ts";
import { LISTED_PER_KIND, type ProblemCode } from "./problems.ts";
import { FoundFile, type Survey } from "./survey.ts";

const LOST_AND_FOUND = "lost+found";

/** After these, sectors without an owner are likely to be the only copy of somebody's data. */
const CUT_DATA_LOOSE: readonly ProblemCode[] = [
  "dangling-entry",
  "bad-pointer",
  "stray-pointer",
  "shared-sector",
  "bad-size",
];

export class RepairPlan {
  readonly #made: FoundFile[] = [];
  readonly #cut = new Set<FoundFile>();
  readonly #discarded: FoundFile[] = [];
  readonly #survey: Survey;
  readonly #packings = new Map<FoundFile, Packing>();
  /** The sectors left over if the plan were carried out now. */
  #spare: number;

  constructor(survey: Survey) {
    this.#survey = survey;
    for (const orphan of survey.orphans) if (orphan.links === 0) survey.files.delete(orphan.sector);
    this.#spare = survey.layout.sectorCount - survey.layout.root;
    for (const file of survey.files.values()) {
      if (file.damaged && file.kind === "directory") this.#packings.set(file, new Packing(file));
      this.#spare -= 1 + treeSectors(this.lengthOf(file));
    }
    this.#fitDamagedFiles();
    this.#houseLostFiles();
    this.#saveFragments();
  }

  /** What a person should know beyond the list of problems: where things went, and what could not be kept. */
  get notes(): string[] {
    return [
      ...notesOn(this.#made, (path) => `made ${path}`),
      ...notesOn([...this.#cut], (path, size) => `the disk is full: cut ${path} to ${describeSize(size)}`),
      ...notesOn(this.#discarded, (path) => `the disk is full: could not keep ${path}`),
    ];
  }

  /** The number of data sectors that the file will have. */
  lengthOf(file: FoundFile): number {
    return this.#packings.get(file)?.sectors.length ?? sectorsFor(file.size);
  }

  /** For a damaged directory: the entries of each sector. */
  entriesOf(directory: FoundFile): readonly (readonly DirectoryEntry[])[] {
    return this.#packings.get(directory)!.sectors;
  }

  /** Copies of shared sectors and zeros for gaps need room. No file is cut below the sectors that were its own. */
  #fitDamagedFiles(): void {
    const borrowed = (file: FoundFile) => treeSectors(this.lengthOf(file)) - file.ownSectors;
    const debtors = [...this.#survey.files.values()].filter((file) => file.damaged && borrowed(file) > 0);
    debtors.sort((a, b) =>
      Number(a.kind === "directory") - Number(b.kind === "directory") || borrowed(b) - borrowed(a)
    );
    for (const file of debtors) {
      if (this.#spare < 0) this.#shorten(file, Math.min(borrowed(file), -this.#spare));
    }
  }

  /** Frees at least `sectors` from the end of a file, or all that it has. */
  #shorten(file: FoundFile, sectors: number): void {
    const before = treeSectors(this.lengthOf(file));
    let length = this.lengthOf(file);
    while (length > 0 && before - treeSectors(length) < sectors) length--;
    this.#spare += before - treeSectors(length);
    this.#packings.get(file)?.truncate(length);
    file.size = Math.min(file.size, length * SECTOR_SIZE);
    file.damaged = true;
    this.#cut.add(file);
  }

  /** Lost files go to /lost+found. On a full disk they go wherever there is room for a name. */
  #houseLostFiles(): void {
    const { files, lost, root } = this.#survey;
    if (lost.length === 0) return;
    const homes = [this.#lostAndFound() ?? root];
    for (const file of files.values()) {
      if (file === lost[0]) break;
      if (file.kind === "directory") homes.push(file);
    }
    const donors = lost.filter((file) => file.kind === "file").sort((a, b) => a.size - b.size);

    let home = 0;
    for (const file of lost) {
      while (home < homes.length && !this.#list(homes[home], file)) home++;
      // With no room anywhere, the largest lost file gives up its last sectors, so that the others can have names.
      while (file.links === 0 && !this.#list(homes[0], file) && donors.length > 0) {
        const donor = donors[donors.length - 1];
        if (donor.size > 0 && files.has(donor.sector)) this.#shorten(donor, 1);
        else donors.pop();
      }
      if (file.links === 0) this.#discard(file);
    }
  }

  /** What a discarded directory lists is freed too. The next round corrects the counts of files with other names. */
  #discard(top: FoundFile): void {
    this.#discarded.push(top);
    const doomed = [top];
    for (const file of doomed) {
      this.#survey.files.delete(file.sector);
      this.#spare += 1 + treeSectors(this.lengthOf(file));
      for (const child of file.entries?.values() ?? []) if (--child.links === 0) doomed.push(child);
    }
  }

  /** The sectors that lost their file become one new file, as far as there is room. */
  #saveFragments(): void {
    const survey = this.#survey;
    if (!CUT_DATA_LOOSE.some((code) => survey.findings.count(code) > 0)) return;
    const data: number[] = [];
    for (let sector = survey.layout.dataStart; sector < survey.sectorsPresent; sector++) {
      if (survey.isUnclaimed(sector) && survey.read(sector).some((byte) => byte !== 0)) data.push(sector);
    }
    // In the order that sectors are given out: track by track, the even ones first.
    const turn = (sector: number) => 2 * Math.floor(sector / SECTORS_PER_TRACK) + sector % 2;
    data.sort((a, b) => turn(a) - turn(b));
    const home = data.length > 0 ? this.#lostAndFound() : undefined;
    const file = home && this.#create("file", home, "fragments");
    if (file === undefined) return;
    while (treeSectors(data.length) > this.#spare) data.pop();
    this.#spare -= treeSectors(data.length);
    file.data = data;
    file.size = data.length * SECTOR_SIZE;
  }

  /** Finds or makes it. Undefined if there is no room for it and its first sector. */
  #lostAndFound(): FoundFile | undefined {
    const { root } = this.#survey;
    const name = unusedName(LOST_AND_FOUND, (name) => root.entries!.get(name)?.kind === "file");
    return root.entries!.get(name) ?? (this.#spare >= 3 ? this.#create("directory", root, name) : undefined);
  }

  #create(kind: FileKind, directory: FoundFile, name: string): FoundFile | undefined {
    const sector = this.#sectorForHeader();
    if (this.#spare === 0 || sector === undefined) return undefined;
    const file = new FoundFile(sector, kind, blankHeader(kind, sector), undefined, name);
    file.damaged = true;
    this.#spare--;
    if (!this.#list(directory, file)) return void this.#spare++;
    this.#survey.files.set(sector, file);
    if (kind === "directory") this.#packings.set(file, new Packing(file));
    return file;
  }

  /** Any sector will do that no header and no sound file keeps: damaged files are written from the old image. */
  #sectorForHeader(): number | undefined {
    const { files, owners, layout } = this.#survey;
    for (let sector = layout.dataStart; sector < layout.sectorCount; sector++) {
      if (!files.has(sector) && (files.get(owners[sector])?.damaged ?? true)) return sector;
    }
  }

  /** Gives a file a name in a directory, if there is room. */
  #list(directory: FoundFile, file: FoundFile): boolean {
    const name = unusedName(file.name, (name) => directory.entries!.has(name));
    const packing = this.#packings.get(directory) ?? this.#repack(directory);
    if (!packing.hasRoomFor(name)) {
      const cost = treeSectors(packing.sectors.length + 1) - treeSectors(packing.sectors.length);
      if (cost > this.#spare) return false;
      this.#spare -= cost;
      packing.grow();
    }
    packing.add({ name, sector: file.sector });
    directory.entries!.set(name, file);
    Object.assign(file, { parent: directory, name, links: file.links + 1 });
    this.#made.push(file);
    return true;
  }

  #repack(directory: FoundFile): Packing {
    const packing = new Packing(directory);
    this.#spare += treeSectors(directory.data.length) - treeSectors(packing.sectors.length);
    this.#packings.set(directory, packing);
    directory.damaged = true;
    return packing;
  }
}

function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 1; isTaken(name); count++) name = `${wanted}.${count}`;
  return name;
}

/** Like problems, notes past a limit are only counted. */
function notesOn(files: readonly FoundFile[], note: (path: string, size: number) => string): string[] {
  const notes = files.slice(0, LISTED_PER_KIND).map(({ path, size }) => note(escapeText(path), size));
  return files.length > notes.length ? [...notes, `and ${files.length - notes.length} more like this`] : notes;
}
