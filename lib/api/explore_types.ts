import type { ExploreStep, ExploreThread } from "../explore/programs/story.ts";
import type { Disk } from "./disk.ts";
import type { RunOptions, RunResult } from "./run.ts";

/** The options of `run` that make no sense for a search, which makes every choice itself and many runs. */
export const NOT_FOR_A_SEARCH = ["snapshot", "trace", "schedule", "quantum", "scheduler", "powerCutAfter"] as const;

/** The options of {@linkcode explore}. Those of {@linkcode run} apply to every run, and `seed` gives other schedules. */
export interface ExploreOptions
  extends Omit<RunOptions, "snapshot" | "trace" | "schedule" | "quantum" | "scheduler" | "powerCutAfter"> {
  /** How many schedules to try: 1,000 by default, but with `preemptions` as many as it takes. */
  runs?: number;
  /** Tries every schedule with at most so many pre-emptions, in place of random ones. */
  preemptions?: number;
  /** What standard output must be. */
  expect?: string | Uint8Array;
  /** What the status must be: 0 by default. */
  expectStatus?: number | "any";
  /** Judges each run that is otherwise good, with the disk that it left. True or a message fails it. */
  failsIf?: (result: RunResult, disk: Disk) => boolean | string | undefined;
  /** A program and its arguments. Each run is also cut after every write; this then runs on what is left, and must pass. */
  powerCuts?: readonly string[];
  /** Whether to switch threads inside system calls too. By default only if there are `parts`. */
  inKernel?: boolean;
  /** Called after each run, with the most that there will be if that is known. Shrinking adds runs of its own. */
  onProgress?: (done: number, total: number | undefined, doing: "searching" | "shrinking") => void;
}

/** What went wrong. A failed `assert` is an "abort", and "part" is what `run` would throw as a `PartError`. */
export type FailureKind =
  | "not-started"
  | "fault"
  | "abort"
  | "race"
  | "deadlock"
  | "hang"
  | "status"
  | "leak"
  | "damage"
  | "output"
  | "predicate"
  | "power-cut"
  | "part";

/** The simplest failing run that was found. */
export interface ExploreFailure {
  /** What went wrong. */
  kind: FailureKind;
  /** The same, as a sentence. */
  message: string;
  /** With these options added to the search's own, `run` and `Debugger` make the run again. */
  replay: { schedule: string; maxTicks?: number; powerCutAfter?: number };
  /** How often a thread lost the CPU though it could have gone on, or kept it though it gave way. */
  preemptions: number;
  /** Whether it is certain that no schedule fails in this way with fewer. */
  isFewest: boolean;
  /** The columns of the interleaving. */
  threads: ExploreThread[];
  /** Its rows. */
  steps: ExploreStep[];
  /** Both, as text. */
  explanation: string;
  /** The run, or for "power-cut" that of the checking program. There is none for "part". */
  result?: RunResult;
}

/** What {@linkcode explore} gives. */
export interface ExploreResult {
  /** Whether no failure was found. */
  ok: boolean;
  /**
   * What that is worth: "sampled", some schedules were tried; "proved", all within the bound were, or there is only
   * one; "unfinished", the search of all stopped early.
   */
  answer: "failure" | "sampled" | "proved" | "unfinished";
  /** How many runs the search made, without those for shrinking. */
  runs: number;
  /** With `preemptions`: no schedule with at most so many fails. Missing if not even that holds for 0. */
  provedUpTo?: number;
  /** There if some run was so long, or spun so much, that the search let its threads take turns. */
  cutShort?: true;
  /** With `powerCuts`: how many different disks the checking program was run on. */
  cuts?: number;
  /** With `check`, if nothing failed: programs whose threads share memory, but whose races need `-g` to be seen. */
  unchecked?: string[];
  /** There unless `ok`. */
  failure?: ExploreFailure;
}
