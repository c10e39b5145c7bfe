// The start of a declaration, which says what is common to all the names in it.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import {
  BOOL,
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  LONG_DOUBLE,
  LONG_LONG,
  pointerTo,
  qualified,
  SHORT,
  SIGNED_CHAR,
  type Type,
  UNSIGNED,
  UNSIGNED_CHAR,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
  VOID,
} from "../syntax/types.ts";
import { alignment, type Attributes, attributes } from "./attributes.ts";
import { typeName } from "./declarators.ts";
import { expression } from "./expressions.ts";
import { BASIC_TYPES, COMPLEX_WORDS, SPECIFIERS, STORAGE_CLASSES } from "./keywords.ts";
import type { Parser } from "./parser.ts";
import { noComplexNumbers, refuseExtension, unknownType } from "./refusals.ts";
import { enumSpecifier, recordSpecifier } from "./tagged_types.ts";

export interface Specifiers {
  readonly type: Type;
  /** Whether no type was given, so that it is `int`. */
  readonly isImplicit: boolean;
  /** Whether it is `__auto_type`, so that the initializer gives the type. `type` then has only the qualifiers. */
  readonly isInferred: boolean;
  readonly storage?: string;
  readonly isInline: boolean;
  readonly attributes: Attributes;
}

/** By their words in alphabetical order. */
const COMBINATIONS: ReadonlyMap<string, Type> = new Map(
  ([
    [VOID, "void"],
    [BOOL, "_Bool"],
    [CHAR, "char"],
    [SIGNED_CHAR, "char signed"],
    [UNSIGNED_CHAR, "char unsigned"],
    [SHORT, "short", "int short", "short signed", "int short signed"],
    [UNSIGNED_SHORT, "short unsigned", "int short unsigned"],
    [INT, "", "int", "signed", "int signed"],
    [UNSIGNED, "unsigned", "int unsigned"],
    [LONG, "long", "int long", "long signed", "int long signed"],
    [UNSIGNED_LONG, "long unsigned", "int long unsigned"],
    [LONG_LONG, "long long", "int long long", "long long signed", "int long long signed"],
    [UNSIGNED_LONG_LONG, "long long unsigned", "int long long unsigned"],
    [FLOAT, "float"],
    [DOUBLE, "double"],
    [LONG_DOUBLE, "double long"],
  ] as const).flatMap(([type, ...spellings]) => spellings.map((spelling): [string, Type] => [spelling, type])),
);

export function startsType(p: Parser, token: Token): boolean {
  return token.kind === "identifier" &&
    (SPECIFIERS.has(token.text) || p.scopes.names.find(token.text)?.kind === "typedef");
}

/** specifiers = { storage-class | qualifier | "inline" | "_Noreturn" | alignment | attributes | basic-type | named-type } */
export function specifiers(p: Parser): Specifiers {
  const words: string[] = [];
  const qualifiers = { isConst: false, isVolatile: false };
  const found: Attributes = {};
  let named: Type | undefined;
  let storage: string | undefined;
  let isInline = false;
  let isInferred = false;
  while (p.token.kind === "identifier") {
    const { token } = p;
    const hasType = named !== undefined || words.length > 0;
    if (hasType ? !SPECIFIERS.has(token.text) : !startsType(p, token)) break;
    if (COMPLEX_WORDS.has(token.text)) throw noComplexNumbers(token);
    if (STORAGE_CLASSES.has(token.text)) {
      if (storage) throw new CompileError(`'${token.text}' cannot go with '${storage}'`, token);
      storage = p.next().text;
    } else if (BASIC_TYPES.has(token.text)) {
      words.push(p.next().text);
      if (named || !COMBINATIONS.has(words.sort().join(" "))) throw twoTypes(token);
    } else if (p.at("__attribute__")) attributes(p, found);
    else if (p.accept("inline")) isInline = true;
    else if (p.accept("_Noreturn")) found.global = { ...found.global, noReturn: true };
    else if (p.at("_Alignas")) p.nested(() => alignment(p, found));
    else if (p.accept("__auto_type")) [named, isInferred] = [VOID, true];
    else if (!qualifier(p, qualifiers)) {
      if (hasType) throw twoTypes(token);
      named = namedType(p);
    }
  }
  refuseExtension(p, p.token);
  const isImplicit = !named && words.length === 0;
  if (isImplicit) refuseUnknownType(p);
  const type = qualified(named ?? COMBINATIONS.get(words.join(" "))!, qualifiers);
  return { type, isImplicit, isInferred, storage, isInline, attributes: found };
}

function twoTypes(token: Token): CompileError {
  return new CompileError(`'${token.text}' cannot go with the type before it; is a ';' missing?`, token);
}

/** `foo x` and `foo *x` can only be meant as declarations. */
function refuseUnknownType(p: Parser): void {
  const following = p.peek(1);
  if (
    p.atName() && (following.text === "*" || (following.kind === "identifier" && following.text !== "__attribute__"))
  ) {
    throw unknownType(p, p.token);
  }
}

/** qualifier = "const" | "volatile" | "restrict" */
export function qualifier(p: Parser, found: { isConst: boolean; isVolatile: boolean }): boolean {
  if (p.accept("const")) return found.isConst = true;
  if (p.accept("volatile")) return found.isVolatile = true;
  return p.accept("restrict") !== undefined;
}

/** named-type = record-specifier | enum-specifier | typeof | "__builtin_va_list" | typedef-name */
function namedType(p: Parser): Type {
  if (p.at("struct") || p.at("union")) return p.nested(recordSpecifier);
  if (p.at("enum")) return p.nested(enumSpecifier);
  if (p.at("__typeof__")) return p.nested(typeOf);
  if (p.accept("__builtin_va_list")) return pointerTo(VOID);
  return (p.scopes.names.find(p.next().text) as { type: Type }).type;
}

/** typeof = "__typeof__" "(" (type-name | expression) ")" */
function typeOf(p: Parser): Type {
  p.next();
  p.expect("(");
  const type = startsType(p, p.token) ? typeName(p) : expression(p).type;
  p.expect(")");
  return type;
}
