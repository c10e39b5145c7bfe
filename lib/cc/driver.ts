// Takes one source file through the stages. The linker then joins the results.
//
//   .c   preprocessor -> compiler -> assembler
//   .S   preprocessor ------------> assembler

import { assemble } from "./assembler/assembler.ts";
import type { ObjectFile } from "./assembler/object_file.ts";
import { compileTokens } from "./compiler.ts";
import type { LinkInput } from "./linker/resolver.ts";
import { preprocess, type PreprocessorOptions } from "./preprocessor/preprocessor.ts";
import { printTokens } from "./preprocessor/print.ts";
import type { Warn } from "./source/diagnostics.ts";
import { tokenize } from "./source/lexer.ts";
import { bytesOf, SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

export interface DriverOptions {
  /** Undefined if there is no such file. */
  readFile(path: string): Uint8Array | string | undefined;
  /** Searched after the including file's own directory, and before the standard headers. */
  readonly includeDirectories: readonly string[];
  standardHeader(name: string): SourceFile | undefined;
  readonly defines: PreprocessorOptions["defines"];
  readonly warn: Warn;
}

/** Nachos 3.4 calls its start file `start.s`, and preprocesses it all the same. */
export function isAssembly(path: string): boolean {
  return /\.s$/i.test(path);
}

/** Programs that share a source file, as the utilities do, compile it once. The key is its name and its tokens. */
const recentObjects = new Map<string, ObjectFile>();
const MAX_RECENT_OBJECTS = 32;

export class Driver {
  readonly #files = new Map<string, SourceFile | undefined>();

  constructor(readonly options: DriverOptions) {}

  open(path: string): SourceFile | undefined {
    if (!this.#files.has(path)) {
      const contents = this.options.readFile(path);
      this.#files.set(path, contents === undefined ? undefined : new SourceFile(path, contents));
    }
    return this.#files.get(path);
  }

  preprocess(file: SourceFile): Token[] {
    const { defines, warn } = this.options;
    const findHeader = this.#findHeader.bind(this);
    return preprocess(file, { findHeader, defines, warn, isAssembly: isAssembly(file.name) });
  }

  /** From the file's preprocessed tokens to assembly text, as a byte string. */
  toAssembly(file: SourceFile, tokens: readonly Token[]): string {
    return isAssembly(file.name) ? printTokens(tokens) : compileTokens(tokens, this.options.warn);
  }

  toObject(file: SourceFile, tokens: readonly Token[]): LinkInput {
    const isHandWritten = isAssembly(file.name);
    const object = isHandWritten ? assemble(tokens, this.options.warn) : this.#compile(file, tokens);
    const find = isHandWritten ? findInAssembly : findInC;
    return { name: file.name, object, isHandWritten, placeOf: (symbol, role) => find(tokens, symbol, role === "use") };
  }

  #compile(file: SourceFile, tokens: readonly Token[]): ObjectFile {
    const key = `${file.name}\n${tokens.map((token) => token.text).join(" ")}`;
    let hasWarned = false;
    const warn: Warn = (reason, at) => {
      hasWarned = true;
      this.options.warn(reason, at);
    };
    const object = recentObjects.get(key) ??
      assemble(tokenize(new SourceFile(`${file.name} (as assembly)`, bytesOf(compileTokens(tokens, warn)))), warn);
    recentObjects.delete(key);
    if (!hasWarned) recentObjects.set(key, object);
    if (recentObjects.size > MAX_RECENT_OBJECTS) recentObjects.delete(recentObjects.keys().next().value!);
    return object;
  }

  #findHeader(name: string, isQuoted: boolean, from: SourceFile): SourceFile | undefined {
    const ownDirectory = isQuoted ? [`${from.name}/..`] : [];
    const isAbsolute = /^([a-z]:)?[/\\]/i.test(name);
    const paths = isAbsolute
      ? [name]
      : [...ownDirectory, ...this.options.includeDirectories].map((directory) => `${directory}/${name}`);
    for (const path of paths) {
      const file = this.open(normalizePath(path));
      if (file) return file;
    }
    return this.options.standardHeader(name);
  }
}

/** With forward slashes, and without `.` or any `..` that can be cancelled. */
export function normalizePath(path: string): string {
  const names: string[] = [];
  for (const name of path.split(/[/\\]/)) {
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return (/^[/\\]/.test(path) ? "/" : "") + names.join("/");
}

// An object file keeps no places, so for the linker's errors the name is looked for again.

/** A use is the first mention inside braces, and a definition the last one outside them. */
function findInC(tokens: readonly Token[], name: string, isUse: boolean): Token | undefined {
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

function findInAssembly(tokens: readonly Token[], name: string, isUse: boolean): Token | undefined {
  return tokens.findLast((token, index) => token.text === name && (tokens[index + 1].text === ":") !== isUse);
}
