// From source files to a NOFF program: the compiler's stages, with our headers, C library and start code.

import { type Abi, SYSTEM_CALLS, type SystemCallName } from "../abi/system_calls.ts";
import { Driver, type DriverOptions } from "../cc/driver.ts";
import { link } from "../cc/linker/linker.ts";
import type { LinkInput } from "../cc/linker/resolver.ts";
import { CompileError, type CompileWarning, makeWarning } from "../cc/source/diagnostics.ts";
import type { SourceFile } from "../cc/source/source_file.ts";
import type { Token } from "../cc/source/token.ts";
import { encodeNoff } from "../exe/noff.ts";
import { abiOfLinked } from "../exe/numbering.ts";
import { libraryMember, standardHeader } from "./libc/library.ts";
import { ONE_ARGUMENT_CALLS } from "./libc/system_calls.ts";

export interface BuildOptions extends Pick<DriverOptions, "readFile" | "includeDirectories" | "defines"> {
  onWarning(warning: CompileWarning): void;
}

/** A program that defines one of these has its own start code. */
const ENTRY_NAMES = ["__start", "_start"];

export function makeDriver(options: BuildOptions): Driver {
  return new Driver({ ...options, standardHeader, warn: (reason, at) => options.onWarning(makeWarning(reason, at)) });
}

/** Compiles and links the files, which `driver` has opened, and of which no two are the same. */
export function build(driver: Driver, files: readonly SourceFile[], keepsSymbols: boolean): Uint8Array {
  const units = files.map((file) => {
    const tokens = driver.preprocess(file);
    return { tokens, input: driver.toObject(file, tokens) };
  });
  const all = units.map(({ input }) => input);
  const inputs = units.map(({ input, tokens }) => withOneArgumentStubs(input, tokens, all));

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
    throw new CompileError(
      `undefined symbol '${misnumbered}': ${start.name} numbers its calls as Nachos ${abi} does, and has no stub for it`,
    );
  }
  return encodeNoff(segments, abi, { abi, symbols: keepsSymbols ? symbols : [] });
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
function withOneArgumentStubs(input: LinkInput, tokens: readonly Token[], all: readonly LinkInput[]): LinkInput {
  const aliases = new Map<string, string>();
  for (const [name, { stub }] of ONE_ARGUMENT_CALLS) {
    const declaration = tokens.findIndex(({ text }, index) => text === name && tokens[index + 1].text === "(");
    const isCFunction = all.some(({ object, isHandWritten }) => !isHandWritten && object.symbols.has(name));
    if (declaration < 0 || isCFunction || input.isHandWritten) continue;
    const end = tokens.findIndex(({ text }, index) => index > declaration && (text === "," || text === ")"));
    if (end > declaration + 2 && tokens[end].text === ")") aliases.set(name, stub);
  }
  return { ...input, aliases };
}
