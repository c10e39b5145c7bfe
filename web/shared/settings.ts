// How a program is built and run. Settings come from a form, from storage and from links, so none is taken on trust.
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { Pager } from "../../lib/kernel/memory/replacement.ts";
import { checkOptions, checkType } from "../../lib/kernel/options.ts";
import { OptionError } from "../../lib/support/errors.ts";
import type { SchedulerName } from "../../lib/threads/policies.ts";

export interface Settings {
  readonly seed?: number;
  readonly quantum?: number;
  readonly frames?: number;
  readonly pager?: Pager;
  readonly scheduler?: SchedulerName;
  readonly powerCutAfter?: number;
  readonly check?: boolean;
  readonly optimize?: boolean;
  /** Words, with double quotes around one that has spaces. */
  readonly arguments?: string;
  /** The program's whole input. Without it, the terminal's keys are. */
  readonly input?: string;
}

const MACHINE_NAMES = ["seed", "quantum", "frames", "pager", "scheduler", "powerCutAfter", "check"] as const;
const NAMES = [...MACHINE_NAMES, "optimize", "arguments", "input"] as const;

function picked<Name extends keyof Settings>(settings: Settings, names: readonly Name[]): Pick<Settings, Name> {
  const given = names.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]])) as Pick<Settings, Name>;
}

/** Drops what is no setting, and throws an OptionError for a bad value. */
export function checkedSettings(given: unknown): Settings {
  checkType("settings", given, "object");
  const settings = picked(given ?? {}, NAMES);
  checkOptions(machineOptionsOf(settings));
  checkType("optimize", settings.optimize, "boolean");
  checkType("arguments", settings.arguments, "string");
  checkType("input", settings.input, "string");
  if (settings.arguments?.includes("\0")) throw new OptionError("arguments hold no NUL");
  return settings;
}

export function machineOptionsOf(settings: Settings): MachineOptions {
  return picked(settings, MACHINE_NAMES);
}

export function argumentsOf(settings: Settings): string[] {
  return [...(settings.arguments ?? "").matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** The same settings as flags of `nachos run`. */
export function flagsOf(settings: Settings): string[] {
  return Object.entries(machineOptionsOf(settings)).filter(([, value]) => value !== false).map(([name, value]) =>
    `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}${value === true ? "" : ` ${value}`}`
  );
}
