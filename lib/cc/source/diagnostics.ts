import { NachosError } from "../../support/errors.ts";
import { escapeText } from "../../support/text.ts";
import type { Position, SourceOffset } from "./source_file.ts";
import type { WarningName } from "./warning_names.ts";

/** Something that compiles, but is probably a mistake. */
export interface CompileWarning extends Position {
  /** One line: `file:line:column: warning: reason`. */
  readonly message: string;
  /** What is wrong, without the position. */
  readonly reason: string;
  /** Two lines: the source line, and a caret under the column. */
  readonly excerpt: string;
  /** The flag that asks for it, such as `-Wunused-variable`. A few warnings have none. */
  readonly flag?: string;
}

/** How every stage of the compiler reports a warning, and learns what is worth saying. */
export interface Warn {
  (reason: string, at: SourceOffset, name?: WarningName): void;
  /** Whether a warning is turned on. Without this, none is that takes time to look for. */
  readonly wants?: (name: WarningName) => boolean;
  /** Obeys `#pragma GCC diagnostic`, with its word and perhaps a flag. */
  readonly pragma?: (word: string, flag: string, at: SourceOffset) => void;
  /** For each name in the C library, the header that declares it. */
  readonly libraryHeaders?: () => ReadonlyMap<string, string>;
}

/** After this many errors the compiler stops. */
export const MAX_ERRORS = 20;

/**
 * A program that cannot be compiled or linked. The message is one line: `file:line:column: error: reason`. It is about
 * the first error, and `others` has the rest.
 */
export class CompileError extends NachosError<"compile-error"> {
  /** The name that stack traces show. */
  override name = "CompileError";
  /** What is wrong, without the position. */
  readonly reason: string;
  /** The file at fault. This and the rest are undefined if no one place is, as when `main` is missing. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1, in characters. */
  readonly column?: number;
  /** The text of the line at fault. */
  readonly sourceLine?: string;
  /** Two lines: the source line, and a caret under the column. */
  readonly excerpt?: string;
  /** For a warning that was made an error, the flag that does so, such as `-Werror=format`. */
  readonly flag?: string;
  /** The errors that were found after this one, in order. With this one they are at most 20. */
  readonly others: readonly CompileError[] = [];

  /** Makes the error for a place in the source, such as a token. */
  constructor(reason: string, at?: SourceOffset) {
    const description = at && describe("error", reason, at);
    super("compile-error", description?.message ?? `error: ${printable(reason)}`);
    this.reason = reason;
    Object.assign(this, description);
  }
}

/** Throws the first of the errors, if there are any, with the rest as its `others`. */
export function throwAll(errors: readonly CompileError[]): void {
  const all = errors.flatMap((error) => [error, ...error.others]);
  // A mistake in a header is found again in each file that includes it.
  const distinct = new Map(all.toReversed().map((error) => [error.message, error]));
  const [first, ...others] = all.filter((error) => distinct.get(error.message) === error).slice(0, MAX_ERRORS);
  for (const other of others) Object.assign(other, { others: [] });
  if (first) throw Object.assign(first, { others });
}

/** Like `items.map(compile)`, but an error in one item does not hide those in the next. */
export function compileEach<Item, Result>(items: readonly Item[], compile: (item: Item) => Result): Result[] {
  const errors: CompileError[] = [];
  const results: Result[] = [];
  for (const item of items) {
    try {
      results.push(compile(item));
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      if (errors.push(error) === MAX_ERRORS) break;
    }
  }
  throwAll(errors);
  return results;
}

export function makeWarning(reason: string, at: SourceOffset, name?: WarningName): CompileWarning {
  return { ...describe("warning", reason, at), ...name && { flag: `-W${name}` } };
}

/** As a terminal shows it: the message, the flag, and the source line. */
export function showDiagnostic({ message, flag, excerpt }: CompileWarning | CompileError): string {
  return `${message}${flag ? ` [${flag}]` : ""}${excerpt === undefined ? "" : `\n${excerpt}`}`;
}

/** Every error of a run. One that has no place in the source starts with the name of the `program`. */
export function showErrors(first: CompileError, program: string): string {
  const errors = [first, ...first.others];
  const shown = errors.map((error) => (error.excerpt === undefined ? `${program}: ` : "") + showDiagnostic(error));
  if (errors.length === MAX_ERRORS) shown.push(`${program}: stopped after ${MAX_ERRORS} errors`);
  return shown.join("\n");
}

function describe(severity: string, reason: string, at: SourceOffset): CompileWarning {
  const position = at.file.positionAt(at.offset);
  const message = printable(`${position.file}:${position.line}:${position.column}: ${severity}: ${reason}`);
  return { ...position, reason, message, excerpt: excerpt(position) };
}

/** Of a longer line, only this much is shown on each side of the caret. */
const CONTEXT = 100;

function excerpt({ sourceLine, column }: Position): string {
  const characters = [...sourceLine];
  const caret = column - 1;
  const before = (caret > CONTEXT ? "..." : "") + characters.slice(Math.max(0, caret - CONTEXT), caret).join("");
  const after = characters.slice(caret, caret + CONTEXT).join("") + (characters.length > caret + CONTEXT ? "..." : "");
  const padding = printable(before).replace(/[\u2e80-\ud7a3\uff00-\uff60]/g, "  ").replace(/[^\t]/gu, " ");
  return `${printable(before + after)}\n${padding}^`;
}

/** Escapes control characters, but leaves tabs and backslashes, which source code is full of. */
function printable(text: string): string {
  return text.replace(/[^\t\\]+/g, escapeText);
}
