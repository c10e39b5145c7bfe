// The preprocessor: a reader that obeys directives feeds an expander that replaces macros.
//
// - The reader hands on only tokens outside directives and skipped groups, so a directive may stand anywhere, even
//   among a macro's arguments.
// - Each file closes the conditionals that it opens.
// - The output depends on the input alone: `__DATE__` and `__TIME__` are fixed.

import { withoutFalseDirectives } from "../assembler/comments.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { tokenize } from "../source/lexer.ts";
import { strayError } from "../source/literals.ts";
import { fromByteString, SourceFile } from "../source/source_file.ts";
import { didYouMean } from "../source/suggestions.ts";
import { spell, type Token } from "../source/token.ts";
import { evaluateCondition } from "./condition.ts";
import { Expander, MacroTable, MAX_TOKENS } from "./expander.ts";
import { isSameMacro, type Macro, macroName, parseMacro } from "./macro.ts";
import { Pragmas } from "./pragmas.ts";
import { PREDEFINED } from "./predefined.ts";

export interface PreprocessorOptions {
  /** Gives the same object each time it finds the same file. `isQuoted` is false for `<name>`. */
  findHeader(name: string, isQuoted: boolean, from: SourceFile): SourceFile | undefined;
  /** Macros by name, as `-D` gives them. */
  readonly defines: Readonly<Record<string, string>>;
  /** Predefined macros to remove before that, as `-U` does. */
  readonly undefines?: readonly string[];
  /** Headers to read before the file, as `-include` does. */
  readonly forcedHeaders?: readonly string[];
  /** In assembly, `#` also starts a comment, and stray characters are left for the assembler to judge. */
  readonly isAssembly: boolean;
  readonly warn: Warn;
}

const DIRECTIVES = "include define undef if ifdef ifndef elif else endif line error warning pragma".split(" ");

const MAX_INCLUDE_DEPTH = 200;
/** Finding a file takes about as long as reading this many tokens. */
const INCLUDE_COST = 100;

let predefinedMacros: ReadonlyMap<string, Macro> | undefined;

/** The file's tokens with directives obeyed and macros replaced. The last is of kind "end". */
export function preprocess(file: SourceFile, options: PreprocessorOptions): Token[] {
  const reader = new Reader(options);
  reader.enter(file);
  const enterLines = (lines: string[] = []) =>
    lines.length > 0 && reader.enter(new SourceFile("<command line>", lines.join("\n")));
  enterLines(options.forcedHeaders?.map((name) => `#include "${name}"`));
  reader.enter(definitionsFile("<command line>", options.defines));
  enterLines(options.undefines?.map((name) => `#undef ${name}`));
  if (options.isAssembly) reader.enter(definitionsFile("<built-in>", { __ASSEMBLER__: "1" }));
  for (const [name, macro] of predefinedMacros ??= readPredefined(options)) reader.macros.definitions.set(name, macro);
  const tokens = reader.pragmas.applyTo(new Expander(reader.macros, () => reader.next()));
  const stray = options.isAssembly ? undefined : tokens.find((token) => token.kind === "other");
  if (stray) throw strayError(stray);
  tokens.push(reader.next());
  return tokens;
}

function readPredefined(options: PreprocessorOptions): ReadonlyMap<string, Macro> {
  const reader = new Reader({ ...options, isAssembly: false });
  reader.enter(definitionsFile("<built-in>", PREDEFINED));
  reader.next();
  return reader.macros.definitions;
}

function definitionsFile(name: string, defines: PreprocessorOptions["defines"]): SourceFile {
  const lines = Object.entries(defines).map(([macro, body]) => `#define ${macro} ${body}`.replace(/[\r\n]/g, " "));
  return new SourceFile(name, lines.join("\n\n"));
}

function whyMissing(name: string, isQuoted: boolean, warn: Warn): string {
  const headers = new Set(warn.libraryHeaders?.().values());
  const slip = headers.has(`${name}.h`) ? `; did you mean '${name}.h'?` : didYouMean(name, headers);
  if (isQuoted) return `; give its directory with -I${slip}`;
  return `: the built-in C library has no such header${slip || "; if it is your own, give its directory with -I"}`;
}

const tokensByFile = new WeakMap<SourceFile, readonly Token[]>();

interface OpenFile {
  readonly tokens: readonly Token[];
  index: number;
  /** The conditionals that are open, innermost last. */
  readonly conditionals: { readonly directive: Token; wasTaken: boolean; hasElse: boolean }[];
}

class Reader {
  readonly macros = new MacroTable();
  readonly #files: OpenFile[] = [];
  readonly pragmas: Pragmas;

  constructor(readonly options: PreprocessorOptions) {
    this.pragmas = new Pragmas(this.macros, options.warn);
  }

