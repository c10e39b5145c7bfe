import type { Host } from "../kernel/host.ts";
import { Kernel, KernelStuck, type Progress } from "../kernel/kernel.ts";
import type { MachineOptions } from "../kernel/options.ts";
import type { Parts } from "../kernel/parts.ts";
import type { Argv } from "../kernel/process/arguments.ts";
import { guardFileSystem, guardPipe } from "./file_contracts.ts";
import { Guard, type Ward } from "./guard.ts";
import { guardScheduler, guardSynchronization } from "./thread_contracts.ts";
import { guardCalls, guardPager } from "./trap_contracts.ts";

const CONTRACTS: { readonly [Name in keyof Parts]: (part: Parts[Name], guard: Guard) => Parts[Name] } = {
  scheduler: guardScheduler,
  synchronization: guardSynchronization,
  pager: guardPager,
  pipe: guardPipe,
  fileSystem: guardFileSystem,
  calls: guardCalls,
};

/** A kernel in which `options.parts` take the place of the host's, each behind a guard. */
export class GuardedKernel extends Kernel {
  readonly #ward: Ward;

  constructor(host: Host, programs: readonly Argv[], options: MachineOptions) {
    const ward: Ward = { kernel: undefined!, maxTicks: options.maxTicks ?? Infinity, underWay: new Set() };
    const parts = { ...host.parts };
    function replace<Name extends keyof Parts>(name: Name): void {
      const part = options.parts?.[name];
      if (part !== undefined) parts[name] = CONTRACTS[name](part as Parts[Name], new Guard(name, ward));
    }
    (Object.keys(CONTRACTS) as (keyof Parts)[]).forEach(replace);
    super({ ...host, parts }, programs, options);
    this.#ward = ward;
    ward.kernel = this;
  }

  override advance(ticks: number): Progress {
    try {
      const progress = super.advance(ticks);
      // A failure may still be on its way up, through finally blocks that wait.
      if (this.#ward.failure !== undefined) throw this.#ward.failure;
      return progress;
    } catch (error) {
      throw this.#ward.failure ?? (error instanceof KernelStuck ? this.#blameFor(error) : error);
    }
  }

  /** Threads sleep in the primitives whoever is at fault, so those are blamed last. */
  #blameFor(stuck: KernelStuck): Error {
    const tasks = [...this.#ward.underWay];
    const task = tasks.find(({ guard }) => guard.part !== "synchronization") ?? tasks[0];
    return task?.guard.broken(`${task.what} never ends: ${stuck.message}`) ?? stuck;
  }
}
