// Ties a token to the run that it was found for.
import { Replay, scheduleOf } from "../explore/programs/replay.ts";
import type { Host } from "../kernel/host.ts";
import { checkType, type MachineOptions } from "../kernel/options.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import { Digest } from "../support/digest.ts";
import { OptionError } from "../support/errors.ts";
import { encodeText } from "../support/text.ts";

/** Stands for all that decides at which tick a program does what, but for its input and for what supplied code does. */
export function subjectOfRun(image: Uint8Array, programs: readonly Argv[], options: MachineOptions): string {
  const { frames = 128, pager = "clock", seed = 0, abi, calls = {}, parts = {} } = options;
  const digest = (bytes: Uint8Array): string => String(new Digest().add(bytes));
  const supplied = Object.entries(options.programs ?? {}).map(([path, bytes]) => `${path} ${digest(bytes)}`).sort();
  const header = typeof abi === "object" ? abi.header : abi ?? "";
  const numbering = digest(typeof header === "string" ? encodeText(header) : header);
  const meanings = Object.entries(calls).map(([name, call]) => `${name} ${typeof call === "string" && call}`).sort();
  const machine = [frames, pager, pager === "random" && seed, numbering, meanings, Object.keys(parts).sort()];
  return JSON.stringify([digest(image), programs.map((argv) => argv.map(digest)), supplied, machine]);
}

export function replayOf(
  token: string,
  image: Uint8Array,
  programs: readonly Argv[],
  options: MachineOptions,
): Host["chooser"] {
  checkType("schedule", token, "string");
  const schedule = scheduleOf(token, subjectOfRun(image, programs, options));
  if (schedule !== undefined) return (_standard, clock) => new Replay(schedule, clock);
  throw new OptionError(
    "the schedule was found for another program, other arguments, another image or another machine",
  );
}
