// From an image to a kernel that is ready to go. The library and the command line both start here.
import { Checker } from "../check/checker.ts";
import type { Finding } from "../check/finding.ts";
import { Numberings } from "../courses/numberings.ts";
import { type Backtrace, Backtracer, isCall, withSource } from "../debug/stack/endings.ts";
import { engineFor } from "../engine/engine.ts";
import { IMAGE_MAGIC_SIZE } from "../fs/format/layout.ts";
import { mountClassic } from "../image/classic/convert.ts";
import { identify } from "../image/identify.ts";
import type { Host } from "../kernel/host.ts";
import { Kernel } from "../kernel/kernel.ts";
import { checkOptions, type MachineOptions } from "../kernel/options.ts";
import { standardParts } from "../kernel/parts.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import type { RunReport } from "../kernel/report.ts";
import { GuardedKernel } from "../parts/guarded_kernel.ts";
import { encodeText } from "../support/text.ts";
import { INSTRUCTION_REPORTER } from "../trace/instructions.ts";
import { replayOf } from "./explore_schedule.ts";

const CLASSIC_NOTICE = "nachos: the image has the original's layout, so it is mounted read-only; " +
  "nachos convert makes one that can be written\n";

export interface Surroundings extends Pick<Host, "display" | "isTerminal" | "onDiskWrite" | "chooser" | "watchers"> {
  /** Whether to leave a backtrace off the display, as for a debugger, which shows its own. It is still in the report. */
  readonly hidesBacktrace?: () => boolean;
  /** Gives what the run changes in place of the image: the same bytes, or a copy. It is asked at the first write. */
  readonly imageToWrite?: () => Uint8Array;
}

/** What lets a run be one that `explore` has found. */
export interface Replaying {
  /** A token from `explore`, which makes every choice in place of the timer and the policy. It fits one disk and argv. */
  schedule?: string;
}

/** What the watchers of a run add to its report. */
export interface Findings {
  /** Where threads were at a fault, an abort or a stop: only for programs built with `-g`, and the first 1,000. */
  backtraces?: Backtrace[];
  /** With `check`: the first 1,000 memory errors, leaks and races. */
  findings?: Finding[];
}

/**
 * The run changes `image` in place, unless it is a classic one. Throws an ImageError if it is neither kind, but a
 * supplied file system gets the sectors whatever they hold.
 */
export function boot(
  image: Uint8Array,
  programs: readonly Argv[],
  options: MachineOptions & Replaying,
  surroundings: Surroundings,
): Kernel {
  checkOptions(options);
  const { display, hidesBacktrace, imageToWrite } = surroundings, { onEvent, schedule } = options;
  const chooser = schedule === undefined ? surroundings.chooser : replayOf(schedule, image, programs, options);
  const backtracer = new Backtracer((text) => hidesBacktrace?.() || display("stderr", encodeText(text)));
  const numberings = new Numberings(options, (message) => display("stderr", encodeText(`nachos: ${message}\n`)));
  const checker = options.check ? new Checker((text) => display("stderr", encodeText(text))) : undefined;
  const watchers = [backtracer, ...checker ? [checker] : [], ...surroundings.watchers ?? []];
  const isClassic = options.parts?.fileSystem === undefined && identify(image) !== "native";
  const copy = isClassic ? mountClassic(image) : undefined;
  const host: Host = {
    ...surroundings,
    chooser,
    platter: (copy?.image ?? image).subarray(IMAGE_MAGIC_SIZE),
    platterToWrite: imageToWrite && (() => imageToWrite().subarray(IMAGE_MAGIC_SIZE)),
    ...(copy && { readOnly: true, resolvePath: copy.resolve, onDiskWrite: undefined, platterToWrite: undefined }),
    parts: standardParts(options),
    numberingOf: (program, native) => numberings.of(program, native),
    watchers: options.instructionEvents ? [...watchers, INSTRUCTION_REPORTER] : watchers,
    engine: engineFor(options, chooser !== undefined),
  };
  const kernel: Kernel = new (options.parts === undefined ? Kernel : GuardedKernel)(host, programs, {
    ...options,
    onEvent: (onEvent ?? checker) && ((event) => {
      checker?.record(event);
      onEvent?.(isCall(event) ? withSource(event, kernel.system!) : event);
    }),
  });
  if (isClassic) host.display("stderr", encodeText(CLASSIC_NOTICE));
  return kernel;
}

/** The kernel's own report, with the findings. */
export function reportOf(kernel: Kernel): RunReport & Findings {
  const backtraces = kernel.watchers.all.flatMap((watcher) => watcher instanceof Backtracer ? watcher.backtraces : []);
  const checker = kernel.watchers.all.find((watcher) => watcher instanceof Checker);
  return {
    ...kernel.report(),
    ...checker && { findings: checker.findings },
    ...backtraces.length > 0 && { backtraces },
  };
}
