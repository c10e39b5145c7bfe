import type { FileSystem } from "../fs/interface.ts";
import type { Machine } from "../machine/machine.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { KernelThread } from "../threads/thread.ts";
import type { Threads } from "../threads/threads.ts";
import type { CallTable } from "./calls/numbering.ts";
import type { Happening } from "./events.ts";
import type { Engine } from "./host.ts";
import type { StreamTable } from "./io/descriptors.ts";
import type { KernelMemory } from "./io/kernel_memory.ts";
import type { Pipe } from "./io/pipe.ts";
import type { Paging } from "./memory/address_space.ts";
import type { Loader } from "./process/loader.ts";
import type { ProcessTable } from "./process/process_table.ts";
import type { SyncTable } from "./sync/table.ts";
import type { TimeSharing } from "./time_sharing.ts";
import type { Watchers } from "./watcher.ts";

/** A booted kernel, as traps, system calls and watchers see it. */
export interface System {
  readonly machine: Machine;
  readonly timeSharing: TimeSharing;
  readonly scheduler: Scheduler;
  readonly threads: Threads;
  readonly paging: Paging;
  readonly processes: ProcessTable;
  readonly syncObjects: SyncTable;
  readonly fileSystem: FileSystem;
  readonly loader: Loader;
  readonly streams: StreamTable;
  readonly kernelMemory: KernelMemory;
  readonly calls: CallTable;
  readonly watchers: Watchers;
  readonly engine: Engine | undefined;
  /** Reports an event, of the running thread unless another is named. */
  readonly listener: ((happening: Happening, thread?: KernelThread) => void) | undefined;
  resolvePath(path: string): string;
  /** Pipes are numbered from 1. */
  newPipe(): { pipe: Pipe; number: number };
  halt(): void;
  /** Makes `Kernel.advance` return before the next instruction. The run cannot tell. */
  pause(): void;
  /** A message on the host's standard error. */
  warn(message: string): void;
}
