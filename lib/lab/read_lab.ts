import { standardParts } from "../kernel/parts.ts";
import { decodeText, decodeUtf16, quoteText } from "../support/text.ts";
import type { Case, Files, Lab, Step } from "./format.ts";
import {
  FLAG,
  LabError,
  listOf,
  misshapen,
  oneOf,
  record,
  type Shape,
  shape,
  tableOf,
  TEXT,
  textOr,
  whole,
} from "./shapes.ts";

export const MANIFEST = "lab.json";
export const HANDOUT = "handout.md";
export const CHECKS = "checks.ts";
/** The file of a student's folder that says which lab it is for, as `{ "lab": NAME or PATH }`. */
export const MARKER = "nachos-lab.json";
const STARTER = "starter/";
const DEFAULT_MAX_WORK = 50_000_000, DEFAULT_MAX_TICKS = 100_000_000;

const WORD = shape(
  "a word of small letters, digits and dashes",
  (word) => typeof word === "string" && /^[a-z0-9][a-z0-9-]*$/.test(word),
);
const EXPRESSION: Shape = (value, place) => {
  TEXT(value, place);
  try {
    new RegExp(value as string);
  } catch (error) {
    throw misshapen(place, `is wrong: ${(error as Error).message}`);
  }
};
const TEXTS = listOf(TEXT), MODE = whole(0, 7), TICKS = whole(1, 1e11), PROGRAMS = tableOf(listOf(TEXT, 1));
const PATTERN = textOr(record({ contains: TEXTS, lacks: TEXTS, lines: TEXTS, matches: EXPRESSION }));
const FILE_TO_FIND = textOr(record({ text: PATTERN, mode: MODE, links: whole(1, 1e6) }));

const CASE = record({
  title: TEXT,
  run: listOf(TEXT, 1),
  files: tableOf(textOr(record({ text: TEXT, from: TEXT, mode: MODE }))),
  stdin: TEXT,
  dialogue: listOf(record({ expect: PATTERN, type: TEXT })),
  stdout: PATTERN,
  stderr: PATTERN,
  status: shape('a whole number, or "nonzero"', (status) => status === "nonzero" || Number.isInteger(status)),
  outcome: oneOf(["exit", "halt", "fault", "tick-limit", "deadlock"]),
  processes: whole(1, 10_000),
  after: tableOf((value, place) => value === null ? undefined : FILE_TO_FIND(value, place)),
  nothingElse: FLAG,
  seeds: whole(0, 10_000),
  maxTicks: TICKS,
}, ["run"]);

const STEP = record({
  name: WORD,
  title: TEXT,
  points: whole(0, 1e6),
  needs: TEXTS,
  hints: TEXTS,
  hidden: FLAG,
  maxWork: whole(1, 1e9),
  cases: listOf(CASE),
}, ["name", "title", "points"]);

const LAB = record({
  name: WORD,
  title: TEXT,
  parts: record(Object.fromEntries(Object.keys(standardParts()).map((part) => [part, TEXT]))),
  programs: PROGRAMS,
  given: PROGRAMS,
  system: FLAG,
  maxTicks: TICKS,
  steps: listOf(STEP, 1),
}, ["name", "title", "steps"]);

/** Makes a lab of the files of its folder. Throws a `LabError` that says what is wrong with them. */
export function readLab(files: Files): Lab {
  const text = textOf(files, MANIFEST);
  if (text === undefined) throw new LabError(`a lab needs a ${MANIFEST}`);
  let manifest: Lab;
  try {
    manifest = JSON.parse(text);
  } catch (error) {
    throw new LabError(`${MANIFEST}: ${(error as Error).message}`);
  }
  LAB(manifest, "");
  const { name, title, parts = {}, programs = {}, given = {}, system = false, maxTicks = DEFAULT_MAX_TICKS } = manifest;
  const lab = { name, title, parts, programs, given, system, maxTicks, steps: manifest.steps.map(withDefaults), files };
  for (const path of Object.values(given).flat()) needFile(lab, path, "given");
  lab.steps.forEach((step, index) => checkStep(lab, step, index));
  return lab;
}

function withDefaults(step: Step): Step {
  const { needs = [], hints = [], hidden = false, maxWork = DEFAULT_MAX_WORK, cases = [] } = step;
  return { ...step, needs, hints, hidden, maxWork, cases };
}

function checkStep(lab: Lab, step: Step, index: number): void {
  const place = `steps[${index}]`, earlier = lab.steps.slice(0, index);
  if (earlier.some(({ name }) => name === step.name)) throw misshapen(place, `has the name ${step.name} again`);
  for (const need of step.needs) {
    const needed = earlier.find(({ name }) => name === need);
    if (needed === undefined) throw misshapen(place, `needs ${quoteText(need)}, which is no earlier step`);
    if (needed.hidden && !step.hidden) throw misshapen(place, `is not hidden, but needs ${need}, which is`);
  }
  if (step.cases.length === 0 && !Object.hasOwn(lab.files, CHECKS)) {
    throw misshapen(place, `has no cases, and there is no ${CHECKS}`);
  }
  step.cases.forEach((one, index) => checkCase(lab, one, `${place}.cases[${index}]`));
}

function checkCase(lab: Lab, { stdin, dialogue, files, after, nothingElse }: Case, place: string): void {
  if (stdin !== undefined && dialogue !== undefined) throw misshapen(place, "has both stdin and a dialogue");
  if (lab.parts.fileSystem !== undefined && (files || after || nothingElse)) {
    throw misshapen(place, "names files, but the disk has the student's own layout; use programs to make and see them");
  }
  for (const file of Object.values(files ?? {})) {
    if (typeof file !== "string" && file.from !== undefined) needFile(lab, file.from, place);
  }
}

function needFile({ files }: Lab, path: string, place: string): void {
  if (!Object.hasOwn(files, path)) throw misshapen(place, `names ${quoteText(path)}, which is not in the lab's folder`);
}

/** Without the byte order mark that some editors write. */
export function textOf(files: Files, path: string): string | undefined {
  if (!Object.hasOwn(files, path)) return undefined;
  const contents = files[path];
  return (typeof contents === "string" ? contents : decodeUtf16(contents) ?? decodeText(contents)).replace(
    /^\uFEFF/,
    "",
  );
}

/** The code that a student begins with. */
export function starterOf({ files }: Lab): Files {
  const starter = Object.entries(files).filter(([path]) => path.startsWith(STARTER));
  return Object.fromEntries(starter.map(([path, contents]) => [path.slice(STARTER.length), contents]));
}
