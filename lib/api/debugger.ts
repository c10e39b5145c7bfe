import { Interpreter } from "../debug/commands/interpreter.ts";
import { showVariable } from "../debug/commands/telling.ts";
import { type Motion, MOTIONS } from "../debug/control/motions.ts";
import type { Point } from "../debug/control/points.ts";
import { liveSites, setBreakpoint, setCallCatcher, setWatchpoint } from "../debug/control/setting.ts";
import { filesNamed } from "../debug/control/sites.ts";
import {
  type DebugDescriptor,
  type DebugPage,
  type DebugThread,
  describeDescriptors,
  describePages,
  describeThreads,
} from "../debug/control/system_view.ts";
import { unlessRefused } from "../debug/errors.ts";
import type { Session } from "../debug/session.ts";
import { type BacktraceFrame, plainFrame } from "../debug/stack/backtrace.ts";
import { variablesOf } from "../debug/stack/variables.ts";
import { typeName } from "../debug/symbols/types.ts";
import { showValue } from "../debug/values/format.ts";
import { badOption, checkType } from "../kernel/options.ts";
import type { RunReport } from "../kernel/report.ts";
import { straightThrough } from "../support/steps.ts";
import { encodeText } from "../support/text.ts";
import { type Findings, reportOf } from "./boot.ts";
import { newSession } from "./debug_session.ts";
import type { DebugOptions, DebugPoint, DebugStop, DebugValue, Moving } from "./debug_types.ts";
import { type Disk, withLiveImage } from "./disk.ts";
import { checkRequest, DEFAULT_MAX_TICKS } from "./run.ts";

/** For a host that shows more than the public methods tell. It must only look. */
export let sessionOf: (debug: Debugger) => Session;

/**
 * The debugger of `nachos debug`. It works on its own copy of the disk, and begins stopped at the program's first
 * instruction. What it cannot do throws a `DebuggerError`.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { compile, Debugger, Disk } from "../../mod.ts";
 *
 * const disk = Disk.format();
 * const source = "int total;\nint main(void) {\n  total = 6;\n  total *= 7;\n  return *(int *)-4;\n}";
 * disk.writeFile("/p", compile(source, { debug: true, optimize: 0 }));
 *
 * const debug = new Debugger(disk, ["p"]);
 * assertEquals(debug.go("continue").reason, "fault");
 * debug.watch("total");
 * assertEquals(debug.go("reverse-continue").frame?.line, 4);
 * assertEquals(debug.execute("print total + 1"), "$1 = 7\n");
 * ```
 */
export class Debugger {
  readonly #session: Session;
  readonly #interpreter: Interpreter;
  #printed = "";
  #stop: DebugStop;

  static {
    sessionOf = (debug) => debug.#session;
  }

