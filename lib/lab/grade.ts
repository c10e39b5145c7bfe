// Grades one submission, a step at a time.
import { Modules } from "../loader/modules.ts";
import { OptionError } from "../support/errors.ts";
import { choicesFor } from "../support/spelling.ts";
import { quoteText } from "../support/text.ts";
import { CaseRunner } from "./cases.ts";
import type { Checks } from "./check_types.ts";
import * as filesApi from "./files/mod.ts";
import type { Files, Lab, Step } from "./format.ts";
import * as kitApi from "./kit.ts";
import { Log } from "./log.ts";
import { type Marks, marksOf, type StepMarks } from "./marks.ts";
import { CHECKS, textOf } from "./read_lab.ts";
import { LabError } from "./shapes.ts";
import { StepKit } from "./step_kit.ts";
import { chosenSteps, type GradeOptions, marksOfStep, skipped } from "./steps.ts";
import * as studentApi from "./student_api.ts";
import { Submission } from "./submission.ts";

/**
 * Grades a submission, given as its files. Whatever the student's code does wrong is a failed step, and a fault of the
 * lab's own is a `LabError`. The code runs in the caller's thread: see docs/writing-labs.md for what that allows it.
 */
export function grade(lab: Lab, files: Files, options: GradeOptions = {}): Marks {
  const grader = new Grader(lab, files, options), marks: StepMarks[] = [];
  for (const step of chosenSteps(lab, options)) {
    marks.push(skipped(step, marks) ?? grader.grade(step));
    options.onStep?.(marks.at(-1)!);
  }
  return marksOf(lab.name, marks);
}

export class Grader {
  readonly #options: GradeOptions;
  readonly #log: Log;
  readonly #submission: Submission;
  readonly #cases: CaseRunner;
  readonly #checks: Checks;

  constructor(lab: Lab, files: Files, options: GradeOptions) {
    this.#options = options;
    this.#log = new Log(options.onLog);
    this.#submission = new Submission(lab, files, this.#log.add);
    this.#submission.monitor.isOutOfMemory = options.isOutOfMemory;
    this.#cases = new CaseRunner(this.#submission);
    this.#checks = checksOf(lab, this.#log);
  }

  grade(step: Step): StepMarks {
    const kit = new StepKit(step, this.#submission, this.#log, this.#options), wanted = this.#options.case ?? 1;
    this.#log.clear();
    const outsideCases = kit.attempt(() => {
      for (const one of step.cases) this.#cases.add(one, kit);
      if (Object.hasOwn(this.#checks, step.name)) this.#checks[step.name](kit);
    }, step.maxWork);
    const failure = kit.failure ?? outsideCases;
    if (failure === undefined && kit.cases === 0) throw new LabError(`the check of ${step.name} has no case`);
    if (failure === undefined && kit.cases < wanted) throw new OptionError(`${step.name} has no case ${wanted}`);
    const log = this.#log.lines(), { notes } = kit;
    return { ...marksOfStep(step, failure), ...notes.length > 0 && { notes }, ...log.length > 0 && { log } };
  }
}

function checksOf(lab: Lab, log: Log): Checks {
  if (!Object.hasOwn(lab.files, CHECKS)) return {};
  const packages = { "nachos": studentApi, "nachos/lab": kitApi, "nachos/files": filesApi };
  const modules = new Modules({ label: "lab", read: (path) => textOf(lab.files, path), packages, log: log.add });
  let checks: Checks;
  try {
    checks = { ...modules.instance()(CHECKS).default as Checks };
  } catch (error) {
    const { site = modules.sitesIn(error)[0], message } = error as Error & { site?: { file: string; line: number } };
    throw new LabError(`${site ? `${site.file}:${site.line}` : CHECKS}: ${message}`);
  }
  const names = lab.steps.map(({ name }) => name);
  const stray = Object.keys(checks).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new LabError(`${CHECKS}: no step is named ${quoteText(stray)}${choicesFor(stray, names)}`);
  }
  const bare = lab.steps.find(({ name, cases }) => cases.length === 0 && typeof checks[name] !== "function");
  if (bare !== undefined) throw new LabError(`the step ${bare.name} has no cases, and no check in ${CHECKS}`);
  return checks;
}
