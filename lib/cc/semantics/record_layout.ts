// Where the members of a struct or union go. The rules are GCC's for little-endian MIPS, so that data can be shared.

import { roundUp } from "../alignment.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import {
  alignedAtMost,
  alignOf,
  describe,
  innermost,
  isBool,
  isComplete,
  type RecordLayout,
  type RecordType,
  sizeOf,
  type Type,
} from "../syntax/types.ts";

/** No type is larger, so that sizes and offsets fit in an `int`. */
export const MAX_TYPE_SIZE = 0x7ffffff8;

/** What attributes ask of a member, or of the whole. */
export interface Placement {
  readonly packed?: Token;
  readonly aligned?: number;
}

interface Field extends Placement {
  readonly at: Token;
  readonly type: Type;
  readonly width?: number;
  /** A bit-field without a name only takes room. */
  readonly isPadding?: boolean;
}

/** Collects the members. They are placed at the end, since `packed` may come after the closing brace. */
export class RecordLayoutBuilder {
  readonly #layout: RecordLayout;
  readonly #fields: Field[] = [];
  #memberCount = 0;
  #flexibleArray?: Token;

  static declared(keyword: RecordLayout["keyword"], tag: string | undefined): RecordLayout {
    return { keyword, tag, state: "declared", size: 0, align: 1, hasConstMember: false, members: [], paths: new Map() };
  }

  constructor(layout: RecordLayout) {
    this.#layout = layout;
    layout.state = "being defined";
  }

  add(name: Token, type: Type, placement: Placement): void {
    this.#name(name.text, [this.#push({ ...placement, at: name, type })], name);
    if (!isComplete(type)) this.#flexibleArray = name;
  }

  /** The members of an anonymous struct or union count as members of this one. */
  addAnonymous(type: RecordType, at: Token, placement: Placement): void {
    const index = this.#push({ ...placement, at, type });
    for (const [name, path] of type.layout.paths) this.#name(name, [index, ...path], at);
  }

  addBitField(name: Token | undefined, type: Type, width: number, at: Token, placement: Placement): void {
    if (type.kind !== "integer") throw new CompileError(`a bit-field must be an integer, not ${describe(type)}`, at);
    const least = name ? 1 : 0;
    const most = isBool(type) ? 1 : 8 * type.size;
    if (width < least || width > most) throw new CompileError(`this bit-field's width must be ${least} to ${most}`, at);
    const index = this.#push({ ...placement, at, type, width, isPadding: !name });
    if (name) this.#name(name.text, [index], name);
  }

  /** `limit` is the greatest alignment that `#pragma pack` allows a member. */
  finish(whole: Placement, limit = Infinity): void {
    const layout = this.#layout;
    let bitsUsed = 0;
    layout.align = whole.aligned ?? 1;
    for (const field of this.#fields) {
      const { type, width, aligned = 1 } = field;
      const isPacked = Boolean(whole.packed ?? field.packed);
      const align = Math.min(Math.max(isPacked ? 1 : alignOf(type), aligned), limit);
      const next = layout.keyword === "union" ? 0 : bitsUsed;
      const start = width === undefined ? roundUp(next, 8 * align) : bitFieldStart(field, next, isPacked, limit);
      bitsUsed = Math.max(bitsUsed, start + (width ?? 8 * sizeOf(type)));
      if (bitsUsed > 8 * MAX_TYPE_SIZE) throw new CompileError(`this makes the ${layout.keyword} too large`, field.at);
      if (field.isPadding) continue;
      const shift = start % (8 * align);
      // Under the pragma, GCC lets even a packed bit-field align the whole.
      const least = width !== undefined && limit < Infinity ? Math.min(alignOf(type), limit) : 1;
      layout.align = Math.max(layout.align, align, least);
      layout.members.push({
        type: align > alignOf(type) ? { ...type, align } : alignedAtMost(type, align),
        offset: (start - shift) / 8,
        bits: width === undefined ? undefined : { shift, width },
      });
    }
    layout.size = roundUp(Math.ceil(bitsUsed / 8), layout.align);
    layout.state = "defined";
  }

  /** Gives the index that it will have among the members. */
  #push(field: Field): number {
    if (this.#flexibleArray) throw new CompileError("only the last member can lack a length", this.#flexibleArray);
    const element = innermost(field.type);
    this.#fields.push(field);
    if (field.isPadding) return -1;
    this.#layout.hasConstMember ||= element.isConst || (element.kind === "record" && element.layout.hasConstMember);
    return this.#memberCount++;
  }

  #name(name: string, path: number[], at: Token): void {
    if (this.#layout.paths.has(name)) throw new CompileError(`there is already a member '${name}'`, at);
    this.#layout.paths.set(name, path);
  }
}

/** A bit-field starts at the next free bit. Unless it is packed, it moves on rather than leave a unit of its type. */
function bitFieldStart({ type, width, aligned }: Field, next: number, isPacked: boolean, limit: number): number {
  const unit = 8 * alignOf(type);
  if (width === 0) return roundUp(next, unit);
  const start = aligned ? roundUp(next, 8 * Math.min(aligned, limit)) : next;
  return !isPacked && limit === Infinity && start % unit + width! > 8 * sizeOf(type) ? roundUp(start, unit) : start;
}
