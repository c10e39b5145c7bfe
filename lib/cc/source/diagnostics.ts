import { NachosError } from "../../support/errors.ts";
import { escapeText } from "../../support/text.ts";
import type { Place, Position } from "./source_file.ts";

/** Something that compiles, but is probably a mistake. */
export interface CompileWarning extends Position {
  /** One line: `file:line:column: warning: reason`. */
  readonly message: string;
  /** What is wrong, without the position. */
  readonly reason: string;
  /** Two lines: the source line, and a caret under the column. */
  readonly excerpt: string;
}

/** How every stage of the compiler reports a warning. */
export type Warn = (reason: string, at: Place) => void;

/** A program that cannot be compiled or linked. The message is one line: `file:line:column: error: reason`. */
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

  /** Makes the error for a place in the source, such as a token. */
  constructor(reason: string, at?: Place) {
    const description = at && describe("error", reason, at);
    super("compile-error", description?.message ?? `error: ${printable(reason)}`);
    this.reason = reason;
    Object.assign(this, description);
  }
}

export function makeWarning(reason: string, at: Place): CompileWarning {
  return describe("warning", reason, at);
}

function describe(severity: string, reason: string, at: Place): CompileWarning {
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
