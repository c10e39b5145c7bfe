import type { Task } from "./task.ts";

/** A thread, as the parts of the kernel see it. */
export interface Thread {
  /** From 1, in the order of starting. */
  readonly id: number;
  /** Its program's. */
  readonly name: string;
  /** From 0 to 63, as `SetPriority` left it. It is 31 to begin with. */
  readonly priority: number;
  /** How long it has had the CPU. */
  readonly runningTicks: number;
  /** The threads that sleep until this one releases a lock. */
  readonly donors: readonly Thread[];
}

/** What threads, and the things that they wait on, report. */
export type ThreadEvent =
  | { type: "thread"; state: "ready" | "running" | "waiting" | "ended"; waitingFor?: string }
  | { type: "lock"; action: "wait" | "acquire" | "release"; lock: string; shared: boolean };

export type ThreadState = Extract<ThreadEvent, { type: "thread" }>["state"];

/** A lock of any kind, as its holder knows it. */
export interface Holdable {
  readonly name: string;
  /** Its place in the order in which locks must be taken, if it has one. */
  readonly rank?: number;
  /** The threads that have asked for it, and do not have it yet. */
  readonly contenders: readonly KernelThread[];
}

export const HIGHEST_PRIORITY = 63;
const FIRST_PRIORITY = 31;

export class KernelThread implements Thread {
  id = 0;
  priority = FIRST_PRIORITY;
  state: ThreadState = "ready";
  /** While waiting: for what, in words. */
  waitingFor = "";
  interruptsAreOn = true;
  cancelled = false;
  /** Set during an interruptible wait: ends that wait. */
  interruptWait: (() => void) | undefined = undefined;
  readonly heldLocks: Holdable[] = [];
  wantedLock: Holdable | undefined = undefined;
  /** The ticks in each of the two states, up to `accountedAt`. */
  readyTicks = 0;
  runningTicks = 0;
  accountedAt = 0;
  readonly #task: Task<unknown>;

  constructor(readonly name: string, task: Task<unknown>) {
    this.#task = task;
  }

  get donors(): KernelThread[] {
    // A thread that was woken for a lock stands in the others' way before it has run to take it.
    const locks = this.wantedLock && this.state !== "waiting" ? [...this.heldLocks, this.wantedLock] : this.heldLocks;
    return locks.flatMap(({ contenders }) => contenders.filter(({ state }) => state === "waiting"));
  }

  /** Runs until the thread gives up the CPU. True if it has ended. */
  resume(): boolean {
    return this.#task.next().done === true;
  }

  cancel(): void {
    const { interruptWait } = this;
    this.cancelled = true;
    this.interruptWait = undefined;
    interruptWait?.();
  }

  account(now: number): void {
    if (this.state === "ready") this.readyTicks += now - this.accountedAt;
    if (this.state === "running") this.runningTicks += now - this.accountedAt;
    this.accountedAt = now;
  }
}
