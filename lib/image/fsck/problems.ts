// Everything that can be wrong with a disk, and what a repair does about it.

import { escapeText } from "../../support/text.ts";

/** The kinds of damage that fsck knows. */
export type ProblemCode =
  | "bad-magic"
  | "bad-version"
  | "cut-off"
  | "trailing-bytes"
  | "bad-superblock"
  | "bad-journal"
  | "bad-orphan-list"
  | "bad-root"
  | "bad-header"
  | "bad-pointer"
  | "free-pointer"
  | "stray-pointer"
  | "shared-sector"
  | "bad-size"
  | "bad-directory-sector"
  | "bad-name"
  | "duplicate-name"
  | "dangling-entry"
  | "directory-loop"
  | "wrong-parent"
  | "too-many-links"
  | "wrong-link-count"
  | "lost-file"
  | "marked-free"
  | "leaked-sector";

export const PROBLEMS: Readonly<Record<ProblemCode, readonly [sentence: string, repair: string]>> = {
  "bad-magic": ["the magic number is damaged", "with --force, write it again"],
  "bad-version": ["the format version is damaged", "with --force, write it again"],
  "cut-off": ["the image ends before the disk does", "add the missing sectors, empty"],
  "trailing-bytes": ["the image goes on after the disk's last sector", "remove the extra bytes"],
  "bad-superblock": ["the superblock is damaged", "write a new one"],
  "bad-journal": ["the journal holds a garbled record", "empty the journal"],
  "bad-orphan-list": ["the list of files removed while open is broken", "end the list there"],
  "bad-root": ["the root directory's header is destroyed", "make a new root"],
  "bad-header": ["a field of the header is wrong", "correct the field"],
  "bad-pointer": ["a pointer is out of range", "put zeros in the gap, or end the file there"],
  "free-pointer": ["a pointer leads to a free sector", "put zeros in the gap, or end the file there"],
  "stray-pointer": ["there is a pointer beyond the end of the file", "clear the pointer"],
  "shared-sector": ["a sector has two owners", "leave it to the sound one; in doubt, copy it"],
  "bad-size": ["the size does not match the sectors", "set the size from the sectors"],
  "bad-directory-sector": ["a sector of the directory is garbled", "keep the entries that can be read"],
  "bad-name": ["the name is not allowed", "remove the entry"],
  "duplicate-name": ["the name is in its directory twice", "remove the second entry"],
  "dangling-entry": ["the entry does not lead to a header", "remove the entry"],
  "directory-loop": ["the entry leads to a directory that is already in the tree", "remove the entry"],
  "wrong-parent": ["the directory records the wrong parent", "record the directory that lists it"],
  "too-many-links": ["the file has more names than a header can count", "remove the entry"],
  "wrong-link-count": ["the link count is wrong", "set it to the number of names"],
  "lost-file": ["no directory lists it", "give it a name in /lost+found"],
  "marked-free": ["in use, but marked free", "mark as used"],
  "leaked-sector": ["marked used, but nothing owns it", "save it in /lost+found, or free it if blank"],
};

/** One thing that is wrong with a disk. */
export interface Problem {
  /** A stable name for the kind of damage. */
  readonly code: ProblemCode;
  /** One line for people, with the place. Names in it are escaped. */
  readonly message: string;
  /** What a repair does about it. */
  readonly repair: string;
  /** The file concerned, if any. One that no directory lists is `#` and its number. */
  readonly path?: string;
  /** The sector concerned, if any; of several, the first. */
  readonly sector?: number;
}

export interface Place {
  readonly path?: string;
  readonly sector?: number;
  /** For a run of sectors. */
  readonly lastSector?: number;
  readonly detail?: string;
}

/** A hostile image can hold millions of problems. Past this many of one kind, they are only counted. */
export const LISTED_PER_KIND = 100;

export class Findings {
  readonly #listed: Problem[] = [];
  readonly #counts = new Map<ProblemCode, number>();
  #total = 0;

  /** The place is worked out only for a problem that will be listed. */
  add(code: ProblemCode, place: () => Place = () => ({})): void {
    const count = this.count(code) + 1;
    this.#total++;
    this.#counts.set(code, count);
    if (count <= LISTED_PER_KIND) this.#listed.push(describeProblem(code, place()));
  }

  /** Of one kind, or of all. */
  count(code?: ProblemCode): number {
    return code === undefined ? this.#total : this.#counts.get(code) ?? 0;
  }

  list(): Problem[] {
    const unlisted = [...this.#counts].filter(([, count]) => count > LISTED_PER_KIND);
    return this.#listed.concat(
      unlisted.map(([code, count]) => describeProblem(code, { detail: `${count - LISTED_PER_KIND} more like this` })),
    );
  }
}

export function describeProblem(code: ProblemCode, { path, sector, lastSector = sector, detail }: Place): Problem {
  const [sentence, repair] = PROBLEMS[code];
  const where = [];
  if (path !== undefined) where.push(escapeText(path));
  if (sector !== undefined) where.push(lastSector === sector ? `sector ${sector}` : `sectors ${sector}-${lastSector}`);
  const message = (where.length > 0 ? `${where.join(", ")}: ` : "") + sentence + (detail ? ` (${detail})` : "");
  return { code, message, repair, ...(path !== undefined && { path }), ...(sector !== undefined && { sector }) };
}
