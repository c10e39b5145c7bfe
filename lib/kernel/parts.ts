// The parts that the kernel is put together from. Each is made once for a run, so nothing passes between runs.
import type { BlockDevice } from "../fs/block_device.ts";
import type { FileSystemListener } from "../fs/events.ts";
import { JournalingFileSystem } from "../fs/file_system.ts";
import type { FileSystem } from "../fs/interface.ts";
import { type PolicyInputs, type SchedulerName, SCHEDULERS, type SchedulingPolicy } from "../threads/policies.ts";
import { standardSynchronization } from "../threads/primitives.ts";
import type { Scheduling } from "../threads/scheduler.ts";
import type { Synchronization } from "../threads/synchronization.ts";
import type { Task } from "../threads/task.ts";
import type { Threads } from "../threads/threads.ts";
import type { SystemCalls } from "./calls/handler.ts";
import { BoundedBuffer, type Pipe } from "./io/pipe.ts";
import { type Frames, type Pager, PAGERS, type ReplacementPolicy } from "./memory/replacement.ts";

/** What the kernel asks of a file system when it mounts one. A file system of your own may ignore it. */
export interface Mounting {
  /** Every change should give EROFS. */
  readonly readOnly?: boolean;
  /** Is told what the file system does, for traces. */
  readonly listener?: FileSystemListener;
}

/** The replaceable parts of the kernel, each as the function that makes it. */
export interface Parts {
  /** Whose turn it is. */
  scheduler(inputs: PolicyInputs): SchedulingPolicy;
  /** The semaphores, locks and conditions that the file system, the pipe and the drivers run on. */
  synchronization(scheduler: Scheduling): Synchronization;
  /** Which page to evict. */
  pager(frames: Frames): ReplacementPolicy;
  /** Called for each `Pipe`. `name` is like "pipe 3". */
  pipe(threads: Threads, name: string): Pipe;
  /** Mounts the disk. A file system that finds no layout of its own there may format it. */
  fileSystem(device: BlockDevice, threads: Threads, mounting?: Mounting): Task<FileSystem>;
  /** Handlers that replace those of some system calls, or add others. */
  calls(threads: Threads): SystemCalls;
}

/** The parts that a run has unless it is given others. A part of your own may be built around one. */
export function standardParts(choices: { scheduler?: SchedulerName; pager?: Pager } = {}): Parts {
  return {
    scheduler: SCHEDULERS[choices.scheduler ?? "round-robin"],
    synchronization: standardSynchronization,
    pager: PAGERS[choices.pager ?? "clock"],
    pipe: (threads, name) => new BoundedBuffer(threads, name),
    fileSystem: JournalingFileSystem.mount,
    calls: () => ({ handlers: {} }),
  };
}
