// Structs, unions and enums.

import { requireComplete } from "../semantics/conversions.ts";
import { RecordLayoutBuilder } from "../semantics/record_layout.ts";
import type { Tag } from "../semantics/scopes.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { fromBits, integerValue } from "../syntax/numbers.ts";
import {
  INT,
  type IntegerType,
  LONG_LONG,
  type RecordLayout,
  type RecordType,
  SHORT,
  SIGNED_CHAR,
  type Type,
  UNSIGNED,
  UNSIGNED_CHAR,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
  variableSizeOf,
  WORD,
} from "../syntax/types.ts";
import { attributes, inMode, warnIgnored } from "./attributes.ts";
import { staticAssertion } from "./declarations.ts";
import { declarator } from "./declarators.ts";
import { integerConstant, integerLiteralOf } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { specifiers } from "./specifiers.ts";

/** A definition, or `struct s;` alone, is about this scope. Any other mention looks outwards. */
function findTag(p: Parser, keyword: string, name: Token | undefined): Tag | undefined {
  if (!name) {
    if (!p.at("{")) throw p.unexpected("a name or '{'");
    return undefined;
  }
  const tag = p.at("{") || p.at(";") ? p.scopes.tags.findHere(name.text) : p.scopes.tags.find(name.text);
  if (tag && tag.keyword !== keyword) {
    throw new CompileError(`'${name.text}' is the tag of '${tag.keyword} ${name.text}'`, name);
  }
  return tag;
}

/** record-specifier = ("struct" | "union") (name | [name] "{" { member-declaration } "}") */
export function recordSpecifier(p: Parser): Type {
  const keyword = p.next().text as RecordLayout["keyword"];
  const found = attributes(p);
  const name = p.atName() ? p.next() : undefined;
  let type = findTag(p, keyword, name)?.type as RecordType | undefined;
  if (!type) {
    type = { kind: "record", layout: RecordLayoutBuilder.declared(keyword, name?.text), depth: 0 };
    if (name) p.scopes.tags.set(name.text, { keyword, type });
  }
  if (!p.accept("{")) return type;
  if (type.layout.state !== "declared") throw new CompileError(`'${keyword} ${name!.text}' is already defined`, name);
  const builder = new RecordLayoutBuilder(type.layout);
  while (!p.accept("}")) p.recovery.attempt("member", () => memberDeclaration(p, builder));
  builder.finish(attributes(p, found), found.pragmaPack);
  return type;
}

/** member-declaration = specifiers [ member { "," member } ] ";" | static-assertion */
function memberDeclaration(p: Parser, builder: RecordLayoutBuilder): void {
  p.accept("__extension__");
  if (p.accept(";")) return;
  if (p.at("_Static_assert")) return staticAssertion(p);
  const start = p.token;
  const sizes = p.pendingSizes.length;
  const base = specifiers(p);
  if (p.token === start) throw p.unexpected("a member or '}'");
  if (base.storage) throw new CompileError(`a member cannot be '${base.storage}'`, start);
  if (p.at(";")) {
    const { type } = base;
    if (type.kind === "record" && !type.layout.tag) builder.addAnonymous(type, start, base.attributes);
    else p.warn("this declares no member", start);
  } else {
    // member = declarator | [declarator] ":" constant
    do {
      const found = { ...base.attributes };
      const { name, type } = p.at(":")
        ? { name: undefined, type: base.type }
        : declarator(p, base.type, "named", found);
      const colon = p.accept(":");
      const width = colon && integerConstant(p, "the width of a bit-field");
      attributes(p, found);
      warnIgnored(p, found.forLinker);
      if (width !== undefined) builder.addBitField(name, inMode(type, found), width, name ?? colon!, found);
      else {
        if (type.kind !== "array") requireComplete(type, `the member '${name!.text}'`, name!);
        if (p.pendingSizes.length > sizes || variableSizeOf(type)) {
          throw new CompileError("a member cannot have a variable length; use a pointer, or [] for the last", name);
        }
        builder.add(name!, type, found);
      }
    } while (p.accept(","));
  }
  if (!p.at("}")) p.expect(";");
}

/**
 * enum-specifier = "enum" (name | [name] "{" enumerator { "," enumerator } [","] "}")
 * enumerator     = name [ "=" constant ]
 */
export function enumSpecifier(p: Parser): Type {
  const keyword = p.next().text;
  const found = attributes(p);
  const name = p.atName() ? p.next() : undefined;
  const tag = findTag(p, keyword, name);
  if (!p.accept("{")) return tag?.type ?? UNSIGNED;
  if (tag) throw new CompileError(`'enum ${name!.text}' is already defined`, name);
  const values = new Map<string, number>();
  let [value, least, most] = [-1n, 0n, 0n];
  do {
    const enumerator = p.expectName();
    attributes(p);
    value = p.accept("=") ? integerValue(integerLiteralOf(p, "the value of an enumerator")) : value + 1n;
    if (value < least) least = value;
    if (value > most) most = value;
    if (!smallestFor(least, most, WORD)) {
      throw new CompileError(`the value of '${enumerator.text}' is too large`, enumerator);
    }
    const own = value === BigInt.asIntN(32, value) ? INT : smallestFor(value, value, WORD)!;
    values.set(enumerator.text, Number(value));
    p.scopes.declare(enumerator, { kind: "enumerator", value: fromBits(value, own, enumerator) });
  } while (p.accept(",") && !p.at("}"));
  p.expect("}");
  const integer = smallestFor(least, most, attributes(p, found).packed ? 1 : WORD)!;
  const type = { ...inMode(integer, found) as IntegerType, enumeration: { tag: name?.text, values } };
  if (name) p.scopes.tags.set(name.text, { keyword, type });
  return type;
}

const ENUM_TYPES = [UNSIGNED_CHAR, SIGNED_CHAR, UNSIGNED_SHORT, SHORT, UNSIGNED, INT, UNSIGNED_LONG_LONG, LONG_LONG];

/** The first type of at least `bytes` that holds both values. */
function smallestFor(least: bigint, most: bigint, bytes: number): IntegerType | undefined {
  return ENUM_TYPES.find(({ size, signed }) =>
    size >= bytes && [least, most].every((value) => value === BigInt[signed ? "asIntN" : "asUintN"](8 * size, value))
  );
}
