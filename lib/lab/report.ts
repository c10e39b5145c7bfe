// Marks as lines of text. All that a student's code can choose is made safe for a terminal here.
import { escapeText } from "../support/text.ts";
import type { Marks, StepFailure, StepMarks } from "./marks.ts";

const SIGNS = { passed: "ok", failed: "FAIL", skipped: "skip" } as const;
const INDENT = " ".repeat(6), LABEL_WIDTH = 10;

/** Backslashes stay, since most of these texts hold quoted ones. */
export const harmless = (line: string): string => line.split("\\").map(escapeText).join("\\");

/** One line. `width` is that of the longest name. */
export function stepLine({ status, name, title, points, maxPoints, waitsFor }: StepMarks, width: number): string {
  const score = `${points}/${maxPoints}`.padStart(5), why = waitsFor ? ` (needs ${waitsFor.join(" and ")} first)` : "";
  return harmless(`${SIGNS[status].padEnd(INDENT.length)}${name.padEnd(width)}  ${score}  ${title}${why}`);
}

function labelled(label: string, texts: readonly (string | undefined)[] = []): string[] {
  return texts.flatMap((text) => text?.split("\n") ?? [])
    .map((line, index) => (index === 0 ? label : "").padEnd(LABEL_WIDTH) + line);
}

/** A failure outside of any step. */
export function failureLines({ got, details = [], at = [], hint }: StepFailure): string[] {
  const places = at.map(({ file, line, text }) => `  at ${file}:${line}  ${text}`);
  return [...got.split("\n"), ...details.map((line) => `  ${line}`), ...places, ...hint ? [`  ${hint}`] : []].map(
    harmless,
  );
}

/** What stands under a step's line. `command` is the one that checks this submission, for the replay. */
export function stepDetails(step: StepMarks, command?: string): string[] {
  const { failure, hints = [], notes = [], log = [] } = step;
  const story = failure === undefined ? [] : [
    ...labelled("case", [failure.case === undefined ? undefined : `${failure.case}: ${failure.title}`]),
    ...labelled("did", [failure.did]),
    ...labelled("expected", [failure.expected]),
    ...labelled("got", [failure.got, ...failure.details ?? []]),
    ...labelled("at", failure.at?.map(({ file, line, text }) => `${file}:${line}  ${text}`)),
    ...labelled("schedule", failure.interleaving),
  ];
  const advice = failure === undefined ? [] : [
    ...[failure.hint, ...hints].flatMap((hint) => labelled("hint", [hint])),
    ...labelled("replay", [command && replayCommand(command, step.name, failure)]),
  ];
  return [...notes, ...story, ...labelled("log", log), ...advice].map((line) => INDENT + harmless(line).trimEnd());
}

export function replayCommand(command: string, step: string, failure: StepFailure): string {
  return [
    command,
    step,
    ...failure.case === undefined ? [] : ["--case", String(failure.case)],
    ...failure.schedule === undefined ? [] : ["--schedule", failure.schedule],
  ].join(" ");
}

export function totalLine({ lab, points, maxPoints }: Marks): string {
  return `${lab}: ${points} of ${maxPoints} points`;
}

/** Marks as `nachos lab check` shows them. */
export function formatMarks(marks: Marks): string {
  const width = Math.max(...marks.steps.map(({ name }) => name.length));
  const lines = marks.steps.flatMap((step) => [stepLine(step, width), ...stepDetails(step)]);
  return [...lines, totalLine(marks), ""].join("\n");
}
