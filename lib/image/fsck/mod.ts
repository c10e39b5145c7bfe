// fsck: an independent check of a disk. It shares the codecs in fs/format with the file system, and nothing else.
//
// - A check never changes the image. Recovery from a power cut happens in memory, and is not a problem.
// - It believes nothing that it can work out: it rebuilds the truth from the tree, then compares (check.ts).
// - Any bytes at all take time and memory in proportion to the disk's size.
// - A repair gives a new image (plan.ts, rewrite.ts), which it has checked.
// - A repair never changes a file whose own structures are sound (disputes.ts), saves the sectors that have lost their
//   owner (loose.ts), and names every file that it changes (changes.ts).

import { type DiskLayout, IMAGE_MAGIC_SIZE } from "../../fs/format/layout.ts";
import { counted } from "../../support/text.ts";
import { CLASSIC_SECTOR_COUNT } from "../classic/layout.ts";
import { rebuildClassic } from "../classic/store.ts";
import { surveyClassic, usedSectors } from "../classic/survey.ts";
import { examine, type Identity } from "../identify.ts";
import { changesOf, classicChanges, type FileChange } from "./changes.ts";
import { surveyNative } from "./check.ts";
import { ruleByOrder } from "./disputes.ts";
import { mendLabels } from "./labels.ts";
import { RepairPlan } from "./plan.ts";
import type { Problem } from "./problems.ts";
import { rewrite } from "./rewrite.ts";
import type { Survey } from "./survey.ts";

export type { FileChange } from "./changes.ts";
export type { Problem, ProblemCode } from "./problems.ts";

/** One round is the rule. When a full disk makes it cut a directory short, the next houses what that listed. */
const MOST_ROUNDS = 4;

/** The counts are those of the disk after recovery. */
export interface Inspection {
  readonly format: Identity["format"];
  readonly problems: Problem[];
  /** What recovery from a power cut has yet to do. After a repair: what it made, and what it could not keep. */
  readonly notes: string[];
  readonly files: number;
  readonly directories: number;
  readonly used: number;
  readonly sectors: number;
}

/** The problems are those that the disk had, and the counts those that it has now. */
export interface Repair extends Inspection {
  /** Every file that is not as it was. */
  readonly changes: FileChange[];
  /** The image given, if it was clean. */
  readonly image: Uint8Array;
}

/** Empty if the image is clean. Throws an ImageError if it holds no file system that can be checked. */
export function checkImage(image: Uint8Array): Problem[] {
  return inspectImage(image).problems;
}

export function inspectImage(image: Uint8Array): Inspection {
  const identity = examine(image);
  return identity.format === "classic" ? inspectClassic(image) : inspectionOf(surveyNative(image, identity.layout));
}

/**
 * Without `force`, an image that may be something else is refused: what looks like a damaged classic one may be a
 * student's own layout, and a wrong magic number or version may be meant.
 */
export function repairImage(given: Uint8Array, force = false): Repair {
  const { image, problems: mended } = force ? mendLabels(given) : { image: given, problems: [] };
  const identity = examine(image);
  if (identity.format === "classic") {
    if (identity.fault !== undefined && !force) throw identity.fault;
    const repaired = identity.fault === undefined ? image : rebuildClassic(image);
    const problems = checkImage(image);
    return { ...inspectClassic(repaired), problems, changes: classicChanges(problems), image: repaired };
  }

  let round = repairOnce(image, identity.layout);
  let { notes, changes } = round;
  const problems = [...mended, ...round.problems];
  for (let count = 1; round.problems.length > 0; count++) {
    if (count > MOST_ROUNDS) throw new Error(`a repair did not settle: ${round.problems[0].message}`);
    round = repairOnce(round.image, identity.layout);
    notes = notes.concat(round.notes);
    changes = changes.concat(round.changes);
  }
  return { ...round, problems, notes, changes };
}

function repairOnce(image: Uint8Array, layout: DiskLayout): Repair {
  let survey = surveyNative(image, layout);
  const found = inspectionOf(survey);
  if (found.problems.length === 0) return { ...found, changes: [], image };

  // On a full disk, a second plan makes do with less: without copies where it can, and with shorter names.
  let plan = new RepairPlan(survey);
  const lost = new Set(survey.lost);
  const victims = [...plan.cut, ...plan.discarded];
  if (victims.length > 0 || plan.unsaved > 0) {
    const mustCut = [...plan.cut].some((file) => !lost.has(file));
    const isShared = survey.findings.count("shared-sector") > 0;
    survey = surveyNative(image, layout, { outranks: isShared ? ruleByOrder(survey, mustCut) : undefined });
    plan = new RepairPlan(survey, victims.some((file) => lost.has(file)));
  }
  const repaired = rewrite(survey, plan);
  return { ...found, notes: plan.notes, changes: changesOf(survey, plan, repaired), image: repaired };
}

function inspectClassic(image: Uint8Array): Inspection {
  const { files, problems } = surveyClassic(image.subarray(IMAGE_MAGIC_SIZE));
  const counts = { files: files.length, directories: 1, used: usedSectors(files), sectors: CLASSIC_SECTOR_COUNT };
  return { format: "classic", problems, notes: [], ...counts };
}

function inspectionOf({ findings, files, orphans, replayed, layout }: Survey): Inspection {
  const counts = { files: 0, directories: 0, used: layout.root, sectors: layout.sectorCount };
  for (const { kind, ownSectors } of files.values()) {
    counts[kind === "file" ? "files" : "directories"]++;
    counts.used += 1 + ownSectors;
  }
  for (const { ownSectors } of orphans) {
    counts.files--;
    counts.used -= 1 + ownSectors;
  }
  const notes = [];
  if (replayed.length > 0) notes.push("the journal holds a committed change, which the next mount will finish");
  if (orphans.length > 0) notes.push(`the next mount will free ${counted(orphans.length, "file")} removed while open`);
  return { format: "native", problems: findings.list(), notes, ...counts };
}
