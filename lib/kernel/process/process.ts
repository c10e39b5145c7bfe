import type { Abi } from "../../abi/system_calls.ts";
import type { ExecutableSymbol } from "../../exe/executable.ts";
import type { WorkingDirectory } from "../../fs/file_system.ts";
import { Context } from "../../machine/context.ts";
import type { SystemError } from "../../support/errno.ts";
import { KernelThread, type Task } from "../../threads/scheduler.ts";
import type { DescriptorTable } from "../io/descriptors.ts";
import type { AddrSpace } from "../memory/address_space.ts";
import type { UserMemory } from "../memory/user_memory.ts";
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
}

export interface Process {
  readonly id: number;
  readonly name: string;
  /** Whether the host started it, rather than another process. */
  readonly isInitial: boolean;
  readonly abi: Abi;
  readonly symbols: readonly ExecutableSymbol[];
  readonly space: AddrSpace;
  readonly memory: UserMemory;
  readonly descriptors: DescriptorTable;
  workingDirectory: WorkingDirectory;
  readonly threads: Set<UserThread>;
  readonly unjoinedThreads: Unjoined;
  readonly unjoinedChildren: Unjoined;
  /** Its parent's `unjoinedChildren`, where its status goes. */
  readonly siblings: Unjoined | undefined;
  readonly stats: ProcessStats;
  /** Set when the process is told to end; it is gone once all its threads have left. The first reason stands. */
  ending: Ending | undefined;
}

export type Ending = { readonly by: "exit" | "fault" | "interrupt"; readonly status: number } | {
  readonly by: "shutdown";
  readonly status: null;
};

export class UserThread extends KernelThread {
  readonly context: Context = new Context();
  isForked = false;
  isPreemptedInUserMode = false;
  exitCode = 0;
  lastError: SystemError | undefined = undefined;

  constructor(readonly process: Process, readonly stack: number, life: Task) {
    super(process.name, life);
  }
}

/** Asks every thread to leave. Each does so at its next return to user mode, so calls in flight finish first. */
export function endProcess(process: Process, ending: Ending): void {
  process.ending ??= ending;
  for (const thread of process.threads) thread.cancel();
}
