import type { Abi } from "../abi/system_calls.ts";
import { OptionError } from "../support/errors.ts";
import { quoteText } from "../support/text.ts";
import { type SchedulerName, SCHEDULERS } from "../threads/policies.ts";
import type { CustomCall } from "./calls/custom_calls.ts";
import type { RunEvent } from "./events.ts";
import { type Pager, PAGERS } from "./memory/replacement.ts";
import { type Parts, standardParts } from "./parts.ts";

/** What the host compiles to run it faster: nothing, the code that runs often, or all code from its first run on. */
export type Translate = "off" | "hot" | "all";

export const TRANSLATE_MODES: readonly Translate[] = ["off", "hot", "all"];
export const PAGER_NAMES = Object.keys(PAGERS) as Pager[];
export const SCHEDULER_NAMES = Object.keys(SCHEDULERS) as SchedulerName[];

/** How the machine and the kernel are set up for a run. */
export interface MachineOptions {
  /** Makes the timer irregular: another seed, another schedule. */
  seed?: number;
  /** Ticks between timer interrupts; with a seed, 1 to twice this. 100 by default. */
  quantum?: number;
  /** Frames of 128 bytes, from 4 up. 128 by default. */
  frames?: number;
  /** Which page to evict. "clock" by default. */
  pager?: Pager;
  /** Whose turn it is. "round-robin" by default. */
  scheduler?: SchedulerName;
  /** Parts of your own, in place of the kernel's. One that throws or breaks its contract gives a `PartError`. */
  parts?: Partial<Parts>;
  /** Programs by path, as in `{ "/bin/sh": bytes }`. They are found before the disk's, and without its help. */
  programs?: Readonly<Record<string, Uint8Array>>;
  /** Which code the host compiles to run it faster. Nothing but the speed depends on it. "hot" by default. */
  translate?: Translate;
  /** For programs that do not record their calls: a numbering, or a course's syscall.h. By default it is detected. */
  abi?: Abi | { readonly header: string | Uint8Array };
  /** What a course's calls mean, by name: a known call, as in `"PrintInt"` or `"Write($2, $3, 1)"`, or a function. */
  calls?: Readonly<Record<string, string | CustomCall>>;
  /** Looks for memory errors, leaks and data races, which go into `findings`. */
  check?: boolean;
  /** Ends the run once this many ticks have passed, idle ones included. */
  maxTicks?: number;
  /** Cuts the power as soon as this many sectors have been written. */
  powerCutAfter?: number;
  /** Shows input on standard output as it is read, as if it were typed. */
  echo?: boolean;
  /** More system calls, by number. They take the place of built-in ones with the same number. */
  systemCalls?: Readonly<Record<number, CustomCall>>;
  /** Is told of everything that happens, as it happens. If it throws, the run ends as in a power cut, and throws that. */
  onEvent?: (event: RunEvent) => void;
  /** Adds an event for every instruction, which makes a run many times slower. */
  instructionEvents?: boolean;
}

/** The lowest and the highest value of each numeric option. */
export const OPTION_RANGES = {
  seed: [-(2 ** 31), 2 ** 32 - 1],
  quantum: [1, 1e9],
  frames: [4, 2 ** 20],
  maxTicks: [0, Number.MAX_SAFE_INTEGER],
  powerCutAfter: [0, Number.MAX_SAFE_INTEGER],
} as const;

/** The library's callers need not be typed, so nothing is taken on trust. */
export function checkOptions(options: MachineOptions): void {
  for (const name of Object.keys(OPTION_RANGES) as (keyof typeof OPTION_RANGES)[]) {
    if (name !== "maxTicks" || options.maxTicks !== Infinity) checkRange(name, options[name], OPTION_RANGES[name]);
  }
  checkChoice("pager", options.pager, PAGER_NAMES);
  checkChoice("scheduler", options.scheduler, SCHEDULER_NAMES);
  checkChoice("translate", options.translate, TRANSLATE_MODES);
  checkType("check", options.check, "boolean");
  checkType("echo", options.echo, "boolean");
  checkType("onEvent", options.onEvent, "function");
  checkType("instructionEvents", options.instructionEvents, "boolean");
  checkType("systemCalls", options.systemCalls, "object");
  for (const [number, call] of Object.entries(options.systemCalls ?? {})) {
    if (String(+number | 0) !== number) throw badOption("systemCalls", "numbers as its keys", number);
    if (typeof call !== "function") throw badOption(`systemCalls[${number}]`, "a function", call);
  }
  checkType("parts", options.parts, "object");
  for (const [name, part] of Object.entries(options.parts ?? {})) {
    checkChoice("a key of parts", name, Object.keys(standardParts()));
    checkType(`parts.${name}`, part, "function");
  }
  checkType("programs", options.programs, "object");
  for (const [path, bytes] of Object.entries(options.programs ?? {})) {
    if (!(bytes instanceof Uint8Array)) throw badOption(`programs[${quoteText(path)}]`, "a program's bytes", bytes);
  }
}

export function checkRange(
  name: string,
  value: number | undefined,
  [lowest, highest]: readonly [number, number],
): void {
  if (value === undefined || (Number.isInteger(value) && value >= lowest && value <= highest)) return;
  throw badOption(name, `a whole number from ${lowest} to ${highest}`, value);
}

export function checkType(name: string, value: unknown, type: "boolean" | "string" | "function" | "object"): void {
  if (value === undefined || (typeof value === type && value !== null)) return;
  throw badOption(name, type === "object" ? "an object" : `a ${type}`, value);
}

function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) throw badOption(name, `one of ${choices.join(", ")}`, value);
}

export function badOption(name: string, expected: string, value: unknown): OptionError {
  return new OptionError(`${name} takes ${expected}, not ${show(value)}`);
}

export function show(value: unknown): string {
  if (typeof value === "string") return quoteText(value);
  if (typeof value === "bigint") return `${value}n`;
  return value instanceof Object ? `a value of type ${value.constructor?.name}` : String(value);
}
