// The life of a user thread: run its instructions, serve its traps, and leave when told to.
import type { Trap } from "../machine/cpu.ts";
import { escapeText, hex } from "../support/text.ts";
import type { Task } from "../threads/scheduler.ts";
import type { Dispatcher } from "./calls/dispatcher.ts";
import { faultOf, symbolFor, wordAt } from "./process/faults.ts";
import { endProcess, type UserThread } from "./process/process.ts";
import { THREAD_RETURN_ADDRESS } from "./process/process_table.ts";
import type { Processor } from "./processor.ts";
import type { System } from "./system.ts";

export function* liveInUserMode(system: System, dispatcher: Dispatcher, reportInstructions: boolean): Task {
  const { scheduler, processor } = system;
  const thread = scheduler.current as UserThread;
  while (!thread.cancelled) {
    if (processor.clock.now >= processor.pauseAt) {
      yield* scheduler.pause();
      continue;
    }
    const stop = reportInstructions ? runAndReportOne(system, thread) : processor.runUser(thread);
    if (stop === "pre-empted") {
      thread.isPreemptedInUserMode = true;
      yield;
      thread.isPreemptedInUserMode = false;
      system.runAhead?.attempt(thread);
    } else if (stop === "system-call") yield* dispatcher.serve(thread);
    else if (stop !== undefined) serveException(system, thread, stop);
  }
  yield* system.processes.leave(thread);
}

function runAndReportOne({ processor, listener }: System, thread: UserThread): ReturnType<Processor["runUser"]> {
  const { process, context, context: { pc } } = thread;
  const word = wordAt(process, pc);
  const stop = processor.runUser(thread, 1);
  if (processor.cpu.completed === 1 || stop === "system-call") {
    listener?.({ type: "instruction", pc, word, symbol: symbolFor(process, pc), registers: [...context.registers] });
  }
  return stop;
}

function serveException(system: System, thread: UserThread, trap: Exclude<Trap, "system-call">): void {
  const { process, context: { pc } } = thread;
  const { badAddress } = system.processor.cpu;
  const isPageFault = trap === "read-fault" || trap === "write-fault";
  if (isPageFault && process.space.handleFault(badAddress, trap === "write-fault")) return;
  if (pc === THREAD_RETURN_ADDRESS && thread.isForked) return thread.cancel();

  const { cause, status } = faultOf(trap, badAddress, thread);
  const symbol = symbolFor(process, pc);
  system.listener?.({ type: "fault", cause, pc, symbol });
  system.warn(`${escapeText(process.name)}: ${cause} at pc ${hex(pc)}${symbol ? ` in ${escapeText(symbol)}` : ""}`);
  endProcess(process, { by: "fault", status });
}
