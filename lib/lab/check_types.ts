// What a check in a lab's `checks.ts` is given.
import type { Disk } from "../api/disk.ts";
import type { RunOptions, RunResult } from "../api/run.ts";
import type { Parts } from "../kernel/parts.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import type { Task } from "../threads/task.ts";
import type { KernelThread } from "../threads/thread.ts";
import type { Threads } from "../threads/threads.ts";
import type { Complaint } from "./marks.ts";

/** The default export of `checks.ts`: a check for each step, by its name. A check that returns has passed. */
export type Checks = Readonly<Record<string, (kit: Kit) => void>>;

/**
 * A check is a row of cases, and the first that fails ends it. A replay runs one case alone, so none may lean on
 * another. Whatever is thrown in a case fails it, with the student's lines.
 */
export interface Kit {
  /** One case. */
  case(title: string, body: () => void): void;
  /** A case that is run under many schedules. One that fails is shrunk, and shown with the student's lines. */
  search(title: string, scenario: (world: World) => void, options?: SearchOptions): void;
  /** The parts that `lab.json` names. Each call loads the student's files afresh, so nothing is left from before. */
  parts(): Partial<Parts>;
  /** One export of one of the student's files, loaded afresh. It must be a function. */
  load<Export>(file: string, name?: string): Export;
  /** Compiles C files of the lab's folder, once. */
  program(...paths: string[]): Uint8Array;
  /** The text of a file of the lab's folder. */
  text(path: string): string;
  /** The library's `run`, by default on the student's parts, with the lab's programs added to `programs`. */
  run(disk: Disk, argv: readonly string[], options?: KitRunOptions): RunResult;
  /**
   * Says what is being done, for a failure that does not say so itself: an exception, or an endless loop. A list of
   * lines is read only then, so it may grow. Of a long one, only a replay shows the middle.
   */
  doing(did: string | readonly string[]): void;
  /** Runs `body` with a lower limit on statements than the case's, so that an endless loop in it is stopped sooner. */
  within<Result>(statements: number, body: () => Result): Result;
  /** Counts work that the check does for the student's code, such as moving a sector, as so many statements. */
  spend(statements: number): void;
  /** Fails the case, even if the student's code catches what this throws. An error as `cause` adds its lines. */
  fail(complaint: Complaint, cause?: unknown): never;
  /** Fails the case unless the two are alike: numbers, texts, bytes, and arrays and plain objects of those. */
  equal(did: string, got: unknown, expected: unknown, hint?: string): void;
  /** Adds a line to the step's marks, passed or not: a figure, or a row of a table. */
  note(line: string): void;
}

/** The options of `Kit.run`. */
export interface KitRunOptions extends RunOptions {
  /** Adds a pre-emption point, of 10 ticks, before each statement of the student's generators. Off by default. */
  betweenStatements?: boolean;
}

/** The options of `Kit.search`. */
export interface SearchOptions {
  /** How many schedules to try: 200 by default. */
  readonly runs?: number;
  /** Whether there is a pre-emption point before each statement of the student's generators. On by default. */
  readonly betweenStatements?: boolean;
}

/** Kernel threads with no machine under them, for one run of a search. */
export interface World {
  /** What a `synchronization` part is made from. */
  readonly scheduler: Scheduler;
  /** What the other parts are made from, on the standard primitives. */
  readonly threads: Threads;
  /** Makes a thread, which `run` runs. */
  start(name: string, task: Task<unknown>): KernelThread;
  /** Runs until every thread has ended. Fails the case if some wait for ever, or go on past `maxPoints`. */
  run(maxPoints?: number): void;
  /** As `run`, but threads may be left asleep. Gives those. */
  settle(maxPoints?: number): KernelThread[];
  /** Runs a task straight through with no other thread, to set things up or look at them. It must not wait. */
  alone<Result>(task: Task<Result>): Result;
  /** Adds what the running thread does or sees to the interleaving. */
  say(text: string): void;
}
