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

export interface Executable {
  readonly segments: Segments;
  /** What the trailer says, or else what the stubs suggest. */
  readonly abi: Abi;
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

export function checkSegments(segments: Segments): void {
  if (segments.code.bytes.length === 0) throw badProgram("the program has no code; build it again");
  if (segments.code.address !== 0) {
    throw badProgram(`its code is at ${hex(segments.code.address)}, but Nachos starts at 0; link it at address 0`);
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
