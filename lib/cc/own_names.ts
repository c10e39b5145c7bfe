// A program may have its own `getline`, `errno` or `int64_t`, though a standard header has that name too.
//
// Such optional names stand in a header's last part, after `#ifndef _SMALL_HEADERS`. If there is a sign of a clash over
// one, and the program seems to declare it, the file is compiled again with the header's name changed. A program that
// agrees with the header never comes to that.

import { declaredIn } from "./declared_guess.ts";
import { isKeyword } from "./parser/keywords.ts";
import { CompileError, type Warn } from "./source/diagnostics.ts";
import { SourceFile } from "./source/source_file.ts";
import type { Token } from "./source/token.ts";

const MARK = "#ifndef _SMALL_HEADERS";
const NEW_PREFIX = "__library_";
const MACRO_NAMES = /#[ \t]*define[ \t]+(\w+)/g;
const TESTED_NAMES = /(?:#[ \t]*ifn?def[ \t]|\bdefined[ \t(])[ \t(]*(\w+)/g;
const FALLBACKS = /#[ \t]*(?:ifndef[ \t]|if[ \t]*![ \t]*defined\b)[ \t(]*(\w+).*\n([^#]*)/g;
const WORDS = /[A-Za-z_]\w*/g;

/** Gives the form of a standard header to include. */
export type Adapt = (header: SourceFile) => SourceFile;

export interface Stages<Result> {
  preprocess(adapt: Adapt, warn: Warn): Token[];
  compile(tokens: Token[], warn: Warn): Result;
  /** The program's sources and headers, as far as they have been read. */
  ownFiles(): readonly SourceFile[];
}

interface Attempt<Result> {
  result?: Result;
  error?: CompileError;
  tokens: readonly Token[];
  readonly warnings: Parameters<Warn>[];
  /** The standard headers that were included, each with the form in which it was. */
  readonly headers: Map<SourceFile, SourceFile>;
}

/** Takes a file through the stages. Only the warnings of the attempt that counts are given. */
export function withOwnNames<Result>(stages: Stages<Result>, warn: Warn): Result {
  const taken = new Set<string>();
  const tried = new Set<string>();
  let declared: ReadonlySet<string> | undefined;
  let best = attempt(stages, taken, warn);
  const isCandidate = (name: string) =>
    !tried.has(name) && (declared ??= new Set([...new Set(stages.ownFiles())].flatMap(namesOf))).has(name);
  for (let name; (name = clashes(best, stages).find(isCandidate));) {
    tried.add(name);
    const next = attempt(stages, new Set([...taken, name]), warn);
    declared = undefined;
    if (isMissed(name, next.error)) continue;
    taken.add(name);
    best = next;
  }
  for (const warning of best.warnings) warn(...warning);
  if (best.error) throw best.error;
  return best.result!;
}

function attempt<Result>(stages: Stages<Result>, taken: ReadonlySet<string>, warn: Warn): Attempt<Result> {
  const outcome: Attempt<Result> = { tokens: [], warnings: [], headers: new Map() };
  const { headers, warnings } = outcome;
  const adapt: Adapt = (header) => {
    if (!headers.has(header)) headers.set(header, taken.size === 0 ? header : without(taken, header));
    return headers.get(header)!;
  };
  const hold = Object.assign((...warning: Parameters<Warn>) => void warnings.push(warning), warn);
  try {
    outcome.result = stages.compile(outcome.tokens = stages.preprocess(adapt, hold), hold);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    outcome.error = error;
  }
  return outcome;
}

function without(names: ReadonlySet<string>, header: SourceFile): SourceFile {
  const [fixed, optional] = header.text.split(MARK);
  if (optional === undefined) return header;
  const renamed = optional.replace(WORDS, (word) => names.has(word) ? NEW_PREFIX + word : word);
  return new SourceFile(header.name, fixed + MARK + renamed);
}

const errorsIn = (error?: CompileError) => error ? [error, ...error.others] : [];
const macrosIn = ({ text }: { text: string }) => Array.from(text.matchAll(MACRO_NAMES), ([, name]) => name);
const testedIn = ({ text }: { text: string }) => Array.from(text.matchAll(TESTED_NAMES), ([, name]) => name);
/** The names that the file declares right under a test for their absence, as in `#ifndef N`, `enum { N = 9 };`. */
const standInsOf = ({ name, text }: SourceFile) =>
  Array.from(text.matchAll(FALLBACKS))
    .flatMap(([, tested, body]) => declaredIn(new SourceFile(name, body)).includes(tested) ? [tested] : []);
const namesOf = (file: SourceFile) => [...declaredIn(file), ...testedIn(file)];
const wordsOf = (text: string): string[] => text.replace(/\/\*.*?\*\//gs, "").match(WORDS) ?? [];

/** Whether the program needed the header's name after all. */
function isMissed(name: string, error?: CompileError): boolean {
  const complaints = [`'${name}' is not declared`, `unknown type name '${name}'`, `'${NEW_PREFIX}${name}'`];
  return errorsIn(error).some(({ reason }) => complaints.some((words) => reason.includes(words)));
}

/**
 * The optional names that show a sign of a clash:
 * - first, a macro that the program tests and then defines, or that a program with an error tests at all;
 * - one on the line of an error, or one that is a macro of a program with an error, and so may have changed the header;
 * - a macro that was defined twice;
 * - a macro that somewhere was not expanded, which means that the program used the name before it included the header.
 */
function clashes({ error, warnings, headers, tokens }: Attempt<unknown>, { ownFiles }: Stages<unknown>): string[] {
  const optional = [...headers.keys()].map(optionalPartOf);
  const macros = new Set(optional.flatMap(({ macros }) => macros));
  const fallbacks = (file: SourceFile) => {
    const tested = testedIn(file).filter((name) => macros.has(name));
    if (error || tested.length === 0) return tested;
    const provided = new Set([...macrosIn(file), ...standInsOf(file)]);
    return tested.filter((name) => provided.has(name));
  };
  const signs = new Set([
    ...errorsIn(error).flatMap(({ reason, sourceLine }) => wordsOf(`${reason} ${sourceLine}`)),
    ...error ? ownFiles().flatMap(macrosIn) : [],
    ...warnings.flatMap(([reason]) => /^'(\w+)' is redefined/.exec(reason)?.[1] ?? []),
    ...macros.size === 0 ? [] : tokens.filter(({ text }) => macros.has(text)).map(({ text }) => text),
  ]);
  const others = optional.flatMap(({ names }) => names.filter((name) => signs.has(name)));
  return macros.size === 0 ? others : [...ownFiles().flatMap(fallbacks), ...others];
}

const optionalParts = new WeakMap<SourceFile, { names: string[]; macros: string[] }>();

function optionalPartOf(header: SourceFile): { names: string[]; macros: string[] } {
  if (!optionalParts.has(header)) {
    const [fixed, optional = ""] = header.text.split(MARK);
    const basic = new Set([...optional && wordsOf(fixed), "size_t", "wchar_t"]);
    optionalParts.set(header, {
      names: [...new Set(wordsOf(optional))].filter((word) => !basic.has(word) && !isKeyword(word)),
      macros: macrosIn({ text: optional }),
    });
  }
  return optionalParts.get(header)!;
}
