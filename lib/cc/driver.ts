// Takes one source file through the stages. The linker then joins the results.
//
//   .c   preprocessor -> compiler -> assembler
//   .S   preprocessor ------------> assembler

import { assemble, assemblePieces } from "./assembler/assembler.ts";
import { hasDeclarations } from "./assembler/comments.ts";
import type { ObjectFile } from "./assembler/object_file.ts";
import { type CodeOptions, compileTokens } from "./compiler.ts";
import { LIBRARY_ROOT } from "./debug/model.ts";
import type { LinkInput } from "./linker/resolver.ts";
import { findInAssembly, findInC, mostArguments, standardCallNumbers } from "./mentions.ts";
import { type Adapt, type Stages, withOwnNames } from "./own_names.ts";
import { preprocess, type PreprocessorOptions } from "./preprocessor/preprocessor.ts";
import { signaturesIn } from "./signatures.ts";
import type { Warn } from "./source/diagnostics.ts";
import { SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

export interface DriverOptions extends Omit<PreprocessorOptions, "findHeader" | "isAssembly">, CodeOptions {
  /** Undefined if there is no such file. */
  readFile(path: string): Uint8Array | string | undefined;
  /** Searched after the including file's own directory, and before the standard headers. */
  readonly includeDirectories: readonly string[];
  standardHeader(name: string): SourceFile | undefined;
  /** Wraps the work on each file, and may fail it for its warnings. */
  checked?<Result>(work: () => Result): Result;
  /** Functions for which the linker wants to know whether a file calls them with a single argument. */
  readonly watchedCalls?: readonly string[];
}

/** Nachos 3.4 calls its start file `start.s`, and preprocesses it all the same. Some courses say `start.cc`. */
export function isAssembly(path: string): boolean {
  return /\.s$|(^|[/\\])start\.cc$/i.test(path);
}

/** A source file, ready to link. */
export interface Unit extends LinkInput {
  /** Those of the watched calls that the file declares and makes with one argument. */
  readonly oneArgumentCalls: readonly string[];
  /** The numbers of system calls that assembly takes from the standard headers, and not from a course's. */
  readonly standardCalls: readonly number[];
  /** Of the functions that the file calls, or that it or its own headers declare. */
  signatures(): ReadonlyMap<string, string>;
}

/** A driver reads and translates each file once, so programs that share files should share a driver. */
export class Driver {
  readonly #files = new Map<string, SourceFile | undefined>();
  readonly #units = new Map<SourceFile, Unit>();
  readonly #headers = new Map<SourceFile, Set<string>>();

  constructor(readonly options: DriverOptions) {}

  open(path: string): SourceFile | undefined {
    if (!this.#files.has(path)) {
      const contents = this.options.readFile(path);
      this.#files.set(path, contents === undefined ? undefined : new SourceFile(path, contents));
    }
    return this.#files.get(path);
  }

  preprocess(file: SourceFile): Token[] {
    return this.#compiled(file, (tokens) => tokens);
  }

  /** A C file as assembly text. */
  toAssembly(file: SourceFile): string {
    return this.#compiled(file, (tokens, warn) => compileTokens(tokens, warn, this.options).pieces.join(""));
  }

  translate(file: SourceFile): Unit {
    if (!this.#units.has(file)) this.#units.set(file, this.#compiled(file, this.#translate.bind(this, file)));
    return this.#units.get(file)!;
  }

  /** The paths of the headers that the file included when it was preprocessed, but for the standard ones. */
  headersOf(file: SourceFile): string[] {
    return [...this.#headers.get(file) ?? []];
  }

  #compiled<Result>(file: SourceFile, compile: Stages<Result>["compile"]): Result {
    const { warn } = this.options;
    const ownFiles = this.#ownFiles.bind(this, file);
    const work = () => withOwnNames({ preprocess: this.#preprocess.bind(this, file), compile, ownFiles }, warn);
    return this.options.checked ? this.options.checked(work) : work();
  }

  /** The file, and all else of the program's that has been read. */
  #ownFiles(file: SourceFile): SourceFile[] {
    const defines = Object.keys(this.options.defines).map((name) => `#define ${name}\n`).join("");
    const others = [...this.#files.values()].flatMap((other) => other ?? []);
    return [file, new SourceFile("<command line>", defines), ...others];
  }

  #preprocess(file: SourceFile, adapt: Adapt, warn: Warn): Token[] {
    const headers = new Set<string>();
    this.#headers.set(file, headers);
    const findHeader = (name: string, isQuoted: boolean, from: SourceFile) => {
      const own = this.#findOwnHeader(name, isQuoted, from);
      if (own) headers.add(own.name);
      const standard = own ? undefined : this.options.standardHeader(name);
      return own ?? (standard && adapt(standard));
    };
    const { defines } = this.options;
    const read = (defines: DriverOptions["defines"], warn: Warn) =>
      preprocess(file, { ...this.options, defines, warn, findHeader, isAssembly: isAssembly(file.name) });
    const tokens = read(defines, warn);
    if (!isAssembly(file.name) || !hasDeclarations(tokens)) return tokens;
    // A course's Makefile keeps from its start file the -D that opens the C half of a header.
    const allBut = (name: string) => Object.fromEntries(Object.entries(defines).filter(([other]) => other !== name));
    for (const fewer of [...Object.keys(defines).map(allBut), {}]) {
      const others = read(fewer, () => {});
      if (!hasDeclarations(others)) return others;
    }
    return tokens;
  }

  #translate(file: SourceFile, tokens: Token[], warn: Warn): Unit {
    const { debugs, watchedCalls = [] } = this.options;
    const isHandWritten = isAssembly(file.name);
    const find = isHandWritten ? findInAssembly : findInC;
    return {
      name: file.name,
      object: isHandWritten ? assemble(tokens, warn, debugs) : this.#compile(file, tokens, warn),
      isHandWritten,
      oneArgumentCalls: isHandWritten ? [] : watchedCalls.filter((name) => mostArguments(tokens, name) === 1),
      standardCalls: isHandWritten ? standardCallNumbers(tokens, this.#ownFiles(file)) : [],
      signatures: () => signaturesIn(isHandWritten ? [] : tokens, ({ file }) => !file.name.startsWith(LIBRARY_ROOT)),
      placeOf: (symbol, role) => find(tokens, symbol, role === "use"),
    };
  }

  #compile(file: SourceFile, tokens: readonly Token[], warn: Warn): ObjectFile {
    const { pieces, debug } = compileTokens(tokens, warn, this.options);
    return { ...assemblePieces(`${file.name} (as assembly)`, pieces, warn), debug };
  }

  #findOwnHeader(name: string, isQuoted: boolean, from: SourceFile): SourceFile | undefined {
    const ownDirectory = isQuoted ? [`${from.name}/..`] : [];
    const isAbsolute = /^([a-z]:)?[/\\]/i.test(name);
    const paths = isAbsolute
      ? [name]
      : [...ownDirectory, ...this.options.includeDirectories].map((directory) => `${directory}/${name}`);
    for (const path of paths) {
      const file = this.open(normalizePath(path));
      if (file) return file;
    }
    return undefined;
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
