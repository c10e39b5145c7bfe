// Which header declares each name of the library, so that an error can say what to include.

import { tokenize } from "../../cc/source/lexer.ts";
import { isKeyword } from "../../cc/parser/keywords.ts";
import { SourceFile } from "../../cc/source/source_file.ts";
import type { Token } from "../../cc/source/token.ts";
import { librarySources } from "./sources.ts";

/** These repeat the names of others, or are repeated by others: the best home for a name comes first. */
const PREFERRED = ["stddef.h", "stdio.h", "stdlib.h", "string.h", "stdint.h", "stdarg.h", "errno.h", "syscall.h"];

let headers: Map<string, string> | undefined;

/** For each public name, its header. The headers are read only when this is first asked. */
export function libraryHeaders(): ReadonlyMap<string, string> {
  if (headers) return headers;
  headers = new Map();
  const sources = librarySources();
  for (const path of new Set([...PREFERRED.map((name) => `include/${name}`), ...Object.keys(sources)])) {
    const [, header] = /^include\/([a-z].*)$/.exec(path) ?? [];
    for (const name of header ? declaredIn(tokenize(new SourceFile(path, sources[path]))) : []) {
      if (!name.startsWith("_") && !isKeyword(name) && !headers.has(name)) headers.set(name, header);
    }
  }
  return headers;
}

/** Macros, enumerators, and whatever is named outside all brackets just before a `(`, `[`, `,` or `;`. */
function* declaredIn(tokens: readonly Token[]): Generator<string> {
  let depth = 0;
  let isDirective = false;
  let isEnum = false;
  for (const [index, { text, kind, startsLine }] of tokens.entries()) {
    if (startsLine) isDirective = text === "#";
    const before = tokens[index - 1]?.text;
    if (isDirective) {
      if (before === "define") yield text;
    } else if (kind === "punctuator") {
      depth += Number(text === "(" || text === "{") - Number(text === ")" || text === "}");
      if (text === "}") isEnum = false;
    } else if (text === "enum") isEnum = true;
    else if (kind === "identifier") {
      const isEnumerator = isEnum && (before === "{" || before === ",");
      if (isEnumerator || (depth === 0 && /^([([,;]|__attribute__)$/.test(tokens[index + 1].text))) yield text;
    }
  }
}
