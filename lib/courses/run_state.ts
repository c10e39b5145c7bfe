// What courses' calls remember during one run, and the kernel does not.
import type { Process } from "../kernel/process/process.ts";
import type { SyncObject } from "../kernel/sync/objects.ts";
import { Random } from "../support/random.ts";
import type { WaitQueue } from "../threads/wait_queue.ts";

/** Where a real call finds the bytes that a form lends it. No process has this address. */
export const LENT = 0x7000_0000;

export class RunState {
  readonly random: Random;
  /** Semaphores, locks and conditions, by kind and name. There is no object if supplied handlers keep their own. */
  readonly named = new Map<string, { readonly id: number; readonly object?: SyncObject }>();
  /** Arrays of ints that processes share, by id. */
  readonly monitors = new Map<number, { readonly name: string; readonly values: Int32Array }>();
  monitorsMade = 0;
  /** Set while a thread of the process reads a number or a line. Its other threads wait here. */
  readonly readers = new WeakMap<Process, WaitQueue>();
  /** The descriptor of the pipe that a process's latest child writes to. */
  readonly pipelines = new WeakMap<Process, number>();

  constructor(seed = 0) {
    this.random = new Random(seed);
  }
}
