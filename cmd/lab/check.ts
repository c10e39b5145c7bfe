import type { Files, Lab } from "../../lib/lab/format.ts";
import type { Marks, StepMarks } from "../../lib/lab/marks.ts";
import { MARKER } from "../../lib/lab/read_lab.ts";
import { harmless, replayCommand, stepDetails, stepLine, totalLine } from "../../lib/lab/report.ts";
import type { GradeOptions } from "../../lib/lab/steps.ts";
import { equalBytes } from "../../lib/support/bytes.ts";
import { type Command, defineCommand } from "../frame/command.ts";
import { UsageError } from "../frame/failure.ts";
import { wholeNumber } from "../frame/options.ts";
import { HostError, onHost, unlessMissing } from "../host/errors.ts";
import { deliverOutput, flushOutput, outputClosed, print, printJson, printLines } from "../host/output.ts";
import { forShell } from "../running/sweep_text.ts";
import { isLab, labOfWork, openLab, readSubmission } from "./folders.ts";
import { gradeInSandbox } from "./sandbox.ts";

const WATCH_EVERY_MS = 250;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

export const command: Command = defineCommand({
  usage: "[LAB] [DIR] [STEP]",
  description: `Grades your work, and explains the first step that fails. DIR is the current folder by default. LAB is
    needed only if nachos lab new did not make DIR. With STEP, only that step is graded, whatever it needs.

    The exit status is 0 only for full marks.`,
  examples: ["nachos lab check my-fs", "nachos lab check my-fs --watch", "nachos lab check my-fs growth --case 2"],
  options: {
    watch: { help: "check again whenever a file changes" },
    all: { help: "explain every step that fails" },
    json: { help: "print the marks as JSON" },
    case: { value: "N", help: "replay one case of STEP, with all of console.log" },
    schedule: { value: "TOKEN", help: "replay it under the schedule that a failure gave" },
  },
  operands: [0, 3],
  async run(flags, operands) {
    const isNamed = operands.length === 3 || (operands.length === 2 && isLab(operands[0]) && exists(operands[1]));
    const isStepAlone = operands.length === 1 && !exists(operands[0]) && exists(MARKER);
    const [folder = ".", step] = isStepAlone ? [".", operands[0]] : operands.slice(isNamed ? 1 : 0);
    if (flags.watch && flags.json) throw new UsageError("give --watch or --json, not both");
    const lab = await (isNamed ? openLab(operands[0]) : labOfWork(folder));
    const choice = {
      step,
      case: flags.case === undefined ? undefined : wholeNumber("--case", flags.case, 1, 1e9),
      schedule: flags.schedule,
      hidden: isNamed && step !== undefined,
    };
    const again = ["nachos lab check", ...[...isNamed ? [operands[0]] : [], folder].map(forShell)].join(" ");
    const show = (files: Files): Promise<Marks> => checkAloud(lab, files, choice, again, flags.all ?? false);
    if (flags.watch) return await watch(() => readSubmission(lab, folder), show);

    const files = readSubmission(lab, folder);
    const marks = await (flags.json ? gradeInSandbox(lab, files, choice) : show(files));
    const withReplay = (step: StepMarks): object =>
      step.failure ? { ...step, replay: replayCommand(again, step.name, step.failure) } : step;
    if (flags.json) printJson({ ...marks, steps: marks.steps.map(withReplay) });
    return marks.steps.every(({ status }) => status === "passed") ? 0 : 1;
  },
});

function exists(path: string): boolean {
  return onHost(path, "open", () => unlessMissing(() => Deno.statSync(path))) !== undefined;
}

async function checkAloud(lab: Lab, files: Files, choice: GradeOptions, again: string, all: boolean): Promise<Marks> {
  const width = Math.max(...lab.steps.map(({ name }) => name.length));
  let failures = 0;
  const onStep = (step: StepMarks): void => {
    const isTold = step.status !== "failed" || ++failures === 1 || all;
    printLines([stepLine(step, width), ...isTold ? stepDetails(step, again) : []]);
    flushOutput();
  };
  const onLog = choice.case === undefined ? undefined : (line: string) => printLines(line.split("\n").map(harmless));
  const marks = await gradeInSandbox(lab, files, { ...choice, onStep, onLog });
  print(totalLine(marks) + (failures > 1 && !all ? " (name a step, or give --all, to see the other failures)" : ""));
  return marks;
}

/** It compares contents, which works on network drives too, and whichever way an editor saves. */
async function watch(read: () => Files, show: (files: Files) => Promise<unknown>): Promise<void> {
  for (let seen: Files | undefined; !outputClosed(); await new Promise((wake) => setTimeout(wake, WATCH_EVERY_MS))) {
    let files: Files;
    try {
      files = read();
    } catch (error) {
      if (error instanceof HostError && seen !== undefined) continue; // in the middle of a save
      throw error;
    }
    if (seen !== undefined && areSame(files, seen)) continue;
    if (Deno.stdout.isTerminal()) print(CLEAR_SCREEN);
    await show(seen = files);
    print("Waiting for a change. Ctrl-C ends it.");
    await deliverOutput();
  }
}

function areSame(a: Files, b: Files): boolean {
  const paths = Object.keys(a);
  return paths.length === Object.keys(b).length &&
    paths.every((path) => path in b && equalBytes(a[path] as Uint8Array, b[path] as Uint8Array));
}
