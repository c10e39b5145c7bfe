// Which steps are graded, and what each comes to. It loads no student's code, so a host can use it outside its sandbox.
import { checkRange } from "../kernel/options.ts";
import { OptionError } from "../support/errors.ts";
import { choicesFor } from "../support/spelling.ts";
import { quoteText } from "../support/text.ts";
import type { Lab, Step } from "./format.ts";
import type { StepFailure, StepMarks } from "./marks.ts";

/** Limits are counted in statements and ticks. This is only for one statement that never ends, such as a bad regex. */
export const STEP_SECONDS = 120;

/** The options of `grade`. */
export interface GradeOptions {
  /** Grades this step alone, whatever its prerequisites would come to. */
  readonly step?: string;
  /** Runs only this case of that step, counted from 1. */
  readonly case?: number;
  /** Runs that case only under this schedule, as a failure gave it. */
  readonly schedule?: string;
  /** Whether hidden steps are graded too. They are by default. */
  readonly hidden?: boolean;
  /** Is given each step's marks as they come. */
  readonly onStep?: (marks: StepMarks) => void;
  /** Is given each line of `console.log` as it comes, in place of the marks. */
  readonly onLog?: (line: string) => void;
  /** Is asked now and then while the student's TypeScript runs. True fails the case. */
  readonly isOutOfMemory?: () => boolean;
}

export function chosenSteps(lab: Lab, options: GradeOptions): Step[] {
  const { step, hidden = true } = options, steps = lab.steps.filter((step) => hidden || !step.hidden);
  checkRange("case", options.case, [1, Number.MAX_SAFE_INTEGER]);
  if (options.case !== undefined && step === undefined) throw new OptionError("a case needs the name of its step");
  if (options.schedule !== undefined && options.case === undefined) throw new OptionError("a schedule needs its case");
  const names = steps.map(({ name }) => name);
  if (step === undefined || names.includes(step)) return steps.filter(({ name }) => name === (step ?? name));
  throw new OptionError(`${lab.name} has no step ${quoteText(step)}${choicesFor(step, names)}`);
}

/** The step's marks if a prerequisite among those graded so far did not pass. */
export function skipped(step: Step, graded: readonly StepMarks[]): StepMarks | undefined {
  const waitsFor = step.needs.filter((need) => graded.some(({ name, status }) => name === need && status !== "passed"));
  return waitsFor.length === 0 ? undefined : { ...marksOfStep(step), points: 0, status: "skipped", waitsFor };
}

export function marksOfStep({ name, title, points, hidden, hints }: Step, failure?: StepFailure): StepMarks {
  const passed = { name, title, points, maxPoints: points, status: "passed", hidden } as const;
  if (failure === undefined) return passed;
  // Neither the case nor the step has anything to do with code that never ran.
  const { isUnbuilt, got, at, hint } = failure;
  const why = isUnbuilt ? { failure: { isUnbuilt, got, ...at && { at }, ...hint && { hint } } } : { failure, hints };
  return { ...passed, points: 0, status: "failed", ...why };
}
