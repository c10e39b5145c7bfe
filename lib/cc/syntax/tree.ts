// The typed tree that the parser builds.
//
// - It holds only correct programs: every error is reported while it is built.
// - Little of C's sugar is left. Conversions are explicit casts, pointer arithmetic counts bytes, `a[i]` and `p->m` are
//   dereferences, `break` and `continue` are gotos, and constant operands are already folded.
// - An operator works in the type of its left operand. Integers of a word or less mix without casts, since the operator
//   says whether it is signed; a `long long` or a floating operand always meets its own type, or a word to shift by.

import type { Token } from "../source/token.ts";
import type { Operator } from "./operators.ts";
import { type BitField, type Member, sizeOf, type Type } from "./types.ts";

/** A block or a `for`, from its first token to its last. */
export interface Scope {
  readonly start: Token;
  end?: Token;
}

/** A parameter, or a variable that lives as long as a call. */
export interface Local {
  readonly kind: "local";
  /** Undefined for one that the compiler made. */
  readonly name?: Token;
  /** Undefined for a parameter, and in the function's outermost block. */
  readonly scope?: Scope;
  type: Type;
  /** How often expressions name it. */
  mentions: number;
  /** Whether `__attribute__((unused))` excuses it. */
  maybeUnused?: boolean;
  addressTaken: boolean;
  /** For the pointer to a variable-length array, whose name it has. */
  standsForTarget?: boolean;
  /** A constant object to copy its first value from, where that is shorter than storing each part. */
  template?: Global;
}

/** A function, or an object that lives as long as the program: string literals and static locals too. */
export interface Global {
  readonly kind: "global";
  /** Its name in assembly language. */
  readonly label: string;
  readonly at: Token;
  type: Type;
  /** Whether other files can see it. */
  exported: boolean;
  /** "implicit" is a function that has only been called; "tentative", an object that is zero unless defined later. */
  state: "implicit" | "declared" | "tentative" | "defined";
  /** How often expressions name it. */
  mentions: number;
  /** What `__attribute__((aligned))` asks for. */
  align: number;
  noReturn: boolean;
  /** Whether every declaration says `inline` and none `extern`: then the definition serves only this file. */
  onlyInline: boolean;
  /** Whether `__attribute__((unused))` or `used` excuses it. */
  maybeUnused?: boolean;
  /** Whether a call to it must stay a call: it says so, or it relies on a frame of its own. */
  noInline?: boolean;
  /** Whether it can return again later, as `setjmp` does. */
  returnsTwice?: boolean;
  /** What to say when it is used, if it is deprecated. */
  deprecation?: string;
  /** Whether it goes into the program though nothing names it. */
  isKept?: boolean;
  /** A weak definition yields to another file's, and a weak declaration may stay undefined, at address zero. */
  weak?: boolean;
  /** The definition in this file that it is another name for. */
  aliasOf?: Global;
  /** Set if it runs before `main`: the lower first. */
  constructorPriority?: number;
  /** Set if it runs at `exit`: the lower last. */
  destructorPriority?: number;
  /** Which argument is a format, and which is the first that it describes (0 for a `va_list`), counted from 1. */
  format?: { readonly family: "printf" | "scanf"; readonly index: number; readonly first: number };
  definition?: FunctionDefinition;
  initializer?: Initializer;
  /** The characters of a string literal, without the final zero. */
  string?: readonly number[];
}

export function newGlobal(label: string, type: Type, at: Token, exported: boolean, state: Global["state"]): Global {
  return {
    kind: "global",
    label,
    at,
    type,
    exported,
    state,
    mentions: 0,
    align: 1,
    noReturn: false,
    onlyInline: state === "declared" && type.kind === "function",
    definition: undefined,
    initializer: undefined,
    string: undefined,
  };
}

export interface StaticLocal {
  readonly global: Global;
  readonly scope?: Scope;
}

export interface FunctionDefinition {
  readonly name: Token;
  /** The closing brace. */
  readonly end: Token;
  readonly parameters: readonly Local[];
  readonly locals: readonly Local[];
  readonly statics: readonly StaticLocal[];
  readonly body: readonly Statement[];
  /** The types of the arguments. Without a prototype, a `char` comes as an `int`, and a `float` as a `double`. */
  readonly passed: readonly Type[];
  readonly makesCalls: boolean;
  /** The size of the body, in tokens. */
  readonly length: number;
}

