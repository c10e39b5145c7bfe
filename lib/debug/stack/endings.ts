// Every stop says where: a watcher that takes backtraces as a process is told to end. It looks at no instruction, so
// it costs a run nothing.
import type { CallEvent, RunEvent } from "../../kernel/events.ts";
import { type Ending, type Process, UserThread } from "../../kernel/process/process.ts";
import type { System } from "../../kernel/system.ts";
import type { Watcher } from "../../kernel/watcher.ts";
import { escapeText, hex } from "../../support/text.ts";
import { symbolsOf } from "../symbols/symbols.ts";
import { type BacktraceFrame, backtraceLines, backtraceOf } from "./backtrace.ts";
import { framesOf, type Inspectable, ownFrameOf } from "./frames.ts";
import { hasReturnedWildly, wildReturner } from "./wild_return.ts";

/** Where one thread was when its process was ended. */
export interface Backtrace {
  /** Why it was ended. A failed `assert` is an "abort". */
  reason: "fault" | "abort" | "deadlock" | "tick-limit" | "interrupted";
  /** The process's id. */
  process: number;
  /** The name that the process was started by. */
  program: string;
  /** The thread's id. */
  thread: number;
  /** What it was waiting for, if anything. */
  waitingFor?: string;
  /** What the frames cannot show, such as a return to an address that was overwritten. */
  note?: string;
  /** Its calls, innermost first. */
  frames: BacktraceFrame[];
}

export interface Trouble {
  readonly reason: Backtrace["reason"];
  /** The one that did it, unless it befell them all. */
  readonly thread?: UserThread;
}

const ABORTED = 134;
const ABORT_DEPTH = 8;
/** A run may start programs that fault for ever. */
const MOST_BACKTRACES = 1000;

/** Undefined for an ending that the program asked for. */
export function troubleOf(process: Process, ending: Ending, { scheduler: { running } }: System): Trouble | undefined {
  if (ending.by === "fault") return { reason: "fault", thread: ending.thread };
  if (ending.by === "interrupt") return { reason: "interrupted" };
  if (ending.by === "shutdown") {
    const { reason } = ending;
    return reason === "deadlock" || reason === "tick-limit" || reason === "interrupted" ? { reason } : undefined;
  }
  if (ending.status !== ABORTED || !(running instanceof UserThread && running.process === process)) return undefined;
  const isInAbort = framesOf(running).take(ABORT_DEPTH).some(({ name }) => name === "abort");
  return isInAbort ? { reason: "abort", thread: running } : undefined;
}

export function noteOn(thread: Inspectable): string | undefined {
  if (!hasReturnedWildly(thread)) return undefined;
  const name = wildReturner(thread)?.name;
  return `${name === undefined ? "a function" : escapeText(name)} returned to the wild address ${
    hex(thread.context.pc)
  }: ` +
    "its return address was overwritten, most likely by writing past the end of a local array";
}

export class Backtracer implements Watcher {
  readonly backtraces: Backtrace[] = [];

  /** `show` gets whole lines, for standard error. */
  constructor(readonly show: (text: string) => void) {}

  processEnding(process: Process, ending: Ending, system: System): void {
    const { executable } = process.program;
    const trouble = executable.debugSections && troubleOf(process, ending, system);
    if (!trouble) return;
    const { damage } = symbolsOf(executable);
    if (damage !== undefined) return this.show(`nachos: ${escapeText(process.name)}: no backtrace: ${damage}\n`);

    for (const thread of trouble.thread ? [trouble.thread] : process.threads) {
      const note = noteOn(thread);
      const backtrace: Backtrace = {
        reason: trouble.reason,
        process: process.id,
        program: process.name,
        thread: thread.id,
        ...thread.state === "waiting" && { waitingFor: thread.waitingFor },
        ...note !== undefined && { note },
        frames: backtraceOf(thread),
      };
      if (this.backtraces.length < MOST_BACKTRACES) this.backtraces.push(backtrace);
      this.show(describeBacktrace(backtrace).join("\n") + "\n");
    }
  }
}

/** That of a fault goes on from the kernel's own line. */
function describeBacktrace({ reason, process, program, thread, waitingFor, note, frames }: Backtrace): string[] {
  const doing = reason === "abort" ? "aborted" : waitingFor === undefined ? "was running" : `waits for ${waitingFor}`;
  const heading = `nachos: process ${process} (${escapeText(program)}), thread ${thread}, ${doing}:`;
  const body = note === undefined ? backtraceLines(frames) : [note];
  return [...reason === "fault" ? [] : [heading], ...body.map((line) => `  ${line}`)];
}

export function isCall(event: RunEvent): event is RunEvent & CallEvent {
  return event.type === "call" || event.type === "return";
}

/** A system call's event, with the line of the program's own sources that led to it. */
export function withSource(event: RunEvent & CallEvent, { scheduler: { running: thread } }: System): RunEvent {
  if (!(thread instanceof UserThread && thread.process.program.executable.debugSections)) return event;
  const source = ownFrameOf(thread)?.source;
  return source ? { ...event, source: { file: source.file.name, line: source.line } } : event;
}
