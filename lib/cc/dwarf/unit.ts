// The entries for one source file: its functions with their blocks and variables, and its globals.

import type {
  BlockInfo,
  FunctionInfo,
  Location,
  ScopeInfo,
  Signature,
  UnitInfo,
  VariableInfo,
} from "../debug/model.ts";
import { WORD } from "../syntax/types.ts";
import type { Attributes, Entry } from "./entries.ts";
import { TypeEntries } from "./types.ts";
import { Writer } from "./writer.ts";

/** The address of a place that was `offset` bytes after a symbol of the unit. Undefined if the linker left it out. */
export type AddressOf = (symbol: string, offset: number) => number | undefined;

const LANGUAGES = { c: 0x0c, assembly: 0x8001 };
const INLINED = 1;
const Op = {
  address: 0x03,
  constant: 0x11,
  and: 0x1a,
  register: 0x50,
  fromFrameBase: 0x91,
  piece: 0x93,
  callersStackPointer: 0x9c,
  isValue: 0x9f,
};

export class UnitBuilder {
  readonly #types: TypeEntries;
  /** What the inlined calls of one function share. */
  readonly #callees = new Map<string, Entry>();
  /** The symbol of the function in hand. */
  #symbol = "";

  constructor(
    readonly unit: UnitInfo,
    readonly addressOf: AddressOf,
    readonly lists: { readonly ranges: Writer; readonly locations: Writer },
  ) {
    this.#types = new TypeEntries(unit.types);
  }

  /** `functions` are those that were linked. */
  build(functions: readonly FunctionInfo[], lineTable: number): Entry {
    const { name, language, variables } = this.unit;
    const ranges = this.#ranges(
      functions.map(({ symbol, size }) => [this.addressOf(symbol, 0)!, this.addressOf(symbol, size)!]),
    );
    const code = functions.map((info) => this.#function(info));
    const data = variables.map((variable) => this.#variable(variable)).filter(({ attributes }) => attributes.location);
    return {
      tag: "unit",
      // Lists count from `start`, so they hold plain addresses.
      attributes: { producer: "nachos cc", language: LANGUAGES[language], name, start: 0, ranges, lineTable },
      children: [...this.#types.finish(), ...this.#callees.values(), ...data, ...code],
    };
  }

  #function(info: FunctionInfo): Entry {
    this.#symbol = info.symbol;
    const [start, end] = this.#addresses([0, info.size]);
    const frameBase = Uint8Array.of(Op.callersStackPointer);
    return {
      tag: "subprogram",
      attributes: { ...this.#signature(info), isExternal: info.isExported, start, length: end - start, frameBase },
      children: [...this.#scope(info), ...info.isVariadic ? [{ tag: "ellipsis", attributes: {} } as const] : []],
    };
  }

  #signature({ name, file, line, returns }: Signature): Attributes {
    const isPrototyped = this.unit.language === "c";
    return { name, file: file + 1, line, isPrototyped, type: this.#types.entryFor(returns) };
  }

  #scope({ variables, blocks }: ScopeInfo): Entry[] {
    return [...variables.map((variable) => this.#variable(variable)), ...blocks.flatMap((block) => this.#block(block))];
  }

  #block(block: BlockInfo): Entry[] {
    const spans = block.spans.map((span) => this.#addresses(span)).filter(([start, end]) => start < end);
    if (spans.length === 0) return [];
    const [[start, end]] = spans;
    const extent = spans.length === 1 ? { start, length: end - start } : { ranges: this.#ranges(spans) };
    const children = this.#scope(block);
    if (!block.inlined) return [{ tag: "block", attributes: extent, children }];
    const { callee, call } = block.inlined;
    if (!this.#callees.has(callee.name)) {
      this.#callees.set(callee.name, {
        tag: "subprogram",
        attributes: { ...this.#signature(callee), inline: INLINED },
      });
    }
    const origin = this.#callees.get(callee.name);
    return [{
      tag: "inlinedCall",
      attributes: { origin, ...extent, callFile: call.file + 1, callLine: call.line },
      children,
    }];
  }

  #variable({ name, file, line, type, isParameter, isExported, home, stays = [] }: VariableInfo): Entry {
    const { locations } = this.lists;
    const listStart = locations.size;
    for (const { span, words } of stays) {
      const [start, end] = this.#addresses(span);
      const expression = start < end && this.#expression(words);
      if (expression) locations.word(start).word(end).half(expression.length).bytes(expression);
    }
    const hasList = locations.size > listStart;
    if (hasList) locations.word(0).word(0);
    const place = hasList ? { locationList: listStart } : { location: home && this.#expression([home]) };
    return {
      tag: isParameter ? "parameter" : "variable",
      attributes: { name, file: file + 1, line, type: this.#types.entryFor(type), isExternal: isExported, ...place },
    };
  }

  #expression(words: readonly Location[]): Uint8Array | undefined {
    const out = new Writer();
    for (const location of words) {
      if (location.kind === "register") out.byte(Op.register + location.number);
      else if (location.kind === "constant") out.byte(Op.constant).signed(location.number).byte(Op.isValue);
      else {
        if (location.kind === "symbol") {
          const address = this.addressOf(location.symbol, 0);
          if (address === undefined) return undefined;
          out.byte(Op.address).word(address + location.offset);
        } else {
          out.byte(Op.fromFrameBase).signed(location.offset);
          if (location.align) out.byte(Op.constant).signed(-location.align).byte(Op.and);
        }
        if (location.isValue) out.byte(Op.isValue);
      }
      if (words.length > 1) out.byte(Op.piece, WORD);
    }
    return out.finish();
  }

  #addresses(span: readonly number[]): number[] {
    return span.map((offset) => this.addressOf(this.#symbol, offset)!);
  }

  /** Gives the offset of a new list. */
  #ranges(spans: readonly (readonly number[])[]): number {
    const { ranges } = this.lists;
    const offset = ranges.size;
    for (const [start, end] of [...spans, [0, 0]]) ranges.word(start).word(end);
    return offset;
  }
}
