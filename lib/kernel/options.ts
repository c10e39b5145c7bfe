import { type Abi, ABIS } from "../abi/system_calls.ts";
import { type Translate, TRANSLATE_MODES } from "../machine/translator/translating_cpu.ts";
import { OptionError } from "../support/errors.ts";
import type { CustomCall } from "./calls/custom_calls.ts";
import type { RunEvent } from "./events.ts";
import { type Pager, PAGERS } from "./memory/frame_table.ts";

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
  /** Which code the host compiles to run it faster. Nothing but the speed depends on it. "hot" by default. */
  translate?: Translate;
  /** The numbering of system calls, for programs that are not marked as native. By default it is read off each one. */
  abi?: Abi;
  /** Ends the run once this many ticks have passed, idle ones included. */
  maxTicks?: number;
  /** Cuts the power as soon as this many sectors have been written. */
  powerCutAfter?: number;
  /** Shows input on standard output as it is read, as if it were typed. */
  echo?: boolean;
  /** More system calls, by number. They take the place of built-in ones with the same number. */
  systemCalls?: Readonly<Record<number, CustomCall>>;
  /** Is told of everything that happens, as it happens. */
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

export function checkOptions(options: MachineOptions): void {
  for (const [name, [lowest, highest]] of Object.entries(OPTION_RANGES)) {
    const value = options[name as keyof typeof OPTION_RANGES];
    if (value === undefined || (name === "maxTicks" && value === Infinity)) continue;
    if (!Number.isInteger(value) || value < lowest || value > highest) {
      throw new OptionError(`${name} takes a whole number from ${lowest} to ${highest}, not ${value}`);
    }
  }
  checkChoice("pager", options.pager, PAGERS);
  checkChoice("translate", options.translate, TRANSLATE_MODES);
  checkChoice("abi", options.abi, ABIS);
}

function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new OptionError(`${name} takes one of ${choices.join(", ")}, not ${JSON.stringify(value)}`);
}
