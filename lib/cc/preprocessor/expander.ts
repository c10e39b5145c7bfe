// Macro expansion. A macro's replacement is pushed on a stack and read again. While it is there the macro is "open",
// and its name, if met, is "painted": that token is never expanded, now or later. So no macro can recur.

import { CompileError } from "../source/diagnostics.ts";
import { scanToken } from "../source/lexer.ts";
import { byteStringOf, type SourceOffset } from "../source/source_file.ts";
import { makeToken, spell, type Token } from "../source/token.ts";
import type { Macro } from "./macro.ts";

const MAX_ARGUMENT_DEPTH = 200;
export const MAX_TOKENS = 3_000_000;

/** Macros whose value depends on where they are used. */
const DYNAMIC_MACROS = new Set(["__FILE__", "__FILE_NAME__", "__LINE__", "__COUNTER__"]);

/** What all the expanders of one translation unit share. */
export class MacroTable {
  readonly definitions = new Map<string, Macro>();
  readonly open = new Set<Macro>();
  readonly painted = new Set<Token>();
  counter = 0;
  #tokensSpent = 0;

  isDefined(name: string): boolean {
    return this.definitions.has(name) || DYNAMIC_MACROS.has(name) || name === "__has_include" || name === "_Pragma";
  }

  /** A few lines can ask for billions of tokens, so all work is counted. A long token counts as several. */
  spend(tokens: number, at: SourceOffset): void {
    this.#tokensSpent += tokens;
    if (this.#tokensSpent > MAX_TOKENS) {
      throw new CompileError(`the file, its headers and its macros come to over ${MAX_TOKENS} tokens; split it`, at);
    }
  }
}

export class Expander {
  readonly #stack: { macro?: Macro; tokens: readonly Token[]; index: number }[] = [];
  /** The name of the macro just replaced: the next token takes over its place on the line. */
  #replaced?: Token;

  constructor(readonly table: MacroTable, readonly source: () => Token, readonly depth = 0) {}

  /** An expander of the tokens alone, which then gives "end" tokens placed at `end`. */
  static over(table: MacroTable, tokens: readonly Token[], end: SourceOffset, depth = 0): Expander {
    let index = 0;
    return new Expander(table, () => tokens[index++] ?? makeToken("end", "", end, false, false), depth);
  }

