// Kernel threads are generators, and a bare `yield` gives up the CPU.
//
// - There is one CPU, so another thread gets in only where this one sleeps or passes a pre-emption point: `step`.
// - With interrupts off, a pre-emption point does nothing. Every lock is built on that, and on `sleep` and `wake`.
// - The scheduler keeps the ready threads, and decides nothing: it asks its arbiter.
// - A thread is never ended from outside, since its `finally` blocks may have to wait for the disk. It is
//   cancelled, which only cuts short its interruptible waits, and then it leaves by itself.
import { remove } from "../support/arrays.ts";
import { NOTHING_TO_DO, type Task } from "./task.ts";
import { KernelThread, type Thread, type ThreadEvent, type ThreadState } from "./thread.ts";

/** What semaphores, locks and conditions are built from. */
export interface Scheduling {
  /** The thread on the CPU. An interrupt handler is no thread, and must not ask. */
  readonly current: Thread;
  /** Turns pre-emption off for this thread, and says whether it was on. */
  disableInterrupts(): boolean;
  /** Takes what `disableInterrupts` gave. If that turns them on, this is a pre-emption point. */
  restoreInterrupts(wereOn: boolean): Task;
  /** A pre-emption point, which costs 10 ticks. With interrupts off it does nothing. */
  step(): Task;
  /** Gives up the CPU until someone wakes this thread. Traces and deadlock reports show the words. */
  sleep(waitingFor: string): Task;
  /** Makes a sleeping thread ready. The caller keeps the CPU. */
  wake(thread: Thread): void;
  /** Which of these, given in the order in which they began to wait, the scheduling policy would wake first. */
  pickWaiter(waiters: readonly Thread[]): Thread;
}

/** Keeps the time, and makes the choices. */
export interface Arbiter {
  readonly now: number;
  /** Charges one step of kernel work, and says what the running thread does next. */
  step(): "go-on" | "give-way" | "pause";
  pickReady(ready: readonly KernelThread[]): KernelThread;
  pickWaiter(waiters: readonly KernelThread[]): KernelThread;
}

/** Keeps no time, and pre-empts nobody. */
export const FIRST_COME: Arbiter = {
  now: 0,
  step: () => "go-on",
  pickReady: ([first]) => first,
  pickWaiter: ([first]) => first,
};

export type ThreadListener = (event: ThreadEvent, thread: KernelThread) => void;

export class Scheduler implements Scheduling {
  /** The thread on the CPU, if any. */
  running: KernelThread | undefined = undefined;
  /** In the order in which they became so. */
  readonly ready: KernelThread[] = [];
  /** Whether a thread was woken, or a priority changed, since the running thread's claim was last looked at. */
  hasNews = false;
  readonly #arbiter: Arbiter;
  #interruptsAreOn = true;
  #paused = false;
  #started = 0;

  constructor(arbiter: Arbiter = FIRST_COME, readonly listener?: ThreadListener) {
    this.#arbiter = arbiter;
  }

  get current(): KernelThread {
    if (this.running === undefined) throw new Error("no thread is running");
    return this.running;
  }

  get interruptsAreOn(): boolean {
    return this.#interruptsAreOn;
  }

  /** Numbers the thread, from 1, and makes it ready. */
  start(thread: KernelThread): void {
    thread.id = ++this.#started;
    thread.accountedAt = this.#arbiter.now;
    this.#makeReady(thread);
    this.hasNews = true;
  }

  disableInterrupts(): boolean {
    const wereOn = this.#interruptsAreOn;
    this.#interruptsAreOn = false;
    return wereOn;
  }

  restoreInterrupts(wereOn: boolean): Task {
    this.#interruptsAreOn = wereOn;
    return this.step();
  }

  step(): Task {
    const next = this.#interruptsAreOn ? this.#arbiter.step() : "go-on";
    return next === "go-on" ? NOTHING_TO_DO : next === "pause" ? this.pause() : giveWay();
  }

  *sleep(waitingFor: string): Task {
    const thread = this.current;
    thread.waitingFor = waitingFor;
    this.#setState(thread, "waiting");
    yield;
  }

  wake(thread: KernelThread): void {
    if (thread.state !== "waiting") throw new Error(`thread ${thread.id} is woken, but it is ${thread.state}`);
    this.#makeReady(thread);
    this.hasNews = true;
  }

  pickWaiter(waiters: readonly KernelThread[]): KernelThread {
    return waiters.length === 1 ? waiters[0] : this.#arbiter.pickWaiter(waiters);
  }

  /** Hands control to the host without ending this thread's turn, so the schedule cannot tell that it happened. */
  *pause(): Task {
    this.#paused = true;
    yield;
  }

  /** Goes on with a paused thread, or gives a ready one its turn. False if there is neither. */
  runNext(): boolean {
    const thread = this.running ?? this.#dispatch();
    if (thread === undefined) return false;
    this.#paused = false;
    this.#interruptsAreOn = thread.interruptsAreOn;
    const hasEnded = thread.resume();
    thread.interruptsAreOn = this.#interruptsAreOn;
    if (hasEnded) this.#setState(thread, "ended");
    else if (this.#paused) return true;
    else if (thread.state === "running") this.#makeReady(thread);
    this.running = undefined;
    return true;
  }

  /** Runs a task as an interrupt handler does: at once, with interrupts off. It must not sleep. */
  runAtOnce(task: () => Task): void {
    const wereOn = this.disableInterrupts();
    if (!task().next().done) throw new Error("an interrupt handler gives up the CPU");
    this.#interruptsAreOn = wereOn;
  }

  /** Runs a task straight through, in a thread that has no company. It must never have to wait. */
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
    if (this.ready.length === 0) return undefined;
    const thread = this.running = this.#arbiter.pickReady(this.ready);
    remove(this.ready, thread);
    this.hasNews = false;
    this.#setState(thread, "running");
    return thread;
  }

  #makeReady(thread: KernelThread): void {
    this.#setState(thread, "ready");
    this.ready.push(thread);
  }

  #setState(thread: KernelThread, state: ThreadState): void {
    thread.account(this.#arbiter.now);
    thread.state = state;
    this.listener?.({ type: "thread", state, ...(state === "waiting" && { waitingFor: thread.waitingFor }) }, thread);
  }
}

function* giveWay(): Task {
  yield;
}
