// The way into the kernel and back: the number is in $v0, the arguments in $a0-$a3, and the result goes to $v0.
//
// Only a SystemError becomes -1. Anything else that a handler throws is a bug in the kernel, and ends the run.
import { A0, V0 } from "../../machine/context.ts";
import { SystemError } from "../../support/errno.ts";
import { escapeText } from "../../support/text.ts";
import type { Task } from "../../threads/scheduler.ts";
import type { Process, UserThread } from "../process/process.ts";
import type { System } from "../system.ts";
import { type CustomCall, customEntry } from "./custom_calls.ts";
import { describeCall } from "./describe.ts";
import { type CallEntry, callNumbered } from "./numbering.ts";

/** Each unknown number gets one warning, up to this many numbers. */
const MAX_WARNINGS = 32;

export class Dispatcher {
  readonly #system: System;
  readonly #custom = new Map<number, CallEntry>();
  readonly #warnedAbout = new Set<number>();

  constructor(system: System, customCalls: Readonly<Record<number, CustomCall>> = {}) {
    this.#system = system;
    for (const [number, call] of Object.entries(customCalls)) this.#custom.set(+number, customEntry(+number, call));
  }

  *serve(thread: UserThread): Task {
    const system = this.#system;
    const { process, process: { memory }, context, context: { registers } } = thread;
    context.landPendingLoad();
    const number = registers[V0];
    const args = [registers[A0], registers[A0 + 1], registers[A0 + 2], registers[A0 + 3]];
    const entry = this.#custom.get(number) ?? callNumbered(process.abi, number) ?? this.#unknown(process, number);
    const { name } = entry;
    process.stats.systemCalls++;
    system.listener?.({ type: "call", name, number, args: [...args], text: describeCall(memory, entry, args) });

    let result = -1;
    let failure: SystemError | undefined;
    if (system.scheduler.tick()) yield;
    try {
      if (!thread.cancelled) {
        const readPath = (address: number): string => system.resolvePath(memory.readText(address));
        const answer = entry.handler({ system, thread, process, memory, readPath }, ...args);
        result = typeof answer === "number" ? answer : yield* answer;
      }
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      failure = thread.lastError = error;
    }

    // The call of a thread that is leaving never completes, and so is no user tick.
    if (thread.cancelled) return system.listener?.({ type: "return", name, text: describeCall(memory, entry, args) });
    system.listener?.({
      type: "return",
      name,
      text: describeCall(memory, entry, args, result),
      result,
      ...(failure && { error: { code: failure.code, reason: failure.message } }),
    });
    registers[V0] = result;
    context.skipInstruction();
    process.stats.userTicks++;
    system.processor.clock.spendInUserMode(1);
  }

  #unknown(process: Process, number: number): CallEntry {
    const reason = `no system call ${number} in the ${process.abi} numbering`;
    if (!this.#warnedAbout.has(number) && this.#warnedAbout.size < MAX_WARNINGS) {
      this.#warnedAbout.add(number);
      this.#system.warn(`${escapeText(process.name)}: ${reason}; it gives -1 (see --abi)`);
    }
    const handler = (): never => {
      throw new SystemError("ENOSYS", reason);
    };
    return { name: `call${number}`, parameters: {}, handler };
  }
}
