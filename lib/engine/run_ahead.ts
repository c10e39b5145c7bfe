// A switch between threads costs the host more than a whole slice of translated code. But processes that only compute
// share nothing, so the order of their slices does not matter: each can run its slices of many rounds in one piece.
// That holds until one of them traps. Then all of it is undone, and the rounds are run in the ordinary way.
import { UserThread } from "../kernel/process/process.ts";
import type { System } from "../kernel/system.ts";
import { Context } from "../machine/context.ts";
import type { Machine } from "../machine/machine.ts";
import { PAGE_SIZE } from "../machine/mmu.ts";

/** A stretch has to be this long to pay for being able to undo it. */
const LEAST_TICKS = 1000, LEAST_TICKS_A_FRAME = 16;
const MOST_TICKS = 2 ** 24;

export class RunAhead {
  #systemTicks = 0;
  /** Since when the kernel has had nothing to do. No more than that is ever at stake. */
  #calmSince = 0;

  /** Called as a thread's slice begins. Runs whole rounds or nothing, so the ready queue keeps its order. */
  attempt(current: UserThread, system: System): void {
    const { machine, machine: { clock }, timeSharing, paging } = system;
    if (clock.systemTicks !== this.#systemTicks) {
      this.#systemTicks = clock.systemTicks;
      this.#calmSince = clock.now;
    }
    const untilEvent = Math.min(clock.nextInterruptAt, timeSharing.pauseAt) - clock.now;
    const ticks = Math.min(clock.now - this.#calmSince, untilEvent, MOST_TICKS);
    if (ticks < LEAST_TICKS + LEAST_TICKS_A_FRAME * paging.frames.tenancies.length) return;
    const threads = independentThreads(current, system);
    if (threads === undefined || !run(threads, sharesOf(threads.length, ticks, machine), system)) {
      this.#calmSince = clock.now;
    }
  }
}

/** All that can run, in turn, if each is about to go on with user code in an address space of its own. */
function independentThreads(current: UserThread, { scheduler }: System): UserThread[] | undefined {
  const threads = [current];
  for (const thread of scheduler.ready) {
    if (!(thread instanceof UserThread && thread.isInUserMode)) return undefined;
    threads.push(thread);
  }
  const processes = new Set(threads.map(({ process }) => process));
  return processes.size === threads.length && !threads.some(({ cancelled }) => cancelled) ? threads : undefined;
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

/** False if nothing came of it. */
function run(threads: readonly UserThread[], shares: Int32Array, system: System): boolean {
  const { cpu, clock, timer } = system.machine;
  if (shares[0] === 0) return false;
  const undo = checkpoint(threads, system);
  if (threads.some(({ context, process }, turn) => cpu.run(context, process.space.pageTable, shares[turn]))) {
    undo();
    return false;
  }
  const total = shares.reduce((sum, share) => sum + share);
  threads.forEach((thread, turn) => {
    thread.account(clock.now);
    thread.process.stats.userTicks += shares[turn];
    thread.runningTicks += shares[turn];
    thread.readyTicks += total - shares[turn];
    thread.accountedAt += total;
  });
  clock.spendInUserMode(total);
  timer.firedBy(clock.now);
  return true;
}

/** Gives a function that undoes all that user code does from now on: to registers, frames, and the marks on pages. */
function checkpoint(
  threads: readonly UserThread[],
  { paging: { physical, frames: { tenancies } } }: System,
): () => void {
  const contexts = threads.map(({ context }) => new Context().copyFrom(context));
  const bytes = physical.bytes.slice(0, tenancies.length * PAGE_SIZE);
  const entries = tenancies.map((tenancy) => tenancy?.owner.pageTable.get(tenancy.page) ?? 0);
  return () => {
    threads.forEach(({ context }, turn) => context.copyFrom(contexts[turn]));
    physical.bytes.set(bytes);
    tenancies.forEach((tenancy, frame) => tenancy?.owner.pageTable.set(tenancy.page, entries[frame]));
  };
}
