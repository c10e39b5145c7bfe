// Proves the graders of the built-in labs. As a program it shows the marks of one lab's samples:
//
//   deno run -A tools/testing/labs.ts LAB [starter | solution | kernel | wrong | NUMBER] [STEP]
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import type { Files, Lab } from "../../lib/lab/format.ts";
import { grade } from "../../lib/lab/grade.ts";
import type { Marks } from "../../lib/lab/marks.ts";
import { readLab, starterOf } from "../../lib/lab/read_lab.ts";
import { formatMarks } from "../../lib/lab/report.ts";
import { PROJECT_ROOT } from "./sandbox.ts";

/** A typical mistake, as edits of the solution. `testdata/labs/LAB/wrong.ts` has a list of them as its default export. */
export interface Wrong {
  readonly mistake: string;
  /** The step that is about it. That one must fail, and its prerequisites must pass. */
  readonly step: string;
  /** Each old text must stand exactly once in its file. */
  readonly edits: readonly (readonly [file: string, old: string, replacement: string])[];
  /** What the report must say. */
  readonly says?: string;
}

export function filesIn(folder: string, prefix = ""): Record<string, string> {
  return Object.fromEntries(
    [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
      isDirectory
        ? Object.entries(filesIn(join(folder, name), `${prefix}${name}/`))
        : [[prefix + name, Deno.readTextFileSync(join(folder, name))]]
    ),
  );
}

export function labFromFolder(name: string): Lab {
  return readLab(filesIn(join(PROJECT_ROOT, "lib/lab/labs", name)));
}

export function solutionOf(lab: Lab): Files {
  return { ...starterOf(lab), ...filesIn(join(PROJECT_ROOT, "testdata/labs", lab.name, "solution")) };
}

/** A copy of errno.ts would have a `SystemError` of its own, which the kernel does not take for a refusal. */
const ERRNO = `import { SystemError } from "nachos";
export { SystemError };
export const refusal = (code, message) => new SystemError(code, message), withStack = (error) => error;`;

/**
 * The kernel's own part as a submission, if it fits the lab. `testdata/labs/LAB/kernel/` has files to lay over the
 * solution, and what they import from lib/ comes along.
 */
export function kernelPartOf(lab: Lab): Files | undefined {
  const folder = join(PROJECT_ROOT, "testdata/labs", lab.name);
  if (![...Deno.readDirSync(folder)].some(({ name }) => name === "kernel")) return undefined;
  const own = Object.entries(filesIn(join(folder, "kernel")));
  const files = new Map(own.map(([path, text]) => [path, text.replaceAll('"../../../../lib/', '"./lib/')]));
  for (const [path, text] of files) {
    for (const [, name] of text.matchAll(/^(?!import type ).* from "(\..*)";$/gm)) {
      const imported = new URL(name, `file:///${path}`).pathname.slice(1);
      if (imported.startsWith("lib/")) files.set(imported, Deno.readTextFileSync(join(PROJECT_ROOT, imported)));
    }
  }
  return { ...solutionOf(lab), ...Object.fromEntries(files), "lib/support/errno.ts": ERRNO };
}

export async function wrongSolutionsOf({ name }: Lab): Promise<readonly Wrong[]> {
  return (await import(new URL(`../../testdata/labs/${name}/wrong.ts`, import.meta.url).href)).default;
}

export function edited(files: Files, edits: Wrong["edits"]): Files {
  return edits.reduce((files, [file, old, replacement]) => {
    const pieces = String(files[file]).split(old);
    assertEquals(pieces.length - 1, 1, `how often ${file} has ${JSON.stringify(old)}`);
    return { ...files, [file]: pieces.join(replacement) };
  }, files);
}

export function proveStarter(lab: Lab): void {
  const marks = grade(lab, starterOf(lab));
  assert(marks.points <= 10, formatMarks(marks));
}

export function proveSolution(lab: Lab, files: Files = solutionOf(lab)): void {
  const marks = grade(lab, files);
  assertEquals([marks.points, marks.maxPoints], [100, 100], formatMarks(marks));
}

/** Also replays the failure. */
export function proveWrong(lab: Lab, { mistake, step, edits, says = "" }: Wrong): Marks {
  const files = edited(solutionOf(lab), edits), needed = new Set([step]);
  for (const { name, needs } of lab.steps.toReversed()) if (needed.has(name)) needs.forEach((need) => needed.add(need));
  const steps = lab.steps.filter(({ name }) => needed.has(name)).map(({ name }) => grade(lab, files, { step: name }));
  const marks = steps.at(-1)!, { failure } = marks.steps[0], report = `${mistake}\n${steps.map(formatMarks).join("")}`;
  assertEquals(
    steps.flatMap(({ steps }) => steps.filter(({ failure }) => failure).map(({ name }) => name)),
    [step],
    report,
  );
  assert(formatMarks(marks).includes(says), `${report}does not say ${says}`);
  const again = grade(lab, files, { step, case: failure!.case, schedule: failure!.schedule }).steps[0].failure;
  assertEquals([again?.case, again?.got], [failure!.case, failure!.got], `the replay of: ${report}`);
  return marks;
}

if (import.meta.main) {
  const [name, sample = "solution", step] = Deno.args, lab = labFromFolder(name);
  const show = (files: Files): void => {
    let last = performance.now();
    const times: string[] = [];
    const onStep = ({ name }: { name: string }) => times.push(`${name} ${(-last + (last = performance.now())) | 0}`);
    console.log(`${formatMarks(grade(lab, files, { step, onStep }))}milliseconds: ${times.join(", ")}`);
  };
  if (sample === "starter" || sample === "solution") show(sample === "starter" ? starterOf(lab) : solutionOf(lab));
  else if (sample === "kernel") show(kernelPartOf(lab)!);
  else if (sample !== "wrong") show(edited(solutionOf(lab), (await wrongSolutionsOf(lab))[Number(sample)].edits));
  else {
    for (const [index, wrong] of (await wrongSolutionsOf(lab)).entries()) {
      try {
        console.log(`${index} caught: ${wrong.mistake}: ${proveWrong(lab, wrong).steps[0].failure!.got}`);
      } catch (error) {
        console.log(`${index} NOT PROVED: ${(error as Error).message}`);
      }
    }
  }
}
