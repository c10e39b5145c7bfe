// What grading gives. It is plain data, and `--json` prints it as it is.

/** What a check says of a failure. */
export interface Complaint {
  /** What was done: "write 300 bytes at 0, then read them back". */
  readonly did?: string;
  /** What should have come of it. */
  readonly expected?: string;
  /** What came. */
  readonly got: string;
  /** More lines: the calls that led here, or who waits for what. */
  readonly details?: readonly string[];
  /** Advice for this very failure, which comes before the step's hints. */
  readonly hint?: string;
}

/** A line of the student's code. */
export interface SourceLine {
  /** Its path in the submission. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** What stands there. */
  readonly text: string;
}

/** Why a step failed. */
export interface StepFailure extends Complaint {
  /** Whether the code is missing, or cannot be compiled or loaded. */
  readonly isUnbuilt?: true;
  /** The number of the case within its step, from 1. */
  readonly case?: number;
  /** What that case is about. */
  readonly title?: string;
  /** Where the student's code was, innermost first. */
  readonly at?: readonly SourceLine[];
  /** For a race: what each thread did, in order, as lines of text. */
  readonly interleaving?: readonly string[];
  /** For a race: the token that replays it. */
  readonly schedule?: string;
}

/** How one step went. */
export interface StepMarks {
  /** The step's name. */
  readonly name: string;
  /** The step's title. */
  readonly title: string;
  /** All of `maxPoints`, or 0. */
  readonly points: number;
  /** What it can earn. */
  readonly maxPoints: number;
  /** "skipped" if a prerequisite did not pass. */
  readonly status: "passed" | "failed" | "skipped";
  /** Whether it is kept from students. */
  readonly hidden: boolean;
  /** If it failed: why. */
  readonly failure?: StepFailure;
  /** If it failed: the step's hints. */
  readonly hints?: readonly string[];
  /** If it was skipped: the prerequisites that did not pass. */
  readonly waitsFor?: readonly string[];
  /** What its check measured. */
  readonly notes?: readonly string[];
  /** The last lines that the student's code gave to `console.log`. */
  readonly log?: readonly string[];
}

/** How a submission went. */
export interface Marks {
  /** The lab's name. */
  readonly lab: string;
  /** The sum of the steps' points. */
  readonly points: number;
  /** The most that those steps can earn. */
  readonly maxPoints: number;
  /** Each step that was asked for, in order. */
  readonly steps: readonly StepMarks[];
}

export function marksOf(lab: string, steps: readonly StepMarks[]): Marks {
  const sum = (key: "points" | "maxPoints"): number => steps.reduce((total, step) => total + step[key], 0);
  return { lab, points: sum("points"), maxPoints: sum("maxPoints"), steps };
}
