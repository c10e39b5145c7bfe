// Marks for other programs: a spreadsheet, and Gradescope.
import type { Lab } from "./format.ts";
import type { Marks } from "./marks.ts";
import { stepDetails, stepLine } from "./report.ts";

/** Whose marks they are. */
export interface NamedMarks extends Marks {
  /** The name of the submission's folder or file. */
  readonly name: string;
}

/** A spreadsheet runs what looks like a formula and rounds what looks like a number, unless an apostrophe is first. */
function textCell(text: string): string {
  return `"${/^\p{L}/u.test(text) ? "" : "'"}${text.replaceAll('"', '""')}"`;
}

/** A row for each submission. The byte-order mark tells Excel that it is UTF-8. */
export function toCsv({ steps }: Lab, results: readonly NamedMarks[]): string {
  const heading = ["name", "points", "maxPoints", ...steps.map(({ name }) => name)].map(textCell);
  const rows = results.map((one) => [textCell(one.name), one.points, one.maxPoints, ...one.steps.map((s) => s.points)]);
  return `\uFEFF${[heading, ...rows].map((row) => `${row.join(",")}\r\n`).join("")}`;
}

/** The contents of Gradescope's `results.json`. */
export function toGradescope({ points, steps }: Marks): object {
  const tests = steps.map((step) => ({
    name: `${step.name}: ${step.title}`,
    score: step.points,
    max_score: step.maxPoints,
    status: step.status === "passed" ? "passed" : "failed",
    output: [stepLine(step, 0), ...stepDetails(step)].join("\n"),
    output_format: "text",
    visibility: step.hidden ? "after_published" : "visible",
  }));
  return { score: points, tests };
}
