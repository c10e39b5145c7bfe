// What the assembler hands to the linker. It lives only in memory, and the linker never changes it.

import type { Segments } from "../../exe/executable.ts";

/** `symbol - minus + addend`, where either symbol may be absent. */
export interface Value {
  readonly addend: number;
  readonly symbol?: string;
  readonly minus?: string;
}

export type RelocationKind =
  | "byte"
  | "half"
  | "word"
  | "immediate" // the whole value, in an instruction's 16 bits
  | "high" // %hi
  | "low" // %lo
  | "branch"
  | "jump";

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
  readonly value: Value;
  /** Set on a `%lo(x)($at)` under `.set noat` that the linker can shorten. */
  readonly prefix?: Prefix;
}

export interface Section {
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
}

/** Labels that a compiler or the assembler made up, which no symbol table shows. */
export function isTemporary(name: string): boolean {
  return name.startsWith(".L") || name.startsWith("$L");
}
