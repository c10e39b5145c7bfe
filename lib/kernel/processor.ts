// Sharing the CPU: how long a thread may run, and when it has to give way.
//
// User code runs in bursts that end at the next moment at which anything could change. A run is the same as if every
// burst were one instruction long; the tests hold it to that.
import type { Clock } from "../machine/clock.ts";
import type { Cpu, Trap } from "../machine/cpu.ts";
import type { Timer } from "../machine/timer.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { UserThread } from "./process/process.ts";

/** What one step of kernel work costs, as in the original. */
const KERNEL_STEP_TICKS = 10;
const LONGEST_BURST = 2 ** 29;

export class Processor {
  /** The tick at which the host wants control back. */
  pauseAt = Infinity;

  constructor(
    readonly cpu: Cpu,
    readonly clock: Clock,
    readonly timer: Timer,
    readonly scheduler: Pick<Scheduler, "hasReady">,
  ) {}

  /** Charges one step of kernel work. True if the thread should give up the CPU. */
  stepInKernel(): boolean {
    this.clock.spend(KERNEL_STEP_TICKS);
    return this.#sliceIsOver();
  }

  /**
   * Runs one burst of at most `limit` instructions. It always tries one, even if the slice is already over: otherwise
   * threads could take each other's frames for ever, each pre-empted between its page fault and its instruction.
   */
  runUser({ context, process }: UserThread, limit = LONGEST_BURST): Trap | "pre-empted" | undefined {
    const { cpu, clock, timer } = this;
    const timerMatters = this.scheduler.hasReady || clock.listener !== undefined;
    const until = Math.min(clock.nextInterruptAt, this.pauseAt, timerMatters ? timer.firesAt : Infinity);
    const trap = cpu.run(context, process.space.pageTable, Math.max(1, Math.min(limit, until - clock.now)) | 0);
    if (cpu.completed === 0) return trap;

    process.stats.userTicks += cpu.completed;
    clock.spendInUserMode(cpu.completed);
    // A timer that fired inside the burst found nobody else ready.
    if (cpu.completed > 1) timer.firedBy(clock.now - 1);
    return this.#sliceIsOver() ? "pre-empted" : trap;
  }

  idle(): void {
    this.clock.idle();
    this.timer.restart(this.clock.now);
  }

  #sliceIsOver(): boolean {
    if (!this.timer.firedBy(this.clock.now)) return false;
    this.clock.listener?.({ type: "interrupt", device: "timer" });
    return this.scheduler.hasReady;
  }
}
