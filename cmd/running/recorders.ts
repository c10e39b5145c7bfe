// Everything that watches a run from the command line: trace, timeline, figures and report.
import type { RunEvent } from "../../lib/kernel/events.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { RunReport } from "../../lib/kernel/report.ts";
import { allFigures } from "../../lib/trace/statistics.ts";
import { Timeline } from "../../lib/trace/timeline.ts";
import { Trace } from "../../lib/trace/trace.ts";
import { deliverOutput, printError } from "../host/output.ts";
import type { RunFlags } from "./options.ts";
import { OutputFile } from "./output_file.ts";
import { failureReport, ReportFile } from "./report_file.ts";

/** Short enough for a guest that does nothing but what costs the host most. */
const SLICE_TICKS = 100_000;
/** Each tick may then be a line of a trace. */
const WATCHED_SLICE_TICKS = 5_000;

export interface Observer {
  readonly wantsInstructions?: boolean;
  record(event: RunEvent): void;
}

export class Recorders {
  readonly observers: Observer[] = [];
  /** Where trace lines go without --trace-file. */
  showTraceLine: (line: string) => void = printError;
  readonly #flags: Partial<RunFlags>;
  /** The inputs, and the outputs so far. */
  readonly #takenPaths: string[];
  readonly #files: OutputFile[] = [];
  #timeline: Timeline | undefined;

  /** Runs `work`, and writes the report whether that gives one or throws. No output may be one of `inputPaths`. */
  static async around<Report extends RunReport>(
    flags: Partial<RunFlags>,
    inputPaths: readonly string[],
    work: (recorders: Recorders) => Promise<Report>,
  ): Promise<Report> {
    const recorders = new Recorders(flags, inputPaths);
    const reportFile = flags.report === undefined ? undefined : new ReportFile(flags.report, inputPaths);
    let report: Report;
    try {
      report = await recorders.#record(work);
    } catch (error) {
      reportFile?.write(failureReport(error));
      throw error;
    }
    reportFile?.write(report);
    // A lab's disk may have a layout that the host cannot walk.
    if (flags.stats) printError(allFigures(report, flags.lab === undefined).join("\n"));
    return report;
  }

  private constructor(flags: Partial<RunFlags>, inputPaths: readonly string[]) {
    this.#flags = flags;
    this.#takenPaths = flags.report === undefined ? [...inputPaths] : [...inputPaths, flags.report];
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

  /** How long the machine may run before the host has to get a look in. */
  get sliceTicks(): number {
    return this.observers.length > 0 ? WATCHED_SLICE_TICKS : SLICE_TICKS;
  }

  createFile(path: string | undefined): OutputFile | undefined {
    if (path === undefined) return undefined;
    const file = new OutputFile(path, this.#takenPaths);
    this.#takenPaths.push(path);
    this.#files.push(file);
    return file;
  }

  flush(): void {
    for (const file of this.#files) file.flush();
  }

  /** Ends with all output delivered, so that the report can tell of a failure to do so. */
  async #record<Report>(work: (recorders: Recorders) => Promise<Report>): Promise<Report> {
    try {
      this.#open();
      return await work(this);
    } finally {
      this.#timeline?.finish();
      for (const file of this.#files) file.close();
      await deliverOutput();
    }
  }

  #open(): void {
    const { trace, "trace-file": tracePath, timeline } = this.#flags;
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
