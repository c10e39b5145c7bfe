// From all that the threads did to the few steps that a person needs to read.
import { showSource } from "../../debug/stack/backtrace.ts";
import { counted, escapeText } from "../../support/text.ts";
import { inColumns } from "../columns.ts";
import type { Deed, Whereabouts, Witness } from "./witness.ts";

/** One row of an interleaving: what a thread did on one line of its program. */
export interface ExploreStep extends Partial<Whereabouts> {
  /** The thread's id. */
  thread: number;
  /** What it did, fit to show: "reads count = 0, writes count = 1". */
  text: string;
  /** There if it lost the CPU afterwards, though it could have gone on. */
  preempted?: true;
  /** There if the row stands for so many that are left out. */
  omitted?: number;
}

/** One column of an interleaving. */
export interface ExploreThread {
  /** The thread's id. */
  thread: number;
  /** Its process's id. */
  process: number;
  /** The name that the process was started by. */
  program: string;
  /** The function that the thread began in; empty if the program has no symbols. */
  function: string;
}

export interface Story {
  readonly threads: ExploreThread[];
  readonly steps: ExploreStep[];
}

interface Row {
  readonly step: ExploreStep;
  /** The same for the same step in another round of a loop. */
  shape: string;
}

const ABORT = "Exit(134)";
const ROUTINE_CALLS = /^(Library.*|Sbrk|Thread(Fork|Start|Join|Yield))$/;
const LONGEST_LOOP = 16, MOST_ACCESSES_IN_A_ROW = 3;
const MOST_ROWS = 50, ROWS_AROUND_A_PREEMPTION = 6, LAST_ROWS = 16;
const LONGEST_TEXT = 72, LONGEST_SOURCE = 36;

export function storyOf(witness: Witness): Story {
  const steps = shortened(folded(rowsOf(telling(witness.deeds))));
  const threads = [...witness.threads].map(([thread, about]) => ({ thread, ...about }))
    .filter(({ thread }) => steps.some((step) => step.thread === thread)).sort((a, b) => a.thread - b.thread);
  return { threads, steps };
}

