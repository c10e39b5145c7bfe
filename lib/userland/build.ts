// From source files to a NOFF program: the compiler's stages, with our headers, C library and start code.

import { type Abi, SYSTEM_CALLS, type SystemCallName } from "../abi/system_calls.ts";
import { Driver, type DriverOptions, type Unit } from "../cc/driver.ts";
import { link } from "../cc/linker/linker.ts";
import type { LinkInput } from "../cc/linker/resolver.ts";
import { CompileError, type CompileWarning, makeWarning, type Warn } from "../cc/source/diagnostics.ts";
import type { SourceFile } from "../cc/source/source_file.ts";
import type { Token } from "../cc/source/token.ts";
import { encodeNoff } from "../exe/noff.ts";
import { abiOfLinked } from "../exe/numbering.ts";
import { libraryMember, standardHeader } from "./libc/library.ts";
import { ONE_ARGUMENT_CALLS } from "./libc/system_calls.ts";

interface BuildOptions extends Pick<DriverOptions, "readFile" | "includeDirectories" | "defines"> {
  onWarning(warning: CompileWarning): void;
}

/** A program that defines one of these has its own start code. */
const ENTRY_NAMES = ["__start", "_start"];

const MAX_WARNINGS = 100;

export function makeDriver(options: BuildOptions): Driver {
  let warnings = 0;
  const warn: Warn = (reason, at) => {
    if (++warnings <= MAX_WARNINGS) options.onWarning(makeWarning(reason, at));
    if (warnings === MAX_WARNINGS + 1) options.onWarning(makeWarning("further warnings are not shown", at));
  };
  return new Driver({ ...options, standardHeader, warn });
}

/** Compiles and links the files, of which no two are the same. */
export function build(driver: Driver, files: readonly SourceFile[], keepsSymbols: boolean): Uint8Array {
  const units = files.map((file) => driver.translate(file));
  const inputs = units.map((unit) => withOneArgumentStubs(unit, units));

  const ownStart = inputs.find((input) => entryOf(input) !== undefined);
  const start = ownStart ?? libraryMember("__start")!;
  const borrowed = new Set<string>();
  const { segments, symbols } = link(start, entryOf(start)!, inputs.filter((input) => input !== start), (name) => {
    borrowed.add(name);
    return libraryMember(name);
  });

  const abi = ownStart ? abiOfLinked(segments.code.bytes, symbols) : "native";
  const misnumbered = [...borrowed].find((name) => isRenumbered(name, abi));
  if (misnumbered) {
    const cause = `${start.name} numbers its calls as Nachos ${abi} does, and has no stub for it`;
    throw new CompileError(`undefined symbol '${misnumbered}': ${cause}`);
  }
  return encodeNoff(segments, abi, { abi, isBinding: !ownStart, symbols: keepsSymbols ? symbols : [] });
}

function entryOf({ object }: LinkInput): string | undefined {
  return ENTRY_NAMES.find((name) => object.symbols.get(name)?.section?.segment === "code");
}

/** Whether our stub for the name would make some other call under that numbering. */
function isRenumbered(name: string, abi: Abi): boolean {
  if (!Object.hasOwn(SYSTEM_CALLS, name) || abi === "native") return false;
  const { number } = SYSTEM_CALLS[name as SystemCallName];
  return number >= (abi === "3.4" ? SYSTEM_CALLS.Remove : SYSTEM_CALLS.ThreadFork).number &&
    number <= SYSTEM_CALLS.ThreadJoin.number;
}

/**
 * A course's own `syscall.h` declares `Create(char *name)`, and `Open` likewise. A stub would pass on junk as the
 * second argument, so such a file's calls go by way of a short stub that supplies one.
 */
function withOneArgumentStubs(unit: Unit, all: readonly Unit[]): LinkInput {
  const aliases = new Map<string, string>();
  for (const [name, { stub }] of ONE_ARGUMENT_CALLS) {
    const isCFunction = all.some(({ object, isHandWritten }) => !isHandWritten && object.symbols.has(name));
    if (!isCFunction && !unit.isHandWritten && mostArguments(unit.tokens, name) === 1) aliases.set(name, stub);
  }
  return { ...unit, aliases };
}

/** The longest list that follows the name, in a call or in a declaration. */
function mostArguments(tokens: readonly Token[], name: string): number {
  let most = 0;
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index].text !== name || tokens[index + 1].text !== "(" || tokens[index + 2].text === ")") continue;
    let count = 1;
    for (let next = index + 2, depth = 1; depth > 0 && next < tokens.length; next++) {
      const { text } = tokens[next];
      if (text === "(") depth++;
      else if (text === ")") depth--;
      else if (text === "," && depth === 1) count++;
    }
    most = Math.max(most, count);
  }
  return most;
}
