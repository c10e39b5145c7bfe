// The life of a user thread: run its instructions, serve its traps, and leave when told to.
import type { Trap } from "../machine/cpu.ts";
import type { Task } from "../threads/task.ts";
import { callerFor, serveCall } from "./calls/dispatch.ts";
import { endWithFault, faultOf } from "./process/faults.ts";
import type { UserThread } from "./process/process.ts";
import { THREAD_RETURN_ADDRESS } from "./process/user_threads.ts";
import type { System } from "./system.ts";

export function* runAndServeTraps(system: System): Task {
  const { scheduler, timeSharing, watchers } = system;
  const thread = scheduler.current as UserThread;
  const caller = callerFor(system, thread);
  thread.process.stats.responseTicks ??= timeSharing.now - thread.process.startedAt;
  thread.isInUserMode = true;
  for (;;) {
    if (timeSharing.now >= timeSharing.pauseAt) yield* scheduler.pause();
    if (thread.cancelled) break;
    const trap = watchers.areStepping ? watchers.runOne(thread, system) : timeSharing.runUser(thread);
    if (trap === "pre-empted") {
      yield;
      system.engine?.sliceBegins(thread, system);
    } else if (trap === "system-call") {
      thread.isInUserMode = false;
      yield* serveCall(caller);
      thread.isInUserMode = true;
    } else if (trap !== undefined) serveException(system, thread, trap);
  }
  thread.isInUserMode = false;
  yield* system.processes.leave(thread);
}

function serveException(system: System, thread: UserThread, trap: Exclude<Trap, "system-call">): void {
  const { badAddress } = system.machine.cpu;
  const isPageFault = trap === "read-fault" || trap === "write-fault";
  if (isPageFault && thread.process.space.handleFault(badAddress, trap === "write-fault")) return;
  if (thread.context.pc === THREAD_RETURN_ADDRESS && thread.isForked) thread.cancel();
  else endWithFault(system, thread, faultOf(trap, badAddress, thread));
}
