// The expression after `#if`. Its numbers have 64 bits, signed or unsigned, as the standard asks.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import { characterValue, integerLiteral } from "../source/literals.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Expander } from "./expander.ts";

interface Integer {
  readonly value: bigint;
  readonly isUnsigned: boolean;
}

type HasHeader = (name: string, isQuoted: boolean) => boolean;

const MAX_DEPTH = 256;
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"]
    .flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level + 1] as const)),
);

export function evaluateCondition(tokens: Expander, warn: Warn, hasHeader: HasHeader): boolean {
  return new ConditionParser(tokens, warn, hasHeader).whole();
}

/** In each rule `isLive` is false on the side of `&&`, `||` or `?:` that does not count, where 1/0 is no error. */
class ConditionParser {
  #token: Token;
  #depth = 0;

  constructor(readonly tokens: Expander, readonly warn: Warn, readonly hasHeader: HasHeader) {
    this.#token = tokens.next();
  }

  whole(): boolean {
    const { value } = this.#conditional(true);
    if (this.#token.kind !== "end") throw new CompileError(`expected an operator in #if`, this.#token);
    return value !== 0n;
  }

  /** conditional = binary ("?" conditional ":" conditional)? */
  #conditional(isLive: boolean): Integer {
    const test = this.#binary(1, isLive);
    if (this.#token.text !== "?") return test;
    this.#advance();
    const yes = this.#nested(() => this.#conditional(isLive && test.value !== 0n));
    this.#expect(":");
    const no = this.#nested(() => this.#conditional(isLive && test.value === 0n));
    return integer((test.value ? yes : no).value, yes.isUnsigned || no.isUnsigned);
  }

  /** binary = unary (operator unary)* */
  #binary(lowest: number, isLive: boolean): Integer {
    let left = this.#unary(isLive);
    while ((PRECEDENCE.get(this.#token.text) ?? 0) >= lowest) {
      const operator = this.#advance();
      const isDecided = operator.text === (left.value ? "||" : "&&");
      const right = this.#binary(PRECEDENCE.get(operator.text)! + 1, isLive && !isDecided);
      if (right.value !== 0n || !"/%".includes(operator.text)) left = apply(operator.text, left, right);
      else if (isLive) throw new CompileError("division by zero in #if", operator);
    }
    return left;
  }

  /** unary = ("+" | "-" | "~" | "!") unary | "(" conditional ")" | defined | has-include | number | character | name */
  #unary(isLive: boolean): Integer {
    if (this.#token.text === "defined") return this.#defined();
    const token = this.#advance();
    if (token.text === "__has_include") return this.#hasInclude(token);
    if (token.kind === "identifier") return truth(false);
    if (token.kind === "character") return integer(BigInt(characterValue(token, this.warn)), false);
    const literal = integerLiteral(token.text);
    if (literal) return integer(literal.value, literal.isUnsigned || literal.value >= 1n << 63n);
    if (token.text === "(") {
      const inner = this.#nested(() => this.#conditional(isLive));
      this.#expect(")");
      return inner;
    }
    if (!["+", "-", "~", "!"].includes(token.text)) throw new CompileError("expected an integer in #if", token);
    const { value, isUnsigned } = this.#nested(() => this.#unary(isLive));
    if (token.text === "!") return truth(value === 0n);
    return integer(token.text === "-" ? -value : token.text === "~" ? ~value : value, isUnsigned);
  }

  /** defined = "defined" (name | "(" name ")") */
  #defined(): Integer {
    const first = this.tokens.nextUnexpanded();
    const name = first.text === "(" ? this.tokens.nextUnexpanded() : first;
    if (name.kind !== "identifier") throw new CompileError("'defined' needs a macro's name", name);
    this.#advance();
    if (name !== first) this.#expect(")");
    return truth(this.tokens.table.isDefined(name.text));
  }

  /** has-include = "__has_include" "(" header-name ")" */
  #hasInclude(at: Token): Integer {
    let spelling = "";
    this.#expect("(");
    while (this.#token.text !== ")" && this.#token.kind !== "end") spelling += this.#advance().text;
    this.#expect(")");
    if (!/^(".+"|<.+>)$/.test(spelling)) throw new CompileError('__has_include needs "FILE" or <FILE>', at);
    return truth(this.hasHeader(fromByteString(spelling.slice(1, -1)), spelling[0] === '"'));
  }

  #nested(rule: () => Integer): Integer {
    if (++this.#depth > MAX_DEPTH) throw new CompileError(`#if is nested more than ${MAX_DEPTH} deep`, this.#token);
    const result = rule();
    this.#depth--;
    return result;
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = this.tokens.next();
    return token;
  }

  #expect(text: string): void {
    if (this.#token.text !== text) throw new CompileError(`expected '${text}' in #if`, this.#token);
    this.#advance();
  }
}

function integer(value: bigint, isUnsigned: boolean): Integer {
  return { value: isUnsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), isUnsigned };
}

function truth(holds: boolean): Integer {
  return { value: holds ? 1n : 0n, isUnsigned: false };
}

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  "||": (a, b) => a !== 0n || b !== 0n,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&": (a, b) => a & b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

function apply(operator: string, left: Integer, right: Integer): Integer {
  if (operator === "<<" || operator === ">>") {
    const count = BigInt(Math.max(-64, Math.min(64, Number(right.value))));
    return integer(operator === "<<" ? left.value << count : left.value >> count, left.isUnsigned);
  }
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  const result = OPERATIONS[operator](integer(left.value, isUnsigned).value, integer(right.value, isUnsigned).value);
  return typeof result === "boolean" ? truth(result) : integer(result, isUnsigned);
}
