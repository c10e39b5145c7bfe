// The kernel, from boot to shutdown.
//
// The host drives it: `advance` runs for a while and returns, so the kernel itself is synchronous and knows nothing of
// the host's clock. Every way of stopping but a power cut is the same: tell each process to end, let the calls in
// flight finish, and unmount.
import { FileSystem } from "../fs/file_system.ts";
import { Clock } from "../machine/clock.ts";
import { ConsoleDevice, type Display } from "../machine/console.ts";
import { Cpu } from "../machine/cpu.ts";
import { DiskDrive, type DriveOptions } from "../machine/disk.ts";
import { PhysicalMemory } from "../machine/mmu.ts";
import { Timer } from "../machine/timer.ts";
import { TranslatingCpu } from "../machine/translator/translating_cpu.ts";
import { encodeText, escapeText } from "../support/text.ts";
import { KernelThread, Scheduler, type Task } from "../threads/scheduler.ts";
import { Dispatcher } from "./calls/dispatcher.ts";
import type { Happening, RunEvent } from "./events.ts";
import { BufferBudget } from "./io/buffer_budget.ts";
import { OpenFileTable } from "./io/descriptors.ts";
import { Pipe } from "./io/pipe.ts";
import { SynchConsole } from "./io/synch_console.ts";
import { SynchDisk } from "./io/synch_disk.ts";
import type { VirtualMemory } from "./memory/address_space.ts";
import { FrameTable } from "./memory/frame_table.ts";
import { Swap } from "./memory/swap.ts";
import { checkOptions, type MachineOptions } from "./options.ts";
import type { Argv } from "./process/arguments.ts";
import { loadInitial, startInitial } from "./process/initial.ts";
import { Loader } from "./process/loader.ts";
import { endProcess, type Process, UserThread } from "./process/process.ts";
import { ProcessTable } from "./process/process_table.ts";
import { Processor } from "./processor.ts";
import { INTERRUPTED, type RunReport, type StopReason, verdict } from "./report.ts";
import { RunAhead } from "./run_ahead.ts";
import type { System } from "./system.ts";
import { liveInUserMode } from "./user_mode.ts";

/** What the host plugs in. */
export interface Host {
  /** The disk's sectors, which the run changes in place. */
  readonly platter: Uint8Array;
  readonly readOnly?: boolean;
  /** Turns a path as the guest gives it into the path on this disk. For images converted from the classic layout. */
  readonly resolvePath?: (path: string) => string;
  readonly onDiskWrite?: DriveOptions["onWrite"];
  readonly display: Display;
  /** Whether a person types the input. */
  readonly isTerminal?: boolean;
}

export type Progress = "running" | "needs-input" | "finished";

export class Kernel {
  readonly console: SynchConsole;
  readonly #host: Host;
  readonly #options: MachineOptions;
  readonly #clock: Clock;
  readonly #drive: DiskDrive;
  readonly #consoleDevice: ConsoleDevice;
  readonly #scheduler: Scheduler;
  readonly #processor: Processor;
  readonly #memory: VirtualMemory;
  readonly #openFiles = new OpenFileTable();
  readonly #listener: ((happening: Happening, thread?: KernelThread) => void) | undefined;
  /** There once the disk is mounted. */
  #system: System | undefined;
  #initial: readonly (Process | number)[] = [];
  #booted = false;
  #off = false;
  #stopReason: StopReason | undefined;
  #leaks: string[] = [];
  #listenerFailure: { readonly error: unknown } | undefined;

