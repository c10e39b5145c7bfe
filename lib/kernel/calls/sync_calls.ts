// The calls on a program's semaphores, locks and conditions.
import { refusal } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { UserCondition, UserLock, UserSemaphore } from "../sync/objects.ts";
import { DONE, type KernelCaller, type KernelHandler } from "./handler.ts";

export const SYNC_CALLS = {
  SemCreate({ process }: KernelCaller, value: number): number {
    checkValue(value);
    return process.syncObjects.open(undefined, (identity) => new UserSemaphore(identity, value));
  },

  SemOpen({ process, memory }: KernelCaller, name: number, value: number): number {
    checkValue(value);
    return process.syncObjects.open(memory.readText(name), (identity) => new UserSemaphore(identity, value));
  },

  *SemWait({ process }: KernelCaller, id: number): Task<number> {
    yield* process.syncObjects.get(id, UserSemaphore).wait();
    return DONE;
  },

  SemSignal({ process }: KernelCaller, id: number): number {
    process.syncObjects.get(id, UserSemaphore).signal();
    return DONE;
  },

  LockCreate({ process }: KernelCaller): number {
    return process.syncObjects.open(undefined, (identity) => new UserLock(identity));
  },

  *LockAcquire({ process }: KernelCaller, id: number): Task<number> {
    yield* process.syncObjects.get(id, UserLock).acquire();
    return DONE;
  },

  LockRelease({ process }: KernelCaller, id: number): number {
    process.syncObjects.get(id, UserLock).release();
    return DONE;
  },

  CondCreate({ process }: KernelCaller): number {
    return process.syncObjects.open(undefined, (identity) => new UserCondition(identity));
  },

  *CondWait({ process }: KernelCaller, id: number, lock: number): Task<number> {
    yield* process.syncObjects.get(id, UserCondition).wait(process.syncObjects.get(lock, UserLock));
    return DONE;
  },

  CondSignal({ process }: KernelCaller, id: number): number {
    process.syncObjects.get(id, UserCondition).signal();
    return DONE;
  },

  CondBroadcast({ process }: KernelCaller, id: number): number {
    process.syncObjects.get(id, UserCondition).broadcast();
    return DONE;
  },

  Destroy({ process }: KernelCaller, id: number): number {
    process.syncObjects.close(id, process.threads);
    return DONE;
  },

  *LibraryLock({ process: { syncObjects: { libraryLock } }, thread }: KernelCaller): Task<number> {
    if (libraryLock.holder === thread) libraryLock.extraHolds++;
    else yield* libraryLock.acquire();
    return DONE;
  },

  LibraryUnlock({ process: { syncObjects: { libraryLock } }, thread }: KernelCaller): number {
    if (libraryLock.holder === thread && libraryLock.extraHolds > 0) libraryLock.extraHolds--;
    else libraryLock.release();
    return DONE;
  },
} satisfies Record<string, KernelHandler>;

function checkValue(value: number): void {
  if (value < 0) throw refusal("EINVAL", "a semaphore's value cannot be negative");
}
