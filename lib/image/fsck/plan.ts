// The first half of a repair: deciding what the disk will hold. This only edits the survey and counts sectors.
//
// When room runs out, loose sectors pay first, then flawed files. A file with no problem never does.

import type { DirectoryEntry } from "../../fs/format/entries.ts";
import { type FileKind, treeSectors } from "../../fs/format/header.ts";
import { SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import { describeSize } from "../../support/bytes.ts";
import { counted, escapeText } from "../../support/text.ts";
import { blankHeader } from "./headers.ts";
import { LooseSectors } from "./loose.ts";
import { ShortNames, unusedName } from "./names.ts";
import { Packing } from "./packing.ts";
import { LISTED_PER_KIND } from "./problems.ts";
import { FoundFile, type Survey } from "./survey.ts";

const LOST_AND_FOUND = "lost+found";
const FRAGMENTS = "fragments";

/** The header and first sector of /lost+found, and a sector for its name. */
const LOST_AND_FOUND_SECTORS = 3;

export class RepairPlan {
  /** What was given a name: lost files, and new ones. */
  readonly made: FoundFile[] = [];
  readonly cut = new Set<FoundFile>();
  readonly discarded: FoundFile[] = [];
  /** The file whose gaps were filled with the loose sectors, for want of room in /lost+found. */
  refilled: FoundFile | undefined;
  /** How many loose sectors there was no room for. */
  unsaved = 0;
  readonly #survey: Survey;
  readonly #loose: LooseSectors;
  readonly #packings = new Map<FoundFile, Packing>();
  /** Of sound directories too, which stay as they are unless they take a name. */
  readonly #trialPackings = new Map<FoundFile, Packing>();
  readonly #shortNames: ShortNames | undefined;
  /** The sectors left over if the plan were carried out now. */
  #spare: number;
  /** No sector before this one can take a new header. */
  #nextHeader: number;

  /** With `shortNames`, lost files get names that take the least room. */
  constructor(survey: Survey, shortNames = false) {
    this.#survey = survey;
    this.#nextHeader = survey.layout.dataStart;
    this.#loose = new LooseSectors(survey);
    this.#shortNames = shortNames ? new ShortNames() : undefined;
    for (const orphan of survey.orphans) if (orphan.links === 0) survey.files.delete(orphan.sector);
    this.#spare = survey.layout.sectorCount - survey.layout.root;
    for (const file of survey.files.values()) {
      if (file.damaged && file.kind === "directory") this.#packings.set(file, new Packing(file));
      this.#spare -= 1 + treeSectors(this.lengthOf(file));
    }
    const homes = this.#listedDirectories();
    if (!this.#hasRoomForLostAndFound()) this.#refill();
    for (const file of survey.files.values()) if (file.outranked && file.size < file.header.size) this.cut.add(file);
    this.#fitDamagedFiles();
    this.#houseLostFiles(homes);
    if (this.refilled === undefined) this.#saveFragments(homes);
  }

  /** What a person should know beyond the list of problems: where things went, and what could not be kept. */
  get notes(): string[] {
    const unsaved = `the disk is full: could not keep ${counted(this.unsaved, "sector")} without an owner`;
    return [
      ...notesOn(this.made, (path) => `made ${path}`),
      ...notesOn([...this.cut], (path, size) => `the disk is full: cut ${path} to ${describeSize(size)}`),
      ...notesOn(this.discarded, (path) => `the disk is full: could not keep ${path}`),
      ...this.unsaved > 0 ? [unsaved] : [],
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

  /** Those that the root reaches, the root first. */
  #listedDirectories(): FoundFile[] {
    const directories = [];
    for (const file of this.#survey.files.values()) {
      if (file === this.#survey.lost[0]) break;
      if (file.kind === "directory") directories.push(file);
    }
    return directories;
  }

  /** It must not take the room of the data that it is for. */
  #hasRoomForLostAndFound(): boolean {
    const { length } = this.#loose.contents;
    const fragments = length === 0 || this.refilled !== undefined ? 0 : 1 + treeSectors(length);
    return this.#shortNames === undefined && this.#spare >= LOST_AND_FOUND_SECTORS + fragments;
  }

  /** The loose sectors need no room in the gaps that they left. */
  #refill(): void {
    const { file, data } = this.#loose.formerOwner() ?? {};
    if (file === undefined || data === undefined) return;
    this.#spare -= treeSectors(data.length) - treeSectors(this.lengthOf(file));
    this.refilled = Object.assign(file, { data, size: file.header.size });
  }

  /** Copies of shared sectors and zeros for gaps need room. No file is cut below the sectors that were its own. */
  #fitDamagedFiles(): void {
    const borrowed = (file: FoundFile) => treeSectors(this.lengthOf(file)) - file.ownSectors;
    const debtors = [...this.#survey.files.values()].filter((file) => file.damaged && borrowed(file) > 0);
    const worth = (file: FoundFile) => (file.flawed ? 0 : 2) + (file.kind === "directory" ? 1 : 0);
    debtors.sort((a, b) => worth(a) - worth(b) || borrowed(b) - borrowed(a));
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
    this.cut.add(file);
  }

  /** Lost files go to /lost+found. On a full disk they go wherever there is room for a name. */
  #houseLostFiles(directories: readonly FoundFile[]): void {
    const { files, lost, root } = this.#survey;
    if (lost.length === 0) return;
    const homes = [this.#lostAndFound() ?? root, ...directories];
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
    const doomed = [top];
    for (const file of doomed) {
      this.discarded.push(file);
      this.#survey.files.delete(file.sector);
      this.#spare += 1 + treeSectors(this.lengthOf(file));
      for (const child of file.entries?.values() ?? []) if (--child.links === 0) doomed.push(child);
    }
  }

  /** The sectors that lost their file become one new file, as far as there is room. */
  #saveFragments(directories: readonly FoundFile[]): void {
    const { written, contents } = this.#loose;
    if (written.length === 0) return;
    const lostAndFound = this.#lostAndFound();
    let file = lostAndFound && this.#create("file", lostAndFound, FRAGMENTS);
    for (const home of directories) file ??= this.#spare > 1 ? this.#create("file", home, FRAGMENTS) : undefined;
    this.unsaved = contents.length;
    if (file === undefined) return;
    const data = [...treeSectors(written.length) <= this.#spare ? written : contents];
    while (treeSectors(data.length) > this.#spare) data.pop();
    this.#spare -= treeSectors(data.length);
    this.unsaved = Math.max(0, contents.length - data.length);
    file.data = data;
    file.size = data.length * SECTOR_SIZE;
  }

  /** Finds or makes it. Undefined if there is no room. */
  #lostAndFound(): FoundFile | undefined {
    const { root } = this.#survey;
    const name = unusedName(LOST_AND_FOUND, (name) => root.entries!.get(name)?.kind === "file");
    return root.entries!.get(name) ??
      (this.#hasRoomForLostAndFound() ? this.#create("directory", root, name) : undefined);
  }

  #create(kind: FileKind, directory: FoundFile, name: string): FoundFile | undefined {
    const sector = this.#spare > 0 ? this.#sectorForHeader() : undefined;
    if (sector === undefined) return undefined;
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
    for (; this.#nextHeader < layout.sectorCount; this.#nextHeader++) {
      const sector = this.#nextHeader;
      if (!files.has(sector) && (files.get(owners[sector])?.damaged ?? true)) return sector;
    }
  }

  /** Gives a file a name in a directory, if there is room. If not, the directory stays as it is. */
  #list(directory: FoundFile, file: FoundFile): boolean {
    const isTaken = (name: string) => directory.entries!.has(name);
    const name = this.#shortNames?.unusedIn(directory) ?? unusedName(file.name, isTaken);
    const packing = this.#packings.get(directory) ?? this.#trialPackings.get(directory) ?? new Packing(directory);
    this.#trialPackings.set(directory, packing);
    const hasRoom = packing.hasRoomFor(name);
    const cost = treeSectors(packing.sectors.length + (hasRoom ? 0 : 1)) - treeSectors(this.lengthOf(directory));
    if (cost > this.#spare) return false;
    this.#spare -= cost;
    if (!hasRoom) packing.grow();
    packing.add({ name, sector: file.sector });
    this.#packings.set(directory, packing);
    directory.damaged = true;
    directory.entries!.set(name, file);
    Object.assign(file, { parent: directory, name, links: file.links + 1 });
    this.made.push(file);
    return true;
  }
}

/** Like problems, notes past a limit are only counted. */
function notesOn(files: readonly FoundFile[], note: (path: string, size: number) => string): string[] {
  const notes = files.slice(0, LISTED_PER_KIND).map(({ path, size }) => note(escapeText(path), size));
  return files.length > notes.length ? [...notes, `and ${files.length - notes.length} more like this`] : notes;
}
