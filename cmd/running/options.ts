// The options of every command that boots the machine.
import type { Replaying } from "../../lib/api/boot.ts";
import {
  type MachineOptions,
  OPTION_RANGES,
  PAGER_NAMES,
  SCHEDULER_NAMES,
  TRANSLATE_MODES,
} from "../../lib/kernel/options.ts";
import type { Statuses } from "../frame/failure.ts";
import { oneOf, type OptionValues, wholeNumber } from "../frame/options.ts";
import { abiFrom, callsFrom } from "./course_files.ts";

/** A guest may well exit with 1 or 2, so Nachos keeps a rarer status for its own failures. */
export const RUN_STATUSES: Statuses = {
  failure: 122,
  usage: 122,
  onBadLine: async (args, error) => (await import("./report_file.ts")).reportBadLine(args, error),
};

export const RUN_OPTIONS = {
  "seed": { value: "N", help: "make the timer irregular: another seed, another schedule" },
  "quantum": { value: "N", help: "ticks between timer interrupts (default: 100)" },
  "frames": { value: "N", help: "frames of memory, from 4 up (default: 128)" },
  "pager": { value: "P", help: "which page to evict: clock (default), fifo or random" },
  "scheduler": { value: "S", help: "whose turn it is: round-robin (default), priority, mlfq or lottery" },
  "check": { help: "find memory errors, leaks and data races" },
  "schedule": { value: "TOKEN", help: "replay the run that nachos explore found" },
  "translate": { value: "WHAT", help: "which code to compile for speed: hot (default), all or off" },
  "abi": { value: "NAME", help: "numbering of calls: native, 4.0, 4.1, 3.4, 5.0j or a syscall.h (default: detected)" },
  "calls": { value: "FILE", help: "what a course's calls mean, in lines such as ShowNumber = PrintInt" },
  "lab": { value: "DIR", help: "run on your own code, from a folder that nachos lab new made" },
  "max-ticks": { value: "N", help: "stop after N ticks" },
  "power-cut-after": { value: "N", help: "cut the power after N sector writes" },
  "snapshot": { help: "leave the image untouched" },
  "echo": { help: "show piped input as if it were typed" },
  "stats": { help: "print figures and the audit on standard error" },
  "report": { value: "FILE", help: "write the outcome, status and figures as JSON" },
  "trace": {
    value: "FLAGS",
    help: "u system calls, f files, t threads, s locks, a paging, d disk, i interrupts, m instructions, + all",
  },
  "trace-file": { value: "FILE", help: "write the trace there, not to standard error" },
  "timeline": { value: "FILE", help: "write a timeline that Perfetto opens" },
} as const;

export type RunFlags = OptionValues<typeof RUN_OPTIONS>;

export function machineOptionsOf(
  flags: Partial<RunFlags> & { labOptions?: MachineOptions },
): MachineOptions & Replaying {
  const number = (
    flag: "seed" | "quantum" | "frames" | "max-ticks" | "power-cut-after",
    [lowest, highest]: readonly [number, number],
  ): number | undefined =>
    flags[flag] === undefined ? undefined : wholeNumber(`--${flag}`, flags[flag], lowest, highest);
  return {
    seed: number("seed", OPTION_RANGES.seed),
    quantum: number("quantum", OPTION_RANGES.quantum),
    frames: number("frames", OPTION_RANGES.frames),
    maxTicks: number("max-ticks", OPTION_RANGES.maxTicks),
    powerCutAfter: number("power-cut-after", OPTION_RANGES.powerCutAfter),
    pager: flags.pager === undefined ? undefined : oneOf("--pager", flags.pager, PAGER_NAMES),
    scheduler: flags.scheduler === undefined ? undefined : oneOf("--scheduler", flags.scheduler, SCHEDULER_NAMES),
    translate: flags.translate === undefined ? undefined : oneOf("--translate", flags.translate, TRANSLATE_MODES),
    abi: flags.abi === undefined ? undefined : abiFrom(flags.abi),
    calls: flags.calls === undefined ? undefined : callsFrom(flags.calls),
    check: flags.check || undefined,
    echo: flags.echo,
    schedule: flags.schedule,
    ...flags.labOptions,
  };
}
