// Everything that watches a run from the command line: trace, timeline, figures and report.
import type { RunEvent } from "../../lib/kernel/events.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { RunReport, Stats } from "../../lib/kernel/report.ts";
import { allFigures } from "../../lib/trace/statistics.ts";
import { Timeline } from "../../lib/trace/timeline.ts";
import { Trace } from "../../lib/trace/trace.ts";
import { jsonText, printError } from "../host/output.ts";
import { RUN_STATUSES, type RunFlags } from "./options.ts";
import { OutputFile } from "./output_file.ts";

export interface Observer {
  readonly wantsInstructions?: boolean;
  record(event: RunEvent): void;
}

const NO_STATS: Stats = {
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
};

export class Recorders {
  readonly observers: Observer[] = [];
  /** Where trace lines go without --trace-file. */
  showTraceLine: (line: string) => void = printError;
  readonly #flags: RunFlags;
  readonly #inputPaths: readonly string[];
  readonly #files: OutputFile[] = [];
  #reportFile: OutputFile | undefined;
  #timeline: Timeline | undefined;

  /** Runs `work`, and writes the report whether that gives one or throws. No output may be one of `inputPaths`. */
  static async around<Report extends RunReport>(
    flags: RunFlags,
    inputPaths: readonly string[],
    work: (recorders: Recorders) => Promise<Report>,
  ): Promise<Report> {
    const recorders = new Recorders(flags, inputPaths);
    try {
      recorders.#open();
      const report = await work(recorders);
      recorders.#reportFile?.write(jsonText(report) + "\n");
      if (flags.stats) printError(allFigures(report).join("\n"));
      return report;
    } catch (error) {
      const failure = {
        outcome: "not-started",
        status: RUN_STATUSES.failure,
        stats: NO_STATS,
        processes: [],
        leaks: [],
      };
      recorders.#reportFile?.write(jsonText({ ...failure, error: (error as Error).message }) + "\n");
      throw error;
    } finally {
      recorders.#timeline?.finish();
      for (const file of recorders.#files) file.close();
    }
  }

  private constructor(flags: RunFlags, inputPaths: readonly string[]) {
    this.#flags = flags;
    this.#inputPaths = inputPaths;
  }

  /** What to tell the kernel. With nobody watching it gets no listener, and so builds no events. */
  get listening(): Pick<MachineOptions, "onEvent" | "instructionEvents"> {
    const { observers } = this;
    if (observers.length === 0) return {};
    return {
      onEvent: (event) => observers.forEach((observer) => observer.record(event)),
      instructionEvents: observers.some((observer) => observer.wantsInstructions),
    };
  }

  createFile(path: string | undefined): OutputFile | undefined {
    if (path === undefined) return undefined;
    const file = new OutputFile(path, this.#inputPaths);
    this.#files.push(file);
    return file;
  }

  flush(): void {
    for (const file of this.#files) file.flush();
  }

  #open(): void {
    const { report, trace, "trace-file": tracePath, timeline } = this.#flags;
    this.#reportFile = this.createFile(report);
    const traceFile = this.createFile(tracePath);
    if (trace !== undefined || traceFile !== undefined) {
      this.observers.push(
        new Trace(trace ?? "u", (line) => traceFile ? traceFile.write(line + "\n") : this.showTraceLine(line)),
      );
    }
    const timelineFile = this.createFile(timeline);
    if (timelineFile !== undefined) {
      this.observers.push(this.#timeline = new Timeline((text) => timelineFile.write(text)));
    }
  }
}
