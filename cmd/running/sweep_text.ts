// What `nachos sweep` prints.
import { caseName, type SweepResult } from "../../lib/api/sweep.ts";
import { type FailOn, groupsWith, type SweepGroup } from "../../lib/api/sweep_groups.ts";
import { counted, escapeText, quoteText } from "../../lib/support/text.ts";

const SHOWN_CASES = 8;
const SHOWN_CHANGES = 8;
const SHOWN_CHARACTERS = 300;

export function groupLines(
  { outcome, status, stdout, stderr, changes, damage, failed, cases, truncated, mixed }: SweepGroup,
  replay: string,
  canSeeFiles: boolean,
): string[] {
  const text = (whole: string): string =>
    quoteText(whole.slice(0, SHOWN_CHARACTERS)) + (whole.length > SHOWN_CHARACTERS ? "..." : "");
  const rows = {
    runs: someOf(cases, SHOWN_CASES, caseName),
    stdout: stdout && text(stdout),
    stderr: stderr && text(stderr),
    files: someOf(changes, SHOWN_CHANGES, ({ path, change }) => `${escapeText(path)} (${change})`) ||
      (canSeeFiles ? "unchanged" : ""),
    damage: damage.join("; "),
    note: mixed
      ? "there are too many results to keep apart, so these runs differ; this is the first"
      : truncated
      ? "only the start of this result was kept; the replay gives all of it"
      : "",
    replay,
  };
  return [
    `${counted(cases.length, "run")}: ${outcome}, status ${status}${failed ? "  FAILED" : ""}`,
    ...Object.entries(rows).filter(([, value]) => value !== "").map(([name, value]) => `  ${name.padEnd(8)}${value}`),
    "",
  ];
}

/** "None failed" never stands alone when a run did what --fail-on could have failed. */
export function summaryLines({ ok, runs, groups }: SweepResult, stoppedShortOf?: number): string[] {
  const runsWith = (what: FailOn): number => runsIn(groupsWith(what, groups));
  const [hung, unsuccessful, others] = [runsWith("hang"), runsWith("status"), groupsWith("difference", groups)];
  const results = `${others.some((group) => group.mixed) ? "at least " : ""}${others.length + 1}`;
  const share = (count: number): string => count === runs && runs > 1 ? `all ${runs}` : `${count}`;
  const findings = Object.entries({
    hang: hung > 0 && `${share(hung)} reached the tick limit`,
    status: unsuccessful > 0 && `${share(unsuccessful)} ended with a status other than 0`,
    difference: others.length > 0 && `the schedules gave ${results} different results`,
  }).filter(([, finding]) => finding);
  const found = findings.map(([, finding]) => finding).join(", and ");

  const done = stoppedShortOf === undefined
    ? counted(runs, "run")
    : `interrupted after ${runs} of ${counted(stoppedShortOf, "run")},`;
  const tally = `${done} in ${counted(groups.length, "group")}; `;
  if (!ok) return [...found ? [found] : [], `${tally}${runsIn(groups.filter((group) => group.failed))} failed`];
  const advice = `--fail-on ${findings.map(([what]) => what).join(",")} makes that a failure`;
  return [`${tally}none failed${found && `, but ${found} (${advice})`}`];
}

/** A word as a UNIX shell has to be given it. */
export function forShell(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  const hasControls = escapeText(word.replaceAll("\\", "")) !== word.replaceAll("\\", "");
  return hasControls ? `$'${escapeText(word).replaceAll("'", "\\'")}'` : `'${word.replaceAll("'", "'\\''")}'`;
}

function runsIn(groups: readonly SweepGroup[]): number {
  return groups.reduce((count, group) => count + group.cases.length, 0);
}

function someOf<T>(items: readonly T[], limit: number, show: (item: T) => string): string {
  return items.slice(0, limit).map(show).join(", ") +
    (items.length > limit ? `, and ${items.length - limit} more` : "");
}
