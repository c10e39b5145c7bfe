// One run from the command line: the image, the console, the observers and the report, put together.
import { boot } from "../../lib/api/boot.ts";
import { ImageError } from "../../lib/fs/image_error.ts";
import type { RunEvent } from "../../lib/kernel/events.ts";
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { Argv } from "../../lib/kernel/process/arguments.ts";
import type { RunReport } from "../../lib/kernel/report.ts";
import type { Display } from "../../lib/machine/console.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { encodeText } from "../../lib/support/text.ts";
import { allFigures } from "../../lib/trace/statistics.ts";
import { Timeline } from "../../lib/trace/timeline.ts";
import { Trace } from "../../lib/trace/trace.ts";
import { HostError } from "../host/errors.ts";
import { type ImageFile, readImage, withImage } from "../host/image_file.ts";
import { printError } from "../host/output.ts";
import { Driver } from "./driver.ts";
import { type HostConsole, plainConsole } from "./host_console.ts";
import { machineOptionsOf, RUN_STATUSES, type RunFlags } from "./options.ts";
import { OutputFile } from "./output_file.ts";
import { Stepper } from "./stepper.ts";

export interface RunRequest {
  /** The path of an image, or a throw-away one. */
  readonly image: string | Uint8Array;
  /** Each is a program's name and its arguments. They run side by side. */
  readonly programs: readonly Argv[];
  readonly flags: RunFlags;
  /** Runs first, once the flags are known to be good. It may make the image, or give the throw-away one to use. */
  readonly prepare?: () => Promise<Uint8Array | void> | Uint8Array | void;
  /** What only the original's flags offer: -s, -ci and -co. */
  readonly step?: boolean;
  readonly inputPath?: string;
  readonly outputPath?: string;
}

export interface FinishedRun extends RunReport {
  /** Whether standard output was left in the middle of a line. */
  readonly midLine: boolean;
}

/** The command's exit status for a guest's 32-bit one. A failure never looks like a success. */
export function exitStatusOf({ status }: RunReport): number {
  return status === 0 ? 0 : status & 0xff || 255;
}

export async function runSession(request: RunRequest): Promise<FinishedRun> {
  const session = new Session(request);
  try {
    return await session.run();
  } finally {
    session.close();
  }
}

class Session {
  readonly #request: RunRequest;
  readonly #path: string | undefined;
  readonly #files: OutputFile[] = [];
  readonly #observers: { record(event: RunEvent): void }[] = [];
  #timeline: Timeline | undefined;
  #instructionEvents = false;
  #console: HostConsole | undefined;
  #kernel: Kernel | undefined;
  #driver: Driver | undefined;
  #midLine = false;

  constructor(request: RunRequest) {
    this.#request = request;
    this.#path = typeof request.image === "string" ? request.image : undefined;
  }

