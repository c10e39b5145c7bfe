import type { SourceOffset } from "./source_file.ts";

export type TokenKind =
  | "identifier" // keywords too; `$` counts as a letter
  | "number" // a preprocessing number: 12u, 0x1f and 1.5e3, but also 1f and 12abc
  | "character" // with its quotes and any prefix
  | "string" // with its quotes and any prefix
  | "punctuator" // digraphs are spelled the usual way
  | "other" // a stray character, or the rest of a line after a quote that is never closed
  | "end";

/** A token that came out of a macro's body has the place where the macro was used. */
export interface Token extends SourceOffset {
  readonly kind: TokenKind;
  /** Its spelling, as a byte string. */
  readonly text: string;
  readonly startsLine: boolean;
  /** Whether a blank or a comment comes before it. */
  readonly spaceBefore: boolean;
}

/** Every token is made here, so that all have one shape and code that reads them stays fast. */
export function makeToken(
  kind: TokenKind,
  text: string,
  at: SourceOffset,
  startsLine: boolean,
  spaceBefore: boolean,
): Token {
  return { kind, text, file: at.file, offset: at.offset, startsLine, spaceBefore };
}

/** The tokens' spellings, with one blank wherever the source had any. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => index > 0 && token.spaceBefore ? " " + token.text : token.text).join("");
}
