// The first half of a repair: deciding what the disk will hold. This only edits the survey and counts sectors.
//
// A file that is sound and has a name never loses a byte. When room runs out, the damaged and the lost pay for it.

import { type DirectoryEntry, entrySize } from "../../fs/format/entries.ts";
import { type FileKind, treeSectors } from "../../fs/format/header.ts";
import { SECTOR_SIZE } from "../../fs/format/layout.ts";
import { describeSize } from "../../support/bytes.ts";
import { escapeText } from "../../support/text.ts";
import { blankHeader } from "./files.ts";
import { LISTED_PER_KIND, type ProblemCode } from "./problems.ts";
import { FoundFile, type Survey } from "./survey.ts";

const LOST_AND_FOUND = "lost+found";

/** After these, sectors without an owner are likely to be the only copy of somebody's data. */
const CUT_DATA_LOOSE: readonly ProblemCode[] = ["dangling-entry", "bad-pointer", "stray-pointer", "bad-size"];

/** A directory's entries, packed into sectors. */
class Packing {
  readonly sectors: DirectoryEntry[][] = [];
  readonly #room: number[] = [];
  /** No sector before this one is tried again, which keeps packing linear. */
  #first = 0;

  /** Keeps the order, so it needs no more sectors than the entries came from. */
  constructor(directory: FoundFile) {
    for (const [name, { sector }] of directory.entries!) {
      if (!this.hasRoomFor(name)) this.grow();
      this.add({ name, sector });
    }
    this.#first = 0;
  }

  hasRoomFor(name: string): boolean {
    while (this.#room[this.#first] < entrySize(name)) this.#first++;
    return this.#first < this.sectors.length;
  }

  grow(): void {
    this.sectors.push([]);
    this.#room.push(SECTOR_SIZE);
  }

  /** Follows `hasRoomFor` or `grow`. */
  add(entry: DirectoryEntry): void {
    this.sectors[this.#first].push(entry);
    this.#room[this.#first] -= entrySize(entry.name);
  }
}

export class RepairPlan {
  /** What a person should know beyond the list of problems: where things went, and what could not be kept. */
  readonly notes: string[] = [];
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

  /** The number of data sectors that the file will have. */
  lengthOf(file: FoundFile): number {
    return (this.#packings.get(file)?.sectors ?? file.data).length;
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
    const contents = this.#packings.get(file)?.sectors ?? file.data;
    while (contents.length > 0 && before - treeSectors(contents.length) < sectors) contents.pop();
    this.#spare += before - treeSectors(contents.length);
    file.size = Math.min(file.size, contents.length * SECTOR_SIZE);
    file.damaged = true;
    this.#note(() => `the disk is full: cut ${escapeText(file.path)} to ${describeSize(file.size)}`);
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
        if (donor.data.length > 0 && files.has(donor.sector)) this.#shorten(donor, 1);
        else donors.pop();
      }
      if (file.links === 0) this.#discard(file);
    }
  }

  /** What a discarded directory lists is freed too. The next round corrects the counts of files with other names. */
  #discard(top: FoundFile): void {
    this.#note(() => `the disk is full: could not keep ${top.path}`);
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
    if (!CUT_DATA_LOOSE.some((code) => survey.findings.has(code))) return;
    const data = [];
    for (let sector = survey.layout.dataStart; sector < survey.sectorsPresent; sector++) {
      if (survey.isUnclaimed(sector) && survey.read(sector).some((byte) => byte !== 0)) data.push(sector);
    }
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
    if (file.kind === "file" || file.data.length > 0) this.#note(() => `saved ${escapeText(file.path)}`);
    return true;
  }

  #repack(directory: FoundFile): Packing {
    const packing = new Packing(directory);
    this.#spare += treeSectors(directory.data.length) - treeSectors(packing.sectors.length);
    this.#packings.set(directory, packing);
    directory.damaged = true;
    return packing;
  }

  #note(text: () => string): void {
    if (this.notes.length < LISTED_PER_KIND) this.notes.push(text());
  }
}

function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 1; isTaken(name); count++) name = `${wanted}.${count}`;
  return name;
}
