import type { Progress } from "../kernel/kernel.ts";
import { badOption, checkOptions, checkRange, checkType, type MachineOptions } from "../kernel/options.ts";
import type { RunReport } from "../kernel/report.ts";
import { OptionError } from "../support/errors.ts";
import { type Steps, straightThrough } from "../support/steps.ts";
import { encodeText } from "../support/text.ts";
import { Trace } from "../trace/trace.ts";
import { boot, type Findings, type Replaying, reportOf, type Surroundings } from "./boot.ts";
import { Capture } from "./capture.ts";
import { Disk, lendSharedImage } from "./disk.ts";

/** Far more than a course's program needs, the disk's waits included. */
export const DEFAULT_MAX_TICKS = 1e9;
/** The trace of an endless program would fill the host's memory long before the tick limit. */
const MAX_TRACE_BYTES = 16 * 1024 * 1024;
/** More than the console can write within the default tick limit, with a whole trace beside it. */
const DEFAULT_MAX_OUTPUT = 64 * 1024 * 1024;
/** A longer string is more than JavaScript can hold. */
const HIGHEST_MAX_OUTPUT = 500 * 1024 * 1024;

/** The options of {@linkcode run}: those of `nachos run`, and a few that only a program can use. */
export interface RunOptions extends MachineOptions, Replaying {
  /** The console's whole input. Empty by default. */
  stdin?: string | Uint8Array;
  /** Leaves the disk as it was. */
  snapshot?: boolean;
  /** Adds a trace to `stderr`, by the letters of `nachos run --trace`. It is cut at 16 MiB. */
  trace?: string;
  /** How many bytes of each of `stdout` and `stderr` are kept: 64 MiB by default. The run goes on past them. */
  maxOutput?: number;
}

/** What {@linkcode run} gives. */
export interface RunResult extends RunReport, Findings {
  /** What the guests wrote to the console on descriptor 1, as UTF-8. */
  stdout: string;
  /** The same, byte for byte. */
  stdoutBytes: Uint8Array;
  /** What they wrote on descriptor 2, with the kernel's own messages: faults, deadlocks, why a program did not start. */
  stderr: string;
  /** There if output beyond `maxOutput` was dropped. */
  truncated?: true;
}

export interface CapturedRun {
  readonly report: RunReport & Findings;
  readonly stdout: Capture;
  readonly stderr: Capture;
}

/**
 * Boots the machine on a disk, and runs a program with its arguments until the machine stops. The run changes the disk.
 * Whatever the guest does is an outcome, never an exception. An endless program ends at `maxTicks`, 1e9 by default.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { compile, Disk, run } from "../../mod.ts";
 *
 * const disk = Disk.format({ system: true });
 * disk.writeFile("/seven", compile("int main(void) { return 7; }"));
 * assertEquals(run(disk, ["seven"]).status, 7);
 *
 * const result = run(disk, ["sh", "-c", "seven || echo hi > out"], { seed: 1 });
 * assertEquals(result.outcome, "exit");
 * assertEquals(disk.readTextFile("/out"), "hi\n");
 * ```
 */
export function run(disk: Disk, argv: readonly string[], options: RunOptions = {}): RunResult {
  checkRequest(disk, argv, options);
  return resultOf(straightThrough(runInSteps(disk, argv, options)));
}

export function resultOf({ report, stdout, stderr }: CapturedRun): RunResult {
  const result = { ...report, stdout: stdout.text(), stdoutBytes: stdout.bytes(), stderr: stderr.text() };
  return stdout.isCut || stderr.isCut ? { ...result, truncated: true } : result;
}

export function checkRequest(disk: Disk, argv: readonly string[], options: RunOptions): void {
  if (!(disk instanceof Disk)) throw badOption("disk", "a Disk, as Disk.fromBytes makes of an image", disk);
  const isWord = (word: unknown): boolean => typeof word === "string" && !word.includes("\0");
  if (!Array.isArray(argv) || argv.length === 0 || !argv.every(isWord)) {
    throw new OptionError('argv is the program and its arguments, as in ["cat", "notes"], and holds no NUL');
  }
  checkType("options", options, "object");
  checkOptions(options);
  checkType("snapshot", options.snapshot, "boolean");
  checkType("trace", options.trace, "string");
  checkRange("maxOutput", options.maxOutput, [0, HIGHEST_MAX_OUTPUT]);
  const { stdin = "" } = options;
  if (typeof stdin !== "string" && !(stdin instanceof Uint8Array)) throw badOption("stdin", "text or bytes", stdin);
}

/** How a host that has to stay responsive takes part in a run. */
export interface Pacing {
  /** How long a step may be. */
  readonly ticks: number;
  /** Stands in for `stdin`. It is asked only after a step that gave "needs-input". */
  input(): Uint8Array;
}

export function* runInSteps(
  disk: Disk,
  argv: readonly string[],
  options: RunOptions,
  pacing?: Pacing,
  surroundings?: Partial<Surroundings>,
): Steps<CapturedRun, Progress> {
  const { maxTicks = DEFAULT_MAX_TICKS, maxOutput = DEFAULT_MAX_OUTPUT, stdin = "", onEvent, instructionEvents } =
    options;
  const output = { stdout: new Capture(maxOutput), stderr: new Capture(maxOutput) };
  const machineOptions = { ...options, maxTicks };
  if (options.trace !== undefined) {
    let room = MAX_TRACE_BYTES;
    const trace = new Trace(options.trace, (line) => {
      const bytes = encodeText(line + "\n");
      room -= bytes.length;
      output.stderr.add(room >= 0 ? bytes : encodeText("nachos: the trace is cut here; onEvent has no limit\n"));
    });
    machineOptions.instructionEvents ||= trace.wantsInstructions;
    machineOptions.onEvent = (event) => {
      if (room >= 0) trace.record(event);
      if (instructionEvents || event.type !== "instruction") onEvent?.(event);
    };
  }

  const { image, own, giveBack } = lendSharedImage(options.snapshot ? disk.clone() : disk);
  try {
    const kernel = boot(image, [argv.map(encodeText)], machineOptions, {
      ...surroundings,
      imageToWrite: own,
      display: (channel, bytes) => output[channel].add(bytes),
    });
    for (;;) {
      const progress = kernel.advance(pacing?.ticks ?? Infinity);
      yield progress;
      if (progress === "finished") return { report: reportOf(kernel), ...output };
      if (progress === "running") continue;
      kernel.console.supply(pacing?.input() ?? (typeof stdin === "string" ? encodeText(stdin) : stdin));
      kernel.console.supply(null);
    }
  } finally {
    giveBack();
  }
}
