// A program may have its own `getline`, `errno` or `int64_t`, though a standard header has that name too.
//
// Such names stand in a header's last part, after `#ifndef _SMALL_HEADERS`. If the compiler complains of a line that has
// one, and the program seems to declare it, the file is compiled again with the header's name changed. A program that
// agrees with the header never comes to that.

import { MAX_TOKENS } from "./preprocessor/expander.ts";
import { CompileError, type Warn } from "./source/diagnostics.ts";
import { tokenize } from "./source/lexer.ts";
import { SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

const MARK = "#ifndef _SMALL_HEADERS";
const WORDS = /[A-Za-z_]\w*/g;
const TYPE_WORD = /^(void|char|short|int|long|float|double|signed|unsigned|const|volatile|_Bool|\w+_t)$/;
const BEFORE_A_VALUE = /^(return|case|else|do|sizeof)$/;

/** What one try at compiling a file has to use. */
export interface Attempt {
  readonly warn: Warn;
  /** Gives the form of a standard header to include. */
  adapt(header: SourceFile): SourceFile;
}

interface Outcome<Result> {
  readonly result?: Result;
  readonly error?: CompileError;
  readonly warnings: Parameters<Warn>[];
  /** The standard headers that were included, each with the form in which it was. */
  readonly headers: ReadonlyMap<SourceFile, SourceFile>;
}

/** Compiles a file. `ownFiles` gives it and the headers of its own that the latest attempt read. */
export function withOwnNames<Result>(
  compile: (attempt: Attempt) => Result,
  ownFiles: () => readonly SourceFile[],
  warn: Warn,
): Result {
  const taken = new Set<string>();
  const tried = new Set<string>();
  let outcome = attempt(compile, taken, warn);
  for (let name; (name = suspects(outcome, ownFiles()).find((name) => !tried.has(name)));) {
    tried.add(name);
    const next = attempt(compile, new Set([...taken, name]), warn);
    // The guess was wrong if the name is then missed.
    if (next.error?.reason.includes(`'${name}'`) && next.error.message !== outcome.error?.message) {
      if (!/^(conflicting|'\w+' is (already|static))/.test(next.error.reason)) continue;
    }
    taken.add(name);
    outcome = next;
  }
  for (const warning of outcome.warnings) warn(...warning);
  if (outcome.error) throw outcome.error;
  return outcome.result!;
}

function attempt<Result>(compile: (attempt: Attempt) => Result, taken: Set<string>, warn: Warn): Outcome<Result> {
  const warnings: Parameters<Warn>[] = [];
  const headers = new Map<SourceFile, SourceFile>();
  const adapt = (header: SourceFile) => {
    if (!headers.has(header)) headers.set(header, taken.size === 0 ? header : without(taken, header));
    return headers.get(header)!;
  };
  const hold = Object.assign((...warning: Parameters<Warn>) => void warnings.push(warning), warn);
  try {
    return { result: compile({ warn: hold, adapt }), warnings, headers };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { error, warnings, headers };
  }
}

function without(names: ReadonlySet<string>, header: SourceFile): SourceFile {
  const [fixed, optional] = header.text.split(MARK);
  if (optional === undefined) return header;
  const renamed = optional.replace(WORDS, (word) => names.has(word) ? `__library_${word}` : word);
  return new SourceFile(header.name, fixed + MARK + renamed);
}

/** The optional names that the program declares, among those that were complained of. */
function suspects({ error, warnings, headers }: Outcome<unknown>, files: readonly SourceFile[]): string[] {
  const redefined = warnings.flatMap(([reason]) => /^'(\w+)' is redefined/.exec(reason)?.[1] ?? []);
  const errors = error ? [error, ...error.others] : [];
  const complainedOf = new Set([...redefined, ...errors.flatMap((e) => wordsOf(`${e.reason} ${e.sourceLine}`))]);
  if (complainedOf.size === 0) return [];
  const optional = [...headers.keys()].flatMap(optionalNames).filter((name) => complainedOf.has(name));
  if (optional.length === 0) return [];
  const declared = new Set(files.flatMap(declaredIn));
  return optional.filter((name) => declared.has(name));
}

function wordsOf(text: string): string[] {
  return text.replace(/\/\*.*?\*\//gs, "").match(WORDS) ?? [];
}

function optionalNames(header: SourceFile): string[] {
  const [fixed, optional = ""] = header.text.split(MARK);
  const basic = new Set(wordsOf(fixed));
  return wordsOf(optional).filter((word) => !basic.has(word));
}

/** A generous guess from the text alone, since the file did not compile. */
function declaredIn(file: SourceFile): string[] {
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
