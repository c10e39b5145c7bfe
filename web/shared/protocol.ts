// What the page and its workers say to each other. All of it is plain data.
//
// The page owns the disk. A machine works on a copy, and reports the sectors that it has written with each update. So
// the page's image is always one that a power cut could have left, and a worker can be ended at any moment.
import type { DebugStop, DebugValue } from "../../lib/api/debug_types.ts";
import type { Motion } from "../../lib/debug/control/motions.ts";
import type { DebugThread } from "../../lib/debug/control/system_view.ts";
import type { BacktraceFrame } from "../../lib/debug/stack/backtrace.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import type { RunReport, Stats } from "../../lib/kernel/report.ts";

export type Sources = Readonly<Record<string, string>>;

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Launch {
  readonly image: Uint8Array;
  readonly argv: readonly string[];
  readonly options: MachineOptions & { readonly schedule?: string };
  /** Without it, the console is a terminal. */
  readonly input?: string;
  /** If the disk has no shell, the system's programs are lent to it. */
  readonly needsShell?: boolean;
  /** Boots on a student's code, as `--lab` does. */
  readonly lab?: { readonly name: string; readonly files: Sources };
}

/** Steps in a second: 0 is paused, and Infinity is as fast as the host can go. */
export type Pace = number;

export type DebugOrder =
  | { readonly type: "move"; readonly motion: Motion }
  | { readonly type: "select"; readonly thread: number; readonly level?: number }
  | { readonly type: "breakpoints"; readonly places: readonly Place[] }
  | { readonly type: "watch"; readonly expressions: readonly string[] };

export type Order =
  | DebugOrder
  | { readonly type: "pace"; readonly pace: Pace }
  | { readonly type: "input"; readonly bytes: Uint8Array | null }
  | { readonly type: "step" | "interrupt" | "stop" | "cut" | "shown" };

export type Request =
  | { readonly type: "boot"; readonly launch: Launch; readonly pace: Pace }
  | { readonly type: "debug"; readonly launch: Launch; readonly orders: readonly DebugOrder[] }
  | { readonly type: "tool"; readonly id: number; readonly name: string; readonly args: readonly unknown[] }
  | Order;

export type ToolReply = { readonly id: number } & ({ result: unknown } | { progress: unknown } | { refusal: string });

export interface ThreadRow {
  readonly id: number;
  readonly state: "running" | "ready" | "waiting";
  readonly waitingFor?: string;
}

export interface ProcessRow {
  readonly id: number;
  readonly parent: number;
  readonly name: string;
  readonly userTicks: number;
  readonly frames: number;
  readonly threads: readonly ThreadRow[];
}

export interface FrameRow {
  readonly process: number;
  readonly address: number;
  readonly isDirty: boolean;
  readonly isReferenced: boolean;
}

/** The machine at one moment. The lists hold the first so many of a very long one. */
export interface Snapshot {
  readonly stats: Stats;
  readonly processes: readonly ProcessRow[];
  readonly processCount: number;
  readonly frames: readonly (FrameRow | undefined)[];
  readonly frameCount: number;
  readonly usedFrames: number;
}

/** An event, as a trace words it. */
export interface LogLine {
  readonly tick: number;
  readonly process: number;
  readonly program: string;
  readonly text: string;
  readonly isNotable: boolean;
}

/** From `tick` on, a thread is in this state. */
export interface StateChange {
  readonly tick: number;
  readonly thread: number;
  /** 0 for the kernel's own thread. */
  readonly process: number;
  readonly program: string;
  readonly state: "ready" | "running" | "waiting" | "ended";
  readonly waitingFor?: string;
}

export interface Transfer {
  readonly tick: number;
  readonly ticks: number;
  readonly sector: number;
  readonly operation: "read" | "write";
}

/** What has happened, oldest first. */
export interface History {
  readonly calls: readonly LogLine[];
  readonly diskLog: readonly LogLine[];
  readonly changes: readonly StateChange[];
  readonly transfers: readonly Transfer[];
}

/** How many of the latest entries of each list are kept. */
export const HISTORY_LENGTHS = { calls: 500, diskLog: 300, changes: 3000, transfers: 1000 } as const;

export interface DebugView {
  readonly stop: DebugStop;
  readonly threads: readonly DebugThread[];
  readonly thread?: number;
  readonly frames: readonly BacktraceFrame[];
  readonly level: number;
  readonly locals: readonly DebugValue[];
  readonly globals: readonly DebugValue[];
  readonly watches: readonly DebugValue[];
  /** What the debugger could not do. */
  readonly refusals: readonly string[];
}

export type Ending = Pick<RunReport, "outcome" | "status"> | { readonly failure: string };

/** The news since the last update. The next comes only once the page has said "shown", which holds back a flood. */
export interface Update {
  readonly output: string;
  readonly writes: ReadonlyMap<number, Uint8Array>;
  readonly history: History;
  readonly lastEvent?: string;
  readonly snapshot?: Snapshot;
  readonly wantsInput: boolean;
  /** How many "input" orders had come. Until all have, `wantsInput` is stale. */
  readonly inputs: number;
  /** There while a debugger stands still. */
  readonly debug?: DebugView;
  readonly ending?: Ending;
}
