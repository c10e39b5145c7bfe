// One file: its header's fields, and the tree of sectors under it.

import { decodeHeader, type HeaderFields } from "../../fs/format/header.ts";
import { escapeText } from "../../support/text.ts";
import { ALL_PROTECTION, kindOf, markedHeader } from "./headers.ts";
import { FoundFile, type Survey } from "./survey.ts";
import { TreeWalk } from "./tree_walk.ts";

/** Adds a file to the survey, and claims its sectors. */
export function visitFile(
  survey: Survey,
  sector: number,
  header: HeaderFields,
  parent: FoundFile | undefined,
  name: string,
): FoundFile {
  const { protection, height, links, size, nextOrphan } = header;
  const kind = sector === survey.layout.root ? "directory" : kindOf(survey, header);
  const file = new FoundFile(sector, kind, { protection, height, links, size, nextOrphan }, parent, name);
  survey.files.set(sector, file);

  // A marked header outranks a pointer, so the file that had taken this sector for data is the damaged one.
  const rival = survey.files.get(survey.owners[sector]);
  if (rival !== undefined) {
    survey.report("shared-sector", rival, () => ({ sector, detail: `it is the header of ${escapeText(file.path)}` }));
    rival.damaged = true;
    rival.borrowed++;
    rival.ownSectors--;
  }
  survey.owners[sector] = survey.inStepWith[sector] = sector;
  file.flawed = markedHeader(survey, sector) === undefined;

  const wrong = (detail: string) => survey.report("bad-header", file, () => ({ detail }));
  if (header.sector !== sector) wrong(`its own number is ${header.sector}`);
  if (decodeHeader(survey.read(sector))?.kind !== kind) wrong(`it lacks the tag of a ${kind}`);
  if (protection > ALL_PROTECTION) wrong(`the protection is ${protection}`);
  if (kind === "file" && header.parent !== 0) wrong(`a file with the parent ${header.parent}`);
  new TreeWalk(survey, file).run(header.pointers);
  return file;
}
