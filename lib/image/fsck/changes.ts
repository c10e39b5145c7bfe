// What a repair did to each file. Problems are listed only up to a limit; this list is whole.

import { IMAGE_MAGIC_SIZE, SECTOR_SIZE, sectorAt } from "../../fs/format/layout.ts";
import { counted } from "../../support/text.ts";
import type { RepairPlan } from "./plan.ts";
import type { Problem } from "./problems.ts";
import type { FoundFile, Survey } from "./survey.ts";

/** A file or directory that a repair changed, made or removed, or whose contents it doubts. */
export interface FileChange {
  /** Its name after the repair; or before it, if it is gone. */
  readonly path: string;
  /** What happened to it, for people. */
  readonly change: string;
}

/** A path can be sixty times the size of a header, so past this many changes a file is called `#` and its number. */
const MOST_PATHS = 10_000;

export function changesOf(survey: Survey, plan: RepairPlan, repaired: Uint8Array): FileChange[] {
  const changes: FileChange[] = [];
  const pathOf = (file: FoundFile) => changes.length < MOST_PATHS ? file.path : `#${file.sector}`;
  const [lost, made] = [new Set(survey.lost), new Set(plan.made)];
  const sectors = repaired.subarray(IMAGE_MAGIC_SIZE);

  for (const file of survey.files.values()) {
    const [before, after] = [survey.read(file.sector), sectorAt(sectors, file.sector)];
    const parts = [];
    if (lost.has(file)) parts.push(`it was lost, as #${file.sector}`);
    if (made.has(file) && !lost.has(file)) parts.push("it is new");
    else if (file.damaged) {
      parts.push(...file.kind === "file" ? changedContents(file, plan) : ["its entries were rewritten"]);
    } else if (parts.length === 0 && before.some((byte, at) => byte !== after[at])) {
      parts.push("its header was corrected");
    }
    // Nothing tells which of two equals is wrong, so a line for only the one that got the copy would clear the other.
    if (file.lent > 0 && file.borrowed === 0) parts.push("it keeps what it shared, which may not be its own data");
    if (parts.length > 0) changes.push({ path: pathOf(file), change: parts.join("; ") });
  }
  for (const { directory, name } of survey.rejected) {
    const path = changes.length < MOST_PATHS ? directory.pathTo(name) : `#${directory.sector}/${name}`;
    changes.push({ path, change: `${directory.entries!.has(name) ? "a second" : "the"} entry was removed` });
  }
  for (const file of plan.discarded) changes.push({ path: pathOf(file), change: "there was no room to keep it" });
  return changes;
}

function changedContents(file: FoundFile, plan: RepairPlan): string[] {
  const parts = [];
  const data = file.data.slice(0, plan.lengthOf(file));
  const gaps = data.filter((sector) => sector === 0).length;
  if (file === plan.refilled) parts.push("with no room in /lost+found, the sectors without an owner fill its gaps");
  if (gaps > 0) {
    parts.push(`zeros replace ${counted(gaps, "sector")}, the first at byte ${data.indexOf(0) * SECTOR_SIZE}`);
  }
  if (file.size !== file.header.size) parts.push(`its size went from ${file.header.size} to ${file.size}`);
  if (file.borrowed > 0 && data.length > 0) {
    parts.push("it has a copy of what it shared, which may not be its own data");
  }
  return parts.length > 0 ? parts : ["its pointers were corrected"];
}

/** A classic disk has ten files at most, so its problems name them all. */
export function classicChanges(problems: readonly Problem[]): FileChange[] {
  const paths = new Set(problems.flatMap(({ path }) => path ?? []));
  return Array.from(paths, (path) => ({ path, change: "it keeps what could be read" }));
}
