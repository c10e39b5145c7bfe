// The one debugger. The command language, GDB's protocol and the library are fronts on it.
//
// It is stopped or on the move. Stopped, it has a selected thread and frame, in which names are looked up. Moving is
// `Work`, so that the host can supply input or interrupt meanwhile; nothing else may be asked until it has arrived.
import type { Kernel } from "../kernel/kernel.ts";
import { V0 } from "../machine/context.ts";
import { type Course, courseOf, type Motion } from "./control/motions.ts";
import { type Hit, Points } from "./control/points.ts";
import { Recording } from "./control/recording.ts";
import type { Subject, Work } from "./control/subject.ts";
import { type Arrival, backwards, forwards } from "./control/travel.ts";
import { DebuggerError } from "./errors.ts";
import { type Frame, framesOf, isInlined } from "./stack/frames.ts";
import type { SourceFile } from "./symbols/line_table.ts";
import { splitLines, type Symbols } from "./symbols/symbols.ts";
import { plain } from "./symbols/types.ts";
import { parseExpression } from "./values/expression.ts";
import { Names } from "./values/names.ts";
import { type Value, valueAt } from "./values/value.ts";

/** Why the machine stands still. "start" and "end" are those of the whole run, and "step" is any motion's own end. */
export type PauseReason =
  | "start"
  | "step"
  | "breakpoint"
  | "thread-ended"
  | "fault"
  | "abort"
  | "deadlock"
  | "tick-limit"
  | "interrupted"
  | "end";

export interface Stop {
  readonly reason: PauseReason;
  readonly hits: readonly Hit[];
  /** Of a fault. */
  readonly cause?: string;
  /** What the function gave, after `finish`. */
  readonly returned?: Value;
}

export interface Setup {
  /** Gives the means to boot one run again and again. Each call starts afresh, so its output is shown again. */
  newRun(): () => Kernel;
  /** The whole input, if it is known beforehand. */
  readonly stdin?: Uint8Array;
  /** The text of a source file that the program does not carry. */
  readSource?(file: SourceFile): string | undefined;
}

const REASONS = {
  visitor: "step",
  goal: "step",
  points: "breakpoint",
  finished: "end",
  interrupt: "interrupted",
} as const;

export class Session {
  readonly points: Points = new Points();
  /** The values that have been printed: `$1` and so on. */
  readonly history: Value[] = [];
  stop: Stop = { reason: "start", hits: [] };
  recording!: Recording;
  readonly #setup: Setup;
  #thread: Subject | undefined;
  #frames: readonly Frame[] | undefined;
  #level = 0;
  /** At the first instruction of an inlined call, the call's own line comes first. */
  #hidden = { thread: 0, count: 0 };
  /** Whether the points have had their turn at the next instruction. */
  #isTested = true;
  #isMoving = false;

  /** `restart` must be the first thing done with it. */
  constructor(setup: Setup) {
    this.#setup = setup;
  }

