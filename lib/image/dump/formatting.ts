// Numbers and bytes as lines of text.

import { decodeValidText, escapeText } from "../../support/text.ts";
import type { SectorRun } from "./describe.ts";

const LINE_WIDTH = 100;
const LABEL_WIDTH = 14;
const BYTES_PER_ROW = 16;
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const NEWLINE = 0x0a;
/** A file with a longer line is shown as bytes. */
const LONGEST_TEXT_LINE = 4096;

export function runText([first, last]: SectorRun): string {
  return first === last ? `${first}` : `${first}-${last}`;
}

/** A label, and words that wrap beside it. */
export function* field(label: string, words: Iterable<string | number>): Generator<string> {
  let line = `  ${label}`.padEnd(LABEL_WIDTH);
  let isEmpty = true;
  for (const word of words) {
    if (!isEmpty && line.length + `${word}`.length >= LINE_WIDTH) {
      yield line;
      line = " ".repeat(LABEL_WIDTH);
    }
    line += ` ${word}`;
    isEmpty = false;
  }
  yield isEmpty ? `${line} none` : line;
}

export function hexDigits(bytes: Uint8Array, separator: string): string {
  let text = "";
  for (const byte of bytes) text += (text && separator) + HEX_PAIRS[byte];
  return text;
}

/** As `hexdump -C` does it: a star stands for rows that repeat the one above. */
export function* hexLines(bytes: Uint8Array): Generator<string> {
  let isRepeating = false;
  for (let offset = 0; offset < bytes.length; offset += BYTES_PER_ROW) {
    const row = bytes.subarray(offset, offset + BYTES_PER_ROW);
    const isInner = offset > 0 && offset + BYTES_PER_ROW < bytes.length;
    const repeats = isInner && row.every((byte, column) => byte === bytes[offset - BYTES_PER_ROW + column]);
    if (!repeats) {
      let text = "";
      for (const byte of row) text += byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".";
      yield `    ${offset.toString(16).padStart(7, "0")}  ${hexDigits(row, " ").padEnd(3 * BYTES_PER_ROW)} |${text}|`;
    } else if (!isRepeating) yield "    *";
    isRepeating = repeats;
  }
}

/** Text line by line, and anything else as bytes. */
export function* contentLines(bytes: Uint8Array): Generator<string> {
  if (!isText(bytes)) return yield* hexLines(bytes);
  for (const line of splitLines(bytes)) yield `    | ${escapeText(decodeValidText(line)!)}`;
  if (bytes.at(-1) !== NEWLINE) yield "    (no newline at the end)";
}

function isText(bytes: Uint8Array): boolean {
  if (bytes.includes(0)) return false;
  for (const line of splitLines(bytes)) {
    if (line.length > LONGEST_TEXT_LINE || decodeValidText(line) === undefined) return false;
  }
  return true;
}

function* splitLines(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length;) {
    const newline = bytes.indexOf(NEWLINE, start);
    const end = newline < 0 ? bytes.length : newline;
    yield bytes.subarray(start, end);
    start = end + 1;
  }
}
