// Frames and stops in words, close to GDB's.
import { disassemble } from "../../exe/disassemble.ts";
import { escapeText, hex } from "../../support/text.ts";
import type { Hit, Point } from "../control/points.ts";
import { isIndirection } from "../control/watch.ts";
import { unlessRefused } from "../errors.ts";
import type { Session, Stop } from "../session.ts";
import { foldedLine, levelsToShow, showSource } from "../stack/backtrace.ts";
import { noteOn } from "../stack/endings.ts";
import { type Frame, isInlined, wordIn } from "../stack/frames.ts";
import { locationIn, variablesOf } from "../stack/variables.ts";
import type { Variable } from "../symbols/scopes.ts";
import { plain } from "../symbols/types.ts";
import { showAddress, showAnyway, showResult } from "../values/format.ts";
import { frozen, isScalar, type Value } from "../values/value.ts";
import type { Desk } from "./command.ts";

export function showVariable(frame: Frame, variable: Variable): string {
  return showAnyway(() => ({ type: variable.type, location: locationIn(frame, variable) }), frame);
}

/** `fill (r=0xff7fd8, n=2) at list.c:12`. */
function frameLine(frame: Frame): string {
  const { name, source, pc } = frame;
  const parameters = variablesOf(frame).filter(({ isParameter }) => isParameter).map((variable) => {
    const isBrief = unlessRefused(() => isScalar(plain(variable.type)), () => true);
    return `${escapeText(variable.name)}=${isBrief ? showVariable(frame, variable) : "..."}`;
  });
  const call = `${escapeText(name ?? "??")} (${parameters.join(", ")})`;
  if (source === undefined) return `${hex(pc)} in ${call}`;
  return `${call} at ${escapeText(source.file.name)}:${source.line}${isInlined(frame) ? " (inlined)" : ""}`;
}

export function numberedFrame({ frames }: Session, level: number): string {
  return `#${String(level).padEnd(2)} ${frameLine(frames[level])}`;
}

export function numberedLine(text: readonly string[], line: number): string {
  return `${line}\t${showSource(text[line - 1])}`.trimEnd();
}

/** False if there is none to print. */
export function printSourceLine({ session, print }: Desk, { source, symbols }: Frame): boolean {
  const text = source && session.sourceOf(symbols, source.file);
  if (text === undefined || source!.line > text.length) return false;
  print(numberedLine(text, source!.line));
  return true;
}

export function printBacktrace({ session, print }: Desk, levels: readonly number[]): void {
  levels.forEach((level, index) => {
    if (index > 0 && level > levels[index - 1] + 1) print(foldedLine(level - levels[index - 1] - 1));
    print(numberedFrame(session, level));
  });
}

export function instructionLine(frame: Frame, address: number, isNext = address === frame.pc): string {
  const word = wordIn(frame.memory, address);
  const text = word === undefined ? "(no memory)" : disassemble(word, address);
  const labelled = text.replace(/(?<=^[bj]\w* .*)0x[\da-f]+$/, (target) => showAddress(Number(target), frame));
  return `${isNext ? "=>" : "  "} ${showAddress(address, frame)}:\t${labelled}`;
}

/** Gives `$3 = 7`, and keeps the value under that name. */
export function remember({ history, frame }: Session, value: Value, letter?: string): string {
  const text = showResult(value, frame, letter);
  return `$${history.push(unlessRefused(() => frozen(value, frame), () => value))} = ${text}`;
}

export function pointTitle(point: Point): string {
  const kinds = { breakpoint: "Breakpoint", watchpoint: "Watchpoint", syscall: "Catchpoint", exec: "Catchpoint" };
  const kind = point.kind === "access" ? `${point.alsoWrites ? "Access" : "Read"} watchpoint` : kinds[point.kind];
  return `${point.isTemporary ? `Temporary ${kind.toLowerCase()}` : kind} ${point.number}`;
}

export function threadTitle({ thread: { id, live: { process } } }: Session): string {
  return `thread ${id}, of process ${process.id} (${escapeText(process.name)})`;
}

/** Where the debugger was before it moved. */
export interface Departure {
  readonly thread: number | undefined;
  readonly frame: Frame | undefined;
  readonly isBackwards: boolean;
  readonly showsInstruction: boolean;
}

export function departureOf(session: Session, motion = ""): Departure {
  const { thread, frame } = session.hasThread ? session : { thread: undefined, frame: undefined };
  const isBackwards = motion.startsWith("reverse");
  return {
    thread: thread?.id,
    frame: /finish|^$/.test(motion) ? undefined : frame,
    isBackwards,
    showsInstruction: motion.endsWith("i"),
  };
}

