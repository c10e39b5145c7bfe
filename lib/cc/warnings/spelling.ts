// How the source was written: brackets, layout and macros, which the tree does not keep.

import type { Token } from "../source/token.ts";

export class Spelling {
  readonly #indexes = new Map<Token, number>();
  /** For each token, the index of the innermost bracket around it, or -1. */
  readonly #enclosing: number[] = [];
  readonly #closing = new Map<number, number>();

  /** The tokens are those of a correct program, so their brackets match. */
  constructor(readonly tokens: readonly Token[]) {
    const open: number[] = [];
    tokens.forEach((token, index) => {
      this.#indexes.set(token, index);
      if (token.text === ")" || token.text === "]" || token.text === "}") this.#closing.set(open.pop()!, index);
      this.#enclosing.push(open.at(-1) ?? -1);
      if (token.text === "(" || token.text === "[" || token.text === "{") open.push(index);
    });
  }

  indexOf(token: Token): number {
    return this.#indexes.get(token) ?? -1;
  }

  /** The spelling of the token that stands `distance` after this one. */
  beside(token: Token, distance: number): string | undefined {
    return this.tokens[this.indexOf(token) + distance]?.text;
  }

  bracketAround(token: Token): Token | undefined {
    return this.tokens[this.#enclosing[this.indexOf(token)]];
  }

  /** The index after the token at `index`, or after the whole group if that opens one. */
  after(index: number): number {
    return (this.#closing.get(index) ?? index) + 1;
  }
}

/** A macro's body serves many uses, so what is odd in one of them is seldom a mistake. */
export function isFromMacro({ file, offset, text, kind }: Token): boolean {
  if (!file.text.startsWith(text, offset)) return true;
  return kind === "identifier" && /[\w$]/.test(file.text[offset + text.length] ?? "");
}

/** The source between the end of one token and the start of a later one. */
export function textBetween(first: Token, second: Token): string {
  return first.file === second.file ? first.file.text.slice(first.offset + first.text.length, second.offset) : "";
}

/** The blanks that start the token's line. Of a very long line, only the part near the token is looked at. */
export function indentationOf({ file, offset }: Token): string {
  const before = file.text.slice(Math.max(0, offset - 400), offset);
  return /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))![0];
}
