// Initializers, flattened into a list of parts: which value goes at which offset.
//
// Inside braces, a path leads from the braced object down to the part that the next value is for. A designator sets the
// path; a value too small for the part lengthens it (so inner braces may be left out); and each value moves it on.

import { cast, convert, requireComplete } from "../semantics/conversions.ts";
import { pathToMember } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { isConstantPart } from "../syntax/constants.ts";
import { constant } from "../syntax/numbers.ts";
import type { Expression, Global, Initializer, InitializerPart, Local } from "../syntax/tree.ts";
import {
  type ArrayType,
  compatibleUnqualified,
  describe,
  endOf,
  INT,
  isComplete,
  isScalar,
  type Member,
  qualified,
  sizeOf,
  type Type,
  WORD,
} from "../syntax/types.ts";
import { checkedArray } from "./declarators.ts";
import { assignment, integerConstant } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import { mention } from "./primaries.ts";

/** An address space is no larger. */
const MAX_OBJECT_SIZE = 16 << 20;
/** `[first ... last]` makes many parts from few tokens; it stops when an initializer has this many. */
const MAX_REPEATED_PARTS = 1 << 20;
/** A local with more parts than this is copied from a template, if that is smaller than `STORE_COST` bytes a part. */
const MAX_STORED_PARTS = 4;
const STORE_COST = 8;

/** One step of the path: an aggregate, and which of its elements or members is next. */
interface Level {
  readonly whole: Member;
  index: number;
}

export function requireStorable(type: Type, what: string, at: Token): void {
  requireComplete(type, what, at);
  if (sizeOf(type) > MAX_OBJECT_SIZE) throw tooLarge(what, at);
}

function tooLarge(what: string, at: Token): CompileError {
  return new CompileError(`${what} is larger than the ${MAX_OBJECT_SIZE >> 20} MiB that a program can have`, at);
}

/** Reads an initializer for the variable. If that is an array without a length, it gets one. */
function initializer(p: Parser, variable: { type: Type }, what: string, at: Token): Initializer {
  const { type } = variable;
  if (type.kind !== "array" || isComplete(type)) requireStorable(type, what, at);
  const reader = new InitializerReader(p);
  const length = reader.read({ type, offset: 0 });
  if (type.kind === "array" && !isComplete(type)) variable.type = checkedArray(type.element, length, at);
  requireStorable(variable.type, what, at);
  return reader.parts;
}

