// Takes one source file through the stages. The linker then joins the results.
//
//   .c   preprocessor -> compiler -> assembler
//   .S   preprocessor ------------> assembler

import { assemble } from "./assembler/assembler.ts";
import { compileTokens } from "./compiler.ts";
import type { LinkInput } from "./linker/resolver.ts";
import { preprocess, type PreprocessorOptions } from "./preprocessor/preprocessor.ts";
import type { Warn } from "./source/diagnostics.ts";
import { tokenize } from "./source/lexer.ts";
import { SourceFile } from "./source/source_file.ts";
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

/** A source file, ready to link. */
export interface Unit extends LinkInput {
  /** The file as preprocessed. */
  readonly tokens: readonly Token[];
}

/** A driver reads and translates each file once, so programs that share files should share a driver. */
export class Driver {
  readonly #files = new Map<string, SourceFile | undefined>();
  readonly #units = new Map<SourceFile, Unit>();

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

  /** A C file as assembly text. */
  toAssembly(file: SourceFile): string {
    return compileTokens(this.preprocess(file), this.options.warn);
  }

  translate(file: SourceFile): Unit {
    const known = this.#units.get(file);
    if (known) return known;
    const tokens = this.preprocess(file);
    const isHandWritten = isAssembly(file.name);
    const assembly = isHandWritten
      ? tokens
      : tokenize(new SourceFile(`${file.name} (as assembly)`, compileTokens(tokens, this.options.warn)));
    const find = isHandWritten ? findInAssembly : findInC;
    const unit: Unit = {
      name: file.name,
      tokens,
      object: assemble(assembly, this.options.warn),
      isHandWritten,
      placeOf: (symbol, role) => find(tokens, symbol, role === "use"),
    };
    this.#units.set(file, unit);
    return unit;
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
