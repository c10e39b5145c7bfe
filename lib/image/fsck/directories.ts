// The walk down from a directory. It keeps a queue, since a tree can be far deeper than the host's stack.

import { decodeEntries, type RawEntry } from "../../fs/format/entries.ts";
import { type HeaderFields, MAX_LINKS } from "../../fs/format/header.ts";
import { decodeText } from "../../support/text.ts";
import { visitFile } from "./files.ts";
import { expectedHeader, kindOf, markedHeader } from "./headers.ts";
import type { ProblemCode } from "./problems.ts";
import type { FoundFile, Survey } from "./survey.ts";

/** A disk with this many problems is noise. A directory is then read only up to its first, and the rest count as lost. */
const HOPELESS = 100_000;

/** How far a chain of recorded parents is followed. */
const MOST_ANCESTORS = 64;

/** Visits everything under `top` that the survey has not seen yet. */
export function walkDirectories(survey: Survey, top: FoundFile): void {
  const unread = [top];
  // Entries for directories that record another parent. They wait, so that the true parent gets the first chance.
  const doubtful: [directory: FoundFile, name: string, sector: number][] = [];

  function reject(code: ProblemCode, directory: FoundFile, name: string, sector: number): void {
    directory.damaged = directory.flawed = true;
    survey.rejected.push({ directory, name });
    survey.findings.add(code, () => ({ path: directory.pathTo(name), sector }));
  }

  function headerFor(sector: number): HeaderFields | undefined {
    const { followsFree, keeperOf } = survey.rulings;
    if (!survey.isInRange(sector) || (followsFree === "never" && survey.isFree(sector))) return undefined;
    if ((keeperOf?.(sector, sector)?.sector ?? sector) !== sector) return undefined;
    return survey.isUnclaimed(sector) ? expectedHeader(survey, sector) : markedHeader(survey, sector);
  }

  /** Whether a directory's recorded parents lead back into the tree through one that is lost, and will list it. */
  function hasLostParent(header: HeaderFields): boolean {
    let sector = header.parent;
    for (let steps = 0; steps < MOST_ANCESTORS && sector !== header.sector; steps++) {
      if (survey.files.has(sector)) return steps > 0;
      const above = survey.isInRange(sector) && !survey.isFree(sector) ? markedHeader(survey, sector) : undefined;
      if (above?.kind !== "directory") break;
      sector = above.parent;
    }
    return false;
  }

  function admit(directory: FoundFile, name: string, sector: number, mayWait: boolean): void {
    let file = survey.files.get(sector);
    const header = file === undefined ? headerFor(sector) : undefined;
    if (file === undefined && header === undefined) return reject("dangling-entry", directory, name, sector);
    if (directory.entries!.has(name)) return reject("duplicate-name", directory, name, sector);
    if (file?.kind === "directory") return reject("directory-loop", directory, name, sector);
    if (file?.links === MAX_LINKS) return reject("too-many-links", directory, name, sector);
    if (header !== undefined) {
      const isAdopted = kindOf(survey, header) === "directory" && header.parent !== directory.sector;
      if (isAdopted && mayWait) return void doubtful.push([directory, name, sector]);
      if (isAdopted && hasLostParent(header)) return reject("directory-loop", directory, name, sector);
      file = visitFile(survey, sector, header, directory, name);
      if (isAdopted) {
        survey.report("wrong-parent", file, () => ({ detail: `${header.parent}, not ${directory.sector}` }));
      }
      if (file.kind === "directory") unread.push(file);
    }
    directory.entries!.set(name, file!);
    file!.links++;
  }

  function readEntry(directory: FoundFile, { name, rawName, sector }: RawEntry): void {
    if (name === undefined) reject("bad-name", directory, decodeText(rawName), sector);
    else admit(directory, name, sector, true);
  }

  function readDirectory(directory: FoundFile): void {
    for (const sector of directory.data) {
      if (directory.damaged && survey.findings.count() > HOPELESS) return;
      if (sector === 0) continue;
      const { entries, intact } = decodeEntries(survey.read(sector));
      for (const entry of entries) readEntry(directory, entry);
      // A sector with no entries is legal, but Nachos leaves none, so it counts against the directory in a dispute.
      directory.flawed ||= entries.length === 0;
      if (intact) continue;
      directory.damaged = directory.flawed = true;
      survey.report("bad-directory-sector", directory, () => ({ sector }));
    }
  }

  for (let read = 0, settled = 0; read < unread.length || settled < doubtful.length;) {
    if (read < unread.length) readDirectory(unread[read++]);
    else admit(...doubtful[settled++], false);
  }
}
