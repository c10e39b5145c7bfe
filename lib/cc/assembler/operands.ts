// Expressions and operands. Operators bind as in GNU as, not as in C: `|`, `&` and `^` are tighter than `+` and `-`.

import { REGISTER_NAMES } from "../../machine/instructions.ts";
import { CompileError, type Warn } from "../source/diagnostics.ts";
import { characterValue, integerLiteral } from "../source/literals.ts";
import type { Token } from "../source/token.ts";
import type { Section, SymbolicValue } from "./object_file.ts";
import type { Statement } from "./statement.ts";
import type { SymbolTable } from "./symbols.ts";

/** A value, or with `part` its `%hi` or `%lo`. */
export interface Immediate extends SymbolicValue {
  readonly part?: "high" | "low";
}

/** `$t0` has a register and the value 0; `x+4` has a value and register 0; `4($t0)` has both. */
export interface Operand {
  /** One letter, so that a list of operands makes a word: register, value or memory. */
  readonly kind: "r" | "v" | "m";
  readonly register: number;
  readonly value: Immediate;
}

/** What names in an expression refer to. */
interface OperandContext {
  readonly symbols: SymbolTable;
  readonly section: Section;
  readonly warn: Warn;
}

const ZERO_VALUE: SymbolicValue = { addend: 0 };
const MAX_DEPTH = 256;

const REGISTERS: ReadonlyMap<string, number> = new Map([
  ...REGISTER_NAMES.flatMap((name, number) => [[`$${name}`, number], [`$${number}`, number]] as const),
  ["$s8", 30],
]);

const OPERATORS: ReadonlyMap<string, readonly [precedence: number, (a: bigint, b: bigint) => bigint]> = new Map([
  ["||", [1, (a, b) => a || b ? 1n : 0n]],
  ["&&", [2, (a, b) => a && b ? 1n : 0n]],
  // A comparison that holds gives -1.
  ["==", [3, (a, b) => -BigInt(a === b)]],
  ["!=", [3, (a, b) => -BigInt(a !== b)]],
  ["<", [3, (a, b) => -BigInt(a < b)]],
  ["<=", [3, (a, b) => -BigInt(a <= b)]],
  [">", [3, (a, b) => -BigInt(a > b)]],
  [">=", [3, (a, b) => -BigInt(a >= b)]],
  ["+", [4, (a, b) => a + b]],
  ["-", [4, (a, b) => a - b]],
  ["|", [5, (a, b) => a | b]],
  ["&", [5, (a, b) => a & b]],
  ["^", [5, (a, b) => a ^ b]],
  ["*", [6, (a, b) => a * b]],
  ["/", [6, (a, b) => a / b]],
  ["%", [6, (a, b) => a % b]],
  ["<<", [6, (a, b) => a << (b & 63n)]],
  [">>", [6, (a, b) => a >> (b & 63n)]],
]);

export function isConstant(value: Immediate): boolean {
  return value.symbol === undefined && value.minus === undefined && value.part === undefined;
}

/** operand = register | immediate | immediate? "(" register ")" */
export function parseOperand(statement: Statement, scope: OperandContext): Operand {
  const register = REGISTERS.get(statement.peek()?.text ?? "");
  if (register !== undefined) {
    statement.take();
    return { kind: "r", register, value: ZERO_VALUE };
  }
  const hasOffset = statement.peek()?.text !== "(" || !REGISTERS.has(statement.peek(1)?.text ?? "");
  const value = hasOffset ? parseImmediate(statement, scope) : ZERO_VALUE;
  if (!statement.accept("(")) return { kind: "v", register: 0, value };
  const base = REGISTERS.get(statement.peek()?.text ?? "");
  if (base === undefined) throw statement.expected("a register");
  statement.take();
  statement.expect(")");
  return { kind: "m", register: base, value };
}

/** immediate = "%" ("hi" | "lo") unary | expression */
function parseImmediate(statement: Statement, scope: OperandContext): Immediate {
  if (!statement.accept("%")) return parseExpression(statement, scope);
  const name = statement.name();
  if (name.text !== "hi" && name.text !== "lo") {
    throw new CompileError(`%${name.text} is not supported; use %hi and %lo (with GCC: -G0 -mno-abicalls)`, name);
  }
  const { addend, symbol, minus } = parseUnary(statement, scope, 0);
  return { addend, symbol, minus, part: name.text === "hi" ? "high" : "low" };
}

