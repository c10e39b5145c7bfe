import { Context } from "../../machine/context.ts";
import type { SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { KernelThread } from "../../threads/thread.ts";
import type { Numbering } from "../calls/numbering.ts";
import type { DescriptorTable } from "../io/descriptors.ts";
import type { AddressSpace } from "../memory/address_space.ts";
import type { UserMemory } from "../memory/user_memory.ts";
import type { StopReason } from "../report.ts";
import type { SyncHandles } from "../sync/table.ts";
import type { Program } from "./loader.ts";
import type { Unjoined } from "./unjoined.ts";

/** The figures of one process. */
export interface ProcessStats {
  /** Its id, as `Exec` gave it. */
  readonly id: number;
  /** The name that it was started by. */
  readonly program: string;
  /** What it exited with; null if the machine stopped first. */
  status: number | null;
  /** Whether a fault ended it. */
  faulted: boolean;
  /** Instructions completed. */
  userTicks: number;
  /** System calls made. */
  systemCalls: number;
  /** Pages brought in for it. */
  pageFaults: number;
  /** Ticks in which a thread of it was ready, and did not have the CPU. */
  waitingTicks: number;
  /** Ticks from its start until it first had the CPU; null if it never had. */
  responseTicks: number | null;
  /** Ticks from its start to its end; null if the power was cut first. */
  turnaroundTicks: number | null;
}

export function newStats(id: number, program: string): ProcessStats {
  const times = { waitingTicks: 0, responseTicks: null, turnaroundTicks: null };
  return { id, program, status: null, faulted: false, userTicks: 0, systemCalls: 0, pageFaults: 0, ...times };
}

export interface Process {
  readonly id: number;
  readonly name: string;
  /** The id of the process that started it, or 0 if the host did. */
  readonly parent: number;
  readonly program: Program;
  readonly numbering: Numbering;
  readonly space: AddressSpace;
  readonly memory: UserMemory;
  readonly descriptors: DescriptorTable;
  readonly syncObjects: SyncHandles;
  /** The file system's own idea of one. */
  workingDirectory: unknown;
  readonly threads: Set<UserThread>;
  readonly unjoinedThreads: Unjoined;
  readonly unjoinedChildren: Unjoined;
  /** Its parent's `unjoinedChildren`, where its status goes. */
  readonly siblings: Unjoined | undefined;
  readonly startedAt: number;
  readonly stats: ProcessStats;
  /** Set when the process is told to end; it is gone once all its threads have left. The first reason stands. */
  ending: Ending | undefined;
}

export type Ending =
  | { readonly by: "exit" | "interrupt"; readonly status: number }
  | { readonly by: "fault"; readonly status: number; readonly thread: UserThread; readonly cause: string }
  | { readonly by: "shutdown"; readonly status: null; readonly reason: StopReason };

export class UserThread extends KernelThread {
  readonly context: Context = new Context();
  isForked = false;
  isInUserMode = false;
  exitCode = 0;
  lastError: SystemError | undefined = undefined;

  constructor(readonly process: Process, readonly stack: number, life: Task) {
    super(process.name, life);
  }
}
