// The calls about threads and time.
import { refusal } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { HIGHEST_PRIORITY } from "../../threads/thread.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import { DONE, type KernelCaller, type KernelHandler } from "./handler.ts";

export const THREAD_CALLS = {
  ThreadFork({ system, thread }: KernelCaller, entry: number): number {
    return system.processes.startThread(thread, entry, 0).id;
  },

  ThreadStart({ system, thread }: KernelCaller, entry: number, argument: number): number {
    return system.processes.startThread(thread, entry, argument).id;
  },

  *ThreadYield(): Task<number> {
    yield;
    return DONE;
  },

  ThreadExit({ thread }: KernelCaller, code: number): number {
    thread.exitCode = code;
    thread.cancel();
    return DONE;
  },

  *ThreadJoin({ system, process, thread }: KernelCaller, id: number): Task<number> {
    if (id === thread.id) throw refusal("EDEADLK", "a thread cannot wait for itself");
    if (!process.unjoinedThreads.isJoinable(id)) {
      throw refusal("ESRCH", `${id} is no thread of this process, or was joined before`);
    }
    const code = yield* process.unjoinedThreads.join(id);
    system.listener?.({ type: "join", kind: "thread", id });
    return code;
  },

  SetPriority({ system, thread }: KernelCaller, priority: number): number {
    if (priority < 0 || priority > HIGHEST_PRIORITY) {
      throw refusal("EINVAL", `priority ${priority} is not 0-${HIGHEST_PRIORITY}`);
    }
    thread.priority = priority;
    system.scheduler.hasNews = true;
    return DONE;
  },

  *Sleep({ system: { scheduler, machine: { clock } } }: KernelCaller, ticks: number): Task<number> {
    if (ticks < 0) throw refusal("EINVAL", "negative time");
    const sleeper = new WaitQueue(scheduler);
    const alarm = clock.schedule("timer", ticks, () => sleeper.wakeAll());
    try {
      yield* sleeper.waitInterruptibly("its sleep to end");
      return DONE;
    } finally {
      clock.withdraw(alarm);
    }
  },

  Ticks: ({ system }: KernelCaller): number => system.machine.clock.now | 0,
} satisfies Record<string, KernelHandler>;
