// A run's figures as text.
import type { RunReport, Stats } from "../kernel/report.ts";
import { escapeText } from "../support/text.ts";

/** In the form that the original prints, which graders' scripts look for. */
export function machineFigures(stats: Stats): string[] {
  return [
    `Ticks: total ${stats.totalTicks}, idle ${stats.idleTicks}, system ${stats.systemTicks}, user ${stats.userTicks}`,
    `Disk I/O: reads ${stats.diskReads}, writes ${stats.diskWrites}`,
    `Console I/O: reads ${stats.consoleReads}, writes ${stats.consoleWrites}`,
    `Paging: faults ${stats.pageFaults}`,
  ];
}

export function allFigures({ outcome, status, stats, processes, leaks }: RunReport, vouchesForDisk = true): string[] {
  const audited = vouchesForDisk ? "frame, swap, descriptor or sector" : "frame, swap or descriptor";
  const audit = leaks.length > 0 ? leaks.join("; ") : `no ${audited} leaked`;
  return [
    `Outcome: ${outcome}, status ${status}`,
    ...machineFigures(stats),
    `Swap I/O: reads ${stats.swapReads}, writes ${stats.swapWrites}`,
    "Scheduling, in ticks:",
    ...table(
      ["id", "waiting", "response", "turnaround", "program"],
      processes.map((one) => [one.id, one.waitingTicks, one.responseTicks, one.turnaroundTicks, one.program]),
    ),
    "Processes:",
    ...table(
      ["id", "status", "user ticks", "calls", "page faults", "program"],
      processes.map((one) => [one.id, one.status, one.userTicks, one.systemCalls, one.pageFaults, one.program]),
    ),
    `Audit: ${outcome === "power-cut" ? "none, as the power was cut" : audit}`,
  ];
}

/** Every column but the last is set to the right. */
function table(heads: readonly string[], values: readonly (readonly (number | string | null)[])[]): string[] {
  const rows = [heads, ...values.map((row) => row.map((value) => escapeText(String(value ?? "-"))))];
  const widths = heads.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => "  " + cell.padStart(column < row.length - 1 ? widths[column] : 0)).join("")
  );
}
