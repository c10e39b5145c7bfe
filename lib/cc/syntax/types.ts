// C's types, as the o32 convention lays them out. Types never change, except that a Layout is filled in when its struct
// is defined: so every mention of `struct s`, however early, sees the members.

import type { Local } from "./tree.ts";

interface Common {
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  /** Its alignment, where `aligned` raises the natural one or `packed` lowers it. */
  readonly align?: number;
  /** The name that it was called by, for the debugger. */
  readonly typedefName?: string;
  /** How many pointers, arrays and functions it is built from, one inside another. The parser bounds it. */
  readonly depth: number;
}

export interface VoidType extends Common {
  readonly kind: "void";
}

/** An enum is `unsigned int`, or `int` if it has a negative member, as with GCC. */
export interface IntegerType extends Common {
  readonly kind: "integer";
  readonly name: string;
  readonly size: 1 | 2 | 4 | 8;
  readonly signed: boolean;
  readonly enumeration?: { readonly tag?: string; readonly values: ReadonlyMap<string, number> };
}

/** IEEE 754's binary32 or binary64. */
export interface FloatingType extends Common {
  readonly kind: "floating";
  readonly name: string;
  readonly size: 4 | 8;
}

export interface PointerType extends Common {
  readonly kind: "pointer";
  readonly target: Type;
}

export interface ArrayType extends Common {
  readonly kind: "array";
  readonly element: Type;
  readonly length?: number;
  /** For a variable-length array, which has no `length`: the variable that holds its size in bytes. */
  readonly variableSize?: Local;
}

export interface FunctionType extends Common {
  readonly kind: "function";
  readonly returns: Type;
  /** Undefined if the function has no prototype. */
  readonly parameters?: readonly Type[];
  readonly variadic: boolean;
}

/** A struct or a union. */
export interface RecordType extends Common {
  readonly kind: "record";
  readonly layout: RecordLayout;
}

export type Type = VoidType | IntegerType | FloatingType | PointerType | ArrayType | FunctionType | RecordType;

export interface RecordLayout {
  readonly keyword: "struct" | "union";
  readonly tag?: string;
  state: "declared" | "being defined" | "defined";
  size: number;
  align: number;
  hasConstMember: boolean;
  readonly members: Member[];
  /** For each name, the indexes that lead to it: more than one if it lies in an anonymous member. */
  readonly paths: Map<string, number[]>;
}

export interface Member {
  readonly type: Type;
  /** For a bit-field, where `shift` counts from: a multiple of the alignment of `type`. */
  readonly offset: number;
  readonly bits?: BitField;
}

export interface BitField {
  readonly shift: number;
  readonly width: number;
}

export const WORD = 4;

function integer(name: string, size: IntegerType["size"], signed: boolean): IntegerType {
  return { kind: "integer", name, size, signed, depth: 0 };
}

export const VOID: VoidType = { kind: "void", depth: 0 };
export const BOOL = integer("_Bool", 1, false);
export const CHAR = integer("char", 1, true);
export const SIGNED_CHAR = integer("signed char", 1, true);
export const UNSIGNED_CHAR = integer("unsigned char", 1, false);
export const SHORT = integer("short", 2, true);
export const UNSIGNED_SHORT = integer("unsigned short", 2, false);
export const INT = integer("int", 4, true);
export const UNSIGNED = integer("unsigned int", 4, false);
export const LONG = integer("long", 4, true);
export const UNSIGNED_LONG = integer("unsigned long", 4, false);
export const LONG_LONG = integer("long long", 8, true);
export const UNSIGNED_LONG_LONG = integer("unsigned long long", 8, false);
export const FLOAT: FloatingType = { kind: "floating", name: "float", size: 4, depth: 0 };
export const DOUBLE: FloatingType = { kind: "floating", name: "double", size: 8, depth: 0 };
export const LONG_DOUBLE: FloatingType = { ...DOUBLE, name: "long double" };

export function pointerTo(target: Type): PointerType {
  return { kind: "pointer", target, depth: target.depth + 1 };
}

export function arrayOf(element: Type, length?: number): ArrayType {
  return { kind: "array", element, length, depth: element.depth + 1 };
}

export function functionOf(returns: Type, parameters?: readonly Type[], variadic = false): FunctionType {
  const depth = (parameters ?? []).reduce((deepest, type) => Math.max(deepest, type.depth), returns.depth) + 1;
  return { kind: "function", returns, parameters, variadic, depth };
}

/** Adds qualifiers. Those of an array belong to its elements. */
export function qualified(type: Type, { isConst, isVolatile }: { isConst?: boolean; isVolatile?: boolean }): Type {
  if ((!isConst && !isVolatile) || type.kind === "function") return type;
  if (type.kind === "array") return { ...type, element: qualified(type.element, { isConst, isVolatile }) };
  return { ...type, isConst: isConst || type.isConst, isVolatile: isVolatile || type.isVolatile };
}

/** The type of the value that an object holds. */
export function unqualified(type: Type): Type {
  if (!type.isConst && !type.isVolatile && !type.align) return type;
  return { ...type, isConst: false, isVolatile: false, align: undefined };
}

