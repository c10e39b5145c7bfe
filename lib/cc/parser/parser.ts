// The state that the parsing functions share.
//
// The parser is recursive descent in one pass, with each rule of the grammar above its function. It checks types as it
// goes. An error is thrown, and recovery.ts catches it. Every cycle in the grammar passes through `nested`, which bounds
// the recursion.

import { Scopes } from "../semantics/scopes.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { strayError } from "../source/literals.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global, Local, Scope, Statement, StaticLocal } from "../syntax/tree.ts";
import type { FunctionType, Type } from "../syntax/types.ts";
import { adviceOn } from "./advice.ts";
import type { Jumps } from "./jumps.ts";
import { isKeyword, plainSpelling } from "./keywords.ts";
import { Recovery } from "./recovery.ts";

/** How deep brackets, statements and types may nest. The C standard asks for 127 at most. */
export const MAX_NESTING = 256;

/** What is known about the function whose body is being read. */
export interface OpenFunction {
  readonly name: string;
  readonly type: FunctionType;
  readonly locals: Local[];
  readonly statics: StaticLocal[];
  readonly jumps: Jumps;
  scope?: Scope;
  makesCalls: boolean;
  /** Whether it calls a function that returns twice. */
  callsSetjmp?: boolean;
  /** Where the stack ended on entry, or after the last `alloca`. Only a function that allocates has it. */
  stackMark?: Local;
}

export class Parser {
  readonly scopes: Scopes;
  /** String literals, by their contents, so that equal ones are stored once. */
  readonly strings = new Map<string, Global>();
  function?: OpenFunction;
  /** Whether the initializer being read is of an object that outlives every call. */
  isStatic = false;
  /** What computes the sizes of the variable-length arrays just read. Whoever asked for the type takes it. */
  readonly pendingSizes: Statement[] = [];
  /** Checks and settings that have to wait for the end of the file. */
  readonly atEnd: (() => void)[] = [];
  /** The next token, which is not yet consumed. */
  token: Token;
  position = 0;
  readonly tokens: readonly Token[];
  readonly recovery: Recovery = new Recovery(this);
  readonly warn: Warn;
  #nesting = 0;
  #defined?: Set<string>;

  /** The last token must be of kind "end". */
  constructor(tokens: readonly Token[], warn: Warn) {
    this.tokens = tokens.map(plainSpelling);
    this.token = this.tokens[0];
    this.warn = this.recovery.withoutCascades(warn);
    this.scopes = new Scopes(this.warn, (name) => adviceOn(this, name, "function"));
  }

  peek(distance: number): Token {
    return this.tokens[Math.min(this.position + distance, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.token;
    if (token.kind !== "end") this.token = this.tokens[++this.position];
    return token;
  }

  moveTo(position: number): void {
    this.position = Math.min(position, this.tokens.length - 1);
    this.token = this.tokens[this.position];
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): Token | undefined {
    return this.token.text === text ? this.next() : undefined;
  }

  expect(text: string): Token {
    if (this.token.text === text) return this.next();
    const error = this.unexpected(`'${text}'`, true);
    // A `;` that is missing at the end of a line is taken as read.
    if (text !== ";" || !this.token.startsLine || (this.token.kind !== "identifier" && !this.at("}"))) throw error;
    this.recovery.note(error);
    return this.peek(-1);
  }

  /** Whether the file, before here or after, has a body for a function of this name. */
  definesFunction(name: string): boolean {
    if (!this.#defined) {
      this.#defined = new Set();
      let [depth, candidate] = [0, ""];
      this.tokens.forEach(({ text }, index) => {
        if (depth === 0 && text === "(") candidate = this.tokens[index - 1]?.text;
        if (depth === 0 && text === "{" && /^[);]$/.test(this.tokens[index - 1]?.text)) this.#defined!.add(candidate);
        depth += Number(text === "(" || text === "{") - Number(text === ")" || text === "}");
      });
    }
    return this.#defined.has(name);
  }

  atName(): boolean {
    return this.token.kind === "identifier" && !isKeyword(this.token.text);
  }

  expectName(): Token {
    if (!this.atName()) throw this.unexpected("a name");
    return this.next();
  }

  /** What is `missing` at the end of a line is reported there, and not at the start of the next. */
  unexpected(wanted: string, missing = false): CompileError {
    const { token } = this;
    if (token.kind === "other") return strayError(token);
    const found = token.kind === "end"
      ? "at the end of the file"
      : `before '${fromByteString(token.text).slice(0, 40)}'`;
    const last = this.tokens[this.position - 1];
    const afterLast = missing && token.startsLine && last?.file.text.startsWith(last.text, last.offset);
    const place = afterLast ? { file: last.file, offset: last.offset + last.text.length } : token;
    return new CompileError(`expected ${wanted} ${found}`, place);
  }

  nested<Result>(parse: (parser: Parser) => Result): Result {
    if (this.#nesting === MAX_NESTING) {
      throw new CompileError(`this is nested more than ${MAX_NESTING} deep; split it up`, this.token);
    }
    this.#nesting++;
    try {
      return parse(this);
    } finally {
      this.#nesting--;
    }
  }

  /** Reads a block or a `for` inside a function. */
  scoped<Result>(parse: () => Result): Result {
    const open = this.function!;
    const outer = open.scope;
    const scope: Scope = open.scope = { start: this.token };
    const { region } = open.jumps;
    try {
      return this.scopes.within(parse);
    } finally {
      scope.end = this.peek(-1);
      open.scope = outer;
      open.jumps.region = region;
    }
  }

  newLocal(type: Type, name?: Token): Local {
    const local: Local = { kind: "local", name, scope: this.function?.scope, type, mentions: 0, addressTaken: false };
    this.function?.locals.push(local);
    return local;
  }
}