/** expression = unary (operator unary)* */
export function parseExpression(statement: Statement, scope: OperandContext, lowest = 1, depth = 0): SymbolicValue {
  let left = parseUnary(statement, scope, depth);
  for (;;) {
    const precedence = OPERATORS.get(statement.peek()?.text ?? "")?.[0] ?? 0;
    if (precedence < lowest) return left;
    const operator = statement.take();
    left = scope.symbols.simplify(combine(operator, left, parseExpression(statement, scope, precedence + 1, depth)));
  }
}

/** An expression that must be a number from `lowest` to `highest`, known by now. */
export function parseConstant(statement: Statement, scope: OperandContext, lowest: number, highest: number): number {
  const start = statement.peek();
  const value = parseExpression(statement, scope);
  if (isConstant(value) && value.addend >= lowest && value.addend <= highest) return value.addend;
  throw new CompileError(`expected a number from ${lowest} to ${highest}`, start);
}

/** unary = ("+" | "-" | "~" | "!") unary | "(" expression ")" | number | character | name | "." | digits ("b" | "f") */
function parseUnary(statement: Statement, scope: OperandContext, depth: number): SymbolicValue {
  const token = statement.peek();
  if (depth > MAX_DEPTH) throw new CompileError(`the expression is nested more than ${MAX_DEPTH} deep`, token);
  if (statement.accept("(")) {
    const inner = parseExpression(statement, scope, 1, depth + 1);
    statement.expect(")");
    return inner;
  }
  if (statement.accept("+") || statement.accept("-")) {
    return combine(token!, ZERO_VALUE, parseUnary(statement, scope, depth + 1));
  }
  if (statement.accept("~")) {
    return combine({ ...token!, text: "^" }, { addend: -1 }, parseUnary(statement, scope, depth + 1));
  }
  if (statement.accept("!")) {
    return {
      addend: combine({ ...token!, text: "==" }, ZERO_VALUE, parseUnary(statement, scope, depth + 1)).addend & 1,
    };
  }
  if (token?.kind === "number") return numberValue(statement.take(), scope);
  if (token?.kind === "character") return { addend: characterValue(statement.take(), scope.warn) };
  if (token?.kind !== "identifier" || REGISTERS.has(token.text)) throw statement.expected("a number or a label");
  if (/^\$(\d+|[a-z]\d+)$/.test(token.text)) throw new CompileError(`there is no register ${token.text}`, token);
  statement.take();
  return token.text === "." ? scope.symbols.here(scope.section) : scope.symbols.valueOf(token.text);
}

function numberValue(token: Token, scope: OperandContext): SymbolicValue {
  if (/^(0|[1-9]\d{0,8})$/.test(token.text)) return { addend: Number(token.text) };
  if (/^\d+[bf]$/.test(token.text)) return scope.symbols.numbered(token);
  const literal = integerLiteral(token.text);
  if (!literal) throw new CompileError(`'${token.text}' is not an integer`, token);
  return { addend: in32Bits(literal.value, token) };
}

function combine(operator: Token, left: SymbolicValue, right: SymbolicValue): SymbolicValue {
  if ("/%".includes(operator.text) && isConstant(right) && right.addend === 0) {
    throw new CompileError("division by zero", operator);
  }
  const [added, subtracted] = operator.text === "-" ? [right.minus, right.symbol] : [right.symbol, right.minus];
  const isLinkable = "+-".includes(operator.text)
    ? !(left.symbol && added) && !(left.minus && subtracted)
    : isConstant(left) && isConstant(right);
  if (!isLinkable) throw new CompileError(`'${operator.text}' cannot be used on these labels`, operator);
  const addend = in32Bits(OPERATORS.get(operator.text)![1](BigInt(left.addend), BigInt(right.addend)), operator);
  return { addend, symbol: left.symbol ?? added, minus: left.minus ?? subtracted };
}

function in32Bits(value: bigint, at: Token): number {
  if (value > 0xffffffffn || value < -0x100000000n) throw new CompileError(`${value} does not fit in 32 bits`, at);
  return Number(value);
}
