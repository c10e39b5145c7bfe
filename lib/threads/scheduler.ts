// Kernel threads are generators, and a bare `yield` gives up the CPU.
//
// - There is one CPU, so the code between two `yield`s is atomic, as if interrupts were off.
// - A thread that yields while still "running" goes to the back of the ready queue: round-robin.
// - A thread is never ended from outside, since its `finally` blocks may have to wait for the disk. It is
//   cancelled, which only cuts short its interruptible waits, and then it leaves by itself.

/** Work that may give up the CPU. Call it with `yield*`. */
export type Task<T = void> = Generator<void, T, void>;

type ThreadState = Extract<ThreadEvent, { type: "thread" }>["state"];

/** What threads and locks report. */
export type ThreadEvent =
  | { type: "thread"; state: "ready" | "running" | "waiting" | "ended"; waitingFor?: string }
  | { type: "lock"; action: "wait" | "acquire" | "release"; lock: string; shared: boolean };

/** A lock's place in the order in which locks must be taken. */
export interface Ranked {
  readonly name: string;
  readonly rank: number;
}

export class KernelThread {
  id = 0;
  state: ThreadState = "ready";
  /** While waiting: for what, in words. */
  waitingFor = "";
  cancelled = false;
  /** Set during an interruptible wait: ends that wait. */
  interruptWait: (() => void) | undefined = undefined;
  readonly heldLocks: Ranked[] = [];
  /** The thread behind this one in the ready queue. */
  nextReady: KernelThread | undefined = undefined;
  readonly #task: Task<unknown>;

  constructor(readonly name: string, task: Task<unknown>) {
    this.#task = task;
  }

  /** Runs until the thread gives up the CPU. True if it has ended. */
  resume(): boolean {
    return this.#task.next().done === true;
  }

  cancel(): void {
    this.cancelled = true;
    this.interruptWait?.();
  }
}

export interface SchedulerOptions {
  /** Charges one step of kernel work, and says whether the time slice is over. Without it nothing is pre-empted. */
  readonly tick?: () => boolean;
  readonly listener?: (event: ThreadEvent, thread: KernelThread) => void;
}

export class Scheduler {
  /** A pre-emption point in kernel code is `if (scheduler.tick()) yield;`. */
  readonly tick: () => boolean;
  readonly listener: SchedulerOptions["listener"];
  /** The thread on the CPU, if any. */
  running: KernelThread | undefined = undefined;
  #firstReady: KernelThread | undefined = undefined;
  #lastReady: KernelThread | undefined = undefined;
  #started = 0;
  #paused = false;

  constructor(options: SchedulerOptions = {}) {
    this.tick = options.tick ?? (() => false);
    this.listener = options.listener;
  }

  get current(): KernelThread {
    if (this.running === undefined) throw new Error("no thread is running");
    return this.running;
  }

  get hasReady(): boolean {
    return this.#firstReady !== undefined;
  }

  /** In the order in which they will run. */
  *readyThreads(): Iterable<KernelThread> {
    for (let thread = this.#firstReady; thread !== undefined; thread = thread.nextReady) yield thread;
  }

  /** Numbers the thread, from 1, and puts it in the ready queue. */
  start(thread: KernelThread): void {
    thread.id = ++this.#started;
    this.makeReady(thread);
  }

  makeReady(thread: KernelThread): void {
    this.#setState(thread, "ready");
    if (this.#lastReady === undefined) this.#firstReady = thread;
    else this.#lastReady.nextReady = thread;
    this.#lastReady = thread;
  }

  /** Gives up the CPU until someone calls `makeReady` on this thread. */
  *sleep(waitingFor: string): Task {
    const thread = this.current;
    thread.state = "waiting";
    thread.waitingFor = waitingFor;
    this.listener?.({ type: "thread", state: "waiting", waitingFor }, thread);
    yield;
  }

  /** Hands control to the host without ending this thread's turn, so the schedule cannot tell that it happened. */
  *pause(): Task {
    this.#paused = true;
    yield;
  }

  /** Goes on with a paused thread, or gives the first ready thread a turn. False if there is neither. */
  runNext(): boolean {
    const thread = this.running ?? this.#dispatch();
    if (thread === undefined) return false;
    this.#paused = false;
    if (thread.resume()) this.#setState(thread, "ended");
    else if (this.#paused) return true;
    else if (thread.state === "running") this.makeReady(thread);
    this.running = undefined;
    return true;
  }

  /** Runs a task straight through, as the host's tools do. It must never have to wait. */
  runAlone<T>(task: Task<T>): T {
    const outer = this.running;
    const thread = this.running = new KernelThread("host", task);
    try {
      for (;;) {
        const step = task.next();
        if (step.done) return step.value;
        if (thread.state === "waiting") throw new Error(`a lone thread waits for ${thread.waitingFor}`);
      }
    } finally {
      this.running = outer;
    }
  }

  #dispatch(): KernelThread | undefined {
    const thread = this.running = this.#firstReady;
    if (thread === undefined) return undefined;
    this.#firstReady = thread.nextReady;
    if (this.#firstReady === undefined) this.#lastReady = undefined;
    thread.nextReady = undefined;
    this.#setState(thread, "running");
    return thread;
  }

  #setState(thread: KernelThread, state: ThreadState): void {
    thread.state = state;
    this.listener?.({ type: "thread", state }, thread);
  }
}
