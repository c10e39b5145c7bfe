// What counts as a run that went wrong.
import type { RunReport } from "../kernel/report.ts";
import { equalBytes } from "../support/bytes.ts";
import { decodeText, escapeText, quoteText } from "../support/text.ts";
import type { Findings } from "./boot.ts";
import type { FailureKind } from "./explore_types.ts";

export interface Verdict {
  readonly kind: FailureKind;
  readonly message: string;
}

const ABORTED = 134;
const SHOWN_CHARACTERS = 60;

/** A fault or an abort counts in any process, since its parent may never ask. */
export function verdictOn(
  report: RunReport & Findings,
  expectedStatus: number | "any",
  maxTicks: number,
): Verdict | undefined {
  const { outcome, status, processes, leaks } = report;
  if (outcome === "not-started") return { kind: outcome, message: "the program did not start" };
  const finding = report.findings?.find(({ kind }) => kind !== "leak");
  if (finding !== undefined) return { kind: finding.kind === "race" ? "race" : "fault", message: finding.message };
  const ended = processes.find((process) =>
    process.faulted || (process.status === ABORTED && expectedStatus !== ABORTED)
  );
  if (ended !== undefined) {
    const name = escapeText(ended.program);
    return ended.faulted
      ? { kind: "fault", message: `${name} faulted` }
      : { kind: "abort", message: `${name} aborted` };
  }
  if (outcome === "deadlock") return { kind: outcome, message: "a deadlock" };
  if (outcome === "tick-limit") {
    return {
      kind: "hang",
      message: `a hang: it was still running at tick ${maxTicks}, though every thread had its turns`,
    };
  }
  if (expectedStatus !== "any" && status !== expectedStatus) {
    return { kind: "status", message: `the status was ${status}, not ${expectedStatus}` };
  }
  return leaks.length > 0 ? { kind: "leak", message: `the kernel leaked ${leaks.join("; ")}` } : undefined;
}

export function verdictOnOutput(output: Uint8Array, expected: Uint8Array): Verdict | undefined {
  if (equalBytes(output, expected)) return undefined;
  let at = 0;
  while (output[at] === expected[at]) at++;
  const same = output.subarray(0, at), lineStart = same.lastIndexOf(0x0a) + 1;
  const from = Math.max(lineStart, at - SHOWN_CHARACTERS / 2);
  const [got, wanted] = [output, expected].map((bytes) => {
    const rest = decodeText(bytes.subarray(from, from + SHOWN_CHARACTERS)).replace(/(?<=\n).*/s, "");
    return rest === "" ? "nothing" : (from > lineStart ? "..." : "") + quoteText(rest);
  });
  const line = same.filter((byte) => byte === 0x0a).length + 1;
  return { kind: "output", message: `line ${line} of the output has ${got}, not ${wanted}` };
}
