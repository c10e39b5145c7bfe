// Grades a submission in a worker of its own. If that dies or hangs, the step under way fails, and a new one goes on.
import type { Files, Lab } from "../../lib/lab/format.ts";
import { type Marks, marksOf, type StepMarks } from "../../lib/lab/marks.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import { chosenSteps, type GradeOptions, marksOfStep, STEP_SECONDS } from "../../lib/lab/steps.ts";
import { NachosError, OptionError } from "../../lib/support/errors.ts";
import { startWorker } from "../host/workers.ts";

export interface Job {
  readonly lab: Lab;
  readonly files: Files;
  readonly choice: Pick<GradeOptions, "step" | "case" | "schedule" | "hidden">;
  readonly graded: StepMarks[];
  readonly echoesLog: boolean;
}

export type News = { ready: true } | { marks: StepMarks } | { line: string } | { ended: true } | {
  refusal: string;
  code: string;
};

export async function gradeInSandbox(
  lab: Lab,
  files: Files,
  { onStep, onLog, ...choice }: Omit<GradeOptions, "isOutOfMemory">,
  stepSeconds = STEP_SECONDS,
): Promise<Marks> {
  const steps = chosenSteps(lab, choice), graded: StepMarks[] = [];
  const add = (marks: StepMarks): void => {
    // The worker says how a step went. What the step is, and what that earns, is not its to say.
    const step = steps[graded.length];
    if (step === undefined) return;
    const { name, title, points, hidden } = step;
    graded.push({ ...marks, name, title, points: marks?.status === "passed" ? points : 0, maxPoints: points, hidden });
    onStep?.(graded.at(-1)!);
  };
  while (graded.length < steps.length) {
    const job = { lab, files, choice, graded, echoesLog: onLog !== undefined };
    const mishap = await work(job, stepSeconds, (news) => "marks" in news ? add(news.marks) : onLog?.(news.line));
    if (mishap !== undefined && graded.length < steps.length) add(marksOfStep(steps[graded.length], { got: mishap }));
  }
  return marksOf(lab.name, graded);
}

/** Gives what ended the worker early, if anything did. */
function work(
  job: Job,
  stepSeconds: number,
  hear: (news: { marks: StepMarks } | { line: string }) => void,
): Promise<string | undefined> {
  const worker = startWorker("cmd/lab/worker.ts");
  let isReady = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<string | undefined>((resolve, reject) => {
    const wind = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => resolve(`the step was stopped after ${stepSeconds} seconds`), 1000 * stepSeconds);
    };
    worker.onmessage = ({ data: news }: MessageEvent<News>) => {
      if ("ready" in news) return void (isReady = true);
      if ("ended" in news) return resolve(undefined);
      if ("refusal" in news) return reject(new (news.code === "bad-option" ? OptionError : LabError)(news.refusal));
      if ("marks" in news) wind();
      hear(news);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      if (isReady) resolve(`the grader was brought down: ${event.message.slice(0, 200)}`);
      else reject(new NachosError("sandbox", `the sandbox cannot start: ${event.message}`));
    };
    wind();
    worker.postMessage(job);
  }).finally(() => {
    clearTimeout(timer);
    worker.onmessage = null;
    worker.terminate();
  });
}
