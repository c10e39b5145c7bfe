// Executable files: NOFF, which Nachos runs, and COFF and ELF, which are converted to it.
//
// An `Executable` has been checked: its segments lie inside the address space and do not overlap, and an empty segment
// is at address 0. So a loader needs no checks of its own.

import type { Abi } from "../abi/system_calls.ts";
import { NachosError } from "../support/errors.ts";
import { countLeading } from "../support/search.ts";
import { hex } from "../support/text.ts";

export const MAX_ADDRESS_SPACE = 16 * 1024 * 1024;

export interface Segment {
  readonly address: number;
  /** A view into the file, not a copy. */
  readonly bytes: Uint8Array;
}

export interface Segments {
  readonly code: Segment;
  readonly readOnly: Segment;
  readonly data: Segment;
  readonly bss: { readonly address: number; readonly size: number };
}

export interface ExecutableSymbol {
  readonly name: string;
  readonly address: number;
}

/** What a stub's label and its prototype say that a number means. */
export interface DeclaredCall {
  readonly number: number;
  readonly name: string;
  /** As `formatSignature` writes it. */
  readonly signature?: string;
}

export interface Executable {
  readonly segments: Segments;
  /** Where it starts. */
  readonly entry: number;
  /** The numbering that its trailer names. */
  readonly abi?: Abi;
  readonly calls: readonly DeclaredCall[];
  /** Whether it has the 40-byte header of Nachos 3.4. */
  readonly hasShortHeader: boolean;
  /** If so, the program has our start code, and uses our numbering whatever the user asks for. */
  readonly hasNativeTrailer: boolean;
  /** Sorted by address. */
  readonly symbols: readonly ExecutableSymbol[];
  /** DWARF's sections and the text of the sources, by name, if the program was built with `-g`. */
  readonly debugSections?: DebugSections;
  /** Where the C library's heap is, if the linker noted that: see landmarks.ts. */
  readonly landmarks?: readonly number[];
}

export type DebugSections = ReadonlyMap<string, Uint8Array>;

/** For each source file: its name as in the line table, a NUL, the size of its text (a word), and the text. */
export const SOURCES_SECTION = ".nachos_sources";

/** A file that cannot be run or converted. The message says what the file is, to follow its name and a colon. */
export class ExecutableError extends NachosError<"not-a-program" | "cut-short" | "bad-program"> {
  /** The name that stack traces show. */
  override name = "ExecutableError";
}

export const EMPTY_SEGMENT: Segment = { address: 0, bytes: new Uint8Array(0) };

/** The `size` bytes at `offset`, which the file must have. `what` names them in the error. */
export function partOf(file: Uint8Array, offset: number, size: number, what: string): Uint8Array {
  if (offset + size <= file.length) return file.subarray(offset, offset + size);
  throw new ExecutableError(
    "cut-short",
    `the program is cut short: its ${what} ends at byte ${offset + size} of ${file.length}; copy or build it again`,
  );
}

export function badProgram(reason: string): ExecutableError {
  return new ExecutableError("bad-program", reason);
}

/** The segments that are not empty, by address. */
export function extentsOf({ code, readOnly, data, bss }: Segments): { name: string; address: number; size: number }[] {
  return [
    { name: "code", address: code.address, size: code.bytes.length },
    { name: "read-only data", address: readOnly.address, size: readOnly.bytes.length },
    { name: "data", address: data.address, size: data.bytes.length },
    { name: "bss", ...bss },
  ].filter(({ size }) => size > 0).sort((a, b) => a.address - b.address);
}

export function checkSegments(segments: Segments, entry = 0): void {
  if (segments.code.bytes.length === 0) throw badProgram("the program has no code; build it again");
  if (segments.code.address !== 0) {
    throw badProgram(`its code is at ${hex(segments.code.address)}, but Nachos starts at 0; link it at address 0`);
  }
  if (entry % 4 !== 0 || entry >>> 0 >= segments.code.bytes.length) {
    throw badProgram(`it starts at ${hex(entry)}, which is not in its code; use the link script from \`nachos sdk\``);
  }
  let previous = { name: "", end: 0 };
  for (const { name, address, size } of extentsOf(segments)) {
    if (address + size > MAX_ADDRESS_SPACE) {
      throw badProgram(`its ${name} (${size} bytes at ${hex(address)}) does not fit in the 16 MiB address space`);
    }
    if (address < previous.end) throw badProgram(`its ${name} overlaps its ${previous.name}; build it again`);
    previous = { name, end: address + size };
  }
}

/** The last symbol at or before the address. */
export function symbolAt(symbols: readonly ExecutableSymbol[], address: number): ExecutableSymbol | undefined {
  return symbols[countLeading(symbols, (symbol) => symbol.address <= address) - 1];
}