  /** All that is left, expanded, without the "end" token. */
  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token.kind !== "end"; token = this.next()) tokens.push(token);
    return tokens;
  }

  next(): Token {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token.kind !== "identifier") return token;
      const macro = this.table.definitions.get(token.text);
      if (!macro) return DYNAMIC_MACROS.has(token.text) ? this.#dynamicValue(token) : token;
      if (this.table.painted.has(token) || (macro.parameters && !this.#takeOpeningParenthesis())) return token;
      const tokens = this.#substitute(macro, token, macro.parameters ? this.#readArguments(macro, token) : []);
      this.#stack.push({ macro, tokens, index: 0 });
      this.table.open.add(macro);
      this.#replaced = token;
    }
  }

  nextUnexpanded(): Token {
    let top = this.#stack.at(-1);
    for (; top && top.index === top.tokens.length; top = this.#stack.at(-1)) {
      if (top.macro) this.table.open.delete(top.macro);
      this.#stack.pop();
    }
    let token = top ? top.tokens[top.index++] : this.source();
    if (this.#replaced) {
      const { startsLine, spaceBefore } = this.#replaced;
      token = this.#respace(token, startsLine || token.startsLine, spaceBefore || token.spaceBefore);
      this.#replaced = undefined;
    }
    if (token.kind === "identifier" && this.table.open.size > 0) {
      const macro = this.table.definitions.get(token.text);
      if (macro && this.table.open.has(macro)) {
        // A copy is painted, since a header's tokens are shared by all who include it.
        token = makeToken(token.kind, token.text, token, token.startsLine, token.spaceBefore);
        this.table.painted.add(token);
      }
    }
    return token;
  }

  #respace(token: Token, startsLine: boolean, spaceBefore: boolean): Token {
    if (token.startsLine === startsLine && token.spaceBefore === spaceBefore) return token;
    const copy = makeToken(token.kind, token.text, token, startsLine, spaceBefore);
    if (this.table.painted.has(token)) this.table.painted.add(copy);
    return copy;
  }

  #dynamicValue(name: Token): Token {
    const { file, line } = name.file.lineAt(name.offset);
    const isFile = name.text.startsWith("__FILE");
    const text = isFile
      ? `"${escapeQuotes(byteStringOf(name.text === "__FILE__" ? file : file.replace(/^.*[/\\]/, "")))}"`
      : String(name.text === "__LINE__" ? line : this.table.counter++);
    return makeToken(isFile ? "string" : "number", text, name, name.startsLine, name.spaceBefore);
  }

  #takeOpeningParenthesis(): boolean {
    const token = this.nextUnexpanded();
    if (token.text !== "(") this.#stack.push({ tokens: [token], index: 0 });
    return token.text === "(";
  }

  #readArguments(macro: Macro, name: Token): Token[][] {
    const wanted = macro.parameters!.length;
    const given: Token[][] = [[]];
    for (let nesting = 0;;) {
      const token = this.nextUnexpanded();
      if (token.kind === "end") throw new CompileError(`the arguments of macro '${macro.name}' have no ')'`, name);
      if (token.text === "(") nesting++;
      if (token.text === ")" && nesting-- === 0) break;
      if (token.text === "," && nesting === 0 && !(macro.isVariadic && given.length === wanted)) given.push([]);
      else given[given.length - 1].push(this.#respace(token, false, token.spaceBefore));
      this.table.spend(1, name);
    }
    if (wanted === 0 && given.length === 1 && given[0].length === 0) return [];
    if (macro.isVariadic && given.length === wanted - 1) given.push([]);
    if (given.length !== wanted) {
      const count = macro.isVariadic ? `at least ${wanted - 1}` : wanted;
      throw new CompileError(`macro '${macro.name}' takes ${count} argument(s), but is given ${given.length}`, name);
    }
    return given;
  }

  /** The macro's body with its arguments put in, and `#` and `##` carried out. */
  #substitute(macro: Macro, name: Token, given: readonly Token[][]): Token[] {
    const { parameters = [], isVariadic } = macro;
    const result: Token[] = [];
    const expanded: Token[][] = [];
    const hasMore = () =>
      (expanded[given.length - 1] ??= this.#expandArgument(given[given.length - 1], name)).length > 0;
    const body = !macro.optional ? macro.body : hasMore() ? macro.optional.present : macro.optional.absent;
    let leftIsEmpty = true;
    for (let index = 0; index < body.length; index++) {
      const isPasted = body[index].text === "##";
      if (isPasted) index++;
      const token = body[index];
      const parameter = parameters.indexOf(token?.text);
      let piece: readonly Token[];
      if (!token?.text) {
        piece = [];
      } else if (token.text === "#" && parameters.includes(body[index + 1]?.text)) {
        piece = [this.#stringify(given[parameters.indexOf(body[++index].text)], name)];
      } else if (parameter < 0) {
        piece = [makeToken(token.kind, token.text, name, false, token.spaceBefore)];
      } else if (isPasted || body[index + 1]?.text === "##") {
        piece = given[parameter];
      } else {
        piece = expanded[parameter] ??= this.#expandArgument(given[parameter], name);
      }
      this.table.spend(piece.reduce((cost, { text }) => cost + 1 + (text.length >> 4), 1), name);

      // As in GCC, `, ## __VA_ARGS__` pastes nothing, and drops the comma if no arguments follow.
      const isOptionalComma = isPasted && isVariadic && parameter === given.length - 1 && body[index - 2].text === ",";
      if (isOptionalComma && piece.length === 0) result.pop();
      if (piece.length > 0) {
        const joins = isPasted && !leftIsEmpty && !isOptionalComma && result.length > 0;
        if (joins) result.push(...this.#paste(result.pop()!, piece[0], name));
        else result.push(this.#respace(piece[0], false, result.length > 0 && token.spaceBefore));
        for (let rest = 1; rest < piece.length; rest++) result.push(piece[rest]);
      }
      leftIsEmpty = piece.length === 0 && (leftIsEmpty || !isPasted);
    }
    return result;
  }

  #expandArgument(tokens: readonly Token[], name: Token): Token[] {
    if (this.depth === MAX_ARGUMENT_DEPTH) {
      throw new CompileError(`macro calls are nested more than ${MAX_ARGUMENT_DEPTH} deep`, name);
    }
    return Expander.over(this.table, tokens, name, this.depth + 1).rest();
  }

  #stringify(tokens: readonly Token[], name: Token): Token {
    const escaped = tokens.map((token) => token.text === "\\" ? token : { ...token, text: escapeQuotes(token.text) });
    const text = `"${spell(escaped)}"`;
    this.table.spend(text.length, name);
    const { kind, end } = scanToken(text, 0);
    if (kind !== "string" || end < text.length) throw new CompileError("'#' does not give a valid string here", name);
    return makeToken("string", text, name, false, false);
  }

  #paste(left: Token, right: Token, name: Token): Token[] {
    const text = left.text + right.text;
    this.table.spend(text.length, name);
    const { kind, end } = scanToken(text, 0);
    if (end === text.length) return [makeToken(kind, text, name, false, left.spaceBefore)];
    // Old compilers, and assemblers, let `name##:` pass as two tokens.
    return [left, this.#respace(right, false, false)];
  }
}

function escapeQuotes(text: string): string {
  return text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
}
