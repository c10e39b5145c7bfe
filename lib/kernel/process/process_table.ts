// The birth and death of processes and their threads.
//
// A process lasts as long as it has a thread. The last one out gives everything back, and only then wakes the parent:
// when Join returns, the child's frames, descriptors and removed files are already free.
import type { Abi } from "../../abi/system_calls.ts";
import type { WorkingDirectory } from "../../fs/file_system.ts";
import { A0, A1, GP, RA, SP } from "../../machine/context.ts";
import { SystemError } from "../../support/errno.ts";
import { decodeText, hex } from "../../support/text.ts";
import type { KernelThread, Scheduler, Task } from "../../threads/scheduler.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import type { ProcessEvent } from "../events.ts";
import { DescriptorTable, type OpenEntry, type OpenFileTable } from "../io/descriptors.ts";
import { AddrSpace, type VirtualMemory } from "../memory/address_space.ts";
import { ARGUMENTS_START, stackTop } from "../memory/layout.ts";
import { UserMemory } from "../memory/user_memory.ts";
import type { Program } from "./loader.ts";
import { type Process, type ProcessStats, UserThread } from "./process.ts";
import { Unjoined } from "./unjoined.ts";

const MAX_PROCESSES = 256;
const MAX_THREADS_PER_PROCESS = 64;
/** A run may start processes for ever, so only the first ones are kept for the statistics. */
const MAX_RECORDED_PROCESSES = 10_000;
/** The calling convention lets a function store its four argument registers just above the stack pointer. */
const ARGUMENT_SLOTS_BYTES = 16;

/** A forked thread's function returns to this address, which no process has. The fault is its ThreadExit(0). */
export const THREAD_RETURN_ADDRESS = 0x7ffffff0;

export interface ProcessTableParts {
  readonly scheduler: Scheduler;
  readonly memory: VirtualMemory;
  readonly openFiles: OpenFileTable;
  /** The user's choice of numbering, if any. */
  readonly abi: Abi | undefined;
  /** What the current thread does from its first instruction until it has left. */
  readonly life: () => Task;
  readonly listener: ((event: ProcessEvent, thread: KernelThread) => void) | undefined;
}

export interface Inheritance {
  /** None for a process that the host starts. */
  readonly parent: Process | undefined;
  readonly workingDirectory: WorkingDirectory;
  /** Descriptors 0, 1 and 2. */
  readonly standardFiles: readonly (OpenEntry | undefined)[];
}

export class ProcessTable {
  readonly live = new Set<Process>();
  readonly stats: ProcessStats[] = [];
  readonly #parts: ProcessTableParts;
  readonly #emptied: WaitQueue;
  #started = 0;

  constructor(parts: ProcessTableParts) {
    this.#parts = parts;
    this.#emptied = new WaitQueue(parts.scheduler);
  }

  start(program: Program, inheritance: Inheritance): Process {
    const { memory, listener } = this.#parts;
    if (this.live.size >= MAX_PROCESSES) {
      throw new SystemError("EAGAIN", `too many processes: ${MAX_PROCESSES} are running`);
    }
    inheritance.parent?.unjoinedChildren.checkRoom();
    const id = this.#started + 1;
    const stats = {
      id,
      program: program.name,
      status: null,
      faulted: false,
      userTicks: 0,
      systemCalls: 0,
      pageFaults: 0,
    };
    const space = new AddrSpace(memory, stats, program.executable, program.fileSize);
    let stack: number;
    try {
      stack = space.addStack();
    } catch (error) {
      space.destroy();
      throw error;
    }

    const process = this.#register(program, space, stats, inheritance);
    const thread = this.#startThread(process, stack, 0);
    thread.context.registers[A0] = program.argv.length;
    thread.context.registers[A1] = ARGUMENTS_START;
    listener?.(
      { type: "process-start", parent: inheritance.parent?.id ?? 0, argv: program.argv.map(decodeText) },
      thread,
    );
    process.memory.write(ARGUMENTS_START, program.packedArguments);
    return process;
  }

  forkThread(forker: UserThread, entry: number): UserThread {
    const { process } = forker;
    process.memory.checkReadable(entry, 4);
    if (entry % 4 !== 0) {
      throw new SystemError("EFAULT", `bad address: ${hex(entry)} is not the start of an instruction`);
    }
    if (process.threads.size >= MAX_THREADS_PER_PROCESS) {
      throw new SystemError("EAGAIN", `too many threads: a process may have ${MAX_THREADS_PER_PROCESS}`);
    }
    process.unjoinedThreads.checkRoom();
    const thread = this.#startThread(process, process.space.addStack(), entry);
    thread.isForked = true;
    thread.context.registers[GP] = forker.context.registers[GP];
    thread.context.registers[RA] = THREAD_RETURN_ADDRESS;
    return thread;
  }

  /** A thread's last act. */
  *leave(thread: UserThread): Task {
    const { process } = thread;
    process.threads.delete(thread);
    process.unjoinedThreads.finish(thread.id, thread.exitCode);
    if (process.threads.size > 0) return process.space.removeStack(thread.stack);

    const { by, status } = process.ending ??= { by: "exit", status: 0 };
    process.space.destroy();
    yield* process.descriptors.closeAll();
    process.stats.status = status;
    process.stats.faulted = by === "fault";
    this.#parts.listener?.({ type: "process-end", status }, thread);
    this.live.delete(process);
    process.siblings?.finish(process.id, status ?? 0);
    if (this.live.size === 0) this.#emptied.wakeAll();
  }

  *waitUntilEmpty(): Task {
    while (this.live.size > 0) yield* this.#emptied.wait("the last process to end");
  }

  #register({ name, executable }: Program, space: AddrSpace, stats: ProcessStats, inheritance: Inheritance): Process {
    const { scheduler, openFiles, abi } = this.#parts;
    const id = this.#started = stats.id;
    const process: Process = {
      id,
      name,
      isInitial: inheritance.parent === undefined,
      abi: executable.hasNativeTrailer ? "native" : abi ?? executable.abi,
      symbols: executable.symbols,
      space,
      memory: new UserMemory(space),
      descriptors: new DescriptorTable(openFiles, inheritance.standardFiles),
      workingDirectory: inheritance.workingDirectory,
      threads: new Set(),
      unjoinedThreads: new Unjoined(scheduler, "thread"),
      unjoinedChildren: new Unjoined(scheduler, "process"),
      siblings: inheritance.parent?.unjoinedChildren,
      stats,
      ending: undefined,
    };
    this.live.add(process);
    process.siblings?.add(id);
    if (this.stats.length < MAX_RECORDED_PROCESSES) this.stats.push(process.stats);
    return process;
  }

  #startThread(process: Process, stack: number, entry: number): UserThread {
    const { scheduler, life } = this.#parts;
    const thread = new UserThread(process, stack, life());
    thread.context.jumpTo(entry);
    thread.context.registers[SP] = stackTop(stack) - ARGUMENT_SLOTS_BYTES;
    process.threads.add(thread);
    scheduler.start(thread);
    process.unjoinedThreads.add(thread.id);
    return thread;
  }
}
