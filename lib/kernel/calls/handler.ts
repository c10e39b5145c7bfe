// The part that serves system calls: what a handler is given, and what it must do.
import type { SystemCall } from "../../abi/system_calls.ts";
import type { FileSystem } from "../../fs/interface.ts";
import type { Task } from "../../threads/task.ts";
import type { Thread } from "../../threads/thread.ts";
import type { Threads } from "../../threads/threads.ts";
import type { Pipe } from "../io/pipe.ts";
import type { Process, UserThread } from "../process/process.ts";
import type { System } from "../system.ts";

/**
 * One system call. It takes the argument registers, and gives the result or a task that will. To fail it throws a
 * `SystemError`, having changed nothing; so it checks what it will write to before it acts.
 */
export type Handler = (caller: Caller, ...args: number[]) => number | Task<number>;

/** Who makes a system call, and all that its handler may use. */
export interface Caller {
  /** The calling process. */
  readonly process: CallingProcess;
  /** The calling thread. */
  readonly thread: Thread;
  /** The process's memory. */
  readonly memory: CallerMemory;
  /** The mounted disk. */
  readonly fileSystem: FileSystem;
  /** For locks and conditions. */
  readonly threads: Threads;
  /** An empty pipe, for handlers that keep descriptors of their own. */
  newPipe(): Pipe;
  /** Makes a call as the standard kernel would: `yield* caller.standard("Write", address, size, 1)`. */
  standard(name: string, ...args: number[]): Task<number>;
}

/** A process, as handlers see it. It is the same object for as long as the process lives. */
export interface CallingProcess {
  /** As `Exec` gave it. */
  readonly id: number;
  /** The id of the process that started it, or 0 if the host did. */
  readonly parent: number;
  /** The name that it was started by. */
  readonly name: string;
  /** What the file system takes as `cwd`. */
  readonly workingDirectory: unknown;
}

/** A process's memory. A range is checked whole before a byte moves, and a bad one throws a `SystemError`. */
export interface CallerMemory {
  /** Only checks, as `read` would. */
  checkReadable(address: number, length: number): void;
  /** Only checks, as `write` would. */
  checkWritable(address: number, length: number): void;
  /** A copy of the bytes. */
  read(address: number, length: number): Uint8Array;
  /** Copies the bytes in. */
  write(address: number, bytes: Uint8Array): void;
  /** Signed words of 32 bits. */
  readWords(address: number, count: number): number[];
  /** Copies the words in. */
  writeWords(address: number, words: readonly number[]): void;
  /** A NUL-terminated UTF-8 string of up to 4,096 bytes. */
  readText(address: number): string;
}

/** Handlers of your own. */
export interface SystemCalls {
  /** By the call's name. A standard call keeps its standard handler unless it is here. */
  readonly handlers: Readonly<Record<string, Handler>>;
  /** The rows of the calls that are new, by name. */
  readonly rows?: Readonly<Record<string, SystemCall>>;
  /** A process has been made, and has not yet run. */
  processStarted?(process: CallingProcess): void;
  /** Its last thread is leaving, however it ended. The status is null if the machine is stopping. */
  processEnded?(process: CallingProcess, status: number | null): Task;
}

/** The standard handlers are part of the kernel, and see all of it. */
export interface KernelCaller extends Caller {
  readonly system: System;
  readonly thread: UserThread;
  readonly process: Process;
  readonly memory: Process["memory"];
  readonly readPath: (address: number) => string;
}

export type KernelHandler = (caller: KernelCaller, ...args: number[]) => number | Task<number>;

/** What a call gives when it has nothing else to say. */
export const DONE = 1;
