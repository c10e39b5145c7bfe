// The first values of variables and compound literals, and which of them are allowed where.

import { cast, decay, requireComplete } from "../semantics/conversions.ts";
import { constantParts } from "../semantics/static_values.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { isConstantPart } from "../syntax/constants.ts";
import { type Expression, type Global, type Initializer, type Local, mention } from "../syntax/tree.ts";
import {
  compatibleUnqualified,
  endOf,
  isComplete,
  qualified,
  sizeOf,
  type Type,
  unqualified,
  variableSizeOf,
  WORD,
} from "../syntax/types.ts";
import { checkedArray } from "./declarators.ts";
import { InitializerReader } from "./initializer_lists.ts";
import type { Parser } from "./parser.ts";

/** An address space is no larger. */
export const MAX_OBJECT_SIZE = 16 << 20;
/** A local with more parts than this is copied from a template, if that is smaller than `STORE_COST` bytes a part. */
const MAX_STORED_PARTS = 4;
const STORE_COST = 8;

export const CONSTANT_ADVICE = "use #define or enum, as const makes no constant";

export function requireStorable(type: Type, what: string, at: Token): void {
  if (variableSizeOf(type)) {
    throw new CompileError(
      `${what} has a variable length, so it cannot be static or initialized; ${CONSTANT_ADVICE}`,
      at,
    );
  }
  requireComplete(type, what, at);
  if (sizeOf(type) > MAX_OBJECT_SIZE) throw tooLarge(what, at);
}

export function tooLarge(what: string, at: Token): CompileError {
  return new CompileError(`${what} is larger than the ${MAX_OBJECT_SIZE >> 20} MiB that a program can have`, at);
}

/** Reads an initializer for the variable. If that is an array without a length, it gets one. */
function initializer(p: Parser, variable: { type: Type }, what: string, at: Token): Initializer {
  const { type } = variable;
  if (type.kind !== "array" || isComplete(type)) requireStorable(type, what, at);
  const reader = new InitializerReader(p);
  const length = reader.read({ type, offset: 0 });
  if (type.kind === "array" && !isComplete(type)) {
    variable.type = { ...checkedArray(type.element, length, at), align: type.align };
  }
  requireStorable(variable.type, what, at);
  return reader.parts;
}

export function staticInitializer(p: Parser, global: Global, what: string, at: Token): void {
  const wasStatic = p.isStatic;
  p.isStatic = true;
  try {
    global.initializer = initializer(p, global, what, at).flatMap(constantParts);
  } finally {
    p.isStatic = wasStatic;
  }
  for (const part of global.initializer) {
    if (!isConstantPart(part)) {
      throw new CompileError(`${what} is static, so its initializer must be constant`, part.value!.at);
    }
  }
}

export function localInitializer(p: Parser, local: Local, what: string, at: Token): Initializer {
  const parts = initializer(p, local, what, at);
  if (parts.some((part) => endOf(part) > sizeOf(local.type))) {
    throw new CompileError("only a static variable can have its flexible array initialized", at);
  }
  if (
    parts.length > MAX_STORED_PARTS && sizeOf(local.type) < parts.length * STORE_COST && parts.every(isConstantPart)
  ) {
    local.template = p.scopes.privateGlobal(".Ltemplate", qualified(local.type, { isConst: true }), at);
    local.template.initializer = parts;
    local.template.align = WORD;
  }
  return parts;
}

/** compound-literal = "(" type-name ")" initializer-list */
export function compoundLiteral(p: Parser, type: Type, at: Token): Expression {
  const what = "the compound literal";
  if (!p.function || p.isStatic) {
    const global = p.scopes.privateGlobal(".Lliteral", type, at);
    staticInitializer(p, global, what, at);
    return mention(global, at);
  }
  const variable = p.newLocal(type);
  const parts = localInitializer(p, variable, what, at);
  return { kind: "literal", type: variable.type, at, variable, initializer: parts };
}

/** GCC lets a value be cast to a union that has a member of its type. */
export function unionLiteral(p: Parser, type: Type, operand: Expression, at: Token): Expression | undefined {
  if (type.kind !== "record" || type.layout.keyword !== "union") return undefined;
  const value = decay(operand);
  const member = type.layout.members.find((member) => compatibleUnqualified(member.type, value.type));
  if (!member) return undefined;
  const initializer = [{ ...member, value }];
  return cast({ kind: "literal", type, at, variable: p.newLocal(type), initializer }, unqualified(type));
}
