// Stands between the kernel and a part that it cannot trust. The kernel's own parts run without it.
import { ImageError } from "../fs/image_error.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { show } from "../kernel/options.ts";
import type { Parts } from "../kernel/parts.ts";
import { SystemError } from "../support/errno.ts";
import type { Task } from "../threads/task.ts";
import { PartError } from "./part_error.ts";

/** Both are far more than the largest sound call needs. */
export const MAX_TURNS_IN_NO_TIME = 1_000_000;
const MAX_TURNS_AFTER_STOP = 4_000_000;

/** What the guards of one run share. */
export interface Ward {
  /** There by the time any task runs. */
  kernel: Pick<Kernel, "scheduler" | "stopReason"> & { readonly machine: { readonly clock: { readonly now: number } } };
  readonly maxTicks: number;
  /** The first failure. It stands, even if another part catches it. */
  failure?: PartError;
  /** The tasks that have begun and not ended, oldest first. */
  readonly underWay: Set<{ guard: Guard; what: string }>;
}

/** What a function of a part may do, and must give. */
export interface Terms<Result> {
  readonly mayRefuse?: boolean;
  /** Whether interrupt handlers call it. */
  readonly neverSleeps?: boolean;
  /** Whether it must end with the locks that it began with. */
  readonly keepsNoLock?: boolean;
  readonly gives?: readonly [expected: string, isRight: (result: Result) => boolean];
}

export class Guard {
  constructor(readonly part: keyof Parts, readonly ward: Ward) {}

  broken(message: string): PartError {
    return this.ward.failure ??= new PartError("broken-contract", this.part, message);
  }

  /** Runs a function that cannot wait. */
  call<Result>(what: string, action: () => Result, terms: Terms<Result> = {}): Result {
    let result: Result;
    try {
      result = action();
    } catch (error) {
      throw this.#blame(what, error, terms);
    }
    return this.checked(what, result, terms);
  }

  /** Runs a function that makes an object. */
  make<Result>(what: string, action: () => Result): Result {
    return this.call(what, action, { gives: AN_OBJECT });
  }

  /** Runs a function that gives a task, and then the task. */
  *task<Result>(what: string, start: () => Task<Result>, terms: Terms<Result> = {}): Task<Result> {
    const { underWay, kernel: { scheduler } } = this.ward;
    const wereOn = scheduler.interruptsAreOn, lockCount = scheduler.running?.heldLocks.length ?? 0;
    const checkWhatIsLeft = (): void => {
      if (scheduler.interruptsAreOn !== wereOn) throw this.broken(`${what} leaves interrupts ${wereOn ? "off" : "on"}`);
      const kept = terms.keepsNoLock ? scheduler.current.heldLocks[lockCount] : undefined;
      if (kept) {
        throw this.broken(`${what} ends while it holds the lock on ${kept.name}; release it in a finally block`);
      }
    };
    const entry = { guard: this, what };
    underWay.add(entry);
    try {
      const task = this.call(what, start, { ...terms, gives: ["a task, as a generator function does", isTask] });
      const result = yield* this.#drive(what, task, terms.neverSleeps === true && !wereOn);
      checkWhatIsLeft();
      return this.checked(what, result, terms);
    } catch (error) {
      const verdict = this.#blame(what, error, terms);
      if (verdict instanceof SystemError) checkWhatIsLeft();
      throw verdict;
    } finally {
      underWay.delete(entry);
    }
  }

  checked<Result>(what: string, result: Result, { gives }: Terms<Result>): Result {
    if (this.ward.failure !== undefined) throw this.ward.failure;
    if (gives === undefined || gives[1](result)) return result;
    const hint = isTask(result) ? "; is a yield* missing?" : "";
    throw this.broken(`${what} must give ${gives[0]}, not ${isTask(result) ? "a task" : show(result)}${hint}`);
  }

  *#drive<Result>(what: string, task: Task<Result>, isInHandler: boolean): Task<Result> {
    const { kernel, kernel: { machine: { clock } }, maxTicks } = this.ward;
    for (let turnsInNoTime = 0, turnsAfterStop = 0, lastTick = -1;; lastTick = clock.now) {
      const { done, value } = task.next();
      if (done) return value;
      if (this.ward.failure !== undefined) throw this.ward.failure;
      if (value !== undefined) throw this.broken(`${what} has a yield where it needs yield*`);
      if (isInHandler) throw this.broken(`${what} gives up the CPU, but interrupt handlers call it`);
      turnsInNoTime = clock.now === lastTick ? turnsInNoTime + 1 : 0;
      if (turnsInNoTime > MAX_TURNS_IN_NO_TIME) throw this.broken(`${what} waits in a loop in which no time passes`);
      if (kernel.stopReason !== undefined || clock.now >= maxTicks) turnsAfterStop++;
      if (turnsAfterStop > MAX_TURNS_AFTER_STOP) throw this.broken(`${what} goes on for ever`);
      yield;
    }
  }

  #blame(what: string, error: unknown, { mayRefuse }: Terms<never>): unknown {
    const isRefusal = error instanceof SystemError ? mayRefuse : error instanceof ImageError && what === "mount";
    if (isRefusal) return this.ward.failure ?? error;
    const text = error instanceof Error ? `${error.name}: ${error.message}` : show(error);
    return this.ward.failure ??= new PartError("part-threw", this.part, `${what} threw ${text}`, error);
  }
}

export const AN_OBJECT = [
  "an object",
  (value: unknown): boolean => typeof value === "object" && value !== null && !isTask(value),
] as const;

/** For a hook that cannot wait: as a generator, it would silently never run. */
export const NO_TASK = ["nothing, as a plain function does", (value: unknown): boolean => !isTask(value)] as const;

export function isTask(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Generator]";
}

export function isCount(value: unknown, highest: number = Number.MAX_SAFE_INTEGER): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= highest;
}
