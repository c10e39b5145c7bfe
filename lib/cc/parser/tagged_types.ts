// Structs, unions and enums.

import { requireComplete } from "../semantics/conversions.ts";
import { LayoutBuilder } from "../semantics/layout.ts";
import type { Tag } from "../semantics/scopes.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { alignOf, INT, type Layout, type RecordType, type Type, UNSIGNED } from "../syntax/types.ts";
import { attributes, refuseAlignment } from "./attributes.ts";
import { staticAssertion } from "./declarations.ts";
import { declarator } from "./declarators.ts";
import { integerConstant } from "./expressions.ts";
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
  const keyword = p.next().text as Layout["keyword"];
  const found = attributes(p);
  const name = p.atName() ? p.next() : undefined;
  let type = findTag(p, keyword, name)?.type as RecordType | undefined;
  if (!type) {
    type = { kind: "record", layout: LayoutBuilder.declared(keyword, name?.text), depth: 0 };
    if (name) p.scopes.tags.set(name.text, { keyword, type });
  }
  if (!p.accept("{")) return type;
  if (type.layout.state !== "declared") throw new CompileError(`'${keyword} ${name!.text}' is already defined`, name);
  const builder = new LayoutBuilder(type.layout);
  while (!p.accept("}")) p.recovery.attempt("member", () => memberDeclaration(p, builder));
  builder.finish();
  refuseAlignment(attributes(p, found), type.layout.align);
  if (found.packed && type.layout.align > 1) {
    if (builder.hasPadding) {
      throw new CompileError("packed structs are not supported; reorder the members", found.packed);
    }
    p.warn(`'packed' is ignored: this ${keyword} has no padding, and keeps its alignment`, found.packed);
  }
  return type;
}

/** member-declaration = specifiers [ member { "," member } ] ";" | static-assertion */
function memberDeclaration(p: Parser, builder: LayoutBuilder): void {
  p.accept("__extension__");
  if (p.accept(";")) return;
  if (p.at("_Static_assert")) return staticAssertion(p);
  const start = p.token;
  const base = specifiers(p);
  if (p.token === start) throw p.unexpected("a member or '}'");
  if (base.storage) throw new CompileError(`a member cannot be '${base.storage}'`, start);
  if (p.at(";")) {
    const { type } = base;
    if (type.kind === "record" && !type.layout.tag) builder.addAnonymous(type, start);
    else p.warn("this declares no member", start);
  } else {
    // member = declarator | [declarator] ":" constant
    do {
      const found = { ...base.attributes };
      const { name, type } = p.at(":")
        ? { name: undefined, type: base.type }
        : declarator(p, base.type, "named", found);
      const colon = p.accept(":");
      if (colon) builder.addBitField(name, type, integerConstant(p, "the width of a bit-field"), name ?? colon);
      else {
        if (type.kind !== "array") requireComplete(type, `the member '${name!.text}'`, name!);
        builder.add(name!, type);
      }
      refuseAlignment(attributes(p, found), alignOf(type));
      if (found.packed && alignOf(type) > 1) throw new CompileError("packed members are not supported", found.packed);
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
  let type = UNSIGNED;
  let value = -1;
  const values = new Map<string, number>();
  do {
    const enumerator = p.expectName();
    attributes(p);
    value = p.accept("=") ? integerConstant(p, "the value of an enumerator") : value + 1;
    if (value > 0xffffffff) throw new CompileError(`the value of '${enumerator.text}' is too large`, enumerator);
    if (value < 0) type = INT;
    values.set(enumerator.text, value);
    p.scopes.declare(enumerator, { kind: "enumerator", value });
  } while (p.accept(",") && !p.at("}"));
  p.expect("}");
  if (attributes(p, found).packed) throw new CompileError("packed enums are not supported", found.packed);
  type = { ...type, enumeration: { tag: name?.text, values } };
  if (name) p.scopes.tags.set(name.text, { keyword, type });
  return type;
}
