// What the assembler hands to the linker. The linker never changes it. ../objects/ keeps one in a file.

import type { Segments } from "../../exe/executable.ts";
import type { UnitInfo } from "../debug/model.ts";

/** `symbol - minus + addend`, where either symbol may be absent. */
export interface SymbolicValue {
  readonly addend: number;
  readonly symbol?: string;
  readonly minus?: string;
}

/** The kinds of hole, each with the bytes that it lies in. */
export const HOLE_SIZES = {
  byte: 1,
  half: 2,
  word: 4,
  immediate: 4, // the whole value, in an instruction's 16 bits
  high: 4, // %hi
  low: 4, // %lo
  branch: 4,
  jump: 4,
} as const;

export type RelocationKind = keyof typeof HOLE_SIZES;

/** `lui $at, %hi(x)`, and perhaps `addu $at, $at, base`: what a near x does not need. */
export interface Prefix {
  /** Of the one or two instructions. */
  readonly offsets: readonly number[];
  /** The register that then takes the place of `$at`. */
  readonly base: number;
}

/** A hole in a section, to be filled once addresses are known. */
export interface Relocation {
  readonly kind: RelocationKind;
  readonly offset: number;
  readonly value: SymbolicValue;
  /** Set on a `%lo(x)($at)` under `.set noat` that the linker can shorten. */
  readonly prefix?: Prefix;
}

export interface Section {
  readonly name: string;
  readonly segment: keyof Segments;
  readonly alignment: number;
  readonly size: number;
  /** Empty in the bss. */
  readonly bytes: Uint8Array;
  /** In order of offset. */
  readonly relocations: readonly Relocation[];
}

/** Of several definitions of a name the linker takes the global one, else the largest common one, else a weak one. */
export type Binding = "local" | "global" | "common" | "weak";

export interface ObjectSymbol {
  readonly binding: Binding;
  /** Undefined for a constant, whose value is `offset`. */
  readonly section?: Section;
  readonly offset: number;
}

export interface ObjectFile {
  readonly sections: readonly Section[];
  /** What the file defines. A name that it only uses is not here. */
  readonly symbols: ReadonlyMap<string, ObjectSymbol>;
  /** The names that it uses, and that are 0 if nothing defines them. */
  readonly weakUses: readonly string[];
  /** Only under -g. */
  readonly debug?: UnitInfo;
}

/** Labels that a compiler or the assembler made up, which no symbol table shows. */
export function isTemporary(name: string): boolean {
  return name.startsWith(".L") || name.startsWith("$L");
}
