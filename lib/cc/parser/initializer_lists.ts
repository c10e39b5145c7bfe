// Initializers, flattened into a list of parts: which value goes at which offset.
//
// Inside braces, a path leads from the braced object down to the part that the next value is for. A designator sets the
// path; a value too small for the part lengthens it (so inner braces may be left out); and each value moves it on.

import { cast, convert } from "../semantics/conversions.ts";
import { pathToMember } from "../semantics/objects.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import { isConstantPart } from "../syntax/constants.ts";
import { constant } from "../syntax/numbers.ts";
import { type Expression, type InitializerPart, mention, stringOf } from "../syntax/tree.ts";
import {
  alignedAtMost,
  alignOf,
  type ArrayType,
  compatibleUnqualified,
  describe,
  endOf,
  INT,
  isBool,
  isComplete,
  isScalar,
  type Member,
  type RecordLayout,
  sizeOf,
  type Type,
} from "../syntax/types.ts";
import { assignment, integerConstant } from "./expressions.ts";
import { MAX_OBJECT_SIZE, tooLarge } from "./initializers.ts";
import type { Parser } from "./parser.ts";

/** `[first ... last]` makes many parts from few tokens; it stops when an initializer has this many. */
const MAX_REPEATED_PARTS = 1 << 20;

/** One step of the path: an aggregate, and which of its elements or members is next. */
interface Level {
  readonly whole: Member;
  index: number;
}

function partAt({ whole: { type, offset }, index }: Level): Member | undefined {
  if (type.kind === "array") {
    return index < (type.length ?? Infinity)
      ? { type: type.element, offset: offset + index * sizeOf(type.element) }
      : undefined;
  }
  if (type.kind !== "record") return index === 0 ? { type, offset } : undefined;
  const member = type.layout.members[index];
  return member &&
    { type: alignedAtMost(member.type, alignOf(type)), offset: offset + member.offset, bits: member.bits };
}

function stringFor(type: Type, value: Expression): readonly number[] | undefined {
  const units = stringOf(value);
  if (!units || type.kind !== "array" || type.element.kind !== "integer" || isBool(type.element)) return undefined;
  return type.element.size === sizeOf((value.type as ArrayType).element) ? units : undefined;
}

export class InitializerReader {
  readonly parts: InitializerPart[] = [];
  /** For each union that has a value, by its offset: which member has it. */
  readonly #chosen = new Map<RecordLayout, Map<number, number>>();
  /** Whether nothing comes after the braced part being read, so that a flexible array has room. */
  #isLast = true;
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
      const ranges = p.at("[") || p.at(".") || (p.atName() && p.peek(1).text === ":") ? this.#designators(path) : [];
      const first = this.parts.length;
      length = Math.max(length, this.#element(path));
      for (const [level, count] of ranges.reverse()) this.#repeat(level, first, count);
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
    else {
      const wasLast = this.#isLast;
      this.#enter(path, start);
      if (value) this.#write(target, value);
      else this.read(target);
      this.#isLast = wasLast;
    }
    return 0;
  }

  /** Checks the way to a value. A union that is given one for another member forgets the first. */
  #enter(path: readonly Level[], at: Token): void {
    for (const { whole, index } of path) {
      const { type, offset } = whole;
      if (!isComplete(type) && !this.#isLast) {
        throw new CompileError("a flexible array inside another object has no room, so it cannot be initialized", at);
      }
      if (type.kind === "record" && type.layout.keyword === "union") {
        const chosen = this.#chosen.get(type.layout) ?? new Map<number, number>();
        if ((chosen.get(offset) ?? index) !== index) this.#clear(whole);
        this.#chosen.set(type.layout, chosen.set(offset, index));
      } else this.#isLast &&= type.kind === "record" && index === type.layout.members.length - 1;
    }
  }

  #skipList(): void {
    for (let open = 0; this.p.token.kind !== "end";) {
      const { text } = this.p.next();
      open += Number(text === "{") - Number(text === "}");
      if (open === 0) return;
    }
  }

  /**
   * designators = { "." name | "[" constant [ "..." constant ] "]" } "=" | name ":"
   * Gives each range, with the number of further elements that it covers. Old GNU code leaves out the "=".
   */
  #designators(path: Level[]): [Level, number][] {
    const { p } = this;
    let whole = path[0].whole;
    const ranges: [Level, number][] = [];
    path.length = 0;
    const descend = (index: number) => {
      path.push({ whole, index });
      whole = partAt(path.at(-1)!)!;
    };
    if (p.atName()) {
      pathToMember(whole.type, p.next()).forEach(descend);
      p.expect(":");
      return ranges;
    }
    while (p.at("[") || p.at(".")) {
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
      if (last > first) ranges.push([path.at(-1)!, last - first]);
    }
    if (p.at("=") || p.peek(-1).text !== "]") p.expect("=");
    return ranges;
  }

  /** Copies the parts from `first` on into the next `count` elements. */
  #repeat(level: Level, first: number, count: number): void {
    const size = sizeOf(partAt(level)!.type);
    if (first + (this.parts.length - first + 1) * count > MAX_REPEATED_PARTS) {
      throw new CompileError("this range of indexes is too long; fill the array with a loop", this.p.peek(-1));
    }
    const originals = this.parts.slice(first).map((part, index) => {
      if (isConstantPart(part) || !this.p.function || this.p.isStatic) return part;
      // The value is computed once, and kept for the copies.
      const [value, { type, at }] = [part.value!, part.value!];
      const target = mention(this.p.newLocal(type), at);
      this.parts[first + index] = { ...part, value: { kind: "assign", type, at, target, value } };
      return { ...part, value: target };
    });
    for (let copy = 1; copy <= count; copy++) {
      level.index++;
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
