// GNU's own macros, repeats and conditions. They stand between the statements as written and the assembler.

import { CompileError } from "../source/diagnostics.ts";
import { tokenize } from "../source/lexer.ts";
import { bytesOf, SourceFile } from "../source/source_file.ts";
import { makeToken, spell, type Token } from "../source/token.ts";
import { forEachStatement, Statement } from "./statement.ts";

const MAX_DEPTH = 100;
/** Of text that expansions may make in one file. */
const MAX_EXPANDED = 1 << 21;

const OPENS: Readonly<Record<string, string | undefined>> = { ".macro": ".endm", ".rept": ".endr", ".irp": ".endr" };

export interface Consumer {
  assemble(statement: Statement): void;
  /** Takes the labels that a statement starts with. */
  defineLabels(statement: Statement): void;
  constant(statement: Statement): number;
  isDefined(name: string): boolean;
}

interface Macro {
  /** Each with its default. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly body: string;
}

export class Macros {
  readonly #macros = new Map<string, Macro>();
  /** The conditions that are open, innermost last. */
  readonly #conditions: { readonly at: Token; isOn: boolean; wasOn: boolean }[] = [];
  /** The block whose lines are being gathered. */
  #block: { readonly head: Statement; readonly at: Token; readonly lines: string[]; depth: number } | undefined;
  #depth = 0;
  #expanded = 0;
  #expansions = 0;

  constructor(readonly consumer: Consumer) {}

  take(statement: Statement): void {
    let labels = 0;
    while (statement.peek(labels + 1)?.text === ":") labels += 2;
    const at = statement.peek(labels), word = at?.text.toLowerCase() ?? "";
    if (this.#block) return this.#gather(statement, word);
    const isOn = this.#conditions.at(-1)?.isOn ?? true;
    const isCondition = /^\.(if(n?def|eq|ne)?|elseif|else|endif)$/.test(word);
    if (!isCondition && !OPENS[word] && !this.#macros.has(word)) {
      return isOn ? this.consumer.assemble(statement) : undefined;
    }
    if (isOn) this.consumer.defineLabels(statement);
    const rest = new Statement(statement.tokens.slice(labels));
    rest.take();
    if (isCondition) this.#condition(word, at!, rest);
    else if (isOn && OPENS[word]) this.#block = { head: rest, at: at!, lines: [], depth: 1 };
    else if (isOn) this.#call(this.#macros.get(word)!, at!, rest);
  }

  finish(): void {
    const at = this.#block?.at ?? this.#conditions.at(-1)?.at;
    if (at) throw new CompileError(`this ${at.text} has no ${OPENS[at.text.toLowerCase()] ?? ".endif"}`, at);
  }

  #condition(word: string, at: Token, rest: Statement): void {
    if (word.startsWith(".if")) {
      this.#conditions.push({ at, isOn: false, wasOn: this.#conditions.at(-1)?.isOn === false });
    }
    const condition = this.#conditions.at(-1);
    if (!condition) throw new CompileError(`${at.text} without .if`, at);
    if (word === ".endif") return void this.#conditions.pop();
    const holds = () =>
      word.endsWith("def")
        ? this.consumer.isDefined(rest.name().text) === (word === ".ifdef")
        : word === ".else" || (this.consumer.constant(rest) === 0) === (word === ".ifeq");
    condition.isOn = !condition.wasOn && holds();
    condition.wasOn ||= condition.isOn;
  }

  #gather(statement: Statement, word: string): void {
    const block = this.#block!, { head, at, lines } = block, opener = at.text.toLowerCase();
    block.depth += OPENS[word] === OPENS[opener] ? 1 : word === OPENS[opener] ? -1 : 0;
    if (block.depth > 0) return void lines.push(spell(statement.tokens));
    this.#block = undefined;
    const labels = spell(statement.tokens.slice(0, statement.tokens.findLastIndex(({ text }) => text === ":") + 1));
    const body = [...lines, labels].join("\n");
    if (opener === ".rept") {
      const count = this.consumer.constant(head);
      this.#requireRoom(count * (body.length + 1), at);
      for (let left = count; left > 0; left--) this.#expand(body, new Map(), at);
      return;
    }
    const name = head.name().text;
    head.accept(",");
    const words = wordsOf(head);
    if (opener === ".irp") return words.forEach((value) => this.#expand(body, new Map([[name, value]]), at));
    const parameters = words.map((word): [string, string] => [word.split(/[=:]/)[0], word.replace(/^[^=]*=?/, "")]);
    this.#macros.set(name.toLowerCase(), { parameters: new Map(parameters), body });
  }

  #call({ parameters, body }: Macro, at: Token, rest: Statement): void {
    const names = [...parameters.keys()], values = new Map(parameters);
    for (const [index, word] of wordsOf(rest).entries()) {
      const [, name, value] = /^(\w+)=(.*)/.exec(word) ?? [];
      if (parameters.has(name)) values.set(name, value);
      else if (index >= names.length) throw new CompileError(`too many arguments for the macro '${at.text}'`, at);
      else if (word !== "") values.set(names[index], word);
    }
    this.#expand(body, values.set("@", String(this.#expansions++)), at);
  }

  #requireRoom(length: number, at: Token): void {
    if (this.#expanded + length > MAX_EXPANDED) throw new CompileError("the macros make too much text", at);
  }

  /** What comes out has the place of `at`. */
  #expand(body: string, values: ReadonlyMap<string, string>, at: Token): void {
    const spend = (text: string) => {
      this.#requireRoom(text.length + 1, at);
      this.#expanded += text.length + 1;
      return text;
    };
    if (++this.#depth > MAX_DEPTH) throw new CompileError(`macros are nested more than ${MAX_DEPTH} deep`, at);
    const text = spend(body).replace(
      /\\(\w+|@|\(\))/g,
      (whole, name) => name === "()" ? "" : spend(values.get(name) ?? whole),
    );
    const tokens = tokenize(new SourceFile(at.file.name, bytesOf(text)))
      .map(({ kind, text, startsLine, spaceBefore }) => makeToken(kind, text, at, startsLine, spaceBefore));
    forEachStatement(tokens, (statement) => this.take(statement));
    this.#depth--;
  }
}

/** Arguments are parted by commas, or by a blank between two operands. */
function wordsOf(statement: Statement): string[] {
  const words = statement.isAtEnd ? [] : [""];
  let last: Token | undefined = undefined;
  while (!statement.isAtEnd) {
    const token = statement.take();
    const isParted = token.spaceBefore && token.kind !== "punctuator" && last !== undefined &&
      (last.kind !== "punctuator" || last.text === ")");
    if (token.text === "," || isParted) words.push("");
    if (token.text !== ",") words[words.length - 1] += token.text;
    last = token;
  }
  return words;
}
