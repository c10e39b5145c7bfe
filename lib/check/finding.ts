// What `--check` has to say: as data for reports, and as lines for people.
import { type BacktraceFrame, describeFrame, plainFrame, showSource } from "../debug/stack/backtrace.ts";
import { framesOf } from "../debug/stack/frames.ts";
import type { SourceLine } from "../debug/symbols/line_table.ts";
import { type Symbols, symbolsOf } from "../debug/symbols/symbols.ts";
import type { Process, UserThread } from "../kernel/process/process.ts";
import { escapeText, hex } from "../support/text.ts";

/** Something that `check` found. All but a "leak" and a "race" end the process, with status 133. */
export interface Finding {
  /** What sort of mistake it is. */
  kind: "null" | "heap-overrun" | "use-after-free" | "double-free" | "wild-free" | "smashed-return" | "leak" | "race";
  /** The process's id. */
  process: number;
  /** The name that the process was started by. */
  program: string;
  /** One line, for people. */
  message: string;
  /** For a race: the variable, as C writes it. */
  variable?: string;
  /** The places that have to do with it: where it happened, where the block was allocated, and so on. */
  places: FindingPlace[];
}

/** A line that a finding points to. */
export interface FindingPlace {
  /** What happened there: "allocated", "freed", "thread 3 writes it". */
  what: string;
  /** The innermost call in the program's own sources. Without `-g` it has no line. */
  frame: BacktraceFrame;
}

/** A finding, before it is known whose it is. */
export type Remark = Omit<Finding, "process" | "program">;

/** So deep a search for the program's own code passes any function of the library. */
const DEEPEST_SEARCH = 12;

/** In a program that has lines, code without them is taken for a library's. */
export function isOwnCode(symbols: Symbols, source: SourceLine | undefined): boolean {
  return source === undefined ? !symbols.hasLines : !source.file.isLibrary;
}

/** The address of the instruction to blame for what the thread is about to do. */
export function siteOf(thread: UserThread): number {
  for (const { symbols, source, pc, isCaller } of framesOf(thread).take(DEEPEST_SEARCH)) {
    if (isOwnCode(symbols, source)) return isCaller ? pc - 8 : pc;
  }
  return thread.context.pc;
}

export function placeAt({ program: { executable } }: Process, what: string, pc: number): FindingPlace {
  const symbols = symbolsOf(executable);
  return { what, frame: plainFrame({ ...symbols.placesAt(pc)[0], symbols, pc }, 0) };
}

export function placeLines(places: readonly FindingPlace[]): string {
  return places.map(({ what, frame }) => {
    const where = frame.function === undefined ? `at pc ${hex(frame.pc)}` : `in ${describeFrame(frame)}`;
    return `  ${escapeText(what)} ${where}\n${frame.text === undefined ? "" : `       ${showSource(frame.text)}\n`}`;
  }).join("");
}
