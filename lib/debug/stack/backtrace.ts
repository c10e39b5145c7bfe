// A thread's calls as plain data for reports, and as lines for people.
import { counted, escapeText, hex } from "../../support/text.ts";
import type { Place } from "../symbols/symbols.ts";
import { type Frame, framesOf, type Inspectable, isInlined } from "./frames.ts";

/** One call in a backtrace. */
export interface BacktraceFrame {
  /** 0 for the innermost. Where a long recursion is folded, levels are missing. */
  level: number;
  /** The next instruction to run in it. */
  pc: number;
  /** The function's name, if the program has one for that address. */
  function?: string;
  /** The source file, as the compiler was given it. */
  file?: string;
  /** The line that is running, from 1. */
  line?: number;
  /** That line's text, for the program's own files. */
  text?: string;
  /** Whether the call was inlined into the next one. */
  inlined: boolean;
}

/** A recursion through up to so many functions is folded, if that saves at least `LEAST_FOLDED` frames. */
const LONGEST_CYCLE = 8, LEAST_FOLDED = 5;
const SHOWN_INNER = 24, SHOWN_OUTER = 8;
const LONGEST_TEXT = 100;

export function backtraceOf(thread: Inspectable): BacktraceFrame[] {
  const frames = [...framesOf(thread)];
  return levelsToShow(frames).map((level) => plainFrame(frames[level], level));
}

export function plainFrame(frame: Place & Pick<Frame, "pc" | "symbols">, level: number): BacktraceFrame {
  const { pc, name, source, symbols } = frame;
  const text = source?.file.isLibrary === false ? symbols.textOf(source.file)?.[source.line - 1]?.trim() : undefined;
  return {
    level,
    pc,
    ...name !== undefined && { function: name },
    ...source && { file: source.file.name, line: source.line },
    ...text !== undefined && { text: text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text },
    inlined: isInlined(frame),
  };
}

/** Of a recursion, the first two rounds and the last. Of whatever is still too long, both ends. */
export function levelsToShow(frames: readonly Pick<Frame, "name">[]): number[] {
  const levels: number[] = [];
  for (let level = 0; level < frames.length; level++) {
    levels.push(level);
    for (let period = 1; period <= LONGEST_CYCLE && 2 * period <= level + 1; period++) {
      const repeats = (at: number): boolean => at < frames.length && frames[at].name === frames[at - period].name;
      let end = level + 1 - period;
      while (repeats(end)) end++;
      if (end - period - (level + 1) < LEAST_FOLDED) continue;
      level = end - period - 1;
      break;
    }
  }
  return levels.length > SHOWN_INNER + SHOWN_OUTER
    ? levels.toSpliced(SHOWN_INNER, levels.length - SHOWN_INNER - SHOWN_OUTER)
    : levels;
}

/** Text from a program, fit to show. Unlike `escapeText`, it leaves C's backslashes and tabs alone. */
export function showSource(text: string): string {
  return text.replace(/[^\\\t]+/g, escapeText);
}

/** `fill at list.c:12`, or `Read` where there is no line. */
export function describeFrame({ function: name, file, line, pc }: BacktraceFrame): string {
  const place = file === undefined ? "" : ` at ${escapeText(file)}:${line}`;
  return (name === undefined ? `?? (${hex(pc)})` : escapeText(name)) + place;
}

export function foldedLine(count: number): string {
  return `... ${counted(count, "more call")} ...`;
}

/** One for each frame, not indented. The innermost of the program's own also shows its text. */
export function backtraceLines(frames: readonly BacktraceFrame[]): string[] {
  const quoted = frames.find(({ text }) => text !== undefined);
  return frames.flatMap((frame, index) => {
    const missing = frame.level - (frames[index - 1]?.level ?? -1) - 1;
    return [
      ...missing > 0 ? [foldedLine(missing)] : [],
      `#${frame.level} ${describeFrame(frame)}${frame.inlined ? " (inlined)" : ""}`,
      ...frame === quoted ? [`     ${showSource(frame.text!)}`] : [],
    ];
  });
}
