// A command is declared as data. Abbreviations and `help` follow from the declarations.
import { editDistance, nearest } from "../../support/spelling.ts";
import { quoteText } from "../../support/text.ts";
import type { Work } from "../control/subject.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import type { SourceFile } from "../symbols/line_table.ts";

/** What a command works with. Beside the session, it is what one command leaves for the next. */
export interface Desk {
  readonly session: Session;
  print(line: string): void;
  /** Runs another command. */
  run(line: string): Work<void>;
  /** Where a bare `list` goes on. */
  listing: { readonly file: SourceFile; readonly first: number; readonly last: number } | undefined;
  /** Where a bare `x` goes on. */
  examining:
    | { readonly address: number; readonly count: number; readonly letter: string; readonly size: number }
    | undefined;
  /** The expressions that are printed at every stop, by number. */
  readonly displays: Map<number, string>;
  wantsToQuit: boolean;
}

export interface Command {
  /** Those that are not simply the only name to start that way. */
  readonly aliases?: readonly string[];
  readonly usage?: string;
  readonly help: string;
  /** What an empty line does after it: the same again, or the command without its arguments. */
  readonly repeats?: "whole" | "bare";
  run(desk: Desk, rest: string): Work<void> | void;
}

export type Commands = Readonly<Record<string, Command>>;

/** The first word, and the rest. A word ends at a blank, at `/` as in `x/4w`, or at `*` as in `p*q`. */
export function splitWord(line: string): [word: string, rest: string] {
  const word = /^[\w-]+|^\S*/.exec(line.trim())![0];
  return [word, line.trim().slice(word.length).trim()];
}

/** The name that a word is or abbreviates. `prefix` is the words before it, for messages. */
export function nameIn(commands: Commands, word: string, prefix = ""): string {
  const names = Object.keys(commands);
  const exact = names.find((name) => name === word || commands[name].aliases?.includes(word));
  const longer = names.filter((name) => name.startsWith(word));
  if (exact !== undefined || longer.length === 1) return exact ?? longer[0];
  const typed = quoteText((prefix + word).trim().slice(0, 60));
  if (longer.length > 1) throw new DebuggerError(`${typed} could be ${longer.map((name) => prefix + name).join(", ")}`);
  const guess = word.length < 20 ? nearest(names, 2, (name) => editDistance(name, word)) : undefined;
  throw new DebuggerError(`unknown command ${typed}; ${guess ? `did you mean ${prefix}${guess}? Try` : "try"} help`);
}

export function wholeNumber(text: string, what: string): number {
  const number = /^\d[\d,_]*$/.test(text) ? Number(text.replace(/[,_]/g, "")) : NaN;
  if (!Number.isSafeInteger(number)) throw new DebuggerError(`expected ${what}, not ${quoteText(text)}`);
  return number;
}

export function required(rest: string, what: string): string {
  if (rest === "") throw new DebuggerError(`expected ${what}`);
  return rest;
}

export function noArguments(rest: string): void {
  if (rest !== "") throw new DebuggerError(`unexpected argument ${quoteText(rest)}`);
}

/** Columns as wide as their widest cells. */
export function printTable({ print }: Desk, rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  for (const row of rows) print(row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd());
}
