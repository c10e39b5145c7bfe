// One run from the command line: the image, the console and the recorders, put together.
import { boot } from "../../lib/api/boot.ts";
import { ImageError } from "../../lib/fs/image_error.ts";
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { Argv } from "../../lib/kernel/process/arguments.ts";
import type { RunReport } from "../../lib/kernel/report.ts";
import type { Display } from "../../lib/machine/console.ts";
import { encodeText } from "../../lib/support/text.ts";
import { HostError } from "../host/errors.ts";
import { type ImageFile, readImage, withImage } from "../host/image_file.ts";
import { printError } from "../host/output.ts";
import type { Signals } from "../terminal/keyboard.ts";
import { Driver } from "./driver.ts";
import { type HostConsole, plainConsole } from "./host_console.ts";
import { machineOptionsOf, type RunFlags } from "./options.ts";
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
  /** What only the original's flags offer: -s, -ci and -co. */
  readonly step?: boolean;
  readonly inputPath?: string;
  readonly outputPath?: string;
  /** Is told of what goes to standard output. */
  readonly onOutput?: (bytes: Uint8Array) => void;
}

/** The command's exit status for a guest's 32-bit one. A failure never looks like a success. */
export function exitStatusOf({ status }: RunReport): number {
  return status === 0 ? 0 : status & 0xff || 255;
}

export function runSession(request: RunRequest): Promise<RunReport> {
  const { flags, prepare, inputPath } = request;
  const inputPaths = [request.image, inputPath].filter((path) => typeof path === "string");
  return Recorders.around(flags, inputPaths, async (recorders) => {
    machineOptionsOf(flags); // refuses a bad one before anything is changed
    const image = await prepare?.() ?? request.image;
    if (typeof image !== "string") return runOn(image, request, recorders);
    try {
      if (flags.snapshot) return await runOn(await readImage(image), request, recorders);
      return await withImage(image, "write", (file) => runOn(file.read(), request, recorders, file));
    } catch (error) {
      throw error instanceof ImageError ? new HostError(image, error.message) : error;
    }
  });
}

async function runOn(
  image: Uint8Array,
  request: RunRequest,
  recorders: Recorders,
  file?: ImageFile,
): Promise<RunReport> {
  const { flags, programs, step } = request;
  const running: { kernel?: Kernel; driver?: Driver } = {};
  if (step) recorders.observers.push(new Stepper(() => running.kernel?.stop("interrupted")));
  const console = await openConsole(request, {
    interrupt: () => running.driver?.interrupt(),
    quit: () => running.driver?.stop(),
  });
  try {
    recorders.showTraceLine = (line) => console.write("stderr", encodeText(line + "\n"));
    running.kernel = boot(image, programs, { ...machineOptionsOf(flags), ...recorders.listening }, {
      display: displayOn(console, request, recorders),
      isTerminal: console.isTerminal,
      onImageWrite: file && ((offset, bytes) => file.write(offset, bytes)),
    });
    running.driver = new Driver(running.kernel, console, () => recorders.flush());
    await running.driver.run();
  } finally {
    console.close();
  }

  const report = running.kernel.report();
  if (report.outcome === "tick-limit") printError(`nachos: stopped at the limit of ${flags["max-ticks"]} ticks`);
  if (report.outcome === "power-cut") {
    printError(`nachos: the power was cut after ${report.stats.diskWrites} sector writes`);
  } else if (flags.stats || flags.report !== undefined) {
    // Only a walk of the whole disk can show a leaked sector, so that is left to the runs that ask for the audit.
    const { checkImage } = await import("../../lib/image/fsck/mod.ts");
    report.leaks.push(...checkImage(image).map((problem) => problem.message));
  }
  return report;
}

async function openConsole({ inputPath, step }: RunRequest, signals: Signals): Promise<HostConsole> {
  // Stepping reads the terminal itself, line by line.
  if (inputPath !== undefined || step || !Deno.stdin.isTerminal()) return plainConsole(inputPath);
  return (await import("../terminal/terminal.ts")).openTerminal(signals);
}

function displayOn(console: HostConsole, { outputPath, onOutput }: RunRequest, recorders: Recorders): Display {
  const file = recorders.createFile(outputPath);
  return (channel, bytes) => {
    if (channel === "stdout" && file !== undefined) return file.write(bytes);
    if (channel === "stdout") onOutput?.(bytes);
    console.write(channel, bytes);
  };
}
