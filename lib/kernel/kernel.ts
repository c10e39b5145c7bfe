// The kernel, from boot to shutdown.
//
// The host drives it: `advance` runs for a while and returns, so the kernel itself is synchronous and knows nothing of
// the host's clock. Every way of stopping but a power cut is the same: tell each process to end, let the calls in
// flight finish, and unmount.
import type { FileSystem } from "../fs/interface.ts";
import { Clock } from "../machine/clock.ts";
import { ConsoleDevice, type Display } from "../machine/console.ts";
import { Cpu } from "../machine/cpu.ts";
import { DiskDrive } from "../machine/disk.ts";
import type { Machine } from "../machine/machine.ts";
import { PhysicalMemory } from "../machine/mmu.ts";
import { Timer } from "../machine/timer.ts";
import { encodeText } from "../support/text.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { Task } from "../threads/task.ts";
import { KernelThread } from "../threads/thread.ts";
import { type Threads, threadsOf } from "../threads/threads.ts";
import { CallTable } from "./calls/numbering.ts";
import { RunInputs, standardChooser } from "./chooser.ts";
import type { Happening } from "./events.ts";
import type { Host } from "./host.ts";
import { StreamTable } from "./io/descriptors.ts";
import { KernelMemory } from "./io/kernel_memory.ts";
import { SynchConsole } from "./io/synch_console.ts";
import { SynchDisk } from "./io/synch_disk.ts";
import type { Paging } from "./memory/address_space.ts";
import { FrameTable } from "./memory/frame_table.ts";
import { Swap } from "./memory/swap.ts";
import type { MachineOptions } from "./options.ts";
import type { Argv } from "./process/arguments.ts";
import { loadInitial, startInitial } from "./process/initial.ts";
import { Loader } from "./process/loader.ts";
import { type Process, UserThread } from "./process/process.ts";
import { ProcessTable } from "./process/process_table.ts";
import { describeWaits, figuresOf, INTERRUPTED, leaksOf, type RunReport, type StopReason, verdict } from "./report.ts";
import { SyncTable } from "./sync/table.ts";
import type { System } from "./system.ts";
import { TimeSharing } from "./time_sharing.ts";
import { runAndServeTraps } from "./traps.ts";
import { Watchers } from "./watcher.ts";

/** A thread that has no company pauses so often during a shutdown, or nobody could notice that its call never ends. */
const TICKS_PER_TURN_WHILE_STOPPING = 50;

export type Progress = "running" | "needs-input" | "finished";

/** Threads sleep that nothing will ever wake, though every process has been told to end. */
export class KernelStuck extends Error {}

export class Kernel {
  readonly machine: Machine;
  readonly scheduler: Scheduler;
  readonly console: SynchConsole;
  readonly watchers: Watchers = new Watchers();
  /** There once the disk is mounted. */
  system: System | undefined;
  stopReason: StopReason | undefined;
  readonly #host: Host;
  readonly #options: MachineOptions;
  readonly #timeSharing: TimeSharing;
  readonly #threads: Threads;
  readonly #paging: Paging;
  readonly #listener: System["listener"];
  #initial: readonly (Process | number)[] = [];
  #booted = false;
  #isPaused = false;
  #leaks: string[] = [];
  #isOff = false;
  /** Set as the power goes. Whatever the host still runs of the kernel after that moment, nobody sees. */
  #lastReport: RunReport | undefined;
  #listenerFailure: { readonly error: unknown } | undefined;

