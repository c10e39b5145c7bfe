// The parts of `nachos selftest`. Each is the C program of the same name.

/** Where a test is installed: `SELF` in check.h. */
export const SELFTEST_PATH = "/selftest";

export interface Part {
  readonly summary: string;
  /** The disk holds only the test, and no /bin. */
  readonly bareDisk?: true;
  readonly frames?: number;
  readonly stdin?: string;
  /** How the machine has to stop, if not by the test's exit. */
  readonly outcome?: "halt";
  /** The program is run once for each disk write, and the power is cut there. */
  readonly powerCuts?: true;
}

export const PARTS: Readonly<Record<string, Part>> = {
  files: { summary: "Create, Open, Read, Write, Seek, Close, Truncate, Stat and Chmod" },
  remove: { summary: "removing files, also while they are open or running" },
  directories: { summary: "directories, paths, links and Rename" },
  capacity: { summary: "the largest file, and a full disk", bareDisk: true },
  growth: { summary: "a growing directory", bareDisk: true },
  concurrency: { summary: "concurrent readers and writers" },
  power: { summary: "a power cut at every disk write", bareDisk: true, powerCuts: true },
  processes: { summary: "Exec, ExecV, Spawn, Join, Exit and faults" },
  threads: { summary: "threads in one address space" },
  synchronization: { summary: "semaphores, locks and conditions" },
  fork: { summary: "ProcessFork, ids, time and priorities, in eight frames", frames: 8 },
  memory: { summary: "heap, stack and paging, in eight frames", frames: 8 },
  pipes: { summary: "pipes" },
  console: {
    summary: "the console",
    stdin: "first line\nsecond line\necho hello\nhead -n 1\nfor head\nexit\nno newline",
  },
  arguments: { summary: "bad pointers, sizes, descriptors and call numbers" },
  halt: { summary: "Halt, with work in flight", outcome: "halt" },
  shell: { summary: "lists, pipelines, redirections, quoting and errors" },
  utilities: { summary: "the programs in /bin" },
};
