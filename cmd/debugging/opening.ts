// What `nachos debug` and `nachos gdbserver` share: the options of `run`, and a session on a copy of the image.
import { reportOf } from "../../lib/api/boot.ts";
import { type DebugSurroundings, newSession } from "../../lib/api/debug_session.ts";
import type { Work } from "../../lib/debug/control/subject.ts";
import type { Session } from "../../lib/debug/session.ts";
import { INTERRUPTED, type RunReport } from "../../lib/kernel/report.ts";
import { straightThrough } from "../../lib/support/steps.ts";
import { decodeText, encodeText } from "../../lib/support/text.ts";
import { Breaks } from "../frame/long_work.ts";
import type { OptionValues } from "../frame/options.ts";
import { HostError, withImageName } from "../host/errors.ts";
import { isPlainFile, readHostFile } from "../host/files.ts";
import { DISK_OPTION, imagePath, readImage } from "../host/image_file.ts";
import { STOPPING } from "../host/signals.ts";
import { withLab } from "../running/lab_flag.ts";
import { machineOptionsOf, RUN_OPTIONS } from "../running/options.ts";
import { Recorders } from "../running/recorders.ts";

export const DEBUG_OPTIONS = {
  ...DISK_OPTION,
  input: { value: "FILE", help: "the program's input" },
  ...RUN_OPTIONS,
  snapshot: { help: "changes nothing: a debugger always leaves the image untouched" },
} as const;

const BREAK_EVERY_MS = 20;

export interface Front extends Pick<DebugSurroundings, "display" | "isTerminal" | "stdin"> {
  /** Gets the session, stopped at the first instruction. */
  use(session: Session): Promise<void>;
}

/** Gives the exit status: 0, unless the program did not start or a signal ended the command. */
export async function debugProgram(
  given: OptionValues<typeof DEBUG_OPTIONS>,
  words: readonly string[],
  front: Front,
): Promise<number> {
  const flags = await withLab(given), path = imagePath(flags.disk);
  const report = await Recorders.around(
    flags,
    flags.input === undefined ? [path] : [path, flags.input],
    async (recorders) => {
      const options = { ...machineOptionsOf(flags), ...recorders.listening };
      const stdin = flags.input === undefined ? front.stdin : readHostFile(flags.input);
      try {
        const surroundings = { ...front, stdin, isTerminal: front.isTerminal && stdin === undefined, readSource };
        const session = newSession(await readImage(path), words.map(encodeText), options, surroundings);
        if (straightThrough(session.restart()).reason !== "end") await front.use(session);
        return lastReport(session);
      } catch (error) {
        throw withImageName(path, error);
      }
    },
  );
  return STOPPING.aborted ? INTERRUPTED : report.outcome === "not-started" ? report.status : 0;
}

function lastReport({ recording: { kernel }, stop }: Session): RunReport {
  const report = reportOf(kernel);
  const isDecided = stop.reason === "end" || kernel.stopReason !== undefined || report.outcome === "fault";
  return isDecided ? report : { ...report, outcome: "interrupted", status: INTERRUPTED };
}

/** Only C sources: the path comes from the program, which may be anyone's. */
function readSource(path: string): string | undefined {
  try {
    return /\.[chS]$/i.test(path) && isPlainFile(path) ? decodeText(readHostFile(path)) : undefined;
  } catch (error) {
    if (error instanceof HostError) return undefined;
    throw error;
  }
}

/** Does work in pieces, with breaks in which the host hears input and signals. It is dropped if the command is stopping. */
export async function drive(
  work: Work<void>,
  atPause?: (pause: "running" | "needs-input") => Promise<void> | void,
): Promise<void> {
  const breaks = new Breaks(BREAK_EVERY_MS);
  for (const pause of work) {
    if (breaks.isDue) await breaks.take();
    await atPause?.(pause);
    if (STOPPING.aborted) return;
  }
}