export function storyLines({ threads, steps }: Story): string[] {
  if (steps.length === 0) return [];
  const isOneProcess = threads.every(({ process }) => process === threads[0].process);
  const headings = threads.map(({ thread, process, program, function: name }) => {
    const about = isOneProcess ? name : `process ${process}, ${name === "main" || name === "" ? program : name}`;
    return `thread ${thread}${about && ` (${escapeText(about)})`}`;
  });
  const placeOf = ({ file, line, function: name = "" }: ExploreStep): string =>
    escapeText(file === undefined ? name : `${file.replace(/.*[\\/]/, "")}:${line}`);
  const placeWidth = Math.max(...steps.map((step) => placeOf(step).length));
  return inColumns(
    headings,
    steps.map((step) => ({
      column: threads.findIndex(({ thread }) => thread === step.thread),
      text: cut(step.text, LONGEST_TEXT) + (step.preempted ? `${step.text && " "}[pre-empted]` : ""),
      margin: `${placeOf(step).padEnd(placeWidth)} ${
        cut(showSource(step.source ?? "").replace(/\s+/g, " "), LONGEST_SOURCE)
      }`
        .trimEnd(),
    })),
  );
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 3)}...` : text;
}

/** Leaves out the setting up, and what goes without saying. */
function telling(deeds: readonly Deed[]): Deed[] {
  const start = deeds.findIndex(({ name }) => /^(Thread(Fork|Start)|ProcessFork|ExecV?|Spawn)$/.test(name));
  const told: Deed[] = [];
  for (const deed of deeds.slice(Math.max(0, start))) {
    const { thread, kind, name, text } = deed, last = told.at(-1);
    if (text === ABORT) {
      // The message of a failed assert is shown with the output.
      if (last?.thread === thread && /^Write\(.*, 2\) = /.test(last.text)) told.pop();
      told.push({ ...deed, text: "aborts" });
    } else if (
      kind === "wait" || kind === "refusal" || !ROUTINE_CALLS.test(name) || /^ThreadJoin.* = [^0]/.test(text)
    ) {
      told.push(deed);
    }
  }
  return told;
}

function rowsOf(deeds: readonly Deed[]): Row[] {
  const rows: Row[] = [];
  let accesses: Deed[] = [];
  for (const deed of deeds) {
    const { thread, kind, where, name, text } = deed, last = rows.at(-1), isOwn = last?.step.thread === thread;
    const isAccess = kind === "read" || kind === "write";
    if (kind === "pre-empted" || kind === "spins") {
      if (!isOwn) rows.push({ step: { thread, ...where, text: "" }, shape: `${thread}` });
      const row = rows.at(-1)!;
      if (kind === "pre-empted") row.step.preempted = true;
      else row.step.text += `${row.step.text && " "}[spins]`;
      row.shape += kind;
    } else if (isOwn && isAccess && goesOn(accesses, deed)) {
      last.step.text += `, ${text}`;
      last.shape += name;
    } else {
      rows.push({ step: { thread, ...where, text }, shape: `${thread} ${where.line} ${kind} ${name}` });
      accesses = [];
    }
    accesses = isAccess ? [...accesses, deed] : [];
  }
  return rows;
}

/** Whether an access belongs to the same statement as these, and to the same round of it. */
function goesOn(accesses: readonly Deed[], { where, name }: Deed): boolean {
  const last = accesses.at(-1);
  if (last?.kind !== "read" || accesses.length === MOST_ACCESSES_IN_A_ROW) return false;
  const isSameLine = last.where.line === where.line && last.where.function === where.function;
  return isSameLine && !accesses.some((access) => access.name === name);
}

/** Of a loop, the first round, and how the last one ended. */
function folded(rows: readonly Row[]): ExploreStep[] {
  const steps: ExploreStep[] = [];
  for (let start = 0; start < rows.length;) {
    const { period, rounds } = loopAt(rows, start);
    steps.push(...rows.slice(start, start + period).map(({ step }) => step));
    const round = rows.slice(start + period * (rounds - 1), start += period * rounds).map(({ step }) => step);
    if (rounds === 1) continue;
    const lastWrite = round.flatMap(({ text }) => text.match(/(?<=writes )[^,]*/g) ?? []).at(-1);
    const what = period === 1
      ? counted(rounds - 1, "more time")
      : `these ${period} steps ${counted(rounds - 1, "more time")}`;
    const text = `... ${what}${lastWrite === undefined ? "" : `, until ${lastWrite}`}`;
    steps.push({ thread: round[period - 1].thread, text, omitted: period * (rounds - 1) });
  }
  return steps;
}

function loopAt(rows: readonly Row[], start: number): { period: number; rounds: number } {
  let best = { period: 1, rounds: 1 };
  for (let period = 1; period <= LONGEST_LOOP; period++) {
    let end = start + period;
    while (end < rows.length && rows[end].shape === rows[end - period].shape) end++;
    const rounds = Math.floor((end - start) / period);
    if (rounds >= 3 && period * (rounds - 1) > best.period * (best.rounds - 1)) best = { period, rounds };
  }
  return best;
}

/** Of what is still long, the surroundings of each pre-emption and the end. */
function shortened(steps: readonly ExploreStep[]): ExploreStep[] {
  if (steps.length <= MOST_ROWS) return [...steps];
  const isKept = (index: number): boolean =>
    index >= steps.length - LAST_ROWS ||
    steps.slice(Math.max(0, index - ROWS_AROUND_A_PREEMPTION), index + ROWS_AROUND_A_PREEMPTION).some((step) =>
      step.preempted
    );
  const kept: ExploreStep[] = [];
  let omitted = 0;
  steps.forEach((step, index) => {
    if (!isKept(index)) return void (omitted += step.omitted ?? 1);
    if (omitted > 0) {
      kept.push({ thread: steps[index - 1].thread, text: `... ${counted(omitted, "step")} ...`, omitted });
    }
    kept.push(step);
    omitted = 0;
  });
  return kept;
}
