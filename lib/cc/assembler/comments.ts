// In assembly `#` starts a comment, and `# if nothing went wrong` is one. But Nachos preprocesses even a start.s, so a
// line such as `#include "syscall.h"` is a directive. This tells the two apart before the preprocessor looks.

import { makeToken, type Token } from "../source/token.ts";

/** These mean something only in a file that has an `#endif` of the same style, with or without a blank. */
const CONDITIONAL = /^(if|elif|else|endif)$/;
/** English words too. With a blank before them they are taken for English. */
const PLAIN_WORD = /^(error|warning|line|pragma)$/;

/** The file's tokens without the comments that look like directives. GNU's `.include` becomes `#include`. */
export function withoutFalseDirectives(tokens: readonly Token[]): Token[] {
  const lines: Token[][] = [];
  for (const token of tokens) {
    if (token.startsLine) lines.push([]);
    lines[lines.length - 1].push(token);
  }
  const hashed = lines.filter(([first, word]) => first.text === "#" && word !== undefined);
  const styles = new Set(hashed.filter((line) => line[1].text === "endif").map((line) => line[1].spaceBefore));
  const isPreprocessed = !tokens[0].file.name.endsWith(".s") || hashed.some(isUnmistakable) ||
    (styles.has(false) && hashed.some(([, word]) => word.text === "if"));

  const isDirective = (line: readonly Token[]): boolean => {
    const [, { text, spaceBefore }] = line;
    if (!isPreprocessed) return false;
    if (CONDITIONAL.test(text)) {
      return spaceBefore ? styles.has(true) : styles.size > 0 || tokens[0].file.name.endsWith(".S");
    }
    if (text === "include") return !spaceBefore || isUnmistakable(line);
    return !(spaceBefore && PLAIN_WORD.test(text));
  };
  return lines.flatMap((line) => {
    const [first, second] = line;
    if (first.text === "." && second?.text === "include") {
      return [makeToken("punctuator", "#", first, true, false), ...line.slice(1)];
    }
    return first.text === "#" && second !== undefined && !isDirective(line) ? [] : line;
  });
}

function isUnmistakable([, word, operand, ...rest]: readonly Token[]): boolean {
  if (word.text === "include") return operand?.kind === "string" || operand?.text === "<";
  if (word.text === "define") return !word.spaceBefore || /^[A-Z_][A-Z_\d]+$/.test(operand?.text ?? "");
  return /^ifn?def$/.test(word.text) && operand !== undefined && rest.length === 0;
}

const C_WORD = /^(typedef|extern|struct|enum|void|int|char|unsigned)$/;

/** Whether a header has let declarations of C into the assembly. */
export function hasDeclarations(tokens: readonly Token[]): boolean {
  return tokens.some(({ startsLine, text, file }) => startsLine && file.name.endsWith(".h") && C_WORD.test(text));
}
