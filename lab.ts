/**
 * The grader of `nachos lab`, as a library. Unlike mod.ts it needs two npm packages, to load TypeScript.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { grade, readLab } from "./lab.ts";
 *
 * const steps = [{ name: "greets", title: "It greets", points: 10, cases: [{ run: ["hello"], stdout: "hi\n" }] }];
 * const manifest = { name: "hello", title: "A first program", programs: { "/hello": ["hello.c"] }, steps };
 * const lab = readLab({ "lab.json": JSON.stringify(manifest) });
 * assertEquals(grade(lab, { "hello.c": '#include <stdio.h>\nint main(void) { puts("hi"); }' }).points, 10);
 * ```
 *
 * @module
 */

export { BUILT_IN_LABS } from "./lib/lab/catalog.ts";
export { type NamedMarks, toCsv, toGradescope } from "./lib/lab/exports.ts";
export type { Case, Files, Lab, Step } from "./lib/lab/format.ts";
export { grade } from "./lib/lab/grade.ts";
export type { Marks, StepFailure, StepMarks } from "./lib/lab/marks.ts";
export { readLab, starterOf } from "./lib/lab/read_lab.ts";
export { formatMarks } from "./lib/lab/report.ts";
export { LabError } from "./lib/lab/shapes.ts";
export type { GradeOptions } from "./lib/lab/steps.ts";
