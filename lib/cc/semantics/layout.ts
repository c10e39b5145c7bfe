// Where the members of a struct or union go. The rules are GCC's for little-endian MIPS, so that data can be shared.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import {
  alignOf,
  describe,
  innermost,
  isBool,
  isComplete,
  type Layout,
  type Member,
  type RecordType,
  roundUp,
  sizeOf,
  type Type,
} from "../syntax/types.ts";

/** No type is larger, so that sizes and offsets fit in an `int`. */
export const MAX_TYPE_SIZE = 0x7ffffff8;

export class LayoutBuilder {
  hasPadding = false;
  readonly #layout: Layout;
  #bitsUsed = 0;
  #flexibleArray?: Token;

  static declared(keyword: Layout["keyword"], tag: string | undefined): Layout {
    return { keyword, tag, state: "declared", size: 0, align: 1, hasConstMember: false, members: [], paths: new Map() };
  }

  constructor(layout: Layout) {
    this.#layout = layout;
    layout.state = "being defined";
  }

  add(name: Token, type: Type): void {
    this.#name(name.text, [this.#addWhole(type, name)], name);
    if (!isComplete(type)) this.#flexibleArray = name;
  }

  /** The members of an anonymous struct or union count as members of this one. */
  addAnonymous(type: RecordType, at: Token): void {
    const index = this.#addWhole(type, at);
    for (const [name, path] of type.layout.paths) this.#name(name, [index, ...path], at);
  }

  /** A bit-field starts at the next free bit, unless it would then cross into another aligned unit of its type. */
  addBitField(name: Token | undefined, type: Type, width: number, at: Token): void {
    if (type.kind !== "integer") throw new CompileError(`a bit-field must be an integer, not ${describe(type)}`, at);
    const unit = 8 * type.size;
    const least = name ? 1 : 0;
    const most = isBool(type) ? 1 : unit;
    if (width < least || width > most) throw new CompileError(`this bit-field's width must be ${least} to ${most}`, at);
    const start = this.#reserve(width, width === 0 || this.#nextBit % unit + width > unit ? unit : 1, at);
    if (!name) return;
    const shift = start % unit;
    this.#name(name.text, [this.#push({ type, offset: (start - shift) / 8, bits: { shift, width } })], name);
  }

  finish(): void {
    const bytes = Math.ceil(this.#bitsUsed / 8);
    this.#layout.size = roundUp(bytes, this.#layout.align);
    this.#layout.state = "defined";
    this.hasPadding ||= this.#layout.size > bytes;
  }

  get #nextBit(): number {
    return this.#layout.keyword === "union" ? 0 : this.#bitsUsed;
  }

  #reserve(bits: number, align: number, at: Token): number {
    if (this.#flexibleArray) throw new CompileError("only the last member can lack a length", this.#flexibleArray);
    const start = roundUp(this.#nextBit, align);
    this.hasPadding ||= start > roundUp(this.#nextBit, bits % 8 === 0 ? 8 : 1);
    this.#bitsUsed = Math.max(this.#bitsUsed, start + bits);
    if (this.#bitsUsed > 8 * MAX_TYPE_SIZE) {
      throw new CompileError(`this makes the ${this.#layout.keyword} too large`, at);
    }
    return start;
  }

  #addWhole(type: Type, at: Token): number {
    return this.#push({ type, offset: this.#reserve(8 * sizeOf(type), 8 * alignOf(type), at) / 8 });
  }

  #push(member: Member): number {
    const layout = this.#layout;
    const element = innermost(member.type);
    layout.align = Math.max(layout.align, alignOf(element));
    if (element.isConst || (element.kind === "record" && element.layout.hasConstMember)) layout.hasConstMember = true;
    return layout.members.push(member) - 1;
  }

  #name(name: string, path: number[], at: Token): void {
    if (this.#layout.paths.has(name)) throw new CompileError(`there is already a member '${name}'`, at);
    this.#layout.paths.set(name, path);
  }
}