  get #file(): OpenFile {
    return this.#files[this.#files.length - 1];
  }

  enter(file: SourceFile): void {
    const all = tokensByFile.get(file) ?? tokenize(file, MAX_TOKENS);
    tokensByFile.set(file, all);
    const tokens = this.options.isAssembly && /\.s$/i.test(file.name) ? withoutFalseDirectives(all) : all;
    this.macros.spend(INCLUDE_COST + tokens.length + (file.text.length >> 4), tokens[0]);
    this.#files.push({ tokens, index: 0, conditionals: [] });
  }

  next(): Token {
    for (;;) {
      const file = this.#file;
      const token = file.tokens[file.index];
      if (token.kind === "end") {
        const unclosed = file.conditionals.at(-1)?.directive;
        if (unclosed) throw new CompileError(`this #${unclosed.text} has no #endif`, unclosed);
        if (this.#files.length === 1) return token;
        this.#files.pop();
        continue;
      }
      file.index++;
      if (!token.startsLine || token.text !== "#") return token;
      const line = this.#restOfLine();
      if (line.length > 0) this.#obey(line[0], line.slice(1));
    }
  }

  #restOfLine(): Token[] {
    const file = this.#file;
    const start = file.index;
    while (!file.tokens[file.index].startsLine) file.index++;
    return file.tokens.slice(start, file.index);
  }

  #obey(directive: Token, operands: Token[]): void {
    switch (directive.text) {
      case "define":
        return this.#define(directive, operands);
      case "undef":
        return void this.macros.definitions.delete(macroName(directive, operands));
      case "include":
        return this.#include(directive, operands);
      case "if":
      case "ifdef":
      case "ifndef":
        this.#file.conditionals.push({ directive, wasTaken: false, hasElse: false });
        return this.#startGroup(directive, operands);
      case "elif":
      case "elifdef":
      case "elifndef":
      case "else":
        return this.#startGroup(directive, operands);
      case "endif":
        if (!this.#file.conditionals.pop()) throw new CompileError("#endif without #if", directive);
        return;
      case "line":
        return this.#renumber(directive, this.#expander(directive, operands).rest(), operands.at(-1) ?? directive);
      case "error":
        throw new CompileError(`#error ${fromByteString(spell(operands))}`, directive);
      case "warning":
        return this.options.warn(`#warning ${fromByteString(spell(operands))}`, directive, "cpp");
      case "pragma":
        return this.pragmas.obey(operands, directive);
      case "ident":
        return;
    }
    if (this.options.isAssembly) return;
    if (directive.kind === "number") return this.#renumber(directive, [directive, ...operands], directive);
    throw new CompileError(
      `unknown directive #${fromByteString(directive.text)}${didYouMean(directive.text, DIRECTIVES)}`,
      directive,
    );
  }

  #expander(directive: Token, operands: readonly Token[]): Expander {
    return Expander.over(this.macros, operands, operands.at(-1) ?? directive);
  }

  #define(directive: Token, operands: Token[]): void {
    const macro = parseMacro(directive, operands, this.options.isAssembly);
    const earlier = this.macros.definitions.get(macro.name);
    if (earlier && !isSameMacro(earlier, macro)) {
      this.options.warn(`'${macro.name}' is redefined`, operands[0], "macro-redefined");
    }
    this.macros.definitions.set(macro.name, macro);
  }

  #include(directive: Token, operands: Token[]): void {
    const isLiteral = operands[0]?.kind === "string" || operands[0]?.text === "<";
    const spelling = fromByteString(spell(isLiteral ? operands : this.#expander(directive, operands).rest()));
    const [written, quoted, bracketed] = /^"([^"]+)"|^<([^>]+)>/.exec(spelling) ?? [];
    if (!written) throw new CompileError('#include needs "FILE" or <FILE>', operands[0] ?? directive);
    const header = this.options.findHeader(quoted ?? bracketed, quoted !== undefined, directive.file);
    if (!header) {
      const why = whyMissing(quoted ?? bracketed, quoted !== undefined, this.options.warn);
      throw new CompileError(`cannot find the header ${written}${why}`, operands[0]);
    }
    if (this.pragmas.includedOnce.has(header)) return;
    if (this.#files.length > MAX_INCLUDE_DEPTH) {
      const reason = `#include is nested more than ${MAX_INCLUDE_DEPTH} deep; does ${written} include itself?`;
      throw new CompileError(reason, operands[0]);
    }
    this.enter(header);
  }

  /** Reads on into the group that the directive heads if it is the one to take, and else skips it. */
  #startGroup(directive: Token, operands: Token[]): void {
    const conditional = this.#file.conditionals.at(-1);
    if (!conditional) throw new CompileError(`#${directive.text} without #if`, directive);
    if (conditional.hasElse) throw new CompileError(`#${directive.text} after #else`, directive);
    conditional.hasElse = directive.text === "else";
    if (!conditional.wasTaken && this.#holds(directive, operands)) conditional.wasTaken = true;
    else this.#skipGroup();
  }

  #holds(directive: Token, operands: Token[]): boolean {
    if (directive.text === "else") return true;
    if (directive.text.endsWith("def")) {
      return this.macros.isDefined(macroName(directive, operands)) !== directive.text.endsWith("ndef");
    }
    const hasHeader = (name: string, isQuoted: boolean) => !!this.options.findHeader(name, isQuoted, directive.file);
    return evaluateCondition(this.#expander(directive, operands), this.options.warn, hasHeader);
  }

  /** Stops before the matching `#elif`, `#else` or `#endif`. */
  #skipGroup(): void {
    const file = this.#file;
    for (let depth = 0; file.tokens[file.index].kind !== "end"; file.index++) {
      const { startsLine, text } = file.tokens[file.index];
      const name = file.tokens[file.index + 1];
      if (!startsLine || text !== "#" || name.startsLine) continue;
      if (["if", "ifdef", "ifndef"].includes(name.text)) depth++;
      else if (depth === 0 && ["elif", "elifdef", "elifndef", "else", "endif"].includes(name.text)) return;
      else if (name.text === "endif") depth--;
    }
  }

  #renumber(directive: Token, [line, name]: readonly (Token | undefined)[], last: Token): void {
    if (!line || !/^\d{1,10}$/.test(line.text)) throw new CompileError("#line needs a line number", line ?? directive);
    if (name && name.kind !== "string") throw new CompileError("#line needs its file name in double quotes", name);
    const fileName = name && fromByteString(name.text.slice(1, -1).replace(/\\(.)/g, "$1"));
    directive.file.renumberAfter(last.offset, Number(line.text), fileName);
  }
}
