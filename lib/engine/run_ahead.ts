// A switch between threads costs the host more than a whole slice of translated code. But while threads only compute,
// and none writes a page that another uses, the order of their slices does not matter: each can run its slices of many
// rounds in one piece. Threads that do share take their turns here, which at least spares them the kernel.
// All that holds until one of them traps. Then it is undone, and the rounds are run in the ordinary way.
import { UserThread } from "../kernel/process/process.ts";
import type { System } from "../kernel/system.ts";
import type { Cpu } from "../machine/cpu.ts";
import type { Machine } from "../machine/machine.ts";
import { Checkpoint } from "./checkpoint.ts";

/** A stretch has to be this long to pay for being able to undo it. */
const LEAST_TICKS = 1000, LEAST_TICKS_A_FRAME = 16;
const MOST_TICKS = 2 ** 24;
/** For how many times the length of a wasted stretch threads are taken to go on sharing. */
const SHARING_LASTS = 16;

type Outcome = "done" | "trapped" | "shared";

export class RunAhead {
  #systemTicks = 0;
  /** Since when the kernel has had nothing to do. No more than that is ever at stake. */
  #calmSince = 0;
  #sharingUntil = 0;

  /** Called as a thread's slice begins. Runs whole rounds or nothing, so the ready queue keeps its order. */
  attempt(current: UserThread, system: System): void {
    const { machine: { clock }, timeSharing, paging } = system;
    if (clock.systemTicks !== this.#systemTicks) {
      this.#systemTicks = clock.systemTicks;
      this.#calmSince = clock.now;
    }
    const untilEvent = Math.min(clock.nextInterruptAt, timeSharing.pauseAt) - clock.now;
    const ticks = Math.min(clock.now - this.#calmSince, untilEvent, MOST_TICKS);
    if (ticks < LEAST_TICKS + LEAST_TICKS_A_FRAME * paging.frames.tenancies.length) return;
    const threads = computingThreads(current, system);
    if (threads === undefined || !this.#run(threads, ticks, system)) this.#calmSince = clock.now;
  }

  /** False if nothing came of it. */
  #run(threads: readonly UserThread[], ticks: number, { machine, paging }: System): boolean {
    const { now } = machine.clock;
    const shares = sharesOf(threads.length, ticks, machine);
    if (shares[0] === 0) return false;
    const checkpoint = new Checkpoint(threads, paging);
    const mayShare = new Set(threads.map(({ process }) => process)).size < threads.length;
    const outcome = mayShare && now < this.#sharingUntil
      ? runInTurns(threads, shares, machine)
      : runInOnePiece(threads, shares, machine.cpu, mayShare ? checkpoint : undefined);
    if (outcome === "done") charge(threads, shares, machine);
    else checkpoint.undo();
    if (outcome === "shared") this.#sharingUntil = now + SHARING_LASTS * ticks;
    return outcome !== "trapped";
  }
}

/** All that can run, in turn, if each is about to go on with user code. */
function computingThreads(current: UserThread, { scheduler }: System): UserThread[] | undefined {
  const threads = [current];
  for (const thread of scheduler.ready) {
    if (!(thread instanceof UserThread && thread.isInUserMode)) return undefined;
    threads.push(thread);
  }
  return threads.some(({ cancelled }) => cancelled) ? undefined : threads;
}

/** How many instructions each thread gets, in the whole rounds that take less than so many ticks. */
function sharesOf(threadCount: number, ticks: number, machine: Machine): Int32Array {
  const { now } = machine.clock, timer = machine.timer.copy();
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

/** Given the checkpoint, it also finds out from the marks whether the threads shared a page. */
function runInOnePiece(threads: readonly UserThread[], shares: Int32Array, cpu: Cpu, checkpoint?: Checkpoint): Outcome {
  checkpoint?.clearMarks();
  for (const [turn, { context, process }] of threads.entries()) {
    const trap = cpu.run(context, process.space.pageTable, shares[turn]);
    if (checkpoint?.takeMarks() === false) return "shared";
    if (trap !== undefined) return "trapped";
  }
  checkpoint?.restoreMarks();
  return "done";
}

function runInTurns(threads: readonly UserThread[], shares: Int32Array, machine: Machine): Outcome {
  const { cpu, clock: { now } } = machine, timer = machine.timer.copy();
  for (let at = now, end = now + totalOf(shares); at < end;) {
    for (const { context, process } of threads) {
      if (cpu.run(context, process.space.pageTable, timer.firesAt - at | 0) !== undefined) return "trapped";
      timer.firedBy(at = timer.firesAt);
    }
  }
  return "done";
}

function charge(threads: readonly UserThread[], shares: Int32Array, { clock, timer }: Machine): void {
  const total = totalOf(shares);
  threads.forEach((thread, turn) => {
    thread.account(clock.now);
    thread.process.stats.userTicks += shares[turn];
    thread.runningTicks += shares[turn];
    thread.readyTicks += total - shares[turn];
    thread.accountedAt += total;
  });
  clock.spendInUserMode(total);
  timer.firedBy(clock.now);
}

function totalOf(shares: Int32Array): number {
  return shares.reduce((sum, share) => sum + share);
}
