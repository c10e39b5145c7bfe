// The kernel's chooser, in the terms of a search: who could go next, and who does.
//
// Time is left out. A thread that sleeps, or waits for the disk or the console, counts as one that could run: to choose
// it is to let the CPU idle until its interrupt has come. So a device may be as slow or as quick as a bug needs.
import type { Chooser } from "../../kernel/chooser.ts";
import type { Interrupt } from "../../machine/clock.ts";
import type { KernelThread } from "../../threads/thread.ts";
import { inTurnAfter, type Occasion } from "../turns.ts";

const QUANTUM_AFTER_HANDOVER = 10_000;

/** All that is needed to make a run again. A thread is left to run until it waits, and then the next in turn goes on. */
export interface Schedule {
  /** At which tick the CPU is taken from the running thread, and for whom. */
  readonly preemptions: [tick: number, thread: number][];
  /** Counting each time that a thread gives up the CPU: when another than the usual one goes on, and who. */
  readonly picks: [count: number, thread: number][];
  /** From this tick on, the threads simply take turns. */
  handsOverAt: number;
}

export abstract class Steering implements Chooser {
  /** What has been done so far. */
  readonly record: Schedule = { preemptions: [], picks: [], handsOverAt: Infinity };
  protected pickCount = 0;
  readonly #askers = new WeakMap<Interrupt, KernelThread>();
  #pending: readonly Interrupt[] = [];
  #last: KernelThread | undefined;
  #wanted: KernelThread | undefined;
  #turnEndsAt: number | undefined;

  constructor(protected readonly clock: { readonly now: number }) {}

  /** As `Chooser.looksAt`. */
  protected abstract get nextPointAt(): number;
  /** Who is to have the CPU. It is asked at least at `nextPointAt`. */
  protected abstract atPoint(running: KernelThread, ready: readonly KernelThread[]): KernelThread;
  /** Who is to have it after `last`, which counts as a candidate unless it stops. Undefined for the usual one. */
  protected abstract pick(last: KernelThread, occasion: Occasion, others: KernelThread[]): number | undefined;

  get looksAt(): number {
    return this.#turnEndsAt ?? this.nextPointAt;
  }

  preempts(running: KernelThread, ready: readonly KernelThread[]): boolean {
    const { now } = this.clock;
    if (this.#turnEndsAt !== undefined) {
      if (now < this.#turnEndsAt) return false;
      this.#turnEndsAt = now + QUANTUM_AFTER_HANDOVER;
      return ready.length > 0;
    }
    const next = this.atPoint(running, ready);
    if (next === running) return false;
    this.record.preemptions.push([now, next.id]);
    this.#wanted = next;
    return true;
  }

  next(ready: readonly KernelThread[], pending: readonly Interrupt[]): KernelThread | Interrupt {
    if (this.#turnEndsAt !== undefined) {
      this.#turnEndsAt = this.clock.now + QUANTUM_AFTER_HANDOVER;
      return ready[0] ?? pending[0];
    }
    this.#pending = pending;
    for (;;) {
      const wanted = this.#wanted ??= this.#successor(ready);
      if (wanted === undefined) return pending[0];
      const interrupt = this.#interruptFor(wanted);
      if (interrupt !== undefined) return interrupt;
      this.#wanted = undefined;
      if (wanted.state === "ready") return this.#last = wanted;
    }
  }

  /** A search varies the order in which threads come to wait, so this needs no choice of its own. */
  pickWaiter(waiters: readonly KernelThread[]): KernelThread {
    return waiters[0];
  }

  /** Only from `atPoint`, which must then keep the running thread. */
  protected handOver(): void {
    this.record.handsOverAt = this.clock.now;
    this.#turnEndsAt = this.clock.now + QUANTUM_AFTER_HANDOVER;
  }

  /** Who could run, but for the thread that has or had the CPU. */
  protected others(ready: readonly KernelThread[]): KernelThread[] {
    const threads = ready.filter((thread) => thread !== this.#last);
    for (const interrupt of this.#pending) {
      const asker = this.#askerOf(interrupt);
      if (asker !== this.#last && asker.state === "waiting" && !threads.includes(asker)) threads.push(asker);
    }
    return threads;
  }

  #successor(ready: readonly KernelThread[]): KernelThread | undefined {
    const last = this.#last, others = this.others(ready);
    if (last === undefined) return ready[0];
    const device = this.#interruptFor(last)?.device;
    const occasion = last.state === "ready" || device === "timer" ? "gives-way" : device ? "point" : "stops";
    const candidates = occasion === "stops" ? others : [last, ...others];
    if (candidates.length === 0) return undefined;

    const usual = occasion === "point" ? last.id : inTurnAfter(last.id, candidates.map(({ id }) => id))[0];
    const picked = this.pick(last, occasion, others);
    const next = candidates.find(({ id }) => id === picked) ?? candidates.find(({ id }) => id === usual)!;
    if (next.id !== usual) this.record.picks.push([this.pickCount, next.id]);
    this.pickCount++;
    return next;
  }

  #interruptFor(thread: KernelThread): Interrupt | undefined {
    const its = this.#pending.filter((interrupt) => this.#askerOf(interrupt) === thread);
    return thread.state === "waiting" ? its[0] : undefined;
  }

  /** Every pending interrupt is looked at before another thread runs, so a new one is the last thread's. */
  #askerOf(interrupt: Interrupt): KernelThread {
    if (!this.#askers.has(interrupt)) this.#askers.set(interrupt, this.#last!);
    return this.#askers.get(interrupt)!;
  }
}
