import type { FileSystem } from "../fs/file_system.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { Happening } from "./events.ts";
import type { BufferBudget } from "./io/buffer_budget.ts";
import type { OpenFileTable } from "./io/descriptors.ts";
import type { Pipe } from "./io/pipe.ts";
import type { Loader } from "./process/loader.ts";
import type { ProcessTable } from "./process/process_table.ts";
import type { Processor } from "./processor.ts";
import type { RunAhead } from "./run_ahead.ts";

/** The parts of a booted kernel, as traps and system calls see them. */
export interface System {
  readonly scheduler: Scheduler;
  readonly processor: Processor;
  readonly runAhead: RunAhead | undefined;
  readonly processes: ProcessTable;
  readonly fileSystem: FileSystem;
  readonly loader: Loader;
  readonly openFiles: OpenFileTable;
  readonly budget: BufferBudget;
  readonly listener: ((happening: Happening) => void) | undefined;
  resolvePath(path: string): string;
  newPipe(): Pipe;
  halt(): void;
  /** One line on the host's standard error. */
  warn(message: string): void;
}
