// Made-up threads, and a CPU that asks a policy just when the kernel would.
import { type Kit, type PolicyInputs, Random, type Thread } from "nachos/lab";
import { type PolicyFile, Referee } from "./referee.ts";

const SHOWN_EVENTS = 6;

export class MadeUpThread implements Thread {
  runningTicks = 0;
  waiters: readonly MadeUpThread[] = [];

  constructor(readonly id: number, readonly name: string, public priority: number) {}

  get donors(): Thread[] {
    return [...this.waiters];
  }
}

export class Bench implements PolicyInputs {
  now = 0;
  readonly policy: Referee;
  readonly #random = new Random(1);
  readonly #events: string[] = [];
  readonly #ready: MadeUpThread[] = [];
  #running: MadeUpThread | undefined = undefined;
  #timerAt: number;
  #threads = 0;

  constructor(kit: Kit, file: PolicyFile, readonly quantum = 100) {
    this.#timerAt = quantum;
    this.policy = new Referee(kit, file, this, { nameOf: ({ name }) => name, story: () => this.#story() });
  }

  readonly random = (limit: number): number => this.#random.below(limit);

  /** A thread for questions that a check asks itself. */
  thread(name: string, priority = 31, ...donors: MadeUpThread[]): MadeUpThread {
    return Object.assign(new MadeUpThread(++this.#threads, name, priority), { waiters: donors });
  }

  /** A thread that computes whenever it has the CPU. */
  start(name: string, priority?: number): MadeUpThread {
    const thread = this.thread(name, priority);
    this.wake(thread, "starts");
    return thread;
  }

  wake(thread: MadeUpThread, how = "wakes"): void {
    this.#events.push(`tick ${this.now}: ${thread.name} ${how}`);
    this.#ready.push(thread);
    this.#consult("change");
  }

  run(quanta: number): void {
    const end = this.now + Math.round(quanta * this.quantum);
    while (this.now < end) this.#advance(end - this.now);
  }

  /** Goes on until the thread has had so much more of the CPU, and then it sleeps. */
  runThenSleep(thread: MadeUpThread, quanta: number): void {
    const end = thread.runningTicks + Math.round(quanta * this.quantum);
    while (thread.runningTicks < end || this.#running !== thread) {
      this.#advance(this.#running === thread ? end - thread.runningTicks : Infinity);
    }
    this.#events.push(`tick ${this.now}: ${thread.name} sleeps`);
    this.#dispatch();
  }

  #advance(limit: number): void {
    const ticks = Math.min(limit, this.#timerAt - this.now);
    this.now += ticks;
    if (this.#running !== undefined) this.#running.runningTicks += ticks;
    if (this.now < this.#timerAt) return;
    this.#timerAt += this.quantum;
    this.#consult("timer");
  }

  /** An idle CPU stops the timer, so later interrupts do not fall on whole quanta. */
  idle(ticks: number): void {
    this.now += ticks;
    this.#timerAt = this.now + this.quantum;
  }

  #consult(cause: "timer" | "change"): void {
    if (this.#ready.length === 0) return;
    if (this.#running !== undefined) {
      if (!this.policy.preempts(this.#running, this.#ready, cause)) return;
      this.#ready.push(this.#running);
    }
    this.#dispatch();
  }

  #dispatch(): void {
    this.#running = this.#ready.length > 0 ? this.policy.pick(this.#ready) as MadeUpThread : undefined;
    if (this.#running !== undefined) this.#ready.splice(this.#ready.indexOf(this.#running), 1);
  }

  #story(): string[] {
    if (this.#events.length === 0) return [];
    const earlier = this.#events.length > SHOWN_EVENTS ? ["..."] : [];
    return [
      `a quantum is ${this.quantum} ticks`,
      ...earlier,
      ...this.#events.slice(-SHOWN_EVENTS),
      `tick ${this.now}:`,
    ];
  }
}
