// What a lab is, once its folder has been read. docs/writing-labs.md describes the folder.
import type { Parts } from "../kernel/parts.ts";
import type { Outcome } from "../kernel/report.ts";

/** The files of a folder, by paths such as `starter/pipe.ts`. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** A lab: what `lab.json` says, and the files beside it. */
export interface Lab {
  /** One word, for the command line. */
  readonly name: string;
  /** One line, for lists. */
  readonly title: string;
  /** The student's file whose default export is each part, or `file.ts#name` for another export. */
  readonly parts: Readonly<Partial<Record<keyof Parts, string>>>;
  /** The student's C programs: the sources of each, by its path on the disk. */
  readonly programs: Readonly<Record<string, readonly string[]>>;
  /** The lab's own C programs, in the same form. */
  readonly given: Readonly<Record<string, readonly string[]>>;
  /** Whether the bundled shell and utilities are there. None ever takes the path of a student's program. */
  readonly system: boolean;
  /** When a case counts as endless, unless it says so itself. */
  readonly maxTicks: number;
  /** In the order in which they are graded. */
  readonly steps: readonly Step[];
  /** The whole folder. */
  readonly files: Files;
}

/** One thing to get right. It earns all its points or none. */
export interface Step {
  /** One word, for the command line and for `checks.ts`. */
  readonly name: string;
  /** What works once it passes. */
  readonly title: string;
  /** What it earns. */
  readonly points: number;
  /** Earlier steps, without which this one is skipped. */
  readonly needs: readonly string[];
  /** Offered when it fails. */
  readonly hints: readonly string[];
  /** Whether it is kept from students. */
  readonly hidden: boolean;
  /** How many statements the student's TypeScript may run in one case. */
  readonly maxWork: number;
  /** Runs of programs, which come before the step's check in `checks.ts`. */
  readonly cases: readonly Case[];
}

/** A text exactly, or what must hold of it. */
export type Pattern = string | {
  /** Each of these, in this order. */
  readonly contains?: readonly string[];
  /** None of these. */
  readonly lacks?: readonly string[];
  /** Exactly these lines, in any order. */
  readonly lines?: readonly string[];
  /** A regular expression that matches somewhere. */
  readonly matches?: string;
};

/** A file to make: its text, or one of the lab's files. A path that ends in a slash is a directory. */
export type FileToMake = string | { readonly text?: string; readonly from?: string; readonly mode?: number };

/** A file to find: its text, or null if it must not be there. A path that ends in a slash is a directory. */
export type FileToFind = null | string | {
  readonly text?: Pattern;
  readonly mode?: number;
  readonly links?: number;
};

/** One turn at the console: what must have been written since the last one, and then what is typed. */
export interface Exchange {
  /** Checked when the program waits for input. */
  readonly expect?: Pattern;
  /** With its newline. */
  readonly type?: string;
}

/** One run of a program, and what it must come to. */
export interface Case {
  /** What it shows. */
  readonly title?: string;
  /** The program and its arguments. */
  readonly run: readonly string[];
  /** On the disk beforehand. */
  readonly files?: Readonly<Record<string, FileToMake>>;
  /** The whole input. */
  readonly stdin?: string;
  /** The input, a turn at a time. */
  readonly dialogue?: readonly Exchange[];
  /** Everything written to descriptor 1. */
  readonly stdout?: Pattern;
  /** Everything written to descriptor 2. */
  readonly stderr?: Pattern;
  /** The program's status, or any but 0. */
  readonly status?: number | "nonzero";
  /** How the run ends: "exit" by default. */
  readonly outcome?: Outcome;
  /** How many processes there were in all. */
  readonly processes?: number;
  /** On the disk afterwards. */
  readonly after?: Readonly<Record<string, FileToFind>>;
  /** Whether every file that `after` does not name must be as it was. */
  readonly nothingElse?: boolean;
  /** Also runs it under the seeds from 1 to this. */
  readonly seeds?: number;
  /** When it counts as endless. */
  readonly maxTicks?: number;
}
