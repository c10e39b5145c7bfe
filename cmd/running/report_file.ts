// --report. A grader reads it whatever became of the command, so it is never empty and never an earlier run's.
import { INTERRUPTED, type Outcome, type RunReport, type Stats } from "../../lib/kernel/report.ts";
import { decodeText } from "../../lib/support/text.ts";
import { HostError } from "../host/errors.ts";
import { isPlainFile, readHostFile, writeHostFile } from "../host/files.ts";
import { jsonText } from "../host/output.ts";
import { RUN_STATUSES } from "./options.ts";
import { OutputFile } from "./output_file.ts";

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

export class ReportFile {
  readonly #path: string;
  /** A pipe or a device, which can be written only once. */
  readonly #stream: OutputFile | undefined;

  constructor(path: string, takenPaths: readonly string[]) {
    this.#path = path;
    const file = new OutputFile(path, takenPaths);
    this.#stream = isPlainFile(path) ? undefined : file;
    if (this.#stream !== undefined) return;
    file.close();
    this.write(interruptedReport("nachos has not finished, or was killed"));
  }

  write(report: RunReport): void {
    const text = jsonText(report) + "\n";
    if (this.#stream === undefined) return writeHostFile(this.#path, text);
    this.#stream.write(text);
    this.#stream.close();
  }
}

export function failureReport(error: unknown): RunReport {
  return withoutRun("not-started", RUN_STATUSES.failure, error instanceof Error ? error.message : String(error));
}

export function interruptedReport(why: string): RunReport {
  return withoutRun("interrupted", INTERRUPTED, why);
}

export function withoutRun(outcome: Outcome, status: number, error?: string): RunReport & { error?: string } {
  return { outcome, status, stats: NO_STATS, processes: [], leaks: [], error };
}

/** In a line that makes no sense the word after --report may be anything, so only an earlier report is overwritten. */
export function reportBadLine(args: readonly string[], error: Error): void {
  const [word, next] = args.slice(Math.max(0, args.findIndex((word) => /^--report(=|$)/.test(word))));
  const path = word === "--report" ? next : word?.match(/^--report=(.+)/s)?.[1];
  if (path === undefined || path.startsWith("-")) return;
  try {
    if (isPlainFile(path) && !/^(\{\s*"outcome":|$)/.test(decodeText(readHostFile(path)))) return;
    writeHostFile(path, jsonText(failureReport(error)) + "\n");
  } catch (failure) {
    if (!(failure instanceof HostError)) throw failure; // The one line of error is for the bad line.
  }
}
