// The part of a declaration that gives one name, and wraps the common type in pointers, arrays and functions.

import { integerOf, requireComplete } from "../semantics/conversions.ts";
import { MAX_TYPE_SIZE } from "../semantics/record_layout.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { numberOf } from "../syntax/numbers.ts";
import { type Expression, type Local, mention, type Statement } from "../syntax/tree.ts";
import {
  arrayOf,
  describe,
  functionOf,
  INT,
  pointerTo,
  qualified,
  sizeOf,
  type Type,
  variableSizeOf,
} from "../syntax/types.ts";
import { type Attributes, attributes, inMode, peekPastAttributes } from "./attributes.ts";
import { assignment } from "./expressions.ts";
import { MAX_NESTING, type Parser } from "./parser.ts";
import { unknownType } from "./refusals.ts";
import { qualifier, specifiers, startsType } from "./specifiers.ts";
import { variableArray } from "./stack_objects.ts";

export interface Parameter {
  readonly name?: Token;
  /** Undefined in the list of bare names of an old-style definition. */
  readonly type?: Type;
  /** The variable that later parameters' lengths refer to. */
  readonly local?: Local;
  /** What computes the sizes in its type, when the function is entered. */
  readonly sizes?: readonly Statement[];
}

export interface Declarator {
  readonly name?: Token;
  readonly type: Type;
  /** Those of the function being declared, if it is one and they are written here. */
  readonly parameters?: readonly Parameter[];
}

type Naming = "named" | "abstract" | "either";

/** A declarator is read from the name outwards, but its type is built from the outside in: so steps are kept. */
interface TypeDerivation {
  readonly wrap: (type: Type) => Type;
  readonly parameters?: readonly Parameter[];
}

export function declarator(p: Parser, base: Type, naming: Naming, found: Attributes = {}): Declarator {
  const start = p.token;
  const steps: TypeDerivation[] = [];
  const name = readSteps(p, naming, steps, found);
  let type = base;
  for (let index = steps.length - 1; index >= 0; index--) {
    type = steps[index].wrap(type);
    if (type.depth > MAX_NESTING) throw new CompileError(`this type is nested more than ${MAX_NESTING} deep`, start);
  }
  return { name, type: inMode(type, found), parameters: steps[0]?.parameters };
}

/** type-name = specifiers abstract-declarator */
export function typeName(p: Parser): Type {
  const start = p.token;
  if (!startsType(p, start)) throw p.unexpected("a type");
  const { type, storage, attributes: found } = specifiers(p);
  if (storage) throw new CompileError(`'${storage}' is not part of a type`, start);
  const named = declarator(p, type, "abstract", found).type;
  return found.aligned ? { ...named, align: found.aligned } : named;
}

/** declarator = { "*" { qualifier } } [ name | "(" declarator ")" ] { array-suffix | function-suffix } */
function readSteps(p: Parser, naming: Naming, steps: TypeDerivation[], found: Attributes): Token | undefined {
  const pointers: TypeDerivation[] = [];
  attributes(p, found);
  while (p.accept("*")) {
    const qualifiers = { isConst: false, isVolatile: false };
    do attributes(p, found); while (qualifier(p, qualifiers));
    pointers.push({ wrap: (type) => qualified(pointerTo(type), qualifiers) });
  }
  let name: Token | undefined;
  if (p.at("(") && (naming === "named" || !startsParameters(p))) {
    p.next();
    name = p.nested(() => readSteps(p, naming, steps, found));
    p.expect(")");
  } else if (naming === "named" || (naming === "either" && p.atName())) {
    name = p.expectName();
  }
  while (p.at("[") || p.at("(")) steps.push(p.nested(p.at("[") ? arraySuffix : functionSuffix));
  attributes(p, found);
  while (pointers.length > 0) steps.push(pointers.pop()!);
  return name;
}

