// A short cut for the host, which the simulated machine cannot see. The kernel is complete without it.
//
// A switch between threads costs the host more than a whole slice of translated code. But processes that only compute
// share nothing, so the order of their slices does not matter: each can run its slices of many rounds in one piece.
// That holds until one of them traps. Then all of it is undone, and the rounds are run in the ordinary way.
import type { PhysicalMemory } from "../machine/mmu.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { FrameTable } from "./memory/frame_table.ts";
import { UserThread } from "./process/process.ts";
import type { Processor } from "./processor.ts";

/** A stretch has to be this long to pay for being able to undo it. */
const LEAST_TICKS = 1000, LEAST_TICKS_A_FRAME = 16;
const MOST_TICKS = 2 ** 24;

export class RunAhead {
  #systemTicks = 0;
  /** Since when the kernel has had nothing to do. No more than that is ever at stake. */
  #calmSince = 0;

  constructor(
    readonly processor: Processor,
    readonly scheduler: Scheduler,
    readonly physical: PhysicalMemory,
    readonly frames: FrameTable,
  ) {}

  /** Called as a thread's slice begins. Runs whole rounds or nothing, so the ready queue keeps its order. */
  attempt(current: UserThread): void {
    const { clock, pauseAt } = this.processor;
    if (clock.systemTicks !== this.#systemTicks) {
      this.#systemTicks = clock.systemTicks;
      this.#calmSince = clock.now;
    }
    const untilEvent = Math.min(clock.nextInterruptAt, pauseAt) - clock.now;
    const ticks = Math.min(clock.now - this.#calmSince, untilEvent, MOST_TICKS);
    if (ticks < LEAST_TICKS + LEAST_TICKS_A_FRAME * this.frames.everUsed) return;
    const threads = this.#independentThreads(current);
    if (threads === undefined || !this.#run(threads, this.#shares(threads.length, ticks))) this.#calmSince = clock.now;
  }

  /** All that can run, in turn, if each is about to go on with user code in an address space of its own. */
  #independentThreads(current: UserThread): UserThread[] | undefined {
    const threads = [current];
    for (const thread of this.scheduler.readyThreads()) {
      if (!(thread instanceof UserThread && thread.isPreemptedInUserMode)) return undefined;
      threads.push(thread);
    }
    const processes = new Set(threads.map(({ process }) => process));
    return processes.size === threads.length && !threads.some(({ cancelled }) => cancelled) ? threads : undefined;
  }

  /** How many instructions each thread gets, in the whole rounds that take less than so many ticks. */
  #shares(threadCount: number, ticks: number): Int32Array {
    const { now } = this.processor.clock, timer = this.processor.timer.copy();
    const shares = new Int32Array(threadCount), round = new Int32Array(threadCount);
    for (let at = now;;) {
      for (let turn = 0; turn < threadCount; turn++) {
        if (timer.firesAt >= now + ticks) return shares;
        round[turn] = timer.firesAt - at;
        timer.firedBy(at = timer.firesAt);
      }
      for (let turn = 0; turn < threadCount; turn++) shares[turn] += round[turn];
    }
  }

  /** False if nothing came of it. */
  #run(threads: readonly UserThread[], shares: Int32Array): boolean {
    const { cpu, clock, timer } = this.processor;
    if (shares[0] === 0) return false;
    const checkpoints = [this.frames.checkpoint(this.physical), ...threads.map(({ context }) => context.checkpoint())];
    if (threads.some(({ context, process }, turn) => cpu.run(context, process.space.pageTable, shares[turn]))) {
      for (const restore of checkpoints) restore();
      return false;
    }
    threads.forEach(({ process }, turn) => {
      process.stats.userTicks += shares[turn];
      clock.spendInUserMode(shares[turn]);
    });
    timer.firedBy(clock.now);
    return true;
  }
}
