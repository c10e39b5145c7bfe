// fsck: an independent check of a disk. It shares the codecs in fs/format with the file system, and nothing else.
//
// - A check never changes the image. Recovery from a power cut happens in memory, and is not a problem.
// - It believes nothing that it can work out: it rebuilds the truth from the tree, then compares (check.ts).
// - Any bytes at all take time and memory in proportion to the disk's size.
// - A repair gives a new image (plan.ts, rewrite.ts), which it has checked.

import { IMAGE_MAGIC_SIZE } from "../../fs/format/layout.ts";
import { counted } from "../../support/text.ts";
import { CLASSIC_SECTOR_COUNT } from "../classic/layout.ts";
import { rebuildClassic } from "../classic/store.ts";
import { surveyClassic, usedSectors } from "../classic/survey.ts";
import { examine, type Identity } from "../identify.ts";
import { surveyNative } from "./check.ts";
import { RepairPlan } from "./plan.ts";
import type { Problem } from "./problems.ts";
import { rewrite } from "./rewrite.ts";

export type { Problem, ProblemCode } from "./problems.ts";

/** One round is the rule. When a full disk makes it cut a directory short, the next houses what that listed. */
const MOST_ROUNDS = 4;

/** The counts are those of the disk after recovery. */
export interface Inspection {
  readonly format: Identity["format"];
  readonly problems: Problem[];
  /** What recovery from a power cut has yet to do. */
  readonly notes: string[];
  readonly files: number;
  readonly directories: number;
  readonly used: number;
  readonly sectors: number;
}

export interface Repair {
  /** The image given, if it was clean. */
  readonly image: Uint8Array;
  readonly problems: Problem[];
  /** Where lost files went, and what could not be kept. */
  readonly notes: string[];
}

/** Empty if the image is clean. Throws an ImageError if it holds no file system that can be checked. */
export function checkImage(image: Uint8Array): Problem[] {
  return inspectImage(image).problems;
}

export function inspectImage(image: Uint8Array): Inspection {
  const identity = examine(image);
  const { format } = identity;
  if (format === "classic") {
    const { files, problems } = surveyClassic(image.subarray(IMAGE_MAGIC_SIZE));
    const used = usedSectors(files);
    return { format, problems, notes: [], files: files.length, directories: 1, used, sectors: CLASSIC_SECTOR_COUNT };
  }
  const { findings, files, orphans, replayed, layout } = surveyNative(image, identity.layout);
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
  return { format, problems: findings.list(), notes, ...counts };
}

/** What looks like a damaged classic image may be a student's own layout. That is refused, unless `force` is set. */
export function repairImage(image: Uint8Array, force = false): Repair {
  const identity = examine(image);
  if (identity.format === "classic") {
    if (identity.fault === undefined) return { image, problems: [], notes: [] };
    if (!force) throw identity.fault;
    return { image: rebuildClassic(image), problems: checkImage(image), notes: [] };
  }

  let survey = surveyNative(image, identity.layout);
  const problems = survey.findings.list();
  const notes = [];
  for (let round = 0; survey.findings.list().length > 0; round++) {
    if (round === MOST_ROUNDS) throw new Error(`a repair did not settle: ${survey.findings.list()[0].message}`);
    const plan = new RepairPlan(survey);
    notes.push(...plan.notes);
    image = rewrite(survey, plan);
    survey = surveyNative(image, identity.layout);
  }
  return { image, problems, notes };
}