/** A thread that has failed or waits in the library does so for a line of the program's own. False if it is there. */
export function selectOwnFrame(session: Session): boolean {
  const own = session.frames.findIndex(({ source }) => source?.file.isLibrary === false);
  if (own > 0) session.selectFrame(own);
  return own > 0;
}

export function printStop(desk: Desk, stop: Stop, from: Departure): void {
  const { session, print } = desk;
  desk.listing = undefined;
  if (stop.reason === "thread-ended") print(`Thread ${from.thread} has ended.`);
  // After a power cut the threads are still where it found them.
  if (stop.reason === "end" || !session.hasThread) print(endOfRun(session));
  if (!session.hasThread) return;
  const { thread, frame } = session;
  if (thread.id !== from.thread && from.thread !== undefined) print(`[Switching to ${threadTitle(session)}]`);

  const trouble = troubleLine(session, stop);
  if (trouble !== undefined) {
    print(trouble);
    const note = noteOn(thread);
    if (note !== undefined) print(`${note}. Try reverse-step.`);
    printBacktrace(desk, levelsToShow(session.frames));
    if (selectOwnFrame(session)) print(`Frame ${session.level} is selected: those inside it are the library's.`);
    printSourceLine(desk, session.frame);
  } else {
    if (stop.reason === "start") print("This is the start of the run.");
    for (const hit of stop.hits) for (const line of hitLines(hit, from.isBackwards)) print(line);
    const breakpoint = stop.hits.find(({ point }) => point.kind === "breakpoint")?.point;
    const isSameCall = stop.reason === "step" && thread.id === from.thread && frame.address === from.frame?.address &&
      frame.scope?.routine === from.frame?.scope?.routine && frame.name === from.frame?.name;
    if (!isSameCall) print((breakpoint ? `${pointTitle(breakpoint)}, ` : "") + frameLine(frame));
    if (!printSourceLine(desk, frame) && isSameCall && !from.showsInstruction) print(frameLine(frame));
    if (from.showsInstruction) print(instructionLine(frame, frame.pc));
    // What the library or the kernel did, it did for a line of the program's own.
    const own = session.frames.findIndex(({ source }) => source?.file.isLibrary === false);
    if (own > 0 && (stop.reason === "end" || (stop.reason === "breakpoint" && !breakpoint))) {
      print(numberedFrame(session, own));
      printSourceLine(desk, session.frames[own]);
    }
    if (stop.returned) print(`Value returned is ${remember(session, stop.returned)}`);
  }
  for (const [number, text] of desk.displays) printDisplay(desk, number, text);
}

/** One whose names are not in scope is left out. */
export function printDisplay({ session, print }: Desk, number: number, text: string): void {
  unlessRefused(
    () => print(`${number}: ${showSource(text)} = ${showResult(session.evaluate(text), session.frame)}`),
    () => {},
  );
}

function troubleLine({ thread, recording }: Session, { reason, cause }: Stop): string | undefined {
  const tick = `at tick ${recording.moment.tick}`;
  if (reason === "fault") return `Thread ${thread.id} has faulted: ${cause}.`;
  if (reason === "abort") return `Thread ${thread.id} has aborted.`;
  if (reason === "deadlock") return "Every thread is waiting: see info threads, or thread apply all backtrace.";
  if (reason === "tick-limit") return `The run has reached its limit, ${tick}.`;
  return reason === "interrupted" ? `Interrupted ${tick}.` : undefined;
}

function hitLines({ point, change, isOutOfScope, call, problem }: Hit, isBackwards: boolean): string[] {
  const title = pointTitle(point), text = showSource(point.text);
  const lines = problem === undefined ? [] : [`The condition of ${title.toLowerCase()} has no value: ${problem}`];
  if (change) return [...lines, `${title}: ${text}`, `Old value = ${change.before}`, `New value = ${change.after}`];
  if (isOutOfScope) {
    const hint = isIndirection(point.text) ? " watch -l would outlast it." : "";
    return [
      `${title} is deleted: the call that ${text} belongs to ${isBackwards ? "is made here" : "has returned"}.${hint}`,
    ];
  }
  if (point.kind === "access") return [...lines, `${title}: ${text}`];
  if (point.kind === "exec") return [...lines, `${title}: a program starts`];
  return call === undefined ? lines : [...lines, `${title}: ${call}`];
}

function endOfRun({ recording: { kernel } }: Session): string {
  const { outcome, status, stats } = kernel.report();
  const how = outcome === "exit" ? "" : ` (${outcome})`;
  return `The run is over, with status ${status}${how}, at tick ${stats.totalTicks}.`;
}
