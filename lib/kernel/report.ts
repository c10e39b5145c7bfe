// How a run ended.
import type { Machine } from "../machine/machine.ts";
import { escapeText } from "../support/text.ts";
import type { Paging } from "./memory/address_space.ts";
import type { Process, ProcessStats } from "./process/process.ts";
import type { System } from "./system.ts";

/** Why a run ended. "exit" and "fault" say how the first program did; the others, why the machine stopped. */
export type Outcome =
  | "exit"
  | "halt"
  | "fault"
  | "tick-limit"
  | "deadlock"
  | "power-cut"
  | "interrupted"
  | "not-started";

/** What stops the machine while processes still live. */
export type StopReason = Exclude<Outcome, "exit" | "fault" | "not-started">;

/** The figures of a run. Only the user ticks are the same in every release. */
export interface Stats {
  /** Idle, system and user ticks together. */
  totalTicks: number;
  /** Ticks in which every thread waited. */
  idleTicks: number;
  /** Ticks spent in the kernel. */
  systemTicks: number;
  /** Instructions completed. */
  userTicks: number;
  /** Sectors read. */
  diskReads: number;
  /** Sectors written. */
  diskWrites: number;
  /** Characters read. */
  consoleReads: number;
  /** Characters written. */
  consoleWrites: number;
  /** Pages brought into a frame, from anywhere. */
  pageFaults: number;
  /** Pages read from swap. */
  swapReads: number;
  /** Pages written to swap. */
  swapWrites: number;
}

/** What a run came to. */
export interface RunReport {
  /** Why it ended. */
  outcome: Outcome;
  /**
   * All 32 bits of the first program's status, or 0 if the machine halted while it ran. Otherwise: 123 power cut,
   * 124 tick limit, 125 deadlock, 126 not executable, 127 not found, 130 interrupted.
   */
  status: number;
  /** The machine's figures. */
  stats: Stats;
  /** The figures of each process, in the order they started, for the first 10,000. */
  processes: ProcessStats[];
  /** The audit at shutdown: what was not given back. Empty unless the kernel has a bug. A power cut allows no audit. */
  leaks: string[];
}

export const NOT_EXECUTABLE = 126;
export const NOT_FOUND = 127;
export const INTERRUPTED = 130;

const STOP_STATUSES = { "power-cut": 123, "tick-limit": 124, "deadlock": 125, "interrupted": INTERRUPTED };

/** `initial` has each program that the host named: its process, or the status for its failure to start. */
export function verdict(
  stop: StopReason | undefined,
  initial: readonly (Process | number)[],
): Pick<RunReport, "outcome" | "status"> {
  if (stop !== undefined && stop !== "halt") return { outcome: stop, status: STOP_STATUSES[stop] };
  const failed = initial.find((program) => typeof program === "number" || program.ending?.status);
  if (typeof failed === "number") return { outcome: "not-started", status: failed };
  return { outcome: failed?.ending?.by === "fault" ? "fault" : stop ?? "exit", status: failed?.ending?.status ?? 0 };
}

export function figuresOf({ clock, drive, console }: Machine, { pageFaults, swap }: Paging): Stats {
  return {
    totalTicks: clock.now,
    idleTicks: clock.idleTicks,
    systemTicks: clock.systemTicks,
    userTicks: clock.userTicks,
    diskReads: drive.reads,
    diskWrites: drive.writes,
    consoleReads: console.reads,
    consoleWrites: console.writes,
    pageFaults,
    swapReads: swap.reads,
    swapWrites: swap.writes,
  };
}

/** The audit, for when every process has ended. */
export function leaksOf({ paging: { frames, swap }, streams, syncObjects }: System): string[] {
  const counts = {
    "frames": frames.used,
    "swap slots": swap.usedSlots,
    "reserved pages": swap.reservedPages,
    "open files": streams.size,
    "semaphores, locks or conditions": syncObjects.size,
  };
  return Object.entries(counts).filter(([, count]) => count !== 0).map(([what, count]) => `${count} ${what}`);
}

/** A line for each thread: what it waits for, and who holds that. */
export function describeWaits(processes: readonly Process[]): string[] {
  const threads = processes.flatMap(({ threads }) => [...threads]);
  const holders = new Map(threads.flatMap(({ id, heldLocks }) => heldLocks.map((lock) => [lock, id] as const)));
  return threads.map(({ id, process, waitingFor, wantedLock }) => {
    const holder = wantedLock && holders.get(wantedLock);
    const wait = holder === undefined ? waitingFor : `${waitingFor}, which thread ${holder} holds`;
    return `  process ${process.id} (${escapeText(process.name)}), thread ${id}, waits for ${wait}`;
  });
}
