// Telling a header from other bytes, and a file's from a directory's, when part of it may be wrong.

import { decodeEntries } from "../../fs/format/entries.ts";
import { decodeHeader, encodeHeader, type FileKind, type HeaderFields, heightFor } from "../../fs/format/header.ts";
import { SECTOR_SIZE, sectorsFor } from "../../fs/format/layout.ts";
import { getWord } from "../../fs/format/words.ts";
import type { Survey } from "./survey.ts";

const TAG_SIZE = 4;
export const ALL_PROTECTION = 7;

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

/**
 * The two tags differ in one bit, and a file taken for a directory would lose its contents. So when the tag and the
 * parent field disagree, the size and the first sector decide.
 */
export function kindOf(survey: Survey, header: HeaderFields): FileKind {
  if ((header.kind === "directory") === (header.parent !== 0)) return header.kind;
  if (header.size % SECTOR_SIZE !== 0) return "file";
  if (header.size === 0) return header.protection === ALL_PROTECTION && header.links === 1 ? "directory" : "file";
  let [sector] = header.pointers;
  for (let height = heightFor(sectorsFor(header.size)); height > 0 && survey.isInRange(sector); height--) {
    sector = getWord(survey.read(sector), 0);
  }
  if (!survey.isInRange(sector)) return header.kind;
  const { entries, intact } = decodeEntries(survey.read(sector));
  const leadsToHeader = (sector: number) => survey.isInRange(sector) && markedHeader(survey, sector) !== undefined;
  return intact && entries.some(({ sector }) => leadsToHeader(sector)) ? "directory" : "file";
}
