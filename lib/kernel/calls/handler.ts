import type { Task } from "../../threads/scheduler.ts";
import type { UserMemory } from "../memory/user_memory.ts";
import type { Process, UserThread } from "../process/process.ts";
import type { System } from "../system.ts";

export interface Caller {
  readonly system: System;
  readonly thread: UserThread;
  readonly process: Process;
  readonly memory: UserMemory;
  readonly readPath: (address: number) => string;
}

/**
 * One system call. It takes the argument registers, and gives the result or a task that will. To fail it throws a
 * SystemError, having changed nothing; so it checks what it will write to before it acts.
 */
export type Handler = (caller: Caller, ...args: number[]) => number | Task<number>;

/** What a call gives when it has nothing else to say. */
export const DONE = 1;
