// The way into the kernel and back: the number is in $v0, the arguments in $a0-$a3, and the result goes to $v0.
//
// Only a SystemError becomes -1. Anything else that a handler throws is a bug, and ends the run.
import type { SystemCallName } from "../../abi/system_calls.ts";
import { A0, V0 } from "../../machine/context.ts";
import { refusal, SystemError } from "../../support/errno.ts";
import { escapeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import type { UserThread } from "../process/process.ts";
import type { System } from "../system.ts";
import { callEvent, returnEvent } from "./describe.ts";
import type { KernelCaller } from "./handler.ts";
import { type CallEntry, STANDARD_HANDLERS } from "./numbering.ts";

/** Each unknown number gets one warning, up to this many numbers. */
const MAX_WARNINGS = 32;

export function* serveCall(caller: KernelCaller): Task {
  const { system, thread, process, thread: { context, context: { registers } } } = caller;
  context.landPendingLoad();
  const number = registers[V0];
  const args = [registers[A0], registers[A0 + 1], registers[A0 + 2], registers[A0 + 3]];
  const entry = system.calls.find(process.numbering, number) ?? unknownCall(caller, number);
  process.stats.systemCalls++;
  system.listener?.(callEvent(process, entry, number, args));

  let result = -1;
  let failure: SystemError | undefined;
  yield* system.scheduler.step();
  try {
    if (!thread.cancelled) {
      const answer = entry.handler(caller, args[0], args[1], args[2], args[3]);
      result = typeof answer === "number" ? answer : yield* answer;
    }
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    failure = thread.lastError = error;
  }

  // The call of a thread that is leaving never completes, and so is no user tick.
  if (thread.cancelled) return system.listener?.(returnEvent(process, entry, args));
  system.listener?.(returnEvent(process, entry, args, result, failure));
  context.completeCall(result);
  process.stats.userTicks++;
  system.machine.clock.spendInUserMode(1);
}

export function callerFor(system: System, thread: UserThread, memory = thread.process.memory): KernelCaller {
  const { process } = thread;
  const caller: KernelCaller = {
    system,
    thread,
    process,
    memory,
    fileSystem: system.fileSystem,
    threads: system.threads,
    readPath: (address) => system.resolvePath(memory.readText(address)),
    newPipe: () => system.newPipe().pipe,
    standard: (name, ...args) => standardCall(caller, name, args),
  };
  return caller;
}

function* standardCall(caller: KernelCaller, name: string, [a0, a1, a2, a3]: readonly number[]): Task<number> {
  if (!Object.hasOwn(STANDARD_HANDLERS, name)) throw new Error(`there is no standard call ${name}`);
  const answer = STANDARD_HANDLERS[name as SystemCallName](caller, a0 | 0, a1 | 0, a2 | 0, a3 | 0);
  return typeof answer === "number" ? answer : yield* answer;
}

function unknownCall({ system, process }: KernelCaller, number: number): CallEntry {
  const reason = `no system call ${number} in the ${process.numbering.name} numbering`;
  const { warnedAbout } = system.calls;
  if (!warnedAbout.has(number) && warnedAbout.size < MAX_WARNINGS) {
    warnedAbout.add(number);
    system.warn(`${escapeText(process.name)}: ${reason}; it gives -1 (see --abi)`);
  }
  const handler = (): never => {
    throw refusal("ENOSYS", reason);
  };
  return { name: `call${number}`, row: { parameters: {} }, handler };
}
