import { decodeIndex } from "../../fs/format/header.ts";
import { sectorsFor } from "../../fs/format/layout.ts";
import { turnOf } from "./order.ts";
import type { FoundFile, Survey } from "./survey.ts";

/** The sectors that are marked as used and have no owner. Each may be the only copy of somebody's data. */
export class LooseSectors {
  /** All but the blank ones, in the order in which sectors are given out, which is often their file's own. */
  readonly written: readonly number[];
  /** Those of them that hold more than pointers to the others. */
  readonly contents: readonly number[];
  /** The contents together with the blank sectors. */
  readonly #leaves: readonly number[];
  readonly #survey: Survey;

  constructor(survey: Survey) {
    const misread = new Set(survey.misread.filter((sector) => !survey.isFree(sector)));
    const all = survey.unclaimedSectors().concat([...misread]).sort((a, b) => turnOf(a) - turnOf(b));
    const isIndex = (sector: number) =>
      !survey.isBlank(sector) &&
      decodeIndex(survey.read(sector)).every((word) => word === 0 || survey.isUnclaimed(word) || misread.has(word));
    this.#survey = survey;
    this.#leaves = all.filter((sector) => !isIndex(sector));
    this.written = all.filter((sector) => !survey.isBlank(sector));
    this.contents = this.#leaves.filter((sector) => !survey.isBlank(sector));
  }

  /** If only one file lacks data sectors, and just as many as are loose: that file, and its sectors with these. */
  formerOwner(): { file: FoundFile; data: number[] } | undefined {
    const lacking = (file: FoundFile) =>
      sectorsFor(file.header.size) - file.data.reduce((count, sector) => count + Math.sign(sector), 0);
    const [file, ...others] = [...this.#survey.files.values()].filter((file) => file.flawed && lacking(file) > 0);
    if (file?.kind !== "file" || others.length > 0 || lacking(file) !== this.#leaves.length) return undefined;
    let next = 0;
    const data = Array.from({ length: sectorsFor(file.header.size) }, (_, at) => file.data[at] || this.#leaves[next++]);
    return { file, data };
  }
}