/** The parts are written in order, over an object that starts as zeros. */
export type Initializer = readonly InitializerPart[];

export interface InitializerPart {
  readonly offset: number;
  readonly type: Type;
  readonly bits?: BitField;
  /** Undefined makes the part zero again, for a later designator that starts it afresh. */
  readonly value?: Expression;
}

/**
 * A `constant` is the bits that the machine holds: `value` is the low word, and `high` is zero unless there are two.
 * numbers.ts reads them. `assign` and `update` give the new value, but a `postfix` update gives the old one.
 */
export type Expression =
  & { readonly type: Type; readonly at: Token }
  & (
    | { readonly kind: "constant"; readonly value: number; readonly high: number }
    | { readonly kind: "variable"; readonly variable: Local | Global }
    | { readonly kind: "literal"; readonly variable: Local; readonly initializer: Initializer }
    | { readonly kind: "dereference"; readonly operand: Expression }
    | { readonly kind: "member"; readonly operand: Expression; readonly member: Member }
    | { readonly kind: "address"; readonly operand: Expression }
    | { readonly kind: "cast"; readonly operand: Expression }
    | { readonly kind: "binary"; readonly op: Operator; readonly left: Expression; readonly right: Expression }
    | { readonly kind: "logical"; readonly op: "&&" | "||"; readonly left: Expression; readonly right: Expression }
    | { readonly kind: "conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
    | { readonly kind: "sequence"; readonly before: readonly Statement[]; readonly last: Expression }
    | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
    | {
      readonly kind: "update";
      readonly op: Operator;
      /** The type that the operator works in. */
      readonly through: Type;
      readonly target: Expression;
      readonly operand: Expression;
      readonly postfix: boolean;
    }
    | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
    | { readonly kind: "variadic arguments" }
    | {
      readonly kind: "stack";
      readonly op: "allocate" | "save stack" | "restore stack";
      readonly args: readonly Expression[];
    }
  );

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** A place to jump to. The name is for people; it is the object that counts. */
export interface Label {
  readonly name: string;
  /** Where it is written, unless the compiler made it. */
  readonly at?: Token;
}

export interface Case {
  readonly value: bigint;
  readonly label: Label;
}

export type Statement =
  | { readonly kind: "expression"; readonly expression: Expression }
  | { readonly kind: "initialize"; readonly at: Token; readonly variable: Local; readonly initializer: Initializer }
  | { readonly kind: "label"; readonly label: Label }
  | { readonly kind: "goto"; readonly at: Token; readonly label: Label }
  | { readonly kind: "return"; readonly at: Token; readonly value?: Expression }
  | {
    /** A whole chain of `else if`, so that a long chain is not a deep tree. */
    readonly kind: "if";
    readonly arms: readonly { readonly test: Expression; readonly body: readonly Statement[] }[];
    readonly otherwise: readonly Statement[];
  }
  | {
    readonly kind: "loop";
    readonly test: Expression;
    readonly testsFirst: boolean;
    /** It ends with the label for `continue`, and then the step of a `for`. */
    readonly body: readonly Statement[];
  }
  | { readonly kind: "switch"; readonly value: Expression; readonly cases: readonly Case[]; readonly otherwise: Label };

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

export function mention(variable: Local | Global, at: Token): Expression {
  variable.mentions++;
  return { kind: "variable", type: variable.type, at, variable };
}

export function evaluation(expression: Expression): Statement {
  return { kind: "expression", expression };
}

/** The function that a call names, unless it goes through a pointer. */
export function calledFunction({ callee }: ExpressionOf<"call">): Global | undefined {
  if (callee.kind !== "address" || callee.operand.kind !== "variable") return undefined;
  return callee.operand.variable.kind === "global" ? callee.operand.variable : undefined;
}

/** The characters of a string literal, if the expression is one. */
export function stringOf(value: Expression): readonly number[] | undefined {
  return value.kind === "variable" && value.variable.kind === "global" ? value.variable.string : undefined;
}

/** The bytes of the narrow string literal that the pointer is, up to its first zero. */
export function textOf(pointer: Expression | undefined): string | undefined {
  while (pointer?.kind === "cast") pointer = pointer.operand;
  if (pointer?.kind !== "address" || pointer.at.text === "&") return undefined;
  const units = stringOf(pointer.operand);
  if (!units || sizeOf(pointer.operand.type) !== units.length + 1) return undefined;
  return units.map((unit) => String.fromCharCode(unit)).join("").split("\0", 1)[0];
}
