/**
 * Nachos as a library: make a disk, compile a C program, run it, and look at what it did.
 *
 * Everything is synchronous and in memory. It needs no permission and no import map, and leaves nothing open.
 *
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { compile, Disk, run } from "./mod.ts";
 *
 * const disk = Disk.format({ system: true });
 * disk.writeFile("/hello", compile('#include <stdio.h>\nint main(void) { puts("hello"); }'));
 * assertEquals(run(disk, ["sh", "-c", "hello | wc -c"]).stdout, "6\n");
 * assertEquals(disk.check(), []);
 * ```
 *
 * @module
 */

export { Disk } from "./lib/api/disk.ts";
export type { FileStatus } from "./lib/fs/interface.ts";
export type { Difference } from "./lib/image/diff.ts";
export type { DiskDescription, DiskSummary, FileDescription, SectorRun } from "./lib/image/dump/mod.ts";
export type { DirEntry } from "./lib/image/file_tree.ts";
export type { FormatOptions } from "./lib/image/format.ts";
export type { FileChange, Problem, ProblemCode } from "./lib/image/fsck/mod.ts";

export { compile, type CompileOptions } from "./lib/api/compile.ts";
export { toNoff } from "./lib/courses/convert.ts";

export { run, type RunOptions, type RunResult } from "./lib/api/run.ts";
export { sweep, type SweepOptions, type SweepResult } from "./lib/api/sweep.ts";
export type { FailOn, SweepCase, SweepGroup } from "./lib/api/sweep_groups.ts";
export { explore } from "./lib/api/explore.ts";
export type { ExploreFailure, ExploreOptions, ExploreResult, FailureKind } from "./lib/api/explore_types.ts";
export type { ExploreStep, ExploreThread } from "./lib/explore/programs/story.ts";
export type { Whereabouts } from "./lib/explore/programs/witness.ts";
export type { Abi, ParameterKind, SystemCall } from "./lib/abi/system_calls.ts";
export type { CustomCall, Guest } from "./lib/kernel/calls/custom_calls.ts";
export type { MachineOptions, Translate } from "./lib/kernel/options.ts";
export type { ProcessStats } from "./lib/kernel/process/process.ts";
export type { Outcome, RunReport, Stats } from "./lib/kernel/report.ts";

export { type Mounting, type Parts, standardParts } from "./lib/kernel/parts.ts";
export { systemPrograms } from "./lib/userland/system.ts";
export type { Task } from "./lib/threads/task.ts";
export type { Thread } from "./lib/threads/thread.ts";
export type { Scheduling } from "./lib/threads/scheduler.ts";
export type { InterruptibleCondition, Threads } from "./lib/threads/threads.ts";
export type { PolicyInputs, SchedulerName, SchedulingPolicy } from "./lib/threads/policies.ts";
export type { Condition, Lock, ReadWriteLock, Semaphore, Synchronization } from "./lib/threads/synchronization.ts";
export type { Frames, Pager, ReplacementPolicy } from "./lib/kernel/memory/replacement.ts";
export type { Pipe } from "./lib/kernel/io/pipe.ts";
export type { Source, Target } from "./lib/kernel/io/stream.ts";
export type { BlockDevice } from "./lib/fs/block_device.ts";
export type { FileSystem, OpenFile } from "./lib/fs/interface.ts";
export type { Caller, CallerMemory, CallingProcess, Handler, SystemCalls } from "./lib/kernel/calls/handler.ts";

export type { Findings, Replaying } from "./lib/api/boot.ts";
export type { BacktraceFrame } from "./lib/debug/stack/backtrace.ts";
export type { Backtrace } from "./lib/debug/stack/endings.ts";
export { Debugger } from "./lib/api/debugger.ts";
export type { DebugOptions, DebugPoint, DebugStop, DebugValue, Moving } from "./lib/api/debug_types.ts";
export type { Motion } from "./lib/debug/control/motions.ts";
export type { DebugDescriptor, DebugPage, DebugThread } from "./lib/debug/control/system_view.ts";
export type { PauseReason } from "./lib/debug/session.ts";
export { DebuggerError } from "./lib/debug/errors.ts";

export type { Finding, FindingPlace } from "./lib/check/finding.ts";

export type { CallEvent, ProcessEvent, RunEvent } from "./lib/kernel/events.ts";
export type { FileSystemEvent, FileSystemListener } from "./lib/fs/events.ts";
export type { PagingEvent } from "./lib/kernel/memory/address_space.ts";
export type { MachineEvent } from "./lib/machine/clock.ts";
export type { ThreadEvent } from "./lib/threads/thread.ts";
export type { SyncEvent } from "./lib/kernel/sync/objects.ts";

export { CompileError, type CompileWarning } from "./lib/cc/source/diagnostics.ts";
export type { Position } from "./lib/cc/source/source_file.ts";
export { ExecutableError } from "./lib/exe/executable.ts";
export { ImageError, type ImageErrorCode } from "./lib/fs/image_error.ts";
export { PartError } from "./lib/parts/part_error.ts";
export { type Errno, SystemError } from "./lib/support/errno.ts";
export { NachosError, OptionError } from "./lib/support/errors.ts";
