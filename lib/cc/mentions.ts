// What an object file does not keep, such as the places for the linker's errors, is looked for again in the tokens.

import type { SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

/** A use is the first mention inside braces, and a definition the last one outside them. */
export function findInC(tokens: readonly Token[], name: string, isUse: boolean): Token | undefined {
  let depth = 0;
  let outside: Token | undefined;
  for (const token of tokens) {
    if (token.text === "{") depth++;
    else if (token.text === "}") depth--;
    else if (token.text === name && depth === 0) outside = token;
    else if (token.text === name && isUse) return token;
  }
  return outside;
}

export function findInAssembly(tokens: readonly Token[], name: string, isUse: boolean): Token | undefined {
  return tokens.findLast((token, index) => token.text === name && (tokens[index + 1].text === ":") !== isUse);
}

/** The longest list that follows the name, in a call or in a declaration. */
export function mostArguments(tokens: readonly Token[], name: string): number {
  let most = 0;
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index].text !== name || tokens[index + 1].text !== "(" || tokens[index + 2].text === ")") continue;
    let count = 1;
    for (let next = index + 2, depth = 1; depth > 0 && next < tokens.length; next++) {
      const { text } = tokens[next];
      if (text === "(") depth++;
      else if (text === ")") depth--;
      else if (text === "," && depth === 1) count++;
    }
    most = Math.max(most, count);
  }
  return most;
}

/** The numbers that are written as macros such as `SC_Write`, but for those that `ownFiles` may have defined. */
export function standardCallNumbers(tokens: readonly Token[], ownFiles: readonly SourceFile[]): number[] {
  const own = new Set(ownFiles.flatMap(({ text }) => text.match(/(?<=define[ \t]{1,40})SC_\w+/g) ?? []));
  const numbers = tokens.filter(({ kind, file, offset }) => {
    const macro = kind === "number" && /^SC_\w+/.exec(file.text.slice(offset, offset + 40))?.[0];
    return macro && !own.has(macro);
  });
  return [...new Set(numbers.map(({ text }) => Number(text)))];
}
