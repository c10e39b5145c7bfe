// From DWARF's entries to types. Each is read when it is first asked for.
import { At, type Entry, Tag } from "../dwarf/entries.ts";
import { locate, NO_SURROUNDINGS } from "../dwarf/locations.ts";
import { DwarfError } from "../dwarf/reader.ts";
import { type IntegerType, type Member, pointerTo, sizeOf, type Type, VOID } from "./types.ts";

const Encoding = { boolean: 2, float: 4, signed: 5, signedCharacter: 6 };
const KEYWORDS: Readonly<Record<number, string>> = {
  [Tag.structure]: "struct",
  [Tag.union]: "union",
  [Tag.enumeration]: "enum",
  [Tag.const]: "const",
  [Tag.volatile]: "volatile",
  [Tag.restrict]: "restrict",
  [Tag.atomic]: "_Atomic",
};
const DEEPEST_TYPE = 64;
const PUSH_ZERO = 0x30;

const known = new WeakMap<Entry, Type>();
/** How many types each is built on, one inside the other. All that walks a type relies on the limit. */
const heights = new WeakMap<Entry, number>();

/** The type of a variable or a member, or the result of a function. */
export function typeOf(entry: Entry, depth = 0): Type {
  const target = entry.referent(At.type);
  return target === undefined ? VOID : asType(target, depth + 1);
}

/** The type that an entry describes. */
export function asType(entry: Entry, depth = 0): Type {
  if (depth + (heights.get(entry) ?? 0) > DEEPEST_TYPE) {
    throw new DwarfError("a type is made of itself, or of too many");
  }
  if (!known.has(entry)) {
    known.set(entry, readType(entry, depth));
    heights.set(entry, 1 + (heights.get(entry.referent(At.type) ?? entry) ?? 0));
  }
  return known.get(entry)!;
}

/** The name that a cast would use, if the entry is a type that has one. */
export function nameOfType(entry: Entry): string | undefined {
  const name = entry.text(At.name);
  if (name === undefined || entry.tag === Tag.typedef) return name;
  return entry.tag in KEYWORDS ? `${KEYWORDS[entry.tag]} ${name}` : undefined;
}

function readType(entry: Entry, depth: number): Type {
  const name = nameOfType(entry) ?? `${KEYWORDS[entry.tag]} {...}`;
  const size = Math.max(0, entry.number(At.byteSize) ?? 0);
  switch (entry.tag) {
    case Tag.base:
      return baseType(entry.text(At.name) ?? "?", size, entry.number(At.encoding));
    case Tag.pointer:
      return pointerTo(typeOf(entry, depth));
    case Tag.typedef:
      return { kind: "typedef", name, target: typeOf(entry, depth) };
    case Tag.const:
    case Tag.volatile:
    case Tag.restrict:
    case Tag.atomic:
      return { kind: "qualifier", name: KEYWORDS[entry.tag], target: typeOf(entry, depth) };
    case Tag.enumeration:
      return enumType(entry, name, size);
    case Tag.structure:
    case Tag.union: {
      let members: Member[] | undefined;
      const read = (): Member[] => members ??= entry.childrenTagged(Tag.member).map(readMember);
      return { kind: "record", name, size, members: () => entry.own.has(At.declaration) ? undefined : read() };
    }
    case Tag.array:
      return entry.childrenTagged(Tag.subrange).slice(0, DEEPEST_TYPE).reduceRight(
        (element: Type, bounds): Type => ({ kind: "array", element, length: lengthOf(bounds) }),
        typeOf(entry, depth),
      );
    case Tag.function:
    case Tag.functionType:
      return {
        kind: "function",
        result: typeOf(entry, depth),
        parameters: entry.childrenTagged(Tag.parameter).map((parameter) => typeOf(parameter, depth)),
        isVariadic: entry.childrenTagged(Tag.moreParameters).length > 0,
      };
    default:
      return VOID;
  }
}

function baseType(name: string, size: number, encoding: number | undefined): Type {
  if (encoding === Encoding.float && (size === 4 || size === 8)) return { kind: "float", name, size };
  if (![1, 2, 4, 8].includes(size)) return { kind: "void", name };
  const isSigned = encoding === Encoding.signed || encoding === Encoding.signedCharacter;
  const shownAs = encoding === Encoding.boolean ? "boolean" : size === 1 ? "character" : undefined;
  return { kind: "integer", name, size, isSigned, shownAs };
}

function enumType(entry: Entry, name: string, size: number): IntegerType {
  const enumerators = new Map<string, bigint>();
  for (const child of entry.childrenTagged(Tag.enumerator)) {
    const value = child.get(At.constant);
    if (typeof value === "number" || typeof value === "bigint") {
      enumerators.set(child.text(At.name) ?? "", BigInt(value));
    }
  }
  const isSigned = [...enumerators.values()].every((value) => value < 2n ** 31n);
  return { kind: "integer", name, size: [1, 2, 8].includes(size) ? size : 4, isSigned, enumerators };
}

/** A length that is known only at run time counts as unknown. */
function lengthOf(bounds: Entry): number | undefined {
  const isConstant = !bounds.isReference(At.count) && !bounds.isReference(At.upperBound);
  const length = bounds.number(At.count) ?? (bounds.number(At.upperBound) ?? -1) + 1;
  return isConstant && length > 0 && length < 2 ** 31 ? length : undefined;
}

function readMember(entry: Entry): Member {
  const name = entry.text(At.name), type = typeOf(entry), offset = offsetOf(entry);
  const count = entry.number(At.bitSize);
  if (count === undefined) return { name, type, offset };
  // Before version 4 the offset counts from the highest bit of the storage unit.
  const unitBits = 8 * (entry.number(At.byteSize) ?? sizeOf(type));
  const first = entry.number(At.dataBitOffset) ?? 8 * offset + unitBits - (entry.number(At.bitOffset) ?? 0) - count;
  if (first < 0 || count < 1 || count > 64) throw new DwarfError("a bit-field lies outside its struct");
  return { name, type, offset: Math.floor(first / 8), bits: { first: first % 8, count } };
}

/** In version 2 it is an expression that adds to the struct's address. */
function offsetOf(member: Entry): number {
  const value = member.get(At.memberOffset);
  if (!(value instanceof Uint8Array)) return Math.max(0, member.number(At.memberOffset) ?? 0);
  const location = locate(Uint8Array.from([PUSH_ZERO, ...value]), NO_SURROUNDINGS);
  return location.in === "memory" ? location.address : 0;
}
