// The birth and death of processes and their threads.
//
// A process lasts as long as it has a thread. The last one out gives everything back, and only then wakes the parent:
// when Join returns, the child's frames, descriptors and removed files are already free.
import { refusal } from "../../support/errno.ts";
import { decodeText } from "../../support/text.ts";
import type { Scheduler } from "../../threads/scheduler.ts";
import type { Task } from "../../threads/task.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import { DescriptorTable, type StreamEntry } from "../io/descriptors.ts";
import { ARGUMENTS_START } from "../memory/address_map.ts";
import { AddressSpace } from "../memory/address_space.ts";
import { UserMemory } from "../memory/user_memory.ts";
import { UserLock } from "../sync/objects.ts";
import { SyncHandles } from "../sync/table.ts";
import type { System } from "../system.ts";
import type { Program } from "./loader.ts";
import { type Ending, newStats, type Process, type ProcessStats, type UserThread } from "./process.ts";
import { Unjoined } from "./unjoined.ts";
import { copyOfThread, firstThread, furtherThread } from "./user_threads.ts";

const MAX_PROCESSES = 256;
/** A run may start processes for ever, so only the first ones are kept for the statistics. */
const MAX_RECORDED_PROCESSES = 10_000;

export interface Inheritance {
  /** None for a process that the host starts. */
  readonly parent: Process | undefined;
  readonly workingDirectory: unknown;
  /** By descriptor. */
  readonly streams: readonly (StreamEntry | undefined)[];
}

export class ProcessTable {
  readonly live = new Set<Process>();
  readonly #stats: ProcessStats[] = [];
  readonly #system: () => System;
  readonly #life: () => Task;
  readonly #emptied: WaitQueue;
  #started = 0;

  /** `life` is what the current thread does from its first instruction until it has left. */
  constructor(system: () => System, life: () => Task, scheduler: Scheduler) {
    this.#system = system;
    this.#life = life;
    this.#emptied = new WaitQueue(scheduler);
  }

  start(program: Program, inheritance: Inheritance): Process {
    const process = this.#create(program, inheritance, undefined);
    this.#announce(firstThread(process, program.argv.length, this.#life()));
    process.memory.write(ARGUMENTS_START, program.packedArguments);
    this.#tellOfStart(process, undefined);
    return process;
  }

  /** The copy has all of the memory, descriptors and semaphores, but only the one thread. */
  fork(thread: UserThread): Process {
    const parent = thread.process, { program, workingDirectory, descriptors } = parent;
    const process = this.#create(program, { parent, workingDirectory, streams: descriptors.entries }, parent);
    this.#announce(copyOfThread(thread, process, this.#life()));
    process.space.copyPagesOf(parent.space);
    this.#tellOfStart(process, parent);
    return process;
  }

  startThread(starter: UserThread, entry: number, argument: number): UserThread {
    return this.#addThread(furtherThread(starter, entry, argument, this.#life()));
  }

  /** Asks every thread to leave. Each does so at its next return to user mode, so calls in flight finish first. */
  end(processes: readonly Process[], ending: Ending): void {
    const system = this.#system();
    for (const process of processes.filter((process) => process.ending === undefined)) {
      process.ending = ending;
      for (const watcher of system.watchers.all) watcher.processEnding?.(process, ending, system);
    }
    for (const { threads } of processes) for (const thread of threads) thread.cancel();
  }

  /** A thread's last act. */
  *leave(thread: UserThread): Task {
    const system = this.#system(), { process, process: { stats } } = thread;
    if (process.threads.size === 1) this.end([process], { by: "exit", status: 0 });
    for (const lock of [...thread.heldLocks]) if (lock instanceof UserLock) lock.release();
    process.threads.delete(thread);
    process.unjoinedThreads.finish(thread.id, thread.exitCode);
    stats.waitingTicks += thread.readyTicks;
    if (process.threads.size > 0) return process.space.removeStack(thread.stack);

    const { by, status } = process.ending!;
    process.space.destroy();
    process.syncObjects.closeAll();
    if (system.calls.part.processEnded) yield* system.calls.part.processEnded(process, status);
    yield* process.descriptors.closeAll();
    stats.status = status;
    stats.faulted = by === "fault";
    stats.turnaroundTicks = system.machine.clock.now - process.startedAt;
    system.listener?.({ type: "process-end", status }, thread);
    this.live.delete(process);
    process.siblings?.finish(process.id, status ?? 0);
    if (this.live.size === 0) this.#emptied.wakeAll();
  }

  *waitUntilEmpty(): Task {
    while (this.live.size > 0) yield* this.#emptied.wait("the last process to end");
  }

  /** A copy of each process's figures, as they stand. */
  figures(): ProcessStats[] {
    const copies = this.#stats.map((stats) => ({ ...stats }));
    for (const { id, threads } of this.live) {
      for (const thread of id <= copies.length ? threads : []) {
        thread.account(this.#system().machine.clock.now);
        copies[id - 1].waitingTicks += thread.readyTicks;
      }
    }
    return copies;
  }

  /** All that can be refused comes first. */
  #create(
    program: Program,
    { parent, workingDirectory, streams }: Inheritance,
    original: Process | undefined,
  ): Process {
    const system = this.#system();
    if (this.live.size >= MAX_PROCESSES) throw refusal("EAGAIN", `too many processes: ${MAX_PROCESSES} are running`);
    parent?.unjoinedChildren.checkRoom();
    const stats = newStats(this.#started + 1, program.name);
    const space = new AddressSpace(system.paging, stats, program, original?.space);

    const process: Process = {
      id: ++this.#started,
      parent: parent?.id ?? 0,
      name: program.name,
      program,
      numbering: original?.numbering ?? system.calls.numberingOf(program),
      space,
      memory: new UserMemory(space, (access) => {
        for (const watcher of system.watchers.all) watcher.copying?.(process, access, system);
      }),
      descriptors: new DescriptorTable(system.streams, streams),
      syncObjects: new SyncHandles(system.syncObjects, original?.syncObjects),
      workingDirectory,
      threads: new Set(),
      unjoinedThreads: new Unjoined(system.scheduler, "thread"),
      unjoinedChildren: new Unjoined(system.scheduler, "process"),
      siblings: parent?.unjoinedChildren,
      startedAt: system.machine.clock.now,
      stats,
      ending: undefined,
    };
    this.live.add(process);
    process.siblings?.add(process.id);
    if (this.#stats.length < MAX_RECORDED_PROCESSES) this.#stats.push(stats);
    return process;
  }

  #addThread(thread: UserThread): UserThread {
    thread.process.threads.add(thread);
    this.#system().scheduler.start(thread);
    thread.process.unjoinedThreads.add(thread.id);
    return thread;
  }

  /** Adds a process's first thread. */
  #announce(thread: UserThread): void {
    const { parent, program } = this.#addThread(thread).process;
    this.#system().listener?.({ type: "process-start", parent, argv: program.argv.map(decodeText) }, thread);
  }

  #tellOfStart(process: Process, original: Process | undefined): void {
    const system = this.#system();
    system.calls.part.processStarted?.(process);
    for (const watcher of system.watchers.all) watcher.processStarted?.(process, original, system);
  }
}
