// One typed stream of everything that happens in a run. Traces, the timeline and stepping are all built on it.
//
// Each part reports through `listener?.(...)`, which builds nothing when nobody listens. Reporting takes no tick and no
// random number, so a run is the same with and without it.
import type { FileSystemEvent } from "../fs/events.ts";
import type { MachineEvent } from "../machine/clock.ts";
import type { Errno } from "../support/errno.ts";
import type { ThreadEvent } from "../threads/thread.ts";
import type { PagingEvent } from "./memory/address_space.ts";
import type { SyncEvent } from "./sync/objects.ts";

/**
 * What system calls report. `text` is the call with its arguments decoded and escaped: `Open("notes", RW)`.
 * Every "call" is followed by a "return", which has no result if the thread ended first.
 * For a program built with `-g`, `source` is the line of its own that led to the call.
 */
export type CallEvent =
  & { name: string; text: string; source?: { file: string; line: number } }
  & (
    | { type: "call"; number: number; args: number[] }
    | { type: "return"; result?: number; error?: { code: Errno; reason: string }; isAboutFiles?: true }
  );

/** What processes report. An instruction is reported with the registers that it left: 0-31, then HI and LO. */
export type ProcessEvent =
  | { type: "process-start"; parent: number; argv: string[] }
  | { type: "process-end"; status: number | null }
  | { type: "join"; kind: "process" | "thread"; id: number }
  | { type: "fault"; cause: string; pc: number; symbol?: string }
  | { type: "instruction"; pc: number; word: number; symbol?: string; registers: number[] };

/** What happened, without when and to whom. */
export type Happening =
  | CallEvent
  | ProcessEvent
  | ThreadEvent
  | SyncEvent
  | PagingEvent
  | FileSystemEvent
  | MachineEvent;

/** Something that happened in a run. Process 0 is the kernel itself, and thread 0 is nobody: the CPU was idle. */
export type RunEvent =
  & { tick: number; process: number; thread: number; program: string }
  & (CallEvent | ProcessEvent | ThreadEvent | SyncEvent | PagingEvent | FileSystemEvent | MachineEvent);
