// One file: its header's fields, and the tree of sectors under it.

import {
  decodeHeader,
  encodeHeader,
  type FileKind,
  HEADER_POINTERS,
  type HeaderFields,
  heightFor,
  INDEX_POINTERS,
  spanAt,
} from "../../fs/format/header.ts";
import { MAX_SECTOR_COUNT, SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import { getWord } from "../../fs/format/words.ts";
import { escapeText } from "../../support/text.ts";
import type { Place, ProblemCode } from "./problems.ts";
import { FoundFile, type Survey } from "./survey.ts";

const TAG_SIZE = 4;
const ALL_PROTECTION = 7;

/** A header has two marks, its tag and its own number. This gives it only if both are there. */
export function markedHeader(survey: Survey, sector: number): HeaderFields | undefined {
  const bytes = survey.read(sector);
  return getWord(bytes, TAG_SIZE) === sector ? decodeHeader(bytes) : undefined;
}

/** For a sector that is expected to hold a header, one mark is enough. Without a tag, only a directory has a parent. */
export function expectedHeader(survey: Survey, sector: number): HeaderFields | undefined {
  const bytes = survey.read(sector);
  const header = decodeHeader(bytes);
  if (header !== undefined || getWord(bytes, TAG_SIZE) !== sector) return header;
  const tagged = (kind: FileKind): HeaderFields => {
    const copy = encodeHeader(blankHeader(kind, sector));
    copy.set(bytes.subarray(TAG_SIZE), TAG_SIZE);
    return decodeHeader(copy)!;
  };
  const file = tagged("file");
  return file.parent === 0 ? file : tagged("directory");
}

export function blankHeader(kind: FileKind, sector: number): HeaderFields {
  const [protection, parent] = kind === "directory" ? [ALL_PROTECTION, sector] : [6, 0];
  return { kind, sector, protection, height: 0, links: 1, size: 0, parent, nextOrphan: 0, pointers: [] };
}

/** The two tags differ in one bit, so the other fields get a say. */
export function kindOf(header: HeaderFields, listedIn: FoundFile | undefined): FileKind {
  if (header.parent === listedIn?.sector && header.size % SECTOR_SIZE === 0) return "directory";
  return header.parent === 0 && header.size % SECTOR_SIZE !== 0 ? "file" : header.kind;
}

/** Adds a file to the survey, and claims its sectors. */
export function visitFile(
  survey: Survey,
  sector: number,
  header: HeaderFields,
  parent: FoundFile | undefined,
  name: string,
): FoundFile {
  const { protection, height, links, size, nextOrphan } = header;
  const kind = sector === survey.layout.root ? "directory" : kindOf(header, parent);
  const file = new FoundFile(sector, kind, { protection, height, links, size, nextOrphan }, parent, name);
  survey.files.set(sector, file);

  // A marked header outranks a pointer, so the file that had taken this sector for data is the damaged one.
  const rival = survey.files.get(survey.owners[sector]);
  if (rival !== undefined) {
    survey.report("shared-sector", rival, () => ({ sector, detail: `it is the header of ${escapeText(file.path)}` }));
    rival.damaged = true;
    rival.ownSectors--;
  }
  survey.owners[sector] = sector;

  const wrong = (detail: string) => survey.report("bad-header", file, () => ({ detail }));
  if (header.sector !== sector) wrong(`its own number is ${header.sector}`);
  if (decodeHeader(survey.read(sector))?.kind !== kind) wrong(`it lacks the tag of a ${kind}`);
  if (protection > ALL_PROTECTION) wrong(`the protection is ${protection}`);
  if (kind === "file" && header.parent !== 0) wrong(`a file with the parent ${header.parent}`);
  new TreeWalk(survey, file).run(header.pointers);
  return file;
}

/** Follows the pointers of one file, left to right, and keeps whatever they still lead to. */
class TreeWalk {
  readonly #survey: Survey;
  readonly #file: FoundFile;
  readonly #data: number[] = [];
  readonly #index: number[] = [];
  /** How many data sectors the header's size calls for. */
  readonly #wanted: number;
  /** The position in the file after the last data sector found. */
  #reached = 0;
  #metBadPointer = false;

  constructor(survey: Survey, file: FoundFile) {
    this.#survey = survey;
    this.#file = file;
    this.#wanted = sectorsFor(file.header.size);
  }

  run(pointers: readonly number[]): void {
    const file = this.#file;
    const { size, height: recorded } = file.header;
    const height = this.#likelyHeight(pointers);
    if (height !== recorded) this.#damage("bad-header", () => ({ detail: `the height is ${recorded}` }));
    pointers.forEach((pointer, slot) => this.#follow(pointer, file.sector, height, slot * spanAt(height)));

    // A copy has none of the spare room that a growing array keeps.
    if (this.#data.length > 0) file.data = this.#data.slice();
    if (this.#index.length > 0) file.index = this.#index.slice();

    const found = file.data.length;
    file.size = found === this.#wanted ? size : found * SECTOR_SIZE;
    const isExplained = this.#metBadPointer && this.#reached < this.#wanted;
    const isRagged = file.kind === "directory" && size % SECTOR_SIZE !== 0;
    if ((this.#reached !== this.#wanted && !isExplained) || isRagged) {
      this.#damage("bad-size", () => ({ detail: `${size} bytes in ${found} sectors` }));
    } else if (height === recorded && height !== heightFor(found) && !file.damaged) {
      this.#damage("bad-header", () => ({ detail: `the height is ${recorded}` }));
    }
  }

  /** The size implies the height. When the two disagree, the number of pointers in use shows which to believe. */
  #likelyHeight(pointers: readonly number[]): number {
    const recorded = this.#file.header.height;
    const highest = heightFor(MAX_SECTOR_COUNT);
    const implied = Math.min(heightFor(this.#wanted), highest);
    if (implied === recorded || recorded > highest) return implied;
    const inUse = HEADER_POINTERS - pointers.filter((pointer) => pointer === 0).length;
    const fitsDisk = this.#wanted < this.#survey.layout.sectorCount;
    return fitsDisk && inUse === Math.ceil(this.#wanted / spanAt(implied)) ? implied : recorded;
  }

  /** `pointer` is in sector `holder`, and leads down `height` index sectors to the data at `position`. */
  #follow(pointer: number, holder: number, height: number, position: number): void {
    if (pointer === 0) return;
    const survey = this.#survey;
    // Pointers that run on past the size without a break mean that the size is too small.
    if (position >= this.#wanted && !(position === this.#reached && survey.isUnclaimed(pointer))) {
      return this.#badPointer("stray-pointer", holder, pointer);
    }
    if (!survey.isInRange(pointer)) return this.#badPointer("bad-pointer", holder, pointer);
    if (!this.#claim(pointer)) return;
    if (height === 0) return this.#addData(pointer, holder, position);
    this.#index.push(pointer);
    const span = spanAt(height - 1);
    for (let slot = 0; slot < INDEX_POINTERS; slot++) {
      this.#follow(
        getWord(survey.sectors, pointer * SECTOR_SIZE + 4 * slot),
        pointer,
        height - 1,
        position + slot * span,
      );
    }
  }

  /** Whether the sector is to be read as part of this file. */
  #claim(sector: number): boolean {
    const survey = this.#survey;
    const owner = survey.owners[sector];
    if (owner === 0) {
      survey.owners[sector] = this.#file.sector;
      this.#file.ownSectors++;
      return true;
    }
    this.#metBadPointer = true;
    this.#damage(
      "shared-sector",
      () => ({ sector, detail: `the other is ${escapeText(survey.files.get(owner)!.path)}` }),
    );
    return survey.canAfford(1);
  }

  #addData(sector: number, holder: number, position: number): void {
    const data = this.#data;
    const gap = position - this.#reached;
    if (gap > 0 && !this.#metBadPointer) this.#badPointer("bad-pointer", holder, 0);
    for (let left = gap > 0 && this.#survey.canAfford(gap) ? gap : 0; left > 0; left--) data.push(0);
    data.push(sector);
    this.#reached = position + 1;
  }

  #badPointer(code: "bad-pointer" | "stray-pointer", holder: number, pointer: number): void {
    this.#metBadPointer ||= code === "bad-pointer";
    this.#damage(code, () => ({ sector: holder, detail: `it points to ${pointer}` }));
  }

  #damage(code: ProblemCode, place: () => Place): void {
    this.#file.damaged = true;
    this.#survey.report(code, this.#file, place);
  }
}