  async run(): Promise<FinishedRun> {
    const { flags } = this.#request;
    const reportFile = this.#create(flags.report);
    const writeReport = (contents: object): void => reportFile?.write(JSON.stringify(contents, null, 2) + "\n");
    try {
      const report = await this.#openImageAndRun();
      writeReport(report);
      if (report.outcome === "tick-limit") printError(`nachos: stopped at the limit of ${flags["max-ticks"]} ticks`);
      if (report.outcome === "power-cut") {
        printError(`nachos: the power was cut after ${report.stats.diskWrites} sector writes`);
      }
      if (flags.stats) printError(allFigures(report).join("\n"));
      return { ...report, midLine: this.#midLine };
    } catch (thrown) {
      const error = thrown instanceof ImageError && this.#path !== undefined
        ? new HostError(this.#path, thrown.message)
        : thrown;
      const outcome = this.#driver === undefined ? "not-started" : "interrupted";
      const reason = error instanceof NachosError ? error.message : String(error);
      writeReport({ ...this.#kernel?.report() ?? EMPTY_REPORT, outcome, status: RUN_STATUSES.failure, error: reason });
      throw error;
    } finally {
      this.#timeline?.finish(this.#kernel?.report().stats.totalTicks ?? 0);
    }
  }

  close(): void {
    for (const file of this.#files) file.close();
  }

  async #openImageAndRun(): Promise<RunReport> {
    const { flags, prepare } = this.#request;
    machineOptionsOf(flags); // refuses a bad one before anything is changed
    this.#addObservers();
    const image = await prepare?.() ?? this.#request.image;
    if (typeof image !== "string") return this.#runOn(image);
    if (flags.snapshot) return this.#runOn(await readImage(image));
    return withImage(image, "write", (file) => this.#runOn(file.read(), file));
  }

  async #runOn(image: Uint8Array, file?: ImageFile): Promise<RunReport> {
    const { flags, programs } = this.#request;
    const observers = this.#observers;
    const options = {
      ...machineOptionsOf(flags),
      instructionEvents: this.#instructionEvents,
      onEvent: observers.length === 0
        ? undefined
        : (event: RunEvent) => observers.forEach((observer) => observer.record(event)),
    };
    const console = this.#console = await this.#openConsole();
    try {
      const kernel = this.#kernel = boot(image, programs, options, {
        display: this.#displayOn(console),
        isTerminal: console.isTerminal,
        onImageWrite: file && ((offset, bytes) => file.write(offset, bytes)),
      });
      this.#driver = new Driver(kernel, console, () => this.#files.forEach((file) => file.flush()));
      await this.#driver.run();
    } finally {
      console.close();
    }
    const report = this.#kernel.report();
    if ((flags.stats || flags.report !== undefined) && report.outcome !== "power-cut") {
      const { checkImage } = await import("../../lib/image/fsck/mod.ts");
      report.leaks.push(...checkImage(image).map((problem) => problem.message));
    }
    return report;
  }

  #addObservers(): void {
    const { flags, step } = this.#request;
    if (flags.trace !== undefined || flags["trace-file"] !== undefined) {
      const file = this.#create(flags["trace-file"]);
      const trace = new Trace(flags.trace ?? "u", (line) => {
        if (file !== undefined) file.write(line + "\n");
        else this.#console?.write("stderr", encodeText(line + "\n"));
      });
      this.#observers.push(trace);
      this.#instructionEvents = trace.wantsInstructions;
    }
    const timelineFile = this.#create(flags.timeline);
    if (timelineFile !== undefined) {
      this.#observers.push(this.#timeline = new Timeline((text) => timelineFile.write(text)));
    }
    if (step) {
      this.#observers.push(new Stepper(() => this.#kernel?.stop("interrupted")));
      this.#instructionEvents = true;
    }
  }

  async #openConsole(): Promise<HostConsole> {
    const { inputPath, step } = this.#request;
    // Stepping reads the terminal itself, line by line.
    if (inputPath !== undefined || step || !Deno.stdin.isTerminal()) return plainConsole(inputPath);
    const { openTerminal } = await import("../terminal/terminal.ts");
    return openTerminal({ interrupt: () => this.#driver?.interrupt(), quit: () => this.#driver?.stop() });
  }

  #displayOn(console: HostConsole): Display {
    const file = this.#create(this.#request.outputPath);
    return (channel, bytes) => {
      if (channel === "stdout" && file !== undefined) return file.write(bytes);
      if (channel === "stdout") this.#midLine = bytes.at(-1) !== 0x0a;
      console.write(channel, bytes);
    };
  }

  #create(path: string | undefined): OutputFile | undefined {
    if (path === undefined) return undefined;
    const file = new OutputFile(path, this.#path);
    this.#files.push(file);
    return file;
  }
}

const EMPTY_REPORT: Pick<RunReport, "stats" | "processes" | "leaks"> = {
  stats: {
    totalTicks: 0,
    idleTicks: 0,
    systemTicks: 0,
    userTicks: 0,
    diskReads: 0,
    diskWrites: 0,
    consoleReads: 0,
    consoleWrites: 0,
    pageFaults: 0,
    swapReads: 0,
    swapWrites: 0,
  },
  processes: [],
  leaks: [],
};