  /** The programs run side by side. */
  constructor(host: Host, programs: readonly Argv[], options: MachineOptions) {
    const { seed, quantum = 100, frames = 128, powerCutAfter } = options;
    const { parts, platter, platterToWrite, onDiskWrite: onWrite } = host;
    this.#host = host;
    this.#options = options;
    const listener = this.#listener = options.onEvent && this.#tell.bind(this);
    this.watchers.set(host.watchers ?? []);

    const clock = new Clock(listener), physical = new PhysicalMemory(frames);
    const onPowerCut = (): void => this.#losePower();
    const machine = this.machine = {
      clock,
      physical,
      timer: new Timer(quantum, seed),
      cpu: host.engine?.newCpu(physical) ?? new Cpu(physical),
      drive: new DiskDrive(clock, platter, { powerCutAfter, onPowerCut, onWrite, platterToWrite }),
      console: new ConsoleDevice(clock, this.#display, host.isTerminal ?? false),
    };

    const chooser = standardChooser(parts.scheduler(new RunInputs(clock, quantum, seed ?? 0)));
    this.#timeSharing = new TimeSharing(machine, host.chooser?.(chooser, clock) ?? chooser, listener);
    const scheduler = this.scheduler = this.#timeSharing.scheduler;
    this.#threads = threadsOf(scheduler, parts.synchronization(scheduler));

    const frameTable = new FrameTable(frames, parts.pager, seed ?? 0);
    this.#paging = { physical, frames: frameTable, swap: new Swap(physical), clock, listener, pageFaults: 0 };
    const echo = options.echo && !host.isTerminal ? (line: Uint8Array) => this.#display("stdout", line) : undefined;
    this.console = new SynchConsole(machine.console, scheduler, this.#threads, echo);
    scheduler.start(new KernelThread("kernel", this.#main(programs)));
  }

  /**
   * Runs for about so many ticks of work, or until a watcher pauses it. How a run is cut into such pieces makes no
   * difference to it.
   */
  advance(ticks: number): Progress {
    const { clock } = this.machine;
    const limit = this.#options.maxTicks ?? Infinity;
    const returnAt = clock.now + ticks;
    this.#isPaused = false;
    while (!this.#isOff) {
      if (clock.now >= limit && !this.console.pausedForInput) this.stop("tick-limit");
      if (this.#isPaused) return "running";
      const isStopping = this.stopReason !== undefined || clock.now >= limit;
      this.#timeSharing.pauseAt = Math.min(returnAt, isStopping ? clock.now + TICKS_PER_TURN_WHILE_STOPPING : limit);
      if (this.scheduler.runNext()) {
        if (this.console.pausedForInput && this.stopReason === undefined) return "needs-input";
      } else if (clock.pending.length > 0) this.#timeSharing.idle();
      else if (this.console.wantsInput) return "needs-input";
      else this.#breakDeadlock();
      if (clock.now >= returnAt || this.#isPaused) return "running";
    }
    if (this.#listenerFailure !== undefined) throw this.#listenerFailure.error;
    return "finished";
  }

  /** Begins the shutdown; `advance` finishes it. The first reason stands. */
  stop(reason: StopReason): void {
    if (this.stopReason !== undefined || (this.#booted && this.#liveProcesses().length === 0)) return;
    this.stopReason = reason;
    this.system?.processes.end(this.#liveProcesses(), { by: "shutdown", reason, status: null });
  }

  /** Ctrl-C at a terminal. Says what it did. */
  interrupt(): "ended-others" | "discarded-line" | "stopped" {
    const others = this.#liveProcesses().filter((process) => process.parent !== 0);
    this.system?.processes.end(others, { by: "interrupt", status: INTERRUPTED });
    this.machine.console.discardInput();
    if (others.length > 0) return "ended-others";
    if (this.console.wantsInput) return "discarded-line";
    this.stop("interrupted");
    return "stopped";
  }

  report(): RunReport {
    return this.#lastReport ?? {
      ...verdict(this.stopReason, this.#initial),
      stats: figuresOf(this.machine, this.#paging),
      processes: this.system?.processes.figures() ?? [],
      leaks: this.#leaks,
    };
  }

  /** The kernel's own thread. */
  *#main(programs: readonly Argv[]): Task {
    const { parts, readOnly, engine } = this.#host;
    const driver = new SynchDisk(this.machine.drive, this.scheduler, this.#threads);
    const disk = engine?.diskFor(driver, this.#timeSharing) ?? driver;
    const fileSystem = yield* parts.fileSystem(disk, this.#threads, { readOnly, listener: this.#listener });
    const system = this.system = this.#assemble(fileSystem);
    const loaded = yield* loadInitial(system, programs);
    this.#booted = true;
    if (this.stopReason === undefined) this.#initial = yield* startInitial(system, loaded, this.console.streams());
    yield* system.processes.waitUntilEmpty();
    this.#leaks = [...leaksOf(system), ...fileSystem.audit ? yield* fileSystem.audit() : []];
    yield* fileSystem.unmount();
    this.#isOff = true;
  }

  #assemble(fileSystem: FileSystem): System {
    const { parts, engine, numberingOf, resolvePath = (path: string): string => path } = this.#host;
    const scheduler = this.scheduler, threads = this.#threads, listener = this.#listener;
    const kernelMemory = new KernelMemory(scheduler);
    let pipes = 0;
    const system: System = {
      machine: this.machine,
      timeSharing: this.#timeSharing,
      scheduler,
      threads,
      paging: this.#paging,
      processes: new ProcessTable(() => system, () => runAndServeTraps(system), scheduler),
      syncObjects: new SyncTable(scheduler, listener),
      fileSystem,
      loader: new Loader(fileSystem, kernelMemory, resolvePath, this.#options.programs),
      streams: new StreamTable(),
      kernelMemory,
      calls: new CallTable(parts.calls(threads), this.#options.systemCalls, numberingOf),
      watchers: this.watchers,
      engine,
      listener,
      resolvePath,
      newPipe: () => ({ pipe: parts.pipe(threads, `pipe ${++pipes}`), number: pipes }),
      halt: () => this.stop("halt"),
      pause: () => this.#pause(),
      warn: (message) => this.#warn(message),
    };
    return system;
  }

  #pause(): void {
    this.#isPaused = true;
    this.#timeSharing.pauseAt = 0;
  }

  /** No thread gets another turn, and nothing is cleaned up. */
  #losePower(): void {
    this.stopReason = "power-cut";
    this.#isOff = true;
    this.#lastReport ??= this.report();
    this.#timeSharing.pauseAt = 0;
  }

  /** Nothing is ready and no device is busy, so no wait can ever end. */
  #breakDeadlock(): void {
    const waits = describeWaits(this.#liveProcesses());
    if (this.stopReason !== undefined || waits.length === 0) {
      throw new KernelStuck(["threads sleep in the kernel, and nothing can wake them", ...waits].join("\n"));
    }
    this.#warn(["deadlock: every thread is waiting", ...waits].join("\n"));
    this.stop("deadlock");
  }

  #liveProcesses(): Process[] {
    return [...this.system?.processes.live ?? []];
  }

  /** Events come from the middle of kernel code, so what the listener throws is kept for `advance` to throw. */
  #tell(happening: Happening, thread = this.scheduler.running): void {
    if (this.#lastReport !== undefined) return;
    const process = thread instanceof UserThread ? thread.process.id : 0;
    const program = thread?.name ?? "kernel";
    try {
      this.#options.onEvent!({ tick: this.machine.clock.now, process, thread: thread?.id ?? 0, program, ...happening });
    } catch (error) {
      this.#listenerFailure = { error };
      this.#losePower();
    }
  }

  readonly #display: Display = (channel, bytes) => {
    if (this.#lastReport === undefined) this.#host.display(channel, bytes);
  };

  #warn(message: string): void {
    this.#display("stderr", encodeText(`nachos: ${message}\n`));
  }
}
