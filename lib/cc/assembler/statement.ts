import { CompileError } from "../source/diagnostics.ts";
import { strayError } from "../source/literals.ts";
import { fromByteString } from "../source/source_file.ts";
import { makeToken, type Token } from "../source/token.ts";

/** A cursor over one statement: what stands before a newline, a `;` or a `#` comment. */
export class Statement {
  #index = 0;

  /** There is at least one token. */
  constructor(readonly tokens: readonly Token[]) {}

  get isAtEnd(): boolean {
    return this.#index === this.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.#index + ahead];
  }

  take(): Token {
    if (this.isAtEnd) throw this.expected("an operand");
    return this.tokens[this.#index++];
  }

  accept(text: string): boolean {
    const isThere = this.peek()?.text === text;
    if (isThere) this.#index++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  name(): Token {
    if (this.peek()?.kind !== "identifier") throw this.expected("a name");
    return this.take();
  }

  /** Items between commas, perhaps none, up to the end. */
  list<Item>(item: () => Item): Item[] {
    const items = this.isAtEnd ? [] : [item()];
    while (this.accept(",")) items.push(item());
    return items;
  }

  skipRest(): void {
    this.#index = this.tokens.length;
  }

  expected(what: string): CompileError {
    const found = this.peek();
    if (found?.kind === "other") return strayError(found);
    if (found) return new CompileError(`expected ${what}, not '${fromByteString(found.text)}'`, found);
    const last = this.tokens[this.tokens.length - 1];
    return new CompileError(`expected ${what} after '${fromByteString(last.text)}'`, last);
  }
}

/** An assembler's names may contain dots, where C's tokens break; so those are joined again here. */
export function forEachStatement(tokens: readonly Token[], visit: (statement: Statement) => void): void {
  let current: Token[] = [];
  let last: Token | undefined;
  let isInComment = false;
  tokens.forEach((token) => {
    const { kind, text, startsLine, spaceBefore } = token;
    if (last && (startsLine || text === ";" || kind === "end")) {
      visit(new Statement(current));
      current = [];
      last = undefined;
    }
    isInComment = text[0] === "#" || (isInComment && !startsLine);
    if (isInComment || text === ";") return;
    const startsWithDot = text[0] === ".";
    if (!spaceBefore && last?.kind === "identifier" && (startsWithDot || kind === "identifier" || kind === "number")) {
      current[current.length - 1] = last = makeToken("identifier", last.text + text, last, false, last.spaceBefore);
    } else {
      current.push(last = startsWithDot ? makeToken("identifier", text, token, false, spaceBefore) : token);
    }
  });
}
