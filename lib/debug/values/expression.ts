// C expressions, parsed once into functions of a frame. Nothing in one can change the machine.
import { quoteText } from "../../support/text.ts";
import { DebuggerError } from "../errors.ts";
import * as C from "../symbols/types.ts";
import { isName, literalValue, tokensOf } from "./literals.ts";
import type { Expression, Names } from "./names.ts";
import * as operators from "./operators.ts";
import { makeValue } from "./value.ts";

/** From the loosest to the tightest. */
const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "@", "+ -", "* / %"].map((level) =>
  level.split(" ")
);
const QUALIFIERS = ["const", "volatile"];
const TAGS = ["struct", "union", "enum"];
const BASIC_WORDS = ["void", "char", "short", "int", "long", "signed", "unsigned", "float", "double"];
const ASSIGNMENT = /^([-+*\/%&|^]?=|\+\+|--)$/;

export function parseExpression(text: string, names: Names): Expression {
  const parser = new Parser(text, names);
  return parser.whole(parser.conditional());
}

/** The type that the text names, if it is a type's name rather than an expression. */
export function parseType(text: string, names: Names): C.Type | undefined {
  const parser = new Parser(text, names);
  const type = parser.typeName();
  return type && parser.whole(type);
}

class Parser {
  readonly #tokens: string[];
  readonly #names: Names;
  #at = 0;

  constructor(text: string, names: Names) {
    this.#tokens = tokensOf(text);
    this.#names = names;
  }

  whole<T>(result: T): T {
    if (this.#next !== "") throw this.#unexpected();
    return result;
  }

  // conditional = binary ("?" conditional ":" conditional)?
  conditional(): Expression {
    const test = this.#binary(0);
    if (!this.#accept("?")) return test;
    const yes = this.conditional();
    this.#expect(":");
    const no = this.conditional();
    return (frame) => operators.isTrue(test(frame), frame) ? yes(frame) : no(frame);
  }

  // type-name = (qualifier | basic-word | tag name | typedef-name)+ ("*" qualifier*)*
  typeName(): C.Type | undefined {
    const skipQualifiers = (): void => {
      while (QUALIFIERS.includes(this.#next)) this.#at++;
    };
    skipQualifiers();
    let type = this.#specifier();
    if (type === undefined) return undefined;
    for (skipQualifiers(); this.#accept("*"); skipQualifiers()) type = C.pointerTo(type);
    return type;
  }

  #specifier(): C.Type | undefined {
    const words: string[] = [];
    while (BASIC_WORDS.includes(this.#next)) words.push(this.#take());
    if (words.length > 0) return basicType(words);
    if (TAGS.includes(this.#next)) {
      const name = `${this.#take()} ${this.#name()}`;
      const type = this.#names.type(name);
      if (type === undefined) throw new DebuggerError(`there is no ${name}`);
      return type;
    }
    const type = isName(this.#next) ? this.#names.type(this.#next) : undefined;
    if (type) this.#at++;
    return type;
  }

  #binary(level: number): Expression {
    if (level === LEVELS.length) return this.#unary();
    let result = this.#binary(level + 1);
    while (LEVELS[level].includes(this.#next)) result = combine(result, this.#take(), this.#binary(level + 1));
    return result;
  }

  // unary = ("-" | "+" | "~" | "!" | "*" | "&" | "sizeof" | "(" type-name ")") unary | "sizeof" "(" type-name ")" | postfix
  #unary(): Expression {
    if (this.#accept("sizeof")) {
      const type = this.#typeInParentheses(), operand = type ? undefined : this.#unary();
      return (frame) => makeValue(C.UNSIGNED, C.sizeOf(type ?? operand!(frame).type));
    }
    const type = this.#typeInParentheses();
    if (type === undefined && !["-", "+", "~", "!", "*", "&"].includes(this.#next)) return this.#postfix();
    const operator = type ? "" : this.#take(), operand = this.#unary();
    if (type) return (frame) => operators.cast(type, operand(frame), frame);
    if (operator === "*") return (frame) => operators.dereference(operand(frame), frame);
    if (operator === "&") return (frame) => operators.addressOf(operand(frame));
    return (frame) => operators.unary(operator, operand(frame), frame);
  }

  #typeInParentheses(): C.Type | undefined {
    const start = this.#at;
    const type = this.#accept("(") ? this.typeName() : undefined;
    if (type) this.#expect(")");
    else this.#at = start;
    return type;
  }

  // postfix = primary ("[" conditional "]" | ("." | "->") name)*
  #postfix(): Expression {
    for (let result = this.#primary();;) {
      const base = result;
      if (this.#accept("[")) {
        const index = this.conditional();
        this.#expect("]");
        result = (frame) => operators.element(base(frame), index(frame), frame);
      } else if (this.#accept(".") || this.#accept("->")) {
        const name = this.#name();
        result = (frame) => operators.member(base(frame), name, frame);
      } else if (this.#next === "(") throw new DebuggerError("the debugger only watches, so it cannot call a function");
      else return result;
    }
  }

  // primary = literal | name ("::" name)? | "$" name | "(" conditional ")"
  #primary(): Expression {
    if (this.#accept("(")) {
      const inner = this.conditional();
      this.#expect(")");
      return inner;
    }
    const literal = literalValue(this.#next);
    if (literal === undefined && !isName(this.#next) && !this.#next.startsWith("$")) throw this.#unexpected();
    const token = this.#take();
    if (literal) return () => literal;
    return this.#accept("::") ? this.#names.staticIn(token, this.#name()) : this.#names.value(token);
  }

  get #next(): string {
    return this.#tokens[this.#at] ?? "";
  }

  #take(): string {
    return this.#tokens[this.#at++];
  }

  #accept(token: string): boolean {
    return this.#next === token && ++this.#at > 0;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) throw this.#unexpected();
  }

  #name(): string {
    if (!isName(this.#next)) throw this.#unexpected();
    return this.#take();
  }

  #unexpected(): DebuggerError {
    if (this.#next === "") return new DebuggerError("the expression ends too soon");
    if (!ASSIGNMENT.test(this.#next)) return new DebuggerError(`syntax error at ${quoteText(this.#next)}`);
    return new DebuggerError(`the debugger only watches, so ${this.#next} cannot change a value; to compare, use ==`);
  }
}

function combine(left: Expression, operator: string, right: Expression): Expression {
  const { binary, isTrue, repeated, truth } = operators;
  if (operator === "&&") return (frame) => truth(isTrue(left(frame), frame) && isTrue(right(frame), frame));
  if (operator === "||") return (frame) => truth(isTrue(left(frame), frame) || isTrue(right(frame), frame));
  if (operator === "@") return (frame) => repeated(left(frame), right(frame), frame);
  return (frame) => binary(operator, left(frame), right(frame), frame);
}

function basicType(words: readonly string[]): C.Type {
  if (words.includes("void")) return C.VOID;
  if (words.includes("double") || words.includes("float")) return words.includes("float") ? C.FLOAT : C.DOUBLE;
  const longs = words.filter((word) => word === "long").length;
  const size = words.includes("char") ? 1 : words.includes("short") ? 2 : longs > 1 ? 8 : 4;
  return C.integerType(words.join(" "), size, !words.includes("unsigned"));
}
