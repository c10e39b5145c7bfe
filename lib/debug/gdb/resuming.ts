// GDB's ways of moving, and the stop replies that answer them.
//
// GDB knows one program, so it is shown one process. Others run unseen, and their faults do not stop the machine.
import { decode } from "../../machine/instructions.ts";
import { type Goal, instructionGoal, movedGoal } from "../control/goals.ts";
import type { Subject, Work } from "../control/subject.ts";
import type { Session, Stop } from "../session.ts";

export const SHOWN_PROCESS = 1;

/** As GDB numbers them. */
const Signal = { interrupt: 2, illegal: 4, trap: 5, abort: 6, arithmetic: 8, segmentation: 11, stop: 17, cpuLimit: 24 };
/** A status above this is that of a process that a UNIX signal ended. */
const SIGNALLED = 128;

export interface Resumption {
  readonly isBackwards: boolean;
  /** The thread to step by one instruction, if it is not to run freely. */
  readonly stepped?: Subject;
  /** Whether GDB takes the other threads to stand still meanwhile. They cannot, but they must not be reported. */
  readonly isAlone?: boolean;
}

function isInDelaySlot({ symbols, context: { pc } }: Subject): boolean {
  return /^(b(?!reak)|j)/.test(decode(symbols.wordAt(pc - 4))?.name ?? "");
}

const digits = (number: number): string => number.toString(16).padStart(2, "0");

export class Resumer {
  /**
   * A MIPS reports a watchpoint before the access is complete, so GDB follows the report with one step. We learn of a
   * change only when we are past it. So that step is answered without moving: its direction, if one is owed.
   */
  #owedStep: "forwards" | "backwards" | undefined;
  lastReply: string;

  constructor(readonly session: Session) {
    this.lastReply = this.#reply(session.stop, false);
  }

  get threads(): Subject[] {
    return this.session.threads.filter(({ processId }) => processId === SHOWN_PROCESS);
  }

  *resume({ isBackwards, stepped, isAlone }: Resumption): Work<string> {
    const { session } = this;
    const isOwed = stepped !== undefined && this.#owedStep === (isBackwards ? "backwards" : "forwards");
    this.#owedStep = undefined;
    if (isOwed) return this.lastReply = `T${digits(Signal.trap)}thread:${stepped.id.toString(16)};`;
    if (session.stop.reason === "end" && !isBackwards) return this.lastReply;

    // A branch and its delay slot are one step. But while a thread steps alone a breakpoint is lifted, so no other may run.
    const goal: Goal | undefined = stepped &&
      (isBackwards
        ? instructionGoal(stepped.id, (thread) => !isInDelaySlot(thread))
        : movedGoal(stepped, (running) => !isInDelaySlot(stepped) || (isAlone === true && running.id !== stepped.id)));
    for (;;) {
      const stop = yield* session.follow({ isBackwards, goal, thread: stepped });
      if (stop.reason === "thread-ended") return this.lastReply = this.#reply(stop, isBackwards);
      const isUnseen = session.hasThread && session.thread.processId !== SHOWN_PROCESS;
      if (isUnseen && (stop.reason === "fault" || stop.reason === "abort")) continue;
      if (isAlone && stop.reason === "breakpoint" && session.thread.id !== stepped?.id) continue;
      if (stop.hits.length > 0 && stop.hits[0].point.kind !== "breakpoint") {
        if (isBackwards && isInDelaySlot(session.thread)) yield* this.#backToBranch();
        if (isBackwards || stop.hits[0].change) this.#owedStep = isBackwards ? "backwards" : "forwards";
      }
      return this.lastReply = this.#reply(stop, isBackwards);
    }
  }

  *#backToBranch(): Work<void> {
    yield* this.session.follow({ isBackwards: true, goal: instructionGoal(this.session.thread.id, () => true) });
  }

  #reply({ reason, hits, cause }: Stop, isBackwards: boolean): string {
    const { session, threads } = this;
    if (reason === "end" || threads.length === 0) {
      const { status, outcome } = session.recording.kernel.report();
      return outcome === "fault"
        ? `X${digits(status - SIGNALLED)}`
        : `W${digits(status === 0 ? 0 : status & 0xff || 0xff)}`;
    }
    const thread = threads.find(({ id }) => id === session.thread.id) ?? threads[0];
    const signals: Partial<Record<Stop["reason"], number>> = {
      "interrupted": Signal.interrupt,
      "abort": Signal.abort,
      "deadlock": Signal.stop,
      "tick-limit": Signal.cpuLimit,
      "fault": cause === undefined ? undefined : signalOfFault(thread),
    };
    const point = hits[0]?.point;
    const watch = point && point.kind !== "breakpoint" ? `${point.text};` : "";
    const edge = reason === "start" && isBackwards ? "replaylog:begin;" : "";
    return `T${digits(signals[reason] ?? Signal.trap)}${watch}${edge}thread:${thread.id.toString(16)};`;
  }
}

function signalOfFault({ live: { process: { ending } } }: Subject): number {
  const signal = (ending?.status ?? 0) - SIGNALLED;
  return signal === Signal.illegal || signal === Signal.arithmetic || signal === Signal.abort
    ? signal
    : Signal.segmentation;
}