  /** As for `run`, an endless program is stopped at `maxTicks`, 1e9 by default. */
  constructor(disk: Disk, argv: readonly string[], options: DebugOptions = {}) {
    checkRequest(disk, argv, options);
    const { stdin, isTerminal, onOutput = () => {}, readSource, maxTicks = DEFAULT_MAX_TICKS } = options;
    checkType("isTerminal", isTerminal, "boolean");
    checkType("onOutput", onOutput, "function");
    checkType("readSource", readSource, "function");
    const image = withLiveImage(disk, (image) => image.slice());
    this.#session = newSession(image, argv.map(encodeText), { ...options, maxTicks }, {
      display: onOutput,
      stdin: typeof stdin === "string" ? encodeText(stdin) : stdin?.slice(),
      isTerminal,
      readSource,
    });
    this.#interpreter = new Interpreter(this.#session, (line) => this.#printed += `${line}\n`);
    straightThrough(this.#session.restart());
    this.#stop = this.#describeStop();
  }

  /** The last stop. */
  get stop(): DebugStop {
    return this.#stop;
  }

  /** Moves, or goes to a tick. A guest that reads more than has been supplied gets the end of its input. */
  go(motion: Motion | number): DebugStop {
    return this.#finish(this.going(motion));
  }

  /** As `go`, in pieces. Until it is done, only `supply`, `wantsInput` and `interrupt` may be used. */
  *going(motion: Motion | number): Moving<DebugStop> {
    if (typeof motion === "number" ? !(motion >= 0) : !MOTIONS.includes(motion)) {
      throw badOption("motion", `a tick or one of ${MOTIONS.join(", ")}`, motion);
    }
    yield* typeof motion === "number" ? this.#session.goToTick(motion) : this.#session.move(motion);
    return this.#stop = this.#describeStop();
  }

  /** Runs one command of `nachos debug`, and gives what it prints. */
  execute(command: string): string {
    return this.#finish(this.executing(command));
  }

  /** As `execute`, in pieces. */
  *executing(command: string): Moving<string> {
    const { stop } = this.#session;
    this.#printed = "";
    yield* this.#interpreter.run(String(command));
    if (this.#session.stop !== stop) this.#stop = this.#describeStop();
    return this.#printed;
  }

  /** Makes the motion that is under way stop at the next instruction, as Ctrl-C does. */
  interrupt(): void {
    this.#session.interrupt();
  }

  /** Whether a guest waits for input that has not been supplied. */
  get wantsInput(): boolean {
    return this.#session.recording.wantsInput;
  }

  /** More input, or `null` for its end. It is recorded, so going over the same ground asks for none. */
  supply(input: string | Uint8Array | null): void {
    this.#session.recording.input.add(typeof input === "string" ? encodeText(input) : input);
  }

  /** At `function`, `file:line`, `program:function` or `*address`, in every program that has it, now or later. */
  breakAt(place: string, condition?: string): DebugPoint {
    return this.#describePoint(setBreakpoint(this.#session, place, { condition }));
  }

  /** Stops when the value of a C expression changes. Its names are those of the selected frame. */
  watch(expression: string, condition?: string): DebugPoint {
    return this.#describePoint(setWatchpoint(this.#session, expression, { condition }));
  }

  /** Stops before these system calls, or without names before any. */
  catchCalls(...names: string[]): DebugPoint {
    return this.#describePoint(setCallCatcher(this.#session, names));
  }

  /** Removes a point. */
  delete(point: number): void {
    this.#session.points.delete(this.#session.points.get(point));
  }

  /** The threads of all processes. */
  threads(): DebugThread[] {
    return this.#session.threads.length === 0 ? [] : describeThreads(this.#session.recording);
  }

  /** Chooses the thread to look at and to step, and one of its frames. A stop chooses its own thread and frame 0. */
  select(thread: number, level = 0): void {
    this.#session.selectThread(thread);
    this.#session.selectFrame(level);
  }

  /** The selected thread's calls, innermost first, and not folded. */
  frames(): BacktraceFrame[] {
    return this.#session.frames.map(plainFrame);
  }

  /** The selected frame's arguments and locals. */
  variables(): DebugValue[] {
    const { frame } = this.#session;
    return variablesOf(frame).map((variable) => ({
      name: variable.name,
      type: unlessRefused(() => typeName(variable.type), () => "?"),
      text: showVariable(frame, variable),
    }));
  }

  /** A C expression, in the selected frame. */
  evaluate(expression: string): DebugValue {
    const value = this.#session.evaluate(expression);
    return { name: expression, type: typeName(value.type), text: showValue(value, this.#session.frame) };
  }

  /** As much of a range as the selected thread's process has. */
  readMemory(address: number, length: number): Uint8Array {
    return this.#session.frame.memory.peek(address, length);
  }

  /** The lines of one of the selected program's source files, if they can be had. */
  source(file: string): string[] | undefined {
    const { symbols } = this.#session.thread, [found] = filesNamed(symbols, file);
    return found && this.#session.sourceOf(symbols, found)?.slice();
  }

  /** The descriptors of the selected thread's process. */
  descriptors(): DebugDescriptor[] {
    return describeDescriptors(this.#session.thread);
  }

  /** Its pages that are in frames or in swap. */
  pages(): DebugPage[] {
    return describePages(this.#session.thread);
  }

  /** The figures so far. Once the stop's reason is "end", it is the report that `run` gives. */
  report(): RunReport & Findings {
    return reportOf(this.#session.recording.kernel);
  }

  #finish<Result>(work: Moving<Result>): Result {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      if (step.value === "needs-input") this.supply(null);
    }
  }

  #describeStop(): DebugStop {
    const session = this.#session, { reason, hits, cause, returned } = session.stop;
    return {
      reason,
      tick: session.recording.moment.tick,
      ...session.hasThread && { thread: session.thread.id, frame: plainFrame(session.frames[0], 0) },
      hits: hits.map(({ point, change, call }) => ({ point: point.number, ...change, ...call && { call } })),
      ...cause && { cause },
      ...returned && { returned: unlessRefused(() => showValue(returned, session.frames[0]), () => "?") },
    };
  }

  #describePoint(point: Point): DebugPoint {
    const sites = point.kind === "breakpoint" ? liveSites(this.#session, point.where) : [];
    const places = sites.flatMap(({ source }) => source ? [{ file: source.file.name, line: source.line }] : []);
    return { number: point.number, places };
  }
}
