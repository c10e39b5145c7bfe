// The values of literal tokens, for the preprocessor, the parser and the assembler alike.

import { encodeText } from "../../support/text.ts";
import { CompileError, type Warn } from "./diagnostics.ts";
import { fromByteString } from "./source_file.ts";
import type { Token } from "./token.ts";

interface IntegerLiteral {
  readonly value: bigint;
  readonly isDecimal: boolean;
  /** Whether it has a `u` suffix. */
  readonly isUnsigned: boolean;
  /** How many `l`s its suffix has. */
  readonly longs: number;
}

const INTEGER = /^(0x[\da-f]{1,99}|0b[01]{1,99}|0[0-7]{0,99}|[1-9]\d{0,99})(u?l{0,2}|l{1,2}u)$/i;

/** What a number token says, or undefined if it is not an integer. */
export function integerLiteral(text: string): IntegerLiteral | undefined {
  const [, digits, suffix] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const isUnsigned = /u/i.test(suffix);
  return {
    value: BigInt(/^0\d/.test(digits) ? "0o" + digits : digits),
    isDecimal: digits[0] !== "0",
    isUnsigned,
    longs: suffix.length - Number(isUnsigned),
  };
}

/** Whether a string or character token has the prefix `L`, `u` or `U`. */
export function isWide(token: Token): boolean {
  return /^[LuU]["']/.test(token.text);
}

const PIECE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))|[^\\]+/g;
const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** What stands between the quotes of a string or character token: bytes, or code points if it is wide. */
export function literalUnits(token: Token, warn: Warn, wide = isWide(token)): number[] {
  const units: number[] = [];
  const body = token.text.slice(token.text.search(/["']/) + 1, -1);
  for (const [piece, octal, hexadecimal, shortName, longName, letter] of body.matchAll(PIECE)) {
    if (octal ?? hexadecimal) {
      const value = octal ? parseInt(octal, 8) : parseInt(hexadecimal.slice(-8), 16);
      if (!wide && value > 0xff) warn(`the escape ${piece} does not fit in a byte`, token, "overflow");
      units.push(wide ? value : value & 0xff);
    } else if (shortName ?? longName) {
      const point = parseInt(shortName ?? longName, 16);
      if (point > 0x10ffff) throw new CompileError(`${piece} is not a Unicode character`, token);
      units.push(...(wide ? [point] : encodeText(String.fromCodePoint(point))));
    } else if (letter) {
      if ("xuU".includes(letter)) throw new CompileError(`the escape ${piece} lacks hexadecimal digits`, token);
      if (!(letter in SIMPLE_ESCAPES) && !"\\'\"?".includes(letter)) {
        warn(`unknown escape ${piece}`, token, "unknown-escape-sequence");
      }
      units.push(SIMPLE_ESCAPES[letter] ?? letter.charCodeAt(0) & 0xff);
    } else {
      for (const character of wide ? fromByteString(piece) : piece) {
        units.push(wide ? character.codePointAt(0)! : character.charCodeAt(0) & 0xff);
      }
    }
  }
  return units;
}

/** The `int` that a character token stands for. Plain `char` is signed. */
export function characterValue(token: Token, warn: Warn): number {
  const units = literalUnits(token, warn);
  if (units.length === 0) throw new CompileError("empty character constant", token);
  if (units.length > 1) warn("multi-character constant; a string needs double quotes", token, "multichar");
  if (isWide(token)) return units[units.length - 1] | 0;
  return units.length === 1 ? units[0] << 24 >> 24 : units.reduce((value, unit) => value << 8 | unit);
}

/** The error for a token of kind "other". */
export function strayError(token: Token): CompileError {
  const [quote] = /["']/.exec(token.text) ?? [];
  if (quote) return new CompileError(`missing closing ${quote}`, token);
  const hint = token.text >= "\x80" ? "; outside strings and comments, only ASCII is allowed" : "";
  return new CompileError(`stray '${fromByteString(token.text).slice(0, 20)}' in the program${hint}`, token);
}