/** The type of such an object in a place that is aligned to `align` only. */
export function alignedAtMost(type: Type, align: number): Type {
  if (alignOf(type) <= align) return type;
  return type.kind === "array" ? { ...type, align, element: alignedAtMost(type.element, align) } : { ...type, align };
}

export function isArithmetic(type: Type): type is IntegerType | FloatingType {
  return type.kind === "integer" || type.kind === "floating";
}

export function isScalar(type: Type): type is IntegerType | FloatingType | PointerType {
  return isArithmetic(type) || type.kind === "pointer";
}

/** Whether the machine's own instructions compute with it. */
export function isWord(type: Type): boolean {
  return type.kind === "pointer" || (type.kind === "integer" && type.size <= WORD);
}

/** Whether a value of it takes two registers. */
export function isPair(type: Type): boolean {
  return isArithmetic(type) && type.size > WORD;
}

export function isBool(type: Type): boolean {
  return type.kind === "integer" && type.name === BOOL.name;
}

export function isSigned(type: Type): boolean {
  return type.kind === "integer" && type.signed;
}

/** Whether it is the type of an object whose size is known. */
export function isComplete(type: Type): boolean {
  if (type.kind === "array") return type.length !== undefined || type.variableSize !== undefined;
  return type.kind === "record" ? type.layout.state === "defined" : isScalar(type);
}

export function variableSizeOf(type: Type): Local | undefined {
  return type.kind === "array" ? type.variableSize : undefined;
}

/** What is left of an array of arrays when every `[]` is taken off. */
export function innermost(type: Type): Type {
  return type.kind === "array" ? innermost(type.element) : type;
}

/** `void` and functions have size 1, so that arithmetic on pointers to them counts bytes, as with GCC. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case "integer":
    case "floating":
      return type.size;
    case "pointer":
      return WORD;
    case "array":
      return (type.length ?? 0) * sizeOf(type.element);
    case "record":
      return type.layout.size;
    default:
      return 1;
  }
}

export function alignOf(type: Type): number {
  if (type.align) return type.align;
  return type.kind === "array" ? alignOf(type.element) : type.kind === "record" ? type.layout.align : sizeOf(type);
}

/** Where an argument starts: in o32, at a multiple of 4 or of 8. */
export function argumentAlignment(type: Type): number {
  return alignOf(unqualified(type)) > WORD ? 2 * WORD : WORD;
}

/** Where a member's bytes end. A bit-field need not fill its type. */
export function endOf({ offset, type, bits }: Member): number {
  return offset + (bits ? Math.ceil((bits.shift + bits.width) / 8) : sizeOf(type));
}

/** Whether two declarations could be of one thing. */
export function compatible(a: Type, b: Type): boolean {
  return !a.isConst === !b.isConst && !a.isVolatile === !b.isVolatile && compatibleUnqualified(a, b);
}

export function compatibleUnqualified(a: Type, b: Type): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "void":
      return b.kind === "void";
    case "integer":
    case "floating":
      return b.kind === a.kind && a.name === b.name;
    case "pointer":
      return b.kind === "pointer" && compatible(a.target, b.target);
    case "array":
      return b.kind === "array" && compatible(a.element, b.element) &&
        (a.length ?? b.length) === (b.length ?? a.length);
    case "record":
      return b.kind === "record" && a.layout === b.layout;
    case "function":
      return b.kind === "function" && compatibleUnqualified(a.returns, b.returns) && sameParameters(a, b);
  }
}

function sameParameters({ parameters: a, variadic }: FunctionType, other: FunctionType): boolean {
  const b = other.parameters;
  if (!a || !b) return true;
  return variadic === other.variadic && a.length === b.length &&
    a.every((type, i) => compatibleUnqualified(type, b[i]));
}

/** The type as C spells it, in quotes, for a message. */
export function describe(type: Type): string {
  return `'${spellType(type, "", true)}'`;
}

function spellType(type: Type, declarator: string, withParameters: boolean): string {
  const qualifiers = (type.isConst ? "const " : "") + (type.isVolatile ? "volatile " : "");
  const grouped = declarator.startsWith("*") ? `(${declarator})` : declarator;
  switch (type.kind) {
    case "pointer":
      return spellType(type.target, `*${qualifiers}${declarator}`.trimEnd(), withParameters);
    case "array":
      return spellType(type.element, `${grouped}[${type.length ?? (type.variableSize ? "*" : "")}]`, withParameters);
    case "function": {
      const list = withParameters ? type.parameters?.map((parameter) => spellType(parameter, "", false)) : undefined;
      const inside = list ? (list.join(", ") || "void") + (type.variadic ? ", ..." : "") : "";
      return spellType(type.returns, `${grouped}(${inside})`, withParameters);
    }
    case "record":
      return `${qualifiers}${type.layout.keyword} ${type.layout.tag ?? "<anonymous>"} ${declarator}`.trimEnd();
    default:
      return `${qualifiers}${type.kind === "void" ? "void" : type.name} ${declarator}`.trimEnd();
  }
}
