// The built-in labs, by way of their catalog.
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import type { Lab } from "../../lib/lab/format.ts";
import { Grader } from "../../lib/lab/grade.ts";
import type { StepMarks } from "../../lib/lab/marks.ts";
import { newWork } from "../../lib/lab/new_work.ts";
import { HANDOUT, readLab, textOf } from "../../lib/lab/read_lab.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import { chosenSteps, marksOfStep, skipped } from "../../lib/lab/steps.ts";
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

export interface CheckJob {
  readonly lab: string;
  readonly files: Sources;
  /** The one step that was asked for. */
  readonly only: string | undefined;
  /** What earlier workers have graded. */
  readonly graded: readonly StepMarks[];
  /** Why the last worker was ended in the next step, which therefore fails. */
  readonly mishap: string | undefined;
}

/** It changes the realm for good, so it is for a worker that is thrown away. */
export async function checkLab(job: CheckJob, onStep: (marks: StepMarks) => void): Promise<void> {
  const lab = await openLab(job.lab), choice = { step: job.only, hidden: false }, graded = [...job.graded];
  hardenRealm();
  const grader = new Grader(lab, submissionOf(job.files), choice);
  for (const [index, step] of chosenSteps(lab, choice).slice(graded.length).entries()) {
    const got = index === 0 ? job.mishap : undefined;
    graded.push(got === undefined ? skipped(step, graded) ?? grader.grade(step) : marksOfStep(step, { got }));
    onStep(graded.at(-1)!);
  }
}
