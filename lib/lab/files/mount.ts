// A file system with no kernel above it and no machine below.
import type { BlockDevice } from "../../fs/block_device.ts";
import type { FileSystem } from "../../fs/interface.ts";
import type { Parts } from "../../kernel/parts.ts";
import { guardFileSystem } from "../../parts/file_contracts.ts";
import { Guard } from "../../parts/guard.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import { threadsOf } from "../../threads/threads.ts";

/** Mounts it behind the guard that a kernel would give it, so a broken contract is named in the same words. */
export function mountGuarded(part: Parts["fileSystem"], device: BlockDevice, scheduler: Scheduler): Task<FileSystem> {
  const kernel = { scheduler, machine: { clock: { now: 0 } }, stopReason: undefined };
  const guard = new Guard("fileSystem", { kernel, maxTicks: Infinity, underWay: new Set() });
  return guardFileSystem(part, guard)(device, threadsOf(scheduler));
}