  /** A fresh run, stopped at its first instruction. Its input is asked for again. */
  *restart(): Work<Stop> {
    this.#requireStopped();
    this.recording = new Recording(this.#setup.newRun());
    if (this.#setup.stdin) { for (const bytes of [this.#setup.stdin, null]) this.recording.input.add(bytes); }
    for (const point of this.points.all) if (point.kind === "watchpoint" && point.activation) this.points.delete(point);
    return yield* this.goToTick(0);
  }

  *move(motion: Motion): Work<Stop> {
    const thread = this.#thread, frames = thread ? this.frames : [], frame = frames[this.#level];
    const course = courseOf(motion, thread, frames, this.#level);
    const uncovered = motion === "step" && this.#hidden.count > 0 && thread ? course.goal!(thread)?.() : undefined;
    if (uncovered !== undefined) return this.#arrive({ halt: { kind: "goal" }, thread: thread!.id, depth: uncovered });
    const stop = yield* this.follow(course);
    if (motion !== "finish" || stop.reason !== "step") return stop;
    return this.stop = { ...stop, returned: resultOf(frame, this.frames[0]) };
  }

  *follow({ isBackwards, goal, thread }: Course): Work<Stop> {
    if (!isBackwards && this.stop.reason === "end") {
      throw new DebuggerError("the run is over; go back with a reverse command, or start again with run");
    }
    const journey = { recording: this.recording, points: this.points, goal, thread };
    const stop = yield* this.#travel(isBackwards ? backwards(journey) : forwards(journey, this.#isTested));
    for (const { point, isOutOfScope } of stop.hits) {
      if (!isBackwards && !isOutOfScope) point.hits++;
      if (point.isTemporary || isOutOfScope) this.points.delete(point);
    }
    return stop;
  }

  /** To the first instruction at or after a tick. No point stops it on the way. */
  goToTick(tick: number): Work<Stop> {
    const { recording } = this;
    return this.#travel(function* (): Work<Arrival> {
      const halt = yield* recording.goToTick(tick);
      return { halt: halt.kind === "visitor" && recording.moment.completed === 0 ? { kind: "start" } : halt };
    }());
  }

  interrupt(): void {
    this.recording.isInterrupted = true;
  }

  /** Between two of many short motions: lets the host look around, and says whether it has interrupted. */
  *isCalledOff(): Work<boolean> {
    yield "running";
    return this.recording.isInterrupted;
  }

  get threads(): Subject[] {
    this.#requireStopped();
    return this.recording.threads();
  }

  get hasThread(): boolean {
    return this.#thread !== undefined;
  }

  get thread(): Subject {
    this.#requireStopped();
    if (this.#thread === undefined) throw new DebuggerError("no thread is left; go back, or start again with run");
    return this.#thread;
  }

  selectThread(id: number): void {
    const thread = this.threads.find((thread) => thread.id === id);
    if (thread === undefined) throw new DebuggerError(`there is no thread ${id}; see info threads`);
    this.#select(thread);
  }

  /** Of the selected thread. */
  get frames(): readonly Frame[] {
    const { thread } = this;
    return this.#frames ??= [...framesOf(thread)].slice(thread.id === this.#hidden.thread ? this.#hidden.count : 0);
  }

  get level(): number {
    return this.#level;
  }

  get frame(): Frame {
    return this.frames[this.#level];
  }

  selectFrame(level: number): void {
    const count = this.frames.length;
    if (!(level in this.frames)) throw new DebuggerError(`there is no frame ${level}; the outermost is ${count - 1}`);
    this.#level = level;
  }

  /** For looking names up in the selected frame. */
  names(): Names {
    return new Names(this.frame.symbols, this.frame.scope, this.history);
  }

  evaluate(text: string): Value {
    return parseExpression(text, this.names())(this.frame);
  }

  sourceOf(symbols: Symbols, file: SourceFile): readonly string[] | undefined {
    const carried = symbols.textOf(file), text = carried ? undefined : this.#setup.readSource?.(file);
    return text === undefined ? carried : splitLines(text);
  }

  *#travel(work: Work<Arrival>): Work<Stop> {
    this.#requireStopped();
    this.#isMoving = true;
    this.recording.isInterrupted = false;
    // If the host drops the work half-way, the machine stands wherever it had got to.
    let arrival: Arrival = { halt: { kind: "interrupt" } };
    try {
      arrival = yield* work;
    } finally {
      this.#isMoving = this.recording.isInterrupted = false;
      this.#arrive(arrival);
    }
    return this.stop;
  }

  #arrive({ halt, hits = [], thread: about, depth = 0 }: Arrival): Stop {
    const { current } = this.recording, threads = this.recording.threads();
    const wanted = [about, halt.kind === "trouble" ? halt.thread : undefined, current?.id, this.#thread?.id];
    const thread = wanted.map((id) => threads.find((thread) => thread.id === id)).find(Boolean) ?? threads[0];
    this.#select(thread);
    this.#hidden = { thread: thread?.id ?? 0, count: depth };
    this.#isTested = thread === current && halt.kind !== "interrupt";
    if (halt.kind === "trouble") return this.stop = { reason: halt.reason, cause: halt.cause, hits };
    return this.stop = {
      reason: halt.kind === "start" || halt.kind === "thread-ended" ? halt.kind : REASONS[halt.kind],
      hits,
    };
  }

  #select(thread: Subject | undefined): void {
    [this.#thread, this.#frames, this.#level] = [thread, undefined, 0];
  }

  #requireStopped(): void {
    if (this.#isMoving) throw new DebuggerError("the machine is on the move; let it arrive, or interrupt it");
  }
}

/** It comes back in $v0 and $v1; for a struct, its address does. */
function resultOf(finished: Frame, { registers }: Frame): Value | undefined {
  const type = finished.scope && !isInlined(finished) ? finished.scope.routine.type : undefined;
  if (type?.kind !== "function" || plain(type.result).kind === "void") return undefined;
  if (plain(type.result).kind === "record") return valueAt(type.result, registers[V0]!);
  return { type: type.result, location: { in: "register", register: V0 } };
}
