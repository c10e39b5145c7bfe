// What a student's code gets from "nachos". No finished part is among it.
export { SECTOR_SIZE } from "../fs/format/layout.ts";
export { type Errno, SystemError } from "../support/errno.ts";
export { decodeText, encodeText } from "../support/text.ts";

export type { ParameterKind, SystemCall } from "../abi/system_calls.ts";
export type { BlockDevice } from "../fs/block_device.ts";
export type { FileStatus, FileSystem, OpenFile } from "../fs/interface.ts";
export type { Caller, CallerMemory, CallingProcess, Handler, SystemCalls } from "../kernel/calls/handler.ts";
export type { Pipe } from "../kernel/io/pipe.ts";
export type { Source, Target } from "../kernel/io/stream.ts";
export type { Frames, ReplacementPolicy } from "../kernel/memory/replacement.ts";
export type { Mounting, Parts } from "../kernel/parts.ts";
export type { PolicyInputs, SchedulingPolicy } from "../threads/policies.ts";
export type { Scheduling } from "../threads/scheduler.ts";
export type { Condition, Lock, ReadWriteLock, Semaphore, Synchronization } from "../threads/synchronization.ts";
export type { Task } from "../threads/task.ts";
export type { Thread } from "../threads/thread.ts";
export type { InterruptibleCondition, Threads } from "../threads/threads.ts";
