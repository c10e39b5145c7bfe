// What -g knows about one source file, before it is linked. It is plain data, so an object file keeps it as JSON.
//
// A place in the code is an offset from its function's symbol, as assembled. The linker deletes instructions, so only
// then can ../dwarf/ turn this into addresses. A file is an index into `files`, and a type one into `types`.

export interface UnitInfo {
  readonly name: string;
  readonly language: "c" | "assembly";
  /** The text is a byte string. A name that `#line` gave has none, nor has a file of the library. */
  readonly files: readonly { readonly name: string; readonly text?: string }[];
  readonly types: readonly TypeInfo[];
  readonly functions: readonly FunctionInfo[];
  readonly variables: readonly VariableInfo[];
}

export interface SourceLine {
  readonly file: number;
  readonly line: number;
}

/** A start, and one past the end. */
export type Span = [start: number, end: number];

export interface Signature extends SourceLine {
  readonly name: string;
  /** Absent for `void`, as is every type. */
  readonly returns?: number;
}

export interface FunctionInfo extends Signature, ScopeInfo {
  readonly symbol: string;
  readonly size: number;
  readonly isExported: boolean;
  readonly isVariadic?: boolean;
  /** In order. Each holds until the next. */
  readonly rows: readonly Row[];
}

export interface Row extends SourceLine {
  readonly offset: number;
  /** Whether a step may stop here. */
  readonly isStatement: boolean;
  readonly endsPrologue?: boolean;
}

export interface ScopeInfo {
  readonly variables: VariableInfo[];
  readonly blocks: BlockInfo[];
}

/** A block with variables of its own, or an inlined call. */
export interface BlockInfo extends ScopeInfo {
  readonly spans: Span[];
  readonly inlined?: { readonly callee: Signature; readonly call: SourceLine };
}

export interface VariableInfo extends SourceLine {
  readonly name: string;
  readonly type?: number;
  readonly isParameter?: boolean;
  readonly isExported?: boolean;
  /** Where it always is. */
  readonly home?: Location;
  /** Or else where it is at times, a word at a time. At any other time it is optimised out. */
  readonly stays?: { readonly span: Span; readonly words: readonly Location[] }[];
}

/** With `isValue`, the variable is not at the address: it holds it. */
export type Location =
  | { readonly kind: "register"; readonly number: number }
  | { readonly kind: "constant"; readonly number: number }
  | { readonly kind: "symbol"; readonly symbol: string; readonly offset: number; readonly isValue?: boolean }
  /** From the caller's $sp, and then rounded down to `align`. */
  | { readonly kind: "frame"; readonly offset: number; readonly align?: number; readonly isValue?: boolean };

export type TypeInfo =
  | { readonly kind: "base"; readonly name: string; readonly size: number; readonly encoding: Encoding }
  | { readonly kind: "pointer" | "const" | "volatile"; readonly target?: number }
  | { readonly kind: "typedef"; readonly name: string; readonly target?: number }
  | { readonly kind: "array"; readonly target?: number; readonly length?: number }
  | {
    readonly kind: "function";
    readonly target?: number;
    readonly parameters?: readonly (number | undefined)[];
    readonly isVariadic: boolean;
  }
  | {
    readonly kind: "enum";
    readonly name?: string;
    readonly size: number;
    readonly target?: number;
    readonly values: readonly (readonly [string, number])[];
  }
  /** One that is only declared has no size. */
  | {
    readonly kind: "struct" | "union";
    readonly name?: string;
    readonly size?: number;
    readonly members: MemberInfo[];
  };

export type Encoding = "boolean" | "float" | "signed" | "signed char" | "unsigned" | "unsigned char";

export interface MemberInfo {
  readonly name?: string;
  readonly type?: number;
  readonly offset: number;
  /** The shift counts from `offset`. */
  readonly bits?: { readonly shift: number; readonly width: number };
}

/** The C library's files are called this and then their path. Every `nachos` has their text. */
export const LIBRARY_ROOT = "<nachos>/";
