// A lab's marks.
import type { StepMarks } from "../../../lib/lab/marks.ts";
import { STEP_SECONDS } from "../../../lib/lab/steps.ts";
import type { Sources } from "../../shared/protocol.ts";
import { Toolbox } from "../host/workers.ts";
import { computed, signal } from "../packages.ts";
import { view } from "./layout.ts";
import { attempt } from "./notices.ts";
import { project } from "./projects.ts";

export interface Grading {
  /** The project as it was checked. */
  readonly project: typeof project.value;
  /** The one step that was asked for. */
  readonly only: string | undefined;
  readonly steps: readonly StepMarks[];
  readonly state: "checking" | "done" | "stopped";
}

export const grader = new Toolbox();
const latest = signal<Grading | undefined>(undefined);
export const grading = computed(() => latest.value?.project.id === project.value.id ? latest.value : undefined);

export function checkLab(only?: string): Promise<void> {
  const checked = project.value;
  let mine: Grading = latest.value = { project: checked, only, steps: [], state: "checking" };
  const update = (changes: Partial<Grading>): void => {
    if (latest.value === mine) latest.value = mine = { ...mine, ...changes };
  };
  view.value = "Marks";
  return attempt(async () => {
    try {
      const onStep = (marks: StepMarks): void => update({ steps: [...mine.steps, marks] });
      await gradeInWorkers(checked.lab!, checked.files, only, onStep);
      update({ state: "done" });
    } catch (error) {
      update({ state: "stopped" });
      throw error;
    }
  });
}

class Overdue extends Error {}

/** As on the command line, a step that hangs fails, and a new worker goes on with the rest. */
async function gradeInWorkers(
  lab: string,
  files: Sources,
  only: string | undefined,
  onStep: (marks: StepMarks) => void,
): Promise<void> {
  const graded: StepMarks[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined, mishap: string | undefined;
  const wind = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => grader.stop(new Overdue()), 1000 * STEP_SECONDS);
  };
  for (;;) {
    try {
      wind();
      return await grader.work("checkLab", [{ lab, files, only, graded, mishap }], (marks) => {
        wind();
        graded.push(marks);
        onStep(marks);
      });
    } catch (error) {
      if (!(error instanceof Overdue)) throw error;
      mishap = `the step was stopped after ${STEP_SECONDS} seconds`;
    } finally {
      clearTimeout(timer);
    }
  }
}
