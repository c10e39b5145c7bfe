import { basename, resolve } from "@std/path";
import { type NamedMarks, toCsv, toGradescope } from "../../lib/lab/exports.ts";
import type { Lab } from "../../lib/lab/format.ts";
import { type Marks, marksOf } from "../../lib/lab/marks.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import { marksOfStep } from "../../lib/lab/steps.ts";
import { escapeText } from "../../lib/support/text.ts";
import { type Command, defineCommand } from "../frame/command.ts";
import { UsageError, type Warn } from "../frame/failure.ts";
import { coresFor } from "../frame/jobs.ts";
import { HostError } from "../host/errors.ts";
import { isPlainFile, isSameFile, writeHostFile } from "../host/files.ts";
import { flushOutput, jsonText, print, printJson } from "../host/output.ts";
import { Progress } from "../host/progress.ts";
import { openLab, readSubmission, SOURCE } from "./folders.ts";
import { gradeInSandbox } from "./sandbox.ts";

export const command: Command = defineCommand({
  usage: "LAB SUBMISSION...",
  description: `Grades a class, hidden steps too, with each submission in a sandbox. A submission is a folder, or one
    file if the lab asks for only one. The exit status is 0 whatever the marks, unless a submission cannot be read.`,
  examples: [
    "nachos lab grade filesys class/* --csv marks.csv",
    "nachos lab grade ./my-lab /autograder/submission --gradescope /autograder/results/results.json",
  ],
  options: {
    csv: { value: "FILE", help: "write a row for each submission, with each step's points" },
    json: { help: "print all the marks and failures as JSON" },
    gradescope: { value: "FILE", help: "write the results.json of one submission" },
    jobs: { value: "N", help: "how many to grade at once (default: one for each core)" },
  },
  operands: [2, Infinity],
  async run({ csv, json, gradescope, jobs }, [word, ...paths], warn) {
    if (gradescope !== undefined && paths.length > 1) throw new UsageError("--gradescope takes one submission");
    for (const output of [csv, gradescope]) {
      // With its own name forgotten, `--csv class/*` takes that of the first submission.
      if (output !== undefined && (SOURCE.test(output) || paths.some((path) => isSameFile(path, output)))) {
        throw new UsageError(`${escapeText(output)} is a submission or a source file, and would be overwritten`);
      }
    }
    const cores = coresFor(jobs);
    const lab = await openLab(word), names = namesOf(paths), progress = new Progress("Graded");
    const finished: NamedMarks[] = [], results: NamedMarks[] = [], waiting = paths.entries();
    let status = 0, count = 0;
    // The marks so far are always on the disk, in case the grader itself is ended.
    const save = (): void => csv === undefined ? undefined : writeHostFile(csv, toCsv(lab, finished.filter(Boolean)));
    const unreadable: Warn = (message) => (status = 1, warn(message));

    async function gradeSome(): Promise<void> {
      for (const [index, path] of waiting) {
        const marks = await gradeOne(lab, path, unreadable, () => progress.update(count, paths.length));
        finished[index] = { name: names[index], ...marks };
        if (++count === paths.length || (csv !== undefined && isPlainFile(csv))) save();
        while (finished[results.length] !== undefined) {
          results.push(finished[results.length]);
          if (!json) print(summary(results.at(-1)!));
        }
        flushOutput();
      }
    }
    await Promise.all(Array.from({ length: cores }, gradeSome));
    progress.finish();
    if (gradescope !== undefined) writeHostFile(gradescope, `${jsonText(toGradescope(results[0]))}\n`);
    if (json) printJson(results);
    return status;
  },
});

async function gradeOne(lab: Lab, path: string, unreadable: Warn, onStep: () => void): Promise<Marks> {
  try {
    return await gradeInSandbox(lab, readSubmission(lab, path), { onStep });
  } catch (error) {
    // A fault of the lab's own shows with no submission too, and ends the command. Otherwise this one caused it.
    if (error instanceof LabError) await gradeInSandbox(lab, {}, {});
    else if (!(error instanceof HostError)) throw error;
    unreadable(error.message);
    return marksOf(lab.name, lab.steps.map((step) => marksOfStep(step, { got: error.message })));
  }
}

/** The last part of each path, unless two would be alike. */
function namesOf(paths: readonly string[]): readonly string[] {
  const names = paths.map((path) => basename(resolve(path)));
  return new Set(names).size === names.length ? names : paths;
}

function summary({ name, points, maxPoints, steps }: NamedMarks): string {
  const failed = steps.filter(({ status }) => status === "failed").map(({ name }) => name);
  return `${`${points}/${maxPoints}`.padStart(7)}  ${escapeText(name)}${
    failed.length > 0 ? `  fails ${failed.join(", ")}` : ""
  }`;
}