  /** The programs run side by side. */
  constructor(host: Host, programs: readonly Argv[], options: MachineOptions) {
    checkOptions(options);
    const { seed, quantum = 100, frames = 128, pager = "clock", translate = "hot", powerCutAfter, onEvent } = options;
    this.#host = host;
    this.#options = options;
    const listener = this.#listener = onEvent && this.#tell.bind(this, onEvent);

    const clock = this.#clock = new Clock(listener);
    const physical = new PhysicalMemory(frames);
    this.#drive = new DiskDrive(clock, host.platter, {
      powerCutAfter,
      onPowerCut: () => this.#losePower(),
      onWrite: host.onDiskWrite,
    });
    this.#consoleDevice = new ConsoleDevice(clock, host.display, host.isTerminal ?? false);

    this.#scheduler = new Scheduler({ tick: () => this.#processor.stepInKernel(), listener });
    const cpu = translate === "off" ? new Cpu(physical) : new TranslatingCpu(physical, translate);
    this.#processor = new Processor(cpu, clock, new Timer(quantum, seed), this.#scheduler);
    const swap = new Swap(physical);
    this.#memory = { physical, frames: new FrameTable(frames, pager, seed ?? 0), swap, clock, listener, pageFaults: 0 };
    const echo = options.echo && !host.isTerminal ? (line: Uint8Array) => host.display("stdout", line) : undefined;
    this.console = new SynchConsole(this.#consoleDevice, this.#scheduler, echo);
    this.#scheduler.start(new KernelThread("kernel", this.#main(programs)));
  }

  /** Runs for about so many ticks of work. How a run is cut into such pieces makes no difference to it. */
  advance(ticks: number): Progress {
    const clock = this.#clock;
    const limit = this.#options.maxTicks ?? Infinity;
    const returnAt = clock.now + ticks;
    this.#processor.pauseAt = Math.min(returnAt, limit);
    while (!this.#off) {
      if (clock.now >= limit && !this.console.pausedForInput) this.stop("tick-limit");
      if (this.#scheduler.runNext()) {
        if (this.console.pausedForInput && this.#stopReason === undefined) return "needs-input";
      } else if (clock.nextInterruptAt < Infinity) this.#processor.idle();
      else if (this.console.wantsInput) return "needs-input";
      else this.#breakDeadlock();
      if (clock.now >= returnAt) return "running";
    }
    if (this.#listenerFailure !== undefined) throw this.#listenerFailure.error;
    return "finished";
  }

  /** Begins the shutdown; `advance` finishes it. The first reason stands. */
  stop(reason: StopReason): void {
    if (this.#stopReason !== undefined || (this.#booted && this.#liveProcesses().length === 0)) return;
    this.#stopReason = reason;
    for (const process of this.#liveProcesses()) endProcess(process, { by: "shutdown", status: null });
  }

  /** Ctrl-C at a terminal. Says what it did. */
  interrupt(): "ended-others" | "discarded-line" | "stopped" {
    const others = this.#liveProcesses().filter((process) => !process.isInitial);
    for (const process of others) endProcess(process, { by: "interrupt", status: INTERRUPTED });
    this.#consoleDevice.discardInput();
    if (others.length > 0) return "ended-others";
    if (this.console.wantsInput) return "discarded-line";
    this.stop("interrupted");
    return "stopped";
  }

  report(): RunReport {
    const { now, idleTicks, systemTicks, userTicks } = this.#clock;
    const { pageFaults, swap } = this.#memory;
    return {
      ...verdict(this.#stopReason, this.#initial),
      stats: {
        totalTicks: now,
        idleTicks,
        systemTicks,
        userTicks,
        diskReads: this.#drive.reads,
        diskWrites: this.#drive.writes,
        consoleReads: this.#consoleDevice.reads,
        consoleWrites: this.#consoleDevice.writes,
        pageFaults,
        swapReads: swap.reads,
        swapWrites: swap.writes,
      },
      processes: this.#system?.processes.stats ?? [],
      leaks: this.#leaks,
    };
  }

  /** The kernel's own thread. */
  *#main(programs: readonly Argv[]): Task {
    const fileSystem = yield* FileSystem.mount(new SynchDisk(this.#drive, this.#scheduler), this.#scheduler, {
      readOnly: this.#host.readOnly,
      listener: this.#listener,
    });
    const system = this.#system = this.#assemble(fileSystem);
    const loaded = yield* loadInitial(system, programs);
    this.#booted = true;
    if (this.#stopReason === undefined) this.#initial = yield* startInitial(system, loaded, this.console.streams());
    yield* system.processes.waitUntilEmpty();
    this.#leaks = [...this.#audit(), ...yield* fileSystem.audit()];
    yield* fileSystem.unmount();
    this.#off = true;
  }

  #assemble(fileSystem: FileSystem): System {
    const scheduler = this.#scheduler, openFiles = this.#openFiles, listener = this.#listener;
    const { abi, systemCalls, translate, instructionEvents = false } = this.#options;
    const { physical, frames } = this.#memory;
    const mayRunAhead = translate !== "off" && listener === undefined; // a listener is told of every switch
    const budget = new BufferBudget(scheduler);
    const life = (): Task => liveInUserMode(system, dispatcher, instructionEvents);
    const { resolvePath = (path: string): string => path } = this.#host;
    let pipes = 0;
    const system: System = {
      scheduler,
      processor: this.#processor,
      runAhead: mayRunAhead ? new RunAhead(this.#processor, scheduler, physical, frames) : undefined,
      processes: new ProcessTable({ scheduler, memory: this.#memory, openFiles, abi, life, listener }),
      fileSystem,
      loader: new Loader(fileSystem, budget, resolvePath),
      resolvePath,
      openFiles,
      budget,
      listener,
      newPipe: () => new Pipe(scheduler, ++pipes),
      halt: () => this.stop("halt"),
      warn: (message) => this.#warn(message),
    };
    const dispatcher = new Dispatcher(system, systemCalls);
    return system;
  }

  /** Events come from the middle of kernel code, so what the listener throws is kept for `advance` to throw. */
  #tell(onEvent: (event: RunEvent) => void, happening: Happening, thread = this.#scheduler.running): void {
    if (this.#listenerFailure !== undefined) return;
    const process = thread instanceof UserThread ? thread.process.id : 0;
    const program = thread?.name ?? "kernel";
    try {
      onEvent({ tick: this.#clock.now, process, thread: thread?.id ?? 0, program, ...happening });
    } catch (error) {
      this.#listenerFailure = { error };
      this.#losePower();
    }
  }

  /** No thread gets another turn, and nothing is cleaned up. */
  #losePower(): void {
    this.#stopReason = "power-cut";
    this.#off = true;
    this.#processor.pauseAt = 0;
  }

  /** Nothing is ready and no device is busy, so no wait can ever end. */
  #breakDeadlock(): void {
    const waits = this.#liveProcesses().flatMap(({ id, name, threads }) =>
      [...threads].map((thread) =>
        `  process ${id} (${escapeText(name)}), thread ${thread.id}, waits for ${thread.waitingFor}`
      )
    );
    if (this.#stopReason !== undefined || waits.length === 0) {
      throw new Error(`the kernel itself is stuck:\n${waits.join("\n")}`);
    }
    this.#warn(["deadlock: every thread is waiting", ...waits].join("\n"));
    this.stop("deadlock");
  }

  #audit(): string[] {
    const { frames, swap } = this.#memory;
    const counts = {
      "frames": frames.used,
      "swap slots": swap.usedSlots,
      "reserved pages": swap.reservedPages,
      "open files": this.#openFiles.size,
    };
    return Object.entries(counts).filter(([, count]) => count !== 0).map(([what, count]) => `${count} ${what}`);
  }

  #liveProcesses(): Process[] {
    return [...this.#system?.processes.live ?? []];
  }

  #warn(message: string): void {
    this.#host.display("stderr", encodeText(`nachos: ${message}\n`));
  }
}
