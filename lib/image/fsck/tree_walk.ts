import { decodeIndex, HEADER_POINTERS, heightFor, INDEX_POINTERS, spanAt } from "../../fs/format/header.ts";
import { MAX_SECTOR_COUNT, SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import { getWord } from "../../fs/format/words.ts";
import { escapeText } from "../../support/text.ts";
import { sectorAfter } from "./order.ts";
import type { Place, ProblemCode } from "./problems.ts";
import type { FoundFile, Survey } from "./survey.ts";

/** Follows the pointers of one file, left to right, and keeps whatever they still lead to. */
export class TreeWalk {
  readonly #survey: Survey;
  readonly #file: FoundFile;
  readonly #data: number[] = [];
  readonly #index: number[] = [];
  /** How many data sectors the header's size calls for. */
  readonly #wanted: number;
  /** The position in the file after the last data sector found. */
  #reached = 0;
  /** The sector last followed, or the likeliest one for a pointer that was not. A pointer to the one given out after it is "in step". */
  #previous: number;
  /** How many free sectors, the header included, lie on the way down to the pointer in hand. */
  #freeAbove = 0;
  #metBadPointer = false;

  constructor(survey: Survey, file: FoundFile) {
    this.#survey = survey;
    this.#file = file;
    this.#wanted = sectorsFor(file.header.size);
    this.#previous = file.sector;
  }

  run(pointers: readonly number[]): void {
    const file = this.#file;
    const { size, height: recorded } = file.header;
    const height = this.#likelyHeight(pointers);
    if (height !== recorded) this.#damage("bad-header", () => ({ detail: `the height is ${recorded}` }));
    // A power cut leaves a header in a free sector only together with its data.
    const isLeftOver = this.#survey.isInRange(pointers[0]) && this.#survey.isFree(pointers[0]);
    if (this.#survey.isFree(file.sector)) this.#enterFree(file.sector, !isLeftOver);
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
    if (!fitsDisk || inUse !== Math.ceil(this.#wanted / spanAt(implied))) return recorded;
    if (Math.min(implied, recorded) > 0 || !this.#survey.isInRange(pointers[0])) return implied;
    // Both fit. A first index sector has more pointers than a header can hold, or there would be no need of it.
    const below = decodeIndex(this.#survey.read(pointers[0])).filter((pointer) => this.#survey.isInRange(pointer));
    return new Set(below).size > HEADER_POINTERS ? Math.max(implied, recorded) : 0;
  }

  /** `pointer` is in sector `holder`, and leads down `height` index sectors to the data at `position`. */
  #follow(pointer: number, holder: number, height: number, position: number): boolean {
    if (pointer === 0) return false;
    const survey = this.#survey;
    const expected = sectorAfter(this.#previous, survey.layout);
    const isInStep = pointer === expected;
    const isFollowed = this.#mayFollow(pointer, holder, position, expected) && this.#claim(pointer);
    this.#previous = isFollowed ? pointer : expected;
    if (!isFollowed) return false;
    if (isInStep) survey.inStepWith[pointer] ||= this.#file.sector;

    const isFree = survey.isFree(pointer);
    if (isFree) this.#enterFree(pointer, isInStep);
    if (height === 0) this.#addData(pointer, holder, position);
    else this.#addIndex(pointer, height - 1, position);
    if (isFree) this.#freeAbove--;
    if (position >= this.#wanted && this.#reached === position) this.#refuse("stray-pointer", holder, pointer);
    return true;
  }

  /** If not, it reports why. */
  #mayFollow(pointer: number, holder: number, position: number, expected: number): boolean {
    const survey = this.#survey;
    const { keeperOf, outranks, followsFree } = survey.rulings;
    const senior = outranks?.(pointer, expected);
    const keeper = senior ?? keeperOf?.(pointer, this.#file.sector);
    this.#file.outranked ||= senior !== undefined;
    // Pointers that run on past the size without a break mean that the size is too small.
    if (position >= this.#wanted && !(position === this.#reached && survey.isUnclaimed(pointer) && !keeper)) {
      return this.#refuse("stray-pointer", holder, pointer);
    }
    if (!survey.isInRange(pointer)) return this.#refuse("bad-pointer", holder, pointer);
    if (survey.isFree(pointer) && followsFree !== "always" && !(followsFree === "in step" && pointer === expected)) {
      return this.#refuse("free-pointer", holder, pointer);
    }
    if (keeper === undefined) return true;
    return this.#yieldTo(keeper, pointer);
  }

  #yieldTo(keeper: FoundFile, sector: number): false {
    this.#metBadPointer = true;
    this.#damage("shared-sector", () => ({ sector, detail: `it belongs to ${escapeText(keeper.path)}` }));
    return false;
  }

  /** Whether the sector is to be read as part of this file. */
  #claim(sector: number): boolean {
    const { owners } = this.#survey;
    if (owners[sector] !== 0) return this.#share(sector);
    owners[sector] = this.#file.sector;
    this.#file.ownSectors++;
    return true;
  }

  /** Sharing with another file is no flaw, since either may be the sound one. */
  #share(sector: number): boolean {
    const [survey, file] = [this.#survey, this.#file];
    const owner = survey.files.get(survey.owners[sector])!;
    const naming = (other: FoundFile) => () => ({ sector, detail: `the other is ${escapeText(other.path)}` });
    if (owner === file) {
      file.flawed = true;
      survey.inStepWith[sector] ||= file.sector; // Whichever pointer yields, the sector stays with this file.
    } else if (sector !== owner.sector && owner.lent++ === 0) survey.report("shared-sector", owner, naming(file));
    survey.report("shared-sector", file, naming(owner));
    file.damaged = true;
    if (!survey.canAfford("shared", 1)) {
      this.#metBadPointer = file.flawed = true;
      return false;
    }
    file.borrowed++;
    return true;
  }

  /** What lies under a free sector may be a removed file's, so only the topmost pointer is evidence. */
  #enterFree(sector: number, isInStep: boolean): void {
    if (this.#freeAbove++ === 0) this.#survey.freePointers.push({ file: this.#file, sector, isInStep });
  }

  #addIndex(sector: number, height: number, position: number): void {
    const survey = this.#survey;
    this.#index.push(sector);
    let [followed, refused] = [0, 0];
    for (let slot = 0; slot < INDEX_POINTERS; slot++) {
      const pointer = getWord(survey.sectors, sector * SECTOR_SIZE + 4 * slot);
      if (this.#follow(pointer, sector, height, position + slot * spanAt(height))) followed++;
      else if (pointer !== 0) refused++;
    }
    if (refused > Math.max(1, followed) && survey.owners[sector] === this.#file.sector) survey.misread.push(sector);
  }

  #addData(sector: number, holder: number, position: number): void {
    const data = this.#data;
    const gap = position - this.#reached;
    if (gap > 0 && !this.#metBadPointer) this.#refuse("bad-pointer", holder, 0);
    for (let left = gap > 0 && this.#survey.canAfford("gaps", gap) ? gap : 0; left > 0; left--) data.push(0);
    data.push(sector);
    this.#reached = position + 1;
  }

  #refuse(code: "bad-pointer" | "stray-pointer" | "free-pointer", holder: number, pointer: number): false {
    this.#metBadPointer ||= code !== "stray-pointer";
    this.#damage(code, () => ({ sector: holder, detail: `it points to ${pointer}` }));
    return false;
  }

  #damage(code: ProblemCode, place: () => Place): void {
    this.#file.damaged = this.#file.flawed = true;
    this.#survey.report(code, this.#file, place);
  }
}
