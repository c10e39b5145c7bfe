// What the kernel's work for a thread may read and change, for `History`. Too much is safe, and too little is not.
import { SYSTEM_CALLS } from "../../abi/system_calls.ts";
import type { CallEntry } from "../../kernel/calls/numbering.ts";
import type { UserThread } from "../../kernel/process/process.ts";
import { A0 } from "../../machine/context.ts";

export type Footprint = readonly (readonly [thing: number, isChange: boolean])[];

/** Words of memory are the things from 0 up. Semaphores, locks and conditions come below these two. */
const KERNEL = -1;
export const ADDRESS_MAPS = -2;
const objectWith = (id: number): number => -3 - (id >>> 0);

export const EVERYTHING: Footprint = [[KERNEL, true], [ADDRESS_MAPS, true]];
export const NOTHING: Footprint = [];

/** No other thread can tell whether these have been made yet. */
const UNSEEN_CALLS = new Set(["Add", "GetPid", "GetParentPid", "LastError", "ThreadYield", "Sleep"]);
const CALLS_ON_OBJECTS = new Set(
  ["SemWait", "SemSignal", "LockAcquire", "LockRelease", "CondWait", "CondSignal", "CondBroadcast"],
);
const CALLS_ON_MEMORY = new Set(["Sbrk", "ProcessFork", "ThreadFork", "ThreadStart"]);

export function isUnseen(call: CallEntry | undefined): boolean {
  return call !== undefined && UNSEEN_CALLS.has(call.name);
}

/** A call on a semaphore, lock or condition waits properly if it has to. */
export function mayPollWith(call: CallEntry | undefined): boolean {
  return call === undefined || !CALLS_ON_OBJECTS.has(call.name);
}

/** Of the call that the thread is entering. What it copies to and from the program is noted as it happens. */
export function footprintOf(call: CallEntry | undefined, { context: { registers } }: UserThread): Footprint {
  if (call === undefined || !Object.hasOwn(SYSTEM_CALLS, call.name) || CALLS_ON_MEMORY.has(call.name)) {
    return EVERYTHING;
  }
  if (isUnseen(call)) return NOTHING;
  if (call.name.startsWith("Library")) return [[KERNEL, false], [objectWith(0), true]];
  if (!CALLS_ON_OBJECTS.has(call.name)) return [[KERNEL, true]];
  const objects = Object.keys(call.row.parameters).map((_, index) =>
    [objectWith(registers[A0 + index]), true] as const
  );
  return [[KERNEL, false], ...objects];
}

export function thingAt({ process }: UserThread, word: number): number {
  return process.id * 2 ** 30 + word;
}
