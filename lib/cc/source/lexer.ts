// Splits a file into preprocessing tokens. Only an unclosed comment is an error here: a stray character or quote may
// yet be skipped by `#if`, or stand in an assembly comment.

import { CompileError } from "./diagnostics.ts";
import type { SourceFile } from "./source_file.ts";
import { makeToken, type Token, type TokenKind } from "./token.ts";

const IDENTIFIER = /[A-Za-z_$][\w$]*/y;
// A repeated group takes stack for each turn, so it is kept to the few turns that a real number could have.
const NUMBER = /\.?\d(?:[\w.]*[eEpP][+-]){0,9}[\w.]*/y;
const PUNCTUATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|%:%:|<[:%]|[:%]>|%:|[-+*\/%&|^<>=!]=?|[\][(){}.,;:?~#]/y;
const STRAY = /[\x80-\uffff]+|[^]/y;
const LITERAL_PREFIX = /^(L|u8?|U)$/;
const DIGRAPHS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "<:": "[", ":>": "]", "<%": "{", "%>": "}", "%:": "#", "%:%:": "##" }),
);

/** The file's tokens, the last of them of kind "end". It stops early once it has more than `limit`. */
export function tokenize(file: SourceFile, limit = Infinity): Token[] {
  const { text } = file;
  const tokens: Token[] = [];
  const at = { file, offset: 0 };
  let startsLine = true;
  let spaceBefore = false;
  while (at.offset < text.length && tokens.length <= limit) {
    const character = text[at.offset];
    if (character === " " || character === "\t" || character === "\n") {
      at.offset++;
      startsLine ||= character === "\n";
      spaceBefore = true;
      continue;
    }
    // These are half of all tokens, and never start a longer one.
    if (",;()[]{}".includes(character)) {
      tokens.push(makeToken("punctuator", character, at, startsLine, spaceBefore));
      at.offset++;
      startsLine = spaceBefore = false;
      continue;
    }
    const afterBlank = skipOtherBlank(file, at.offset);
    if (afterBlank > at.offset) {
      at.offset = afterBlank;
      spaceBefore = true;
      continue;
    }
    const { kind, end } = scanToken(text, at.offset);
    const spelling = text.slice(at.offset, end);
    const usualSpelling = kind === "punctuator" && spelling.length > 1 ? DIGRAPHS.get(spelling) : undefined;
    tokens.push(makeToken(kind, usualSpelling ?? spelling, at, startsLine, spaceBefore));
    at.offset = end;
    startsLine = spaceBefore = false;
  }
  // An error at the end of the file points just past the last token, where something is missing.
  const last = tokens.at(-1);
  tokens.push(makeToken("end", "", { file, offset: last ? last.offset + last.text.length : 0 }, true, false));
  return tokens;
}

interface Scanned {
  readonly kind: TokenKind;
  readonly end: number;
}

/** The token that starts at `start`. */
export function scanToken(text: string, start: number): Scanned {
  const afterName = matchEnd(IDENTIFIER, text, start);
  const quoteAt = afterName || start;
  const quote = text[quoteAt];
  if ((quote === '"' || quote === "'") && (!afterName || LITERAL_PREFIX.test(text.slice(start, afterName)))) {
    return scanLiteral(text, quoteAt);
  }
  if (afterName) return { kind: "identifier", end: afterName };
  const afterNumber = matchEnd(NUMBER, text, start);
  if (afterNumber) return { kind: "number", end: afterNumber };
  const afterPunctuator = matchEnd(PUNCTUATOR, text, start);
  if (afterPunctuator) return { kind: "punctuator", end: afterPunctuator };
  return { kind: "other", end: matchEnd(STRAY, text, start) };
}

/** Where the match ends, or 0 if there is none. */
function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** As in GCC, a quote that is never closed takes the rest of its line. */
function scanLiteral(text: string, opening: number): Scanned {
  let index = opening + 1;
  for (; index < text.length && text[index] !== "\n"; index++) {
    if (text[index] === text[opening]) return { kind: text[opening] === '"' ? "string" : "character", end: index + 1 };
    if (text[index] === "\\" && index + 1 < text.length) index++;
  }
  return { kind: "other", end: index };
}

/** Skips one comment or unusual blank, if one starts at `offset`. */
function skipOtherBlank(file: SourceFile, offset: number): number {
  const { text } = file;
  switch (text[offset]) {
    case "\f":
    case "\v":
    case "\x1a": // DOS editors end a file with Ctrl-Z.
      return offset + 1;
    case "\xc2": // Code pasted from a web page is indented with no-break spaces.
      return text[offset + 1] === "\xa0" ? offset + 2 : offset;
    case "/":
      if (text[offset + 1] === "/") {
        const end = text.indexOf("\n", offset);
        return end < 0 ? text.length : end;
      }
      if (text[offset + 1] === "*") {
        const end = text.indexOf("*/", offset + 2);
        if (end < 0) throw new CompileError("this comment is never closed; end it with */", { file, offset });
        return end + 2;
      }
  }
  return offset;
}
