// How a run ended.
import type { Process, ProcessStats } from "./process/process.ts";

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
  /** The audit at shutdown: what was not given back. Empty unless Nachos has a bug. A power cut allows no audit. */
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
