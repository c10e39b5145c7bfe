// From source files to a NOFF program: the compiler's stages, with our headers, C library and start code.

import { Driver, type DriverOptions, type Unit } from "../cc/driver.ts";
import { debugSectionsOf } from "../cc/dwarf/sections.ts";
import { link, type LinkedProgram } from "../cc/linker/linker.ts";
import type { LinkInput } from "../cc/linker/resolver.ts";
import { compileEach } from "../cc/source/diagnostics.ts";
import type { SourceFile } from "../cc/source/source_file.ts";
import { macrosOfStandard } from "../cc/standards.ts";
import { Reporter, type ReporterOptions } from "../cc/warnings/reporter.ts";
import type { DebugSections } from "../exe/executable.ts";
import { landmarksAmong } from "../exe/landmarks.ts";
import { encodeNoff } from "../exe/noff.ts";
import { ProgramCalls } from "./program_calls.ts";
import { hasConstructors, withConstructors } from "./constructors.ts";
import { libraryHeaders } from "./libc/declared_names.ts";
import { libraryFor, libraryMember, standardHeader } from "./libc/library.ts";
import { ONE_ARGUMENT_CALLS } from "./libc/system_calls.ts";

export interface BuildOptions
  extends
    Omit<DriverOptions, "standardHeader" | "warn" | "checked" | "watchedCalls">,
    Pick<ReporterOptions, "warnings" | "onWarning"> {
  /** What follows `-std=`. */
  readonly standard?: string;
}

export interface LinkOptions {
  /** Files that are linked only if they define a name that the program needs, ahead of the C library. */
  readonly members?: readonly Unit[];
  readonly keepsSymbols?: boolean;
  /** Whether to describe the program for debuggers. One of which any part was compiled with -g is described anyway. */
  readonly debugs?: boolean;
}

export interface BuiltProgram extends LinkedProgram {
  readonly debugSections?: DebugSections;
  readonly noff: Uint8Array;
}

/** A program that defines one of these has its own start code. */
const ENTRY_NAMES = ["__start", "_start"];

/** Throws an `OptionError` for a warning flag or a standard that there is not. */
export function makeDriver(options: BuildOptions): Driver {
  const reporter = new Reporter({ ...options, libraryHeaders });
  const standard = options.standard === undefined ? undefined : macrosOfStandard(options.standard);
  const undefines = options.undefines ?? [];
  const implied = Object.entries(standard?.defines ?? {}).filter(([name]) => !undefines.includes(name));
  return new Driver({
    ...options,
    defines: { ...Object.fromEntries(implied), ...options.defines },
    undefines: [...standard?.undefines ?? [], ...undefines],
    standardHeader,
    warn: reporter.warn,
    checked: (work) => reporter.checked(work),
    watchedCalls: [...ONE_ARGUMENT_CALLS.keys()],
  });
}

/** Compiles and links the files, of which no two are the same. */
export function build(driver: Driver, files: readonly SourceFile[], keepsSymbols: boolean): Uint8Array {
  return linkProgram(compileEach(files, (file) => driver.translate(file)), { keepsSymbols }).noff;
}

export function linkProgram(units: readonly Unit[], options: LinkOptions): BuiltProgram {
  const { members = [], keepsSymbols } = options;
  const all = [...units, ...members];
  const debugs = options.debugs || all.some(({ object }) => object.debug !== undefined);
  const inputs = units.map((unit) => withOneArgumentStubs(unit, all));
  const offered = definitionsIn(members.map((member) => withOneArgumentStubs(member, all)));
  const standardLibrary = libraryFor(all, debugs);
  const programCalls = new ProgramCalls(all);
  const library = (name: string) => offered.get(name) ?? standardLibrary(name) ?? programCalls.supply(name);

  const ownStart = inputs.find((input) => entryOf(input) !== undefined);
  // Our start code gets no lines. A debugger begins there, and would take it for the file that the user means.
  const [start, ...others] = withConstructors(
    ownStart ?? libraryMember("__start")!,
    inputs.filter((input) => input !== ownStart),
  );
  const linked = link(start, entryOf(start)!, others, Object.assign(library, { libraryHeaders }));
  const reached = new Set(Array.from(linked.memoryMap.resolver.reached.values(), ({ object }) => object));
  // Nothing names a constructor, so a member that has one, once it is needed, counts as one of the program's files.
  const joining = members.filter((member) => reached.has(member.object) && hasConstructors(member));
  if (joining.length > 0) {
    const rest = members.filter((member) => !joining.includes(member));
    return linkProgram([...units, ...joining], { ...options, members: rest });
  }
  const { segments, symbols } = linked;

  const { abi, calls } = programCalls.record(linked, ownStart !== undefined);
  const debugSections = debugs ? debugSectionsOf(linked.memoryMap, segments.code.bytes) : undefined;
  const trailer = {
    abi,
    calls,
    isBinding: !ownStart,
    symbols: keepsSymbols || debugs ? symbols : [],
    debugSections,
    landmarks: landmarksAmong(symbols),
  };
  return { ...linked, debugSections, noff: encodeNoff(segments, abi, trailer) };
}

/** For each name that the files export, the first that does. */
function definitionsIn(inputs: readonly LinkInput[]): Map<string, LinkInput> {
  const definitions = new Map<string, LinkInput>();
  for (const input of inputs.toReversed()) {
    for (const [name, { binding }] of input.object.symbols) if (binding !== "local") definitions.set(name, input);
  }
  return definitions;
}

function entryOf({ object }: LinkInput): string | undefined {
  return ENTRY_NAMES.find((name) => object.symbols.get(name)?.section?.segment === "code");
}

/**
 * A course's own `syscall.h` declares `Create(char *name)`, and `Open` likewise. A stub would pass on junk as the
 * second argument, so such a file's calls go by way of a short stub that supplies one.
 */
function withOneArgumentStubs(unit: Unit, all: readonly Unit[]): LinkInput {
  const aliases = new Map<string, string>();
  for (const [name, { stub }] of ONE_ARGUMENT_CALLS) {
    const isCFunction = all.some(({ object, isHandWritten }) => !isHandWritten && object.symbols.has(name));
    if (!isCFunction && unit.oneArgumentCalls.includes(name)) aliases.set(name, stub);
  }
  return { ...unit, aliases };
}