export function staticInitializer(p: Parser, global: Global, what: string, at: Token): void {
  const enclosing = p.function;
  p.function = undefined;
  // GCC lets a compound literal stand for its contents.
  global.initializer = initializer(p, global, what, at).flatMap((part) => {
    const source = part.value?.kind === "variable" && part.value.variable.kind === "global" && part.value.variable;
    if (!source || !source.initializer || !(source.label.startsWith(".L") || source.type.isConst)) return part;
    if (part.bits) return part;
    return source.initializer.map((inner) => ({ ...inner, offset: part.offset + inner.offset }));
  });
  p.function = enclosing;
  const variablePart = global.initializer.find((part) => !isConstantPart(part));
  if (variablePart) {
    throw new CompileError(`${what} is static, so its initializer must be constant`, variablePart.value!.at);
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
  if (!p.function) {
    const global = p.scopes.privateGlobal(".Lliteral", type, at);
    staticInitializer(p, global, what, at);
    return mention(global, at);
  }
  const variable = p.newLocal(type);
  const parts = localInitializer(p, variable, what, at);
  return { kind: "literal", type: variable.type, at, variable, initializer: parts };
}

function partAt({ whole: { type, offset }, index }: Level): Member | undefined {
  if (type.kind === "array") {
    return index < (type.length ?? Infinity)
      ? { type: type.element, offset: offset + index * sizeOf(type.element) }
      : undefined;
  }
  if (type.kind !== "record") return index === 0 ? { type, offset } : undefined;
  const member = type.layout.members[index];
  return member && { type: member.type, offset: offset + member.offset, bits: member.bits };
}

function stringFor(type: Type, value: Expression): readonly number[] | undefined {
  if (type.kind !== "array" || value.kind !== "variable" || value.variable.kind !== "global") return undefined;
  const fits = type.element.kind === "integer" && value.variable.string &&
    type.element.size === sizeOf((value.type as ArrayType).element);
  return fits ? value.variable.string : undefined;
}

class InitializerReader {
  readonly parts: InitializerPart[] = [];
  /** Nothing has been written from here on. */
  #end = 0;

  constructor(readonly p: Parser) {}

  /** initializer = assignment | initializer-list. Gives the number of elements, if the target is an array. */
  read(target: Member): number {
    if (this.p.at("{")) return this.p.nested(() => this.#list(target));
    const value = assignment(this.p);
    if (target.type.kind === "array" && !stringFor(target.type, value)) {
      throw new CompileError(`an initializer for ${describe(target.type)} needs braces`, value.at);
    }
    return this.#write(target, value);
  }

  /** initializer-list = "{" { [designators] initializer "," } "}", where the last comma may be left out */
  #list(whole: Member): number {
    const { p } = this;
    p.expect("{");
    if (!isScalar(whole.type)) this.#clear(whole);
    const path: Level[] = [{ whole, index: 0 }];
    let length = 0;
    while (!p.at("}")) {
      const repeats = p.at("[") || p.at(".") ? this.#designators(path) : 0;
      const first = this.parts.length;
      const depth = path.length;
      length = Math.max(length, this.#element(path));
      if (repeats > 0) this.#repeat(path[depth - 1], first, repeats);
      length = Math.max(length, path[0].index === Infinity ? 0 : path[0].index + 1);
      advance(path);
      if (!p.accept(",")) break;
    }
    p.expect("}");
    return length;
  }

  /** Reads one initializer into where the path leads. Gives the length of a string that fills the whole braces. */
  #element(path: Level[]): number {
    const { p } = this;
    const start = p.token;
    const value = p.at("{") ? undefined : assignment(p);
    const [{ whole, index }] = path;
    if (value && path.length === 1 && index === 0 && stringFor(whole.type, value)) {
      path[0].index = Infinity;
      return this.#write(whole, value);
    }
    let target = isScalar(whole.type) && index === 0 ? whole : partAt(path.at(-1)!);
    while (value && target && !isScalar(target.type) && !takesWhole(target.type, value)) {
      path.push({ whole: target, index: 0 });
      target = partAt(path.at(-1)!);
    }
    if (!target) {
      p.warn(`too many initializers for ${describe(whole.type)}`, start, "excess-initializers");
      if (!value) this.#skipList();
    } else if (target.offset >= MAX_OBJECT_SIZE) throw tooLarge("this object", start);
    else if (value) this.#write(target, value);
    else this.read(target);
    return 0;
  }

  #skipList(): void {
    for (let open = 0; this.p.token.kind !== "end";) {
      const { text } = this.p.next();
      open += Number(text === "{") - Number(text === "}");
      if (open === 0) return;
    }
  }

  /**
   * designators = { "." name | "[" constant "]" } [ "[" constant "..." constant "]" ] "="
   * Gives the number of further elements that a range covers.
   */
  #designators(path: Level[]): number {
    const { p } = this;
    let whole = path[0].whole;
    let repeats = 0;
    path.length = 0;
    const descend = (index: number) => {
      path.push({ whole, index });
      whole = partAt(path.at(-1)!)!;
    };
    while (repeats === 0 && (p.at("[") || p.at("."))) {
      const at = p.next();
      if (at.text === ".") {
        pathToMember(whole.type, p.expectName()).forEach(descend);
        continue;
      }
      if (whole.type.kind !== "array") throw new CompileError(`${describe(whole.type)} is not an array`, at);
      const first = integerConstant(p, "an index in an initializer");
      const last = p.accept("...") ? integerConstant(p, "an index in an initializer") : first;
      if (first < 0 || last < first || last >= (whole.type.length ?? MAX_OBJECT_SIZE)) {
        throw new CompileError(`this index lies outside ${describe(whole.type)}`, at);
      }
      p.expect("]");
      descend(first);
      repeats = last - first;
    }
    p.expect("=");
    return repeats;
  }

  /** Copies the parts from `first` on into the next `count` elements. */
  #repeat(level: Level, first: number, count: number): void {
    const size = sizeOf(partAt(level)!.type);
    if (first + (this.parts.length - first + 1) * count > MAX_REPEATED_PARTS) {
      throw new CompileError("this range of indexes is too long; fill the array with a loop", this.p.peek(-1));
    }
    const originals = this.parts.slice(first).map((part, index) => {
      if (isConstantPart(part) || !this.p.function) return part;
      // The value is computed once, and kept for the copies.
      const [value, { type, at }] = [part.value!, part.value!];
      const target = mention(this.p.newLocal(type), at);
      this.parts[first + index] = { ...part, value: { kind: "assign", type, at, target, value } };
      return { ...part, value: target };
    });
    for (let copy = 1; copy <= count; copy++) {
      level.index++;
      if (!isScalar(partAt(level)!.type)) this.#clear(partAt(level)!);
      for (const part of originals) this.#add({ ...part, offset: part.offset + copy * size });
    }
  }

  #write({ type, offset, bits }: Member, source: Expression): number {
    const units = stringFor(type, source);
    if (!units || type.kind !== "array") {
      this.#add({ offset, type, bits, value: convert(source, type, "the initializer", this.p.warn) });
      return 0;
    }
    const { element, length = units.length + 1 } = type;
    if (units.length > length) {
      this.p.warn(`the string is too long for ${describe(type)}`, source.at, "excess-initializers");
    }
    this.#clear({ type, offset });
    for (let index = 0; index < Math.min(length, units.length + 1); index++) {
      const value = cast(constant(units[index] ?? 0, INT, source.at), element);
      this.#add({ offset: offset + index * sizeOf(element), type: element, value });
    }
    return length;
  }

  #clear({ type, offset }: Member): void {
    if (offset < this.#end) this.#add({ offset, type });
  }

  #add(part: InitializerPart): void {
    this.parts.push(part);
    this.#end = Math.max(this.#end, endOf(part));
  }
}

function takesWhole(type: Type, value: Expression): boolean {
  return type.kind === "record" ? compatibleUnqualified(type, value.type) : stringFor(type, value) !== undefined;
}

/** Moves to the next part, leaving each aggregate that is full, except the braced one. */
function advance(path: Level[]): void {
  for (;; path.pop()) {
    const level = path.at(-1)!;
    const { type } = level.whole;
    level.index = type.kind === "record" && type.layout.keyword === "union" ? Infinity : level.index + 1;
    if (path.length === 1 || partAt(level)) return;
  }
}
