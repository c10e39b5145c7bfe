// Sorts the runs of a sweep into groups, in bounded memory. Runs are compared by a digest of all that they did, so a
// group can keep less than that: its output whole while a budget lasts, and from then on only the start.
import type { Difference } from "../image/diff.ts";
import type { Outcome } from "../kernel/report.ts";
import { Digest } from "../support/digest.ts";
import { encodeText } from "../support/text.ts";
import type { CapturedRun } from "./run.ts";

/** What a sweep can be told to take for a failure, besides what always is one. */
export type FailOn = "hang" | "status" | "difference";
export const FAIL_ON: readonly FailOn[] = ["hang", "status", "difference"];

const LIMITS = { wholeBytes: 32 * 1024 * 1024, groups: 50_000 };
const BRIEF_BYTES = 320;
const BRIEF_ITEMS = 8;

/** What tells one run of a sweep from the others. Give it to {@linkcode run}, over the same options, to replay it. */
export interface SweepCase {
  /** The schedule. */
  seed?: number;
  /** The cut. */
  powerCutAfter?: number;
}

/** The runs that ended alike: with the same status, the same output and the same files. */
export interface SweepGroup {
  /** Why they ended. */
  outcome: Outcome;
  /** As in {@linkcode RunResult}. */
  status: number;
  /** What they wrote to descriptor 1. */
  stdout: string;
  /** What they wrote to descriptor 2, with the kernel's messages. */
  stderr: string;
  /** How their files differ from the disk that they started on. */
  changes: Difference[];
  /** What they leaked, and what `Disk.check` found afterwards. */
  damage: string[];
  /** Whether they deadlocked, had a process fault or a data race, left damage, did not start, or did what `failOn` names. */
  failed: boolean;
  /** The runs, in the order tried. */
  cases: SweepCase[];
  /** There if the output, the changes or the damage hold only their start. A replay gives the rest. */
  truncated?: true;
  /** There if the group takes in runs that differ, since there are 50,000 groups already. It describes its first. */
  mixed?: true;
}

/** One run, and the disk that it left. */
export interface Observed extends CapturedRun {
  readonly damage: string[];
  /** Equal for equal files. */
  readonly files: unknown;
  changes(): Difference[];
}

/** Equal for runs that ended alike. */
export function keyOf(run: Observed): string {
  const { report: { outcome, status }, stdout, stderr, damage, files } = run;
  const all = JSON.stringify([outcome, status, hasFailed(run), `${stdout.digest}`, `${stderr.digest}`, damage, files]);
  return `${new Digest().add(encodeText(all))}`;
}

function hasFailed({ report: { outcome, processes, findings = [] }, damage }: Observed): boolean {
  return damage.length > 0 || outcome === "deadlock" || outcome === "not-started" ||
    processes.some((process) => process.faulted) || findings.some(({ kind }) => kind === "race");
}

export class SweepGroups {
  readonly #groups = new Map<string, SweepGroup>();
  readonly #mostGroups: number;
  #bytesLeft: number;

  constructor(limits = LIMITS) {
    this.#mostGroups = limits.groups;
    this.#bytesLeft = limits.wholeBytes;
  }

  add(which: SweepCase, run: Observed): void {
    const { outcome, status } = run.report, failed = hasFailed(run), exactKey = keyOf(run);
    const mixed = !this.#groups.has(exactKey) && this.#groups.size >= this.#mostGroups;
    // Even a mixed group has only runs that get the same verdict.
    const key = mixed ? `${outcome} ${status === 0} ${failed}` : exactKey;
    if (!this.#groups.has(key)) {
      this.#groups.set(key, { outcome, status, ...this.#details(run), failed, cases: [], ...mixed && { mixed } });
    }
    this.#groups.get(key)!.cases.push(which);
  }

  /** Adds a run by its key alone. False if it has no group yet. */
  join(which: SweepCase, key: string): boolean {
    return this.#groups.get(key)?.cases.push(which) !== undefined;
  }

  /** In the order first seen. */
  judged(failOn: readonly FailOn[]): SweepGroup[] {
    const groups = [...this.#groups.values()];
    const failing = new Set(failOn.flatMap((what) => groupsWith(what, groups)));
    return groups.map((group) => failing.has(group) ? { ...group, failed: true } : group);
  }

  #details(run: Observed): Pick<SweepGroup, "stdout" | "stderr" | "changes" | "damage" | "truncated"> {
    const { stdout, stderr, damage } = run, changes = run.changes();
    const size = stdout.length + stderr.length + JSON.stringify([changes, damage]).length;
    const fits = size <= this.#bytesLeft;
    if (fits) this.#bytesLeft -= size;
    const [bytes, items] = fits ? [Infinity, Infinity] : [BRIEF_BYTES, BRIEF_ITEMS];
    const truncated = [stdout, stderr].some((output) => output.isCut || output.length > bytes) ||
      [changes, damage].some((list) => list.length > items);
    return {
      stdout: stdout.text(bytes),
      stderr: stderr.text(bytes),
      changes: changes.slice(0, items),
      damage: damage.slice(0, items),
      ...truncated && { truncated },
    };
  }
}

/** The groups that `failOn: [what]` fails. A run that lost its power is meant to end early and unlike the others. */
export function groupsWith(what: FailOn, groups: readonly SweepGroup[]): SweepGroup[] {
  const uncut = groups.filter(({ outcome }) => outcome !== "power-cut");
  if (what === "hang") return uncut.filter(({ outcome }) => outcome === "tick-limit");
  if (what === "status") return uncut.filter(({ outcome, status }) => outcome !== "tick-limit" && status !== 0);
  const commonest = uncut.reduce(
    (best, group) => !group.mixed && group.cases.length > best.cases.length ? group : best,
    uncut[0],
  );
  return uncut.filter((group) => group !== commonest);
}
