// The passes of a check, in order. Each rebuilds part of the truth; the last two compare it with what is recorded.

import type { HeaderFields } from "../../fs/format/header.ts";
import { type DiskLayout, SUPERBLOCK_SECTOR } from "../../fs/format/layout.ts";
import { walkDirectories } from "./directories.ts";
import { areFreePointersWrong, ruleByStructure } from "./disputes.ts";
import { visitFile } from "./files.ts";
import { compareFreeMap, countMarks } from "./free_map.ts";
import { blankHeader, expectedHeader, markedHeader } from "./headers.ts";
import { firstOrphan, recover } from "./recovery.ts";
import { FoundFile, type Rulings, type Survey } from "./survey.ts";

export interface SurveyOptions extends Pick<Rulings, "outranks"> {
  /** Leaves a committed journal record unreplayed. */
  readonly raw?: boolean;
}

/** A disk without disputes is walked once. Each kind of dispute takes one more walk, under its ruling. */
export function surveyNative(image: Uint8Array, layout: DiskLayout, { outranks, raw }: SurveyOptions = {}): Survey {
  let rulings: Rulings = { followsFree: "always", outranks };
  const surveyListedFiles = (): Survey => {
    const survey = recover(image, layout, !raw);
    survey.rulings = rulings;
    walkDirectories(survey, visitRoot(survey));
    visitOrphans(survey);
    return survey;
  };

  let survey = surveyListedFiles();
  if (areFreePointersWrong(survey)) {
    rulings = { ...rulings, followsFree: "never" };
    survey = surveyListedFiles();
  }
  if (isAccountedFor(survey)) {
    compareLinkCounts(survey);
    return survey;
  }
  findLostFiles(survey);
  if (survey.findings.count("shared-sector") > 0) {
    rulings = { ...rulings, keeperOf: ruleByStructure(survey) };
    survey = surveyListedFiles();
    findLostFiles(survey);
  }
  compareLinkCounts(survey);
  const pathOf = (first: number, last: number) => {
    const { files, owners } = survey;
    return owners.subarray(first, last + 1).every((owner) => owner === owners[first])
      ? files.get(owners[first])?.path
      : undefined;
  };
  compareFreeMap(survey.map, (sector) => survey.isOwned(sector), survey.findings, pathOf);
  return survey;
}

/** Whether nothing is wrong so far, and the passes over every sector would find nothing either. It is much quicker. */
function isAccountedFor(survey: Survey): boolean {
  const { findings, freePointers, files, map, layout: { dataStart, sectorCount } } = survey;
  if (findings.count() > 0 || freePointers.length > 0 || survey.sectorsPresent < sectorCount) return false;
  for (let sector = 0; sector < dataStart; sector++) if (survey.isFree(sector)) return false;
  for (let sector = sectorCount; sector < 8 * map.length; sector++) if (!survey.isFree(sector)) return false;
  // Every sector that has an owner is marked, so it is enough that no more are.
  let owned = dataStart - 1;
  for (const { kind, ownSectors, data, index } of files.values()) {
    owned += 1 + ownSectors;
    if (kind === "directory" && [...data, ...index].some((sector) => markedHeader(survey, sector))) return false;
  }
  return countMarks(map) === owned;
}

function visitRoot(survey: Survey): FoundFile {
  const sector = survey.layout.root;
  const header = expectedHeader(survey, sector);
  let root;
  if (header !== undefined) {
    root = visitFile(survey, sector, header, undefined, "");
    if (header.parent !== sector) {
      survey.report("wrong-parent", root, () => ({ detail: `${header.parent}, not itself` }));
    }
  } else {
    root = new FoundFile(sector, "directory", blankHeader("directory", sector), undefined, "");
    root.damaged = true;
    survey.files.set(sector, root);
    survey.report("bad-root", root);
  }
  survey.owners[sector] = sector;
  root.links = 1;
  return root;
}

function visitOrphans(survey: Survey): void {
  let holder = SUPERBLOCK_SECTOR;
  for (let sector = firstOrphan(survey.sectors, survey.layout) ?? 0; sector !== 0;) {
    const header = survey.isInRange(sector) && !survey.files.has(sector) ? markedHeader(survey, sector) : undefined;
    if (header?.kind !== "file" || header.links !== 0) {
      return survey.findings.add("bad-orphan-list", () => ({ sector: holder, detail: `it leads to ${sector}` }));
    }
    survey.orphans.push(visitFile(survey, sector, header, undefined, `#${sector}`));
    holder = sector;
    sector = header.nextOrphan;
  }
}

/**
 * A header in a free sector is normally nothing: a power cut leaves one behind, and old data can look like one. But once
 * the free map is caught calling several live sectors free, its word no longer counts.
 */
function findLostFiles(survey: Survey): void {
  const { dataStart } = survey.layout;
  let errors = 0;
  for (let sector = 0; sector < survey.sectorsPresent; sector++) {
    if (survey.isOwned(sector) && survey.isFree(sector)) errors++;
  }
  const trustMap = errors <= 1;
  if (trustMap) survey.rulings = { ...survey.rulings, followsFree: "in step" };

  const lostHeader = (sector: number): HeaderFields | undefined => {
    if (!survey.isInRange(sector) || (trustMap && survey.isFree(sector))) return undefined;
    // A directory's wrong pointer can lead to the header of the very file that it has lost.
    const owner = survey.owners[sector];
    const isTaken = owner === sector || (owner !== 0 && survey.files.get(owner)!.kind === "file");
    return isTaken ? undefined : markedHeader(survey, sector);
  };
  const rescue = (sector: number): void => {
    const header = lostHeader(sector);
    if (header === undefined) return;
    const file = visitFile(survey, sector, header, undefined, `#${sector}`);
    survey.lost.push(file);
    survey.report("lost-file", file, () => ({ detail: `a ${file.kind} of ${file.size} bytes` }));
    if (file.kind === "directory") walkDirectories(survey, file);
  };

  // Directories go first, and from the top down, so that what they list keeps its name.
  const files = [];
  for (let sector = dataStart; sector < survey.sectorsPresent; sector++) {
    let header = lostHeader(sector);
    if (header === undefined) continue;
    if (header.kind === "file") files.push(sector);
    const ancestry = new Set<number>();
    for (; header?.kind === "directory" && !ancestry.has(header.sector); header = lostHeader(header.parent)) {
      ancestry.add(header.sector);
    }
    [...ancestry].reverse().forEach(rescue);
  }
  files.forEach(rescue);
}

function compareLinkCounts(survey: Survey): void {
  const orphans = new Set(survey.orphans);
  for (const file of survey.files.values()) {
    const { links, nextOrphan } = file.header;
    if (file.links > 0 && links !== file.links) {
      survey.report("wrong-link-count", file, () => ({ detail: `${links}, not ${file.links}` }));
    }
    if (nextOrphan !== 0 && !orphans.has(file)) {
      survey.report("bad-header", file, () => ({ detail: "it is no orphan, but names a next one" }));
    }
  }
}