function startsParameters(p: Parser): boolean {
  const token = peekPastAttributes(p, 1);
  return token.text === ")" || startsType(p, token);
}

/** array-suffix = "[" { qualifier | "static" } [ assignment | "*" ] "]" */
function arraySuffix(p: Parser): TypeDerivation {
  const at = p.next();
  while (qualifier(p, { isConst: false, isVolatile: false }) || p.accept("static"));
  const start = p.token;
  const length = p.at("]") ? undefined : arrayLength(p);
  p.expect("]");
  const wrap = (element: Type) => {
    const known = length?.kind === "constant" ? numberOf(length) : undefined;
    if (known !== undefined && known < 0) throw new CompileError("the length of an array cannot be negative", start);
    const fixed = checkedArray(element, known, at);
    return length && (known === undefined || variableSizeOf(element))
      ? variableArray(p, element, length, start)
      : fixed;
  };
  return { wrap };
}

function arrayLength(p: Parser): Expression {
  // In a prototype, [*] is a length that only the definition knows.
  if (p.at("*") && p.peek(1).text === "]") return mention(p.newLocal(INT), p.next());
  return integerOf(assignment(p));
}

export function checkedArray(element: Type, length: number | undefined, at: Token): Type {
  requireComplete(element, "an element of this array", at);
  if ((length ?? 0) * sizeOf(element) > MAX_TYPE_SIZE) throw new CompileError("this array is too large", at);
  return arrayOf(element, length);
}

/** function-suffix = "(" [ "void" | name { "," name } | parameter { "," parameter } [ "," "..." ] ] ")" */
function functionSuffix(p: Parser): TypeDerivation {
  const at = p.next();
  const parameters: Parameter[] = [];
  let types: Type[] | undefined;
  let variadic = false;
  if (p.atName() && !startsType(p, p.token)) {
    do {
      parameters.push({ name: p.expectName() });
      if (p.token.kind === "identifier" || p.at("*")) throw unknownType(p, parameters.at(-1)!.name!);
    } while (p.accept(","));
  } else if (!p.at(")")) {
    p.scopes.within(() => {
      do parameters.push(parameter(p, parameters.length === 0)); while (p.accept(",") && !p.at("..."));
    });
    variadic = p.peek(-1).text === "," && p.accept("...") !== undefined;
    if (parameters[0].type!.kind === "void") parameters.pop();
    types = parameters.map(({ type }) => type!);
  }
  p.expect(")");
  const wrap = (returns: Type) => {
    if (returns.kind !== "array" && returns.kind !== "function") return functionOf(returns, types, variadic);
    throw new CompileError(`a function cannot return ${describe(returns)}; return a pointer`, at);
  };
  return { wrap, parameters };
}

/** parameter = specifiers [declarator] */
function parameter(p: Parser, isFirst: boolean): Parameter {
  const start = p.token;
  const sizesBefore = p.pendingSizes.length;
  const base = specifiers(p);
  if (p.token === start) throw p.atName() ? unknownType(p, start) : p.unexpected("a parameter");
  if (base.storage && base.storage !== "register") {
    throw new CompileError(`a parameter cannot be '${base.storage}'`, start);
  }
  const { name, type: written } = declarator(p, base.type, "either", base.attributes);
  if (written.kind === "void" && (name || !isFirst || !p.at(")"))) {
    throw new CompileError("a parameter cannot have type 'void'", name ?? start);
  }
  const type = parameterType(written);
  const maybeUnused = base.attributes.global?.maybeUnused;
  const local: Local = { kind: "local", name, type, mentions: 0, maybeUnused, addressTaken: false };
  if (name) p.scopes.declare(name, local);
  return { name, type, local, sizes: p.pendingSizes.splice(sizesBefore) };
}

/** A parameter that is written as an array or a function is a pointer. */
export function parameterType(type: Type): Type {
  if (type.kind === "array") return pointerTo(type.element);
  return type.kind === "function" ? pointerTo(type) : type;
}
