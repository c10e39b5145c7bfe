// The built-in labs, by way of their catalog.
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import type { Lab } from "../../lib/lab/format.ts";
import { grade } from "../../lib/lab/grade.ts";
import type { Marks, StepMarks } from "../../lib/lab/marks.ts";
import { newWork } from "../../lib/lab/new_work.ts";
import { HANDOUT, readLab, textOf } from "../../lib/lab/read_lab.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import type { GradeOptions } from "../../lib/lab/steps.ts";
import { hardenRealm } from "../../lib/loader/realm.ts";
import { choicesFor } from "../../lib/support/spelling.ts";
import { quoteText } from "../../lib/support/text.ts";
import type { Sources } from "../shared/protocol.ts";
import { submissionOf } from "../shared/sources.ts";

export interface LabSummary {
  readonly name: string;
  readonly title: string;
  readonly handout: string;
  readonly steps: readonly { readonly name: string; readonly title: string; readonly points: number }[];
  /** The sources of each of the student's C programs. */
  readonly programs: readonly (readonly string[])[];
  /** Whether the student's file system takes the place of ours. */
  readonly hasOwnLayout: boolean;
}

export async function openLab(name: string): Promise<Lab> {
  if (Object.hasOwn(BUILT_IN_LABS, name)) return readLab((await BUILT_IN_LABS[name]()).default);
  throw new LabError(`${quoteText(name)} is no built-in lab${choicesFor(name, Object.keys(BUILT_IN_LABS))}`);
}

export async function listLabs(): Promise<LabSummary[]> {
  return await Promise.all(
    Object.keys(BUILT_IN_LABS).map(async (name) => {
      const { title, files, steps, programs, parts } = await openLab(name);
      return {
        name,
        title,
        handout: textOf(files, HANDOUT) ?? "",
        steps: steps.filter(({ hidden }) => !hidden).map(({ name, title, points }) => ({ name, title, points })),
        programs: Object.values(programs),
        hasOwnLayout: parts.fileSystem !== undefined,
      };
    }),
  );
}

/** The folder that `nachos lab new` makes. */
export async function startLab(name: string): Promise<Sources> {
  const files = newWork(await openLab(name), name);
  return Object.fromEntries(Object.keys(files).map((path) => [path, textOf(files, path)!]));
}

/** It changes the realm for good, so it is for a worker that is thrown away. */
export async function checkLab(
  name: string,
  files: Sources,
  choice: Pick<GradeOptions, "step" | "case" | "schedule">,
  onStep: (marks: StepMarks) => void,
): Promise<Marks> {
  const lab = await openLab(name);
  hardenRealm();
  return grade(lab, submissionOf(files), { ...choice, hidden: false, onStep });
}
