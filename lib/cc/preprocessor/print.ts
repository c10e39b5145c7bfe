import { scanToken } from "../source/lexer.ts";
import type { Token } from "../source/token.ts";

/** Preprocessed tokens as a byte string that splits into the same tokens again. Lines keep their indentation. */
export function printTokens(tokens: readonly Token[]): string {
  let text = "";
  let previous: Token | undefined;
  for (const token of tokens) {
    if (token.kind === "end") break;
    if (token.startsLine || !previous) text += (previous ? "\n" : "") + indentationOf(token);
    else if (token.spaceBefore || wouldJoin(previous.text, token.text)) text += " ";
    text += token.text;
    previous = token;
  }
  return previous ? text + "\n" : "";
}

function indentationOf({ file, offset }: Token): string {
  let start = offset;
  while (file.text[start - 1] === " " || file.text[start - 1] === "\t") start--;
  return start === 0 || file.text[start - 1] === "\n" ? file.text.slice(start, offset) : "";
}

function wouldJoin(left: string, right: string): boolean {
  return /^(\/[/*]|\.\.)/.test(left + right) || scanToken(left + right, 0).end > left.length;
}
