// Braces that do not match. The parser notices far from the mistake, but the indentation usually shows where it is.

import type { Token } from "../source/token.ts";
import { indentationOf } from "../warnings/spelling.ts";

/** Above zero if a `}` is missing, and below zero if one closes nothing. */
export function unclosedBraces(tokens: readonly Token[]): number {
  let depth = 0;
  tokens.every(({ text }) => (depth += Number(text === "{") - Number(text === "}")) >= 0);
  return depth;
}

/** "; " and where the brace seems to be missing, or "". */
export function adviceOnBraces(tokens: readonly Token[]): string {
  const excess = Math.sign(unclosedBraces(tokens));
  const open: { brace: Token; head: Token }[] = [];
  const parentheses: Token[] = [];
  let head: Token | undefined;
  for (const token of excess === 0 ? [] : tokens) {
    if (token.text === "(") parentheses.push(token);
    // A condition may take several lines, and it is the first that the `}` lines up with.
    if (token.text === "{") open.push({ brace: token, head: head ?? token });
    head = token.text === ")" ? parentheses.pop() : undefined;
    const pair = token.text === "}" && open.pop();
    if (!pair || !token.startsLine || pair.brace.file !== token.file) continue;
    if (Math.sign(indentationOf(pair.head).length - indentationOf(token).length) !== excess) continue;
    const [{ file, offset, text }, lacking] = excess > 0 ? [pair.brace, "}"] : [token, "{"];
    return `; by its indentation, the '${text}' on line ${file.lineAt(offset).line} has no '${lacking}'`;
  }
  return "";
}
