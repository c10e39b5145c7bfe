// Sharing the CPU: it charges the ticks, and puts every choice to the chooser.
//
// User code runs in bursts that end at the next moment at which anything could change. A run is the same as if every
// burst were one instruction long; the tests hold it to that.
import type { Interrupt } from "../machine/clock.ts";
import type { Trap } from "../machine/cpu.ts";
import type { Machine } from "../machine/machine.ts";
import { type Arbiter, Scheduler, type ThreadListener } from "../threads/scheduler.ts";
import { KernelThread } from "../threads/thread.ts";
import type { Chooser } from "./chooser.ts";
import type { UserThread } from "./process/process.ts";

/** What one step of kernel work costs, as in the original. */
export const KERNEL_STEP_TICKS = 10;
const LONGEST_BURST = 2 ** 29;

export class TimeSharing implements Arbiter {
  readonly scheduler: Scheduler;
  /** The tick at which the host wants control back. */
  pauseAt = Infinity;

  constructor(readonly machine: Machine, readonly chooser: Chooser, listener: ThreadListener | undefined) {
    this.scheduler = new Scheduler(this, listener);
  }

  get now(): number {
    return this.machine.clock.now;
  }

  step(): "go-on" | "give-way" | "pause" {
    this.machine.clock.spend(KERNEL_STEP_TICKS);
    return this.#preempts("kernel") ? "give-way" : this.now >= this.pauseAt ? "pause" : "go-on";
  }

  /**
   * Runs one burst of at most `limit` instructions. It always tries one, even if the slice is already over: otherwise
   * threads could take each other's frames for ever, each pre-empted between its page fault and its instruction.
   */
  runUser({ context, process }: UserThread, limit = LONGEST_BURST): Trap | "pre-empted" | undefined {
    const { cpu, clock, timer } = this.machine, { ready, hasNews } = this.scheduler;
    const timerAt = hasNews ? 0 : ready.length > 0 || clock.listener !== undefined ? timer.firesAt : Infinity;
    const until = Math.min(clock.nextInterruptAt, timerAt, this.chooser.looksAt, this.pauseAt);
    const trap = cpu.run(context, process.space.pageTable, Math.max(1, Math.min(limit, until - clock.now)) | 0);
    if (cpu.completed === 0) return trap;

    process.stats.userTicks += cpu.completed;
    clock.spendInUserMode(cpu.completed);
    // A timer that fired inside the burst found nobody else ready.
    if (cpu.completed > 1) timer.firedBy(clock.now - 1);
    return this.#preempts("instruction") ? "pre-empted" : trap;
  }

  pickReady(ready: readonly KernelThread[]): KernelThread {
    for (;;) {
      const choice = this.chooser.next(ready, this.machine.clock.pending);
      if (choice instanceof KernelThread) return choice;
      this.#idleUntil(choice);
    }
  }

  pickWaiter(waiters: readonly KernelThread[]): KernelThread {
    return this.chooser.pickWaiter(waiters);
  }

  /** For when no thread is ready, and an interrupt is pending. */
  idle(): void {
    this.#idleUntil(this.chooser.next(this.scheduler.ready, this.machine.clock.pending) as Interrupt);
  }

  #idleUntil(interrupt: Interrupt): void {
    this.machine.clock.idleUntil(interrupt);
    this.machine.timer.restart(this.now);
  }

  #preempts(place: "instruction" | "kernel"): boolean {
    const { scheduler, machine: { clock, timer } } = this;
    const point = timer.firedBy(clock.now) ? "timer" : scheduler.hasNews ? "change" : place;
    if (point === "timer") clock.listener?.({ type: "interrupt", device: "timer" });
    scheduler.hasNews = false;
    scheduler.current.account(clock.now);
    return this.chooser.preempts(scheduler.current, scheduler.ready, point);
  }
}
