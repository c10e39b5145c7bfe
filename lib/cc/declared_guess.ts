// Which names a file declares: a generous guess from its text alone, for a file that cannot be parsed.

import { MAX_TOKENS } from "./preprocessor/expander.ts";
import { CompileError } from "./source/diagnostics.ts";
import { tokenize } from "./source/lexer.ts";
import type { SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

const TYPE_WORD = /^(void|char|short|int|long|float|double|signed|unsigned|const|volatile|_Bool|\w+_t)$/;
const BEFORE_A_VALUE = /^(return|case|else|do|sizeof)$/;

/** Outside all braces and initialisers, any name counts that is not being used as a type. */
export function declaredIn(file: SourceFile): string[] {
  const names: string[] = [];
  const tokens = tokensOf(file);
  let [depth, isDirective, isInitializer] = [0, false, false];
  for (const [index, { kind, text, startsLine }] of tokens.entries()) {
    if (startsLine) isDirective = text === "#";
    if (kind === "identifier") {
      const isType = tokens[index + 1].kind === "identifier" && tokens[index + 1].text !== "__attribute__";
      const isOutside = depth === 0 && !isDirective && !isInitializer && !isType && tokens[index + 1].text !== "*";
      if (isOutside || looksDeclared(tokens, index)) names.push(text);
    } else if (!isDirective) {
      depth = Math.max(0, depth + Number(text === "{") - Number(text === "}"));
      if (depth === 0 && /^[=,;]$/.test(text)) isInitializer = text === "=";
    }
  }
  return names;
}

/** Whether the name follows a type or `#define`, or stands in a list as enumerators and later declarators do. */
function looksDeclared(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  let before = index - 1;
  if (tokens[before]?.text === "define") return true;
  if (next.kind === "identifier") return false;
  while (tokens[before]?.text === "*" || (tokens[before]?.text === "(" && tokens[before + 1].text === "*")) before--;
  const { kind, text } = tokens[before] ?? next;
  if (kind === "identifier") {
    return before === index - 1 ? !BEFORE_A_VALUE.test(text) : TYPE_WORD.test(text) || next.text !== "(";
  }
  return /^[{},]$/.test(text) && /^[=,;}[]$/.test(next.text);
}

function tokensOf(file: SourceFile): readonly Token[] {
  try {
    return tokenize(file, MAX_TOKENS);
  } catch (error) {
    if (error instanceof CompileError) return [];
    throw error;
  }
}
