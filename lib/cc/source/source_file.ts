// Source files, as the rest of the compiler sees them.
//
// - Text is a "byte string": each character stands for the byte in its low 8 bits. So a string literal keeps the bytes
//   that its author saved, whatever their encoding.
// - Every line ends in "\n", and lines joined by a backslash are already joined.
// - A place is a file and an offset. Lines and columns are worked out only when something asks for them.

import { countLeading } from "../../support/search.ts";
import { decodeUtf16, decodeValidText, encodeText } from "../../support/text.ts";

export interface SourceOffset {
  readonly file: SourceFile;
  /** An index into the file's `text`. */
  readonly offset: number;
}

/** A place as people count it, from 1, with the line that it is on. */
export interface Position {
  /** The file's name, as it was given or included. */
  readonly file: string;
  /** The line's number. */
  readonly line: number;
  /** The column's number. */
  readonly column: number;
  /** The text of the line. */
  readonly sourceLine: string;
}

/** The second byte of a GBK character may equal a backslash. This stands for it, so that it escapes nothing. */
const GBK_BACKSLASH = "\u015c";
const GBK_PAIR = /[\x81-\xfe][\x40-\x7e\x80-\xfe]/g;

export class SourceFile {
  readonly text: string;
  /** Where a backslash and a newline were taken out, in order. */
  readonly #joins: number[] = [];
  /** What `#line` has said, in order: the physical line `from` is called `line`, in the file `name`. */
  readonly #renamings: { from: number; line: number; name: string }[] = [];
  #lineStarts?: number[];

  constructor(readonly name: string, contents: Uint8Array | string) {
    const unmarked = byteStringOf(contents).replace(/^(\xef\xbb\xbf)+/, "");
    const lines = protectGbk(unmarked).replace(/\r\n?/g, "\n");
    let removed = 0;
    this.text = lines.replace(/\\[ \t]*\n/g, (join: string, offset: number) => {
      this.#joins.push(offset - removed);
      removed += join.length;
      return "";
    });
  }

  /** With the joined lines apart again, so that each has its number. */
  get unjoinedText(): string {
    return [0, ...this.#joins].map((start, index) => this.text.slice(start, this.#joins[index])).join("\\\n");
  }

  /** Calls the line after the one at `offset` by another number, and perhaps the file by another name. */
  renumberAfter(offset: number, line: number, name = this.lineAt(offset).file): void {
    this.#renamings.push({ from: this.#physicalLine(offset) + 1, line, name });
  }

  lineAt(offset: number): { file: string; line: number } {
    const line = this.#physicalLine(offset);
    const renaming = this.#renamings.findLast(({ from }) => from <= line);
    return renaming ? { file: renaming.name, line: renaming.line + line - renaming.from } : { file: this.name, line };
  }

  positionAt(offset: number): Position {
    const index = this.#physicalLine(offset) - 1;
    const [start, end] = [this.#lineStarts![index], this.#lineStarts![index + 1]];
    const line = this.text.slice(start, end).replace(/\n$/, "");
    const column = [...fromByteString(line.slice(0, offset - start))].length + 1;
    return { ...this.lineAt(offset), column, sourceLine: fromByteString(line) };
  }

  #physicalLine(offset: number): number {
    const starts = this.#lineStarts ??= [
      0,
      ...this.#joins,
      ...Array.from(this.text.matchAll(/\n/g), (newline) => newline.index! + 1),
    ].sort((a, b) => a - b);
    return countLeading(starts, (start) => start <= offset);
  }
}

/** UTF-16 becomes UTF-8; all other bytes stay as they are. */
export function byteStringOf(contents: Uint8Array | string): string {
  if (typeof contents === "string") {
    return /[\x80-\uffff]/.test(contents) ? toByteString(encodeText(contents)) : contents;
  }
  const wide = decodeUtf16(contents);
  return wide === undefined ? toByteString(contents) : byteStringOf(wide);
}

/**
 * Text counts as GBK if it is not UTF-8, all its high bytes pair up, and most pairs are two high bytes. Latin-1 fails
 * that, since its accented letters mostly stand alone; so "\xe9" followed by "\n" keeps its escape.
 */
function protectGbk(text: string): string {
  if (!/[\x81-\xfe]\\/.test(text) || decodeValidText(bytesOf(text)) !== undefined) return text;
  const pairs = text.match(GBK_PAIR) ?? [];
  const highPairs = pairs.filter((pair) => pair[1] >= "\x80").length;
  if (2 * highPairs < pairs.length || /[\x80-\xff]/.test(text.replace(GBK_PAIR, ""))) return text;
  return text.replace(GBK_PAIR, (pair) => pair.replace("\\", GBK_BACKSLASH));
}

function toByteString(bytes: Uint8Array): string {
  const CHUNK = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK));
  }
  return text;
}

export function bytesOf(byteString: string): Uint8Array {
  return new Uint8Array(byteString.length).map((_, index) => byteString.charCodeAt(index));
}

/** For people to read: as UTF-8 if it is that, else as Latin-1. */
export function fromByteString(byteString: string): string {
  const bytes = bytesOf(byteString);
  return decodeValidText(bytes) ?? toByteString(bytes);
}
