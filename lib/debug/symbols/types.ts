// C's types, as a debugger needs them: to lay values out, and to name them.

export interface IntegerType {
  readonly kind: "integer";
  readonly name: string;
  readonly size: number;
  readonly isSigned: boolean;
  readonly shownAs?: "character" | "boolean";
  /** For an enum. */
  readonly enumerators?: ReadonlyMap<string, bigint>;
}

export interface Member {
  /** None for a struct or union whose members count as the outer one's. */
  readonly name: string | undefined;
  readonly type: Type;
  readonly offset: number;
  /** For a bit-field: its place in the bytes at `offset`, from the lowest bit. */
  readonly bits?: { readonly first: number; readonly count: number };
}

export interface RecordType {
  readonly kind: "record";
  /** `struct node`, or `union {...}`. */
  readonly name: string;
  readonly size: number;
  /** Read when asked for, since a member may point back here. Undefined if the type is only declared. */
  members(): readonly Member[] | undefined;
}

export interface FunctionType {
  readonly kind: "function";
  readonly result: Type;
  readonly parameters: readonly Type[];
  readonly isVariadic: boolean;
}

/** A type without typedefs or qualifiers at its top. */
export type PlainType =
  | IntegerType
  | RecordType
  | FunctionType
  | { readonly kind: "void"; readonly name: string }
  | { readonly kind: "float"; readonly name: string; readonly size: number }
  | { readonly kind: "pointer"; readonly target: Type }
  | { readonly kind: "array"; readonly element: Type; readonly length: number | undefined };

export type Type = PlainType | { readonly kind: "typedef" | "qualifier"; readonly name: string; readonly target: Type };

const POINTER_SIZE = 4;

export function integerType(name: string, size: number, isSigned: boolean): IntegerType {
  return { kind: "integer", name, size, isSigned, shownAs: size === 1 ? "character" : undefined };
}

export const VOID: PlainType = { kind: "void", name: "void" };
export const CHAR: IntegerType = integerType("char", 1, true);
export const INT: IntegerType = integerType("int", 4, true);
export const UNSIGNED: IntegerType = integerType("unsigned int", 4, false);
export const LONG_LONG: IntegerType = integerType("long long", 8, true);
export const UNSIGNED_LONG_LONG: IntegerType = integerType("unsigned long long", 8, false);
export const FLOAT: PlainType = { kind: "float", name: "float", size: 4 };
export const DOUBLE: PlainType = { kind: "float", name: "double", size: 8 };
export const CODE: FunctionType = { kind: "function", result: VOID, parameters: [], isVariadic: false };

export function pointerTo(target: Type): PlainType {
  return { kind: "pointer", target };
}

export function plain(type: Type): PlainType {
  return type.kind === "typedef" || type.kind === "qualifier" ? plain(type.target) : type as PlainType;
}

/** As in GNU C, `void` and functions have size 1. */
export function sizeOf(type: Type): number {
  const bare = plain(type);
  if (bare.kind === "array") return (bare.length ?? 0) * sizeOf(bare.element);
  return bare.kind === "pointer" ? POINTER_SIZE : "size" in bare ? bare.size : 1;
}

/** An array without a length, which at a struct's end holds all that follows. */
export function isOpenArray(type: Type): boolean {
  const bare = plain(type);
  return bare.kind === "array" && !bare.length;
}

const SHOWN_PARAMETERS = 16, SHOWN_NESTING = 2;

/** The declaration of `declarator` with this type; without one, the type's name. */
export function typeName(type: Type, declarator = "", nesting = 0): string {
  const bound = declarator.startsWith("*") ? `(${declarator})` : declarator;
  switch (type.kind) {
    case "pointer":
      return typeName(type.target, `*${declarator}`, nesting);
    case "array":
      return typeName(type.element, `${bound}[${type.length ?? ""}]`, nesting);
    case "function": {
      const shown = nesting < SHOWN_NESTING ? type.parameters.slice(0, SHOWN_PARAMETERS) : [];
      const names = shown.map((parameter) => typeName(parameter, "", nesting + 1));
      if (type.isVariadic || shown.length < type.parameters.length) names.push("...");
      return typeName(type.result, `${bound}(${names.join(", ") || "void"})`, nesting);
    }
    case "qualifier":
      if (type.target.kind === "pointer") {
        return typeName(type.target, ` ${type.name} ${declarator}`.trimEnd(), nesting);
      }
      // An array's qualifier is that of its elements, which say it themselves.
      return (type.target.kind === "array" ? "" : `${type.name} `) + typeName(type.target, declarator, nesting);
    default:
      return `${type.name} ${declarator}`.trimEnd();
  }
}

/** The part of an object that holds the byte at an offset. */
export interface Part {
  /** What follows the object's name: `[2].next`. */
  readonly path: string;
  readonly type: Type;
  /** Where the part starts in the object. */
  readonly offset: number;
  readonly isVolatile: boolean;
}

const DEEPEST_PART = 64;

export function partAt(whole: Type, at: number): Part {
  let path = "", type = whole, offset = 0, isVolatile = false;
  for (let depth = 0; depth < DEEPEST_PART; depth++) {
    for (let outer = type; outer !== plain(outer) && "target" in outer; outer = outer.target) {
      isVolatile ||= outer.kind === "qualifier" && outer.name === "volatile";
    }
    const bare = plain(type);
    if (bare.kind === "array" && sizeOf(bare.element) > 0) {
      const index = Math.floor((at - offset) / sizeOf(type = bare.element));
      path += `[${index}]`;
      offset += index * sizeOf(type);
      continue;
    }
    const holds = (member: Member): boolean =>
      offset + member.offset <= at &&
      at < offset + member.offset + (isOpenArray(member.type) ? Infinity : sizeOf(member.type));
    const member = bare.kind === "record" ? bare.members()?.find(holds) : undefined;
    if (member === undefined) break;
    if (member.name !== undefined) path += `.${member.name}`;
    offset += member.offset;
    type = member.type;
  }
  return { path, type, offset, isVolatile };
}
