// One run from the command line: the image, the console and the recorders, put together.
import { boot, reportOf } from "../../lib/api/boot.ts";
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { Argv } from "../../lib/kernel/process/arguments.ts";
import { INTERRUPTED, type RunReport } from "../../lib/kernel/report.ts";
import type { Display } from "../../lib/machine/console.ts";
import { counted, encodeText } from "../../lib/support/text.ts";
import { withImageName } from "../host/errors.ts";
import { type ImageFile, readImage, withImage } from "../host/image_file.ts";
import { outputClosed, printError } from "../host/output.ts";
import { hearSignals, STOPPING } from "../host/signals.ts";
import type { Signals } from "../terminal/keyboard.ts";
import { Driver } from "./driver.ts";
import { type HostConsole, plainConsole } from "./host_console.ts";
import { machineOptionsOf, type RunFlags } from "./options.ts";
import type { OutputFile } from "./output_file.ts";
import { Recorders } from "./recorders.ts";
import { Stepper } from "./stepper.ts";

export interface RunRequest {
  /** The path of an image, or a throw-away one. */
  readonly image: string | Uint8Array;
  /** Each is a program's name and its arguments. They run side by side. */
  readonly programs: readonly Argv[];
  readonly flags: RunFlags;
  /** Runs first, once the flags are known to be good. It may make the image, or give the throw-away one to use. */
  readonly prepare?: () => Promise<Uint8Array | void> | Uint8Array | void;
  /** The host's files that `prepare` reads, so that no output overwrites one. */
  readonly otherInputs?: readonly string[];
  /** The host's programs by path, as `prepare` leaves them. Starting one reads nothing from the disk. */
  readonly supplied?: MachineOptions["programs"];
  /** What only the original's flags offer: -s, -ci and -co. */
  readonly step?: boolean;
  readonly inputPath?: string;
  readonly outputPath?: string;
  /** Sees the image just before the machine boots on it. */
  readonly onBoot?: (image: Uint8Array) => void;
  /** Is told of what goes to standard output. */
  readonly onOutput?: (bytes: Uint8Array) => void;
}

interface Session {
  readonly request: RunRequest;
  readonly recorders: Recorders;
  readonly options: MachineOptions;
  /** For -ci and -co. */
  readonly fileConsole: HostConsole | undefined;
  readonly outputFile: OutputFile | undefined;
}

/** The command's exit status for a guest's 32-bit one. A failure never looks like a success. */
export function exitStatusOf({ status }: RunReport): number {
  return status === 0 ? 0 : status & 0xff || 255;
}

export function runSession(request: RunRequest): Promise<RunReport> {
  const { flags, prepare, inputPath, outputPath, otherInputs = [] } = request;
  const inputPaths = [request.image, inputPath, ...otherInputs].filter((path) => typeof path === "string");
  return Recorders.around(flags, inputPaths, async (recorders) => {
    // All that can be refused comes before `prepare`, which may change the image.
    const session: Session = {
      request,
      recorders,
      options: { ...machineOptionsOf(flags), ...request.supplied && { programs: request.supplied } },
      fileConsole: inputPath === undefined ? undefined : plainConsole(inputPath),
      outputFile: recorders.createFile(outputPath),
    };
    const image = await prepare?.() ?? request.image;
    if (typeof image !== "string") return runOn(image, session);
    try {
      if (flags.snapshot) return await runOn(await readImage(image), session);
      return await withImage(image, "write", (file) => runOn(file.read(), session, file));
    } catch (error) {
      throw withImageName(image, error);
    }
  });
}

async function runOn(image: Uint8Array, session: Session, file?: ImageFile): Promise<RunReport> {
  const { request: { flags, programs, step }, recorders, options } = session;
  session.request.onBoot?.(image);
  const running: { kernel?: Kernel; driver?: Driver } = {};
  const stepper = step ? new Stepper() : undefined;
  if (stepper !== undefined) recorders.observers.push(stepper);
  const console = session.fileConsole ?? await openConsole(session.request, {
    interrupt: () => running.driver?.interrupt(),
    quit: () => running.driver?.stop(),
  });
  try {
    recorders.showTraceLine = (line) => console.write("stderr", encodeText(line + "\n"));
    running.kernel = boot(image, programs, { ...options, ...recorders.listening }, {
      display: displayOn(console, session),
      isTerminal: console.isTerminal,
      hidesBacktrace: outputClosed,
      onDiskWrite: file && ((sector) => file.writeSector(image, sector)),
    });
    running.driver = new Driver(running.kernel, console, recorders, stepper);
    await running.driver.run();
  } finally {
    console.close();
  }

  const report = reportOf(running.kernel);
  // The signal may have come in the run's last slice, or while its output waited. There is no time for an audit either.
  if (STOPPING.aborted) return { ...report, outcome: "interrupted", status: INTERRUPTED };
  if (report.outcome === "tick-limit") printError(`nachos: stopped at the limit of ${options.maxTicks} ticks`);
  if (report.outcome === "power-cut") {
    printError(`nachos: the power was cut after ${counted(report.stats.diskWrites, "sector write")}`);
  } else if ((flags.stats || flags.report !== undefined) && options.parts?.fileSystem === undefined) {
    // Only a walk of the whole disk can show a leaked sector, so that is left to the runs that ask for the audit.
    // A supplied file system has a layout of its own, which only its own audit can walk.
    const { checkImage } = await import("../../lib/image/fsck/mod.ts");
    report.leaks.push(...checkImage(image).map((problem) => problem.message));
    await hearSignals();
  }
  return report;
}

async function openConsole({ step }: RunRequest, signals: Signals): Promise<HostConsole> {
  // Stepping reads the terminal itself, line by line.
  if (step || !Deno.stdin.isTerminal()) return plainConsole();
  return (await import("../terminal/terminal.ts")).openTerminal(signals);
}

function displayOn(console: HostConsole, { request: { onOutput }, outputFile }: Session): Display {
  return (channel, bytes) => {
    if (channel === "stdout" && outputFile !== undefined) return outputFile.write(bytes);
    if (channel === "stdout") onOutput?.(bytes);
    console.write(channel, bytes);
  };
}
