// A lab's marks.
import type { StepMarks } from "../../../lib/lab/marks.ts";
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
      const { steps } = await grader.work("checkLab", [checked.lab!, checked.files, { step: only }], onStep);
      update({ steps, state: "done" });
    } catch (error) {
      update({ state: "stopped" });
      throw error;
    }
  });
}
