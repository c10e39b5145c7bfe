// From a number to its row and its handler.
import { SYSTEM_CALLS, type SystemCall, type SystemCallName } from "../../abi/system_calls.ts";
import type { Program } from "../process/loader.ts";
import { type CustomCall, customEntry } from "./custom_calls.ts";
import { DESCRIPTOR_CALLS } from "./descriptor_calls.ts";
import type { KernelHandler, SystemCalls } from "./handler.ts";
import { PATH_CALLS } from "./path_calls.ts";
import { PROCESS_CALLS } from "./process_calls.ts";
import { SYNC_CALLS } from "./sync_calls.ts";
import { THREAD_CALLS } from "./thread_calls.ts";

/** The type checker refuses a row that has no handler. */
export const STANDARD_HANDLERS: Readonly<Record<SystemCallName, KernelHandler>> = {
  ...PROCESS_CALLS,
  ...THREAD_CALLS,
  ...SYNC_CALLS,
  ...PATH_CALLS,
  ...DESCRIPTOR_CALLS,
};

export interface CallEntry {
  readonly name: string;
  readonly row: Omit<SystemCall, "number">;
  readonly handler: KernelHandler;
}

/** What one program means by each number. */
export interface Numbering {
  /** For messages: "native". */
  readonly name: string;
  numbered(number: number): CallEntry | undefined;
  named(name: string): CallEntry | undefined;
}

function entriesOf(
  rows: Readonly<Record<string, SystemCall>>,
  handlers: Readonly<Record<string, KernelHandler>>,
): Map<number, CallEntry> {
  return new Map(Object.entries(rows).map(([name, row]) => [row.number, { name, row, handler: handlers[name] }]));
}

const STANDARD: ReadonlyMap<number, CallEntry> = entriesOf(SYSTEM_CALLS, STANDARD_HANDLERS);

/** The calls of one run. */
export class CallTable {
  readonly #native: Numbering;
  /** These have their numbers in every numbering. */
  readonly #added: Map<number, CallEntry>;
  /** The unknown numbers that have had their warning. */
  readonly warnedAbout = new Set<number>();

  constructor(
    readonly part: SystemCalls,
    customCalls: Readonly<Record<number, CustomCall>> = {},
    readonly renumber: (program: Program, native: Numbering) => Numbering = (_, native) => native,
  ) {
    const { handlers, rows = {} } = part;
    const entries = Object.keys(handlers).length === 0
      ? STANDARD
      : entriesOf(SYSTEM_CALLS, { ...STANDARD_HANDLERS, ...handlers });
    this.#added = entriesOf(rows, handlers);
    for (const [number, call] of Object.entries(customCalls)) this.#added.set(+number, customEntry(+number, call));
    this.#native = {
      name: "native",
      numbered: (number) => this.#added.get(number) ?? entries.get(number),
      named: (name) =>
        entries.get(SYSTEM_CALLS[name as SystemCallName]?.number) ??
          [...this.#added.values()].find((entry) => entry.name === name),
    };
  }

  numberingOf(program: Program): Numbering {
    return this.renumber(program, this.#native);
  }

  find(numbering: Numbering, number: number): CallEntry | undefined {
    return this.#added.get(number) ?? numbering.numbered(number);
  }
}
