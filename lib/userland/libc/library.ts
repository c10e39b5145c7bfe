// The C library as the linker sees it. A member is compiled when a program first needs it, and once in a process.

import { Driver, type Unit } from "../../cc/driver.ts";
import { LIBRARY_ROOT } from "../../cc/debug/model.ts";
import type { Library, LinkInput } from "../../cc/linker/resolver.ts";
import { decodeObject } from "../../cc/objects/object_format.ts";
import { CompileError } from "../../cc/source/diagnostics.ts";
import { SourceFile } from "../../cc/source/source_file.ts";
import { renamingsIn } from "./names.ts";
import { precompiledMember } from "./precompiled.ts";
import { librarySources } from "./sources.ts";

/** In the library's own style a public definition starts in the first column, and its line has the `{`, `=` or `:`. */
const DEFINITION = /^(?!static)(?:\w[\w ]* \**)?(\w+)(?:\(.*\) \{|(?:\[\w*\])? =|:)/gm;

/** What printf and scanf call for floating point, what does instead, and the sign that a file needs the real one. */
const FLOATING_PARTS = [
  { real: "__print_floating", standIn: "__print_no_floating", sign: "__prints_floating" },
  { real: "__scan_floating", standIn: "__scan_no_floating", sign: "__scans_floating" },
];

const files = new Map<string, SourceFile>();
const members = new Map<string, LinkInput>();
let pathsBySymbol: ReadonlyMap<string, string> | undefined;

function sourceFile(path: string): SourceFile | undefined {
  if (!files.has(path) && path in librarySources()) {
    files.set(path, new SourceFile(LIBRARY_ROOT + path, librarySources()[path]));
  }
  return files.get(path);
}

export function standardHeader(name: string): SourceFile | undefined {
  return sourceFile(`include/${name}`);
}

/** The member that defines the name, if any does. */
export function libraryMember(name: string, debugs = false): LinkInput | undefined {
  const path = (pathsBySymbol ??= indexDefinitions()).get(name);
  if (path === undefined) return undefined;
  const key = keyOf(path, debugs);
  if (!members.has(key)) members.set(key, loadMember(path, debugs));
  return members.get(key);
}

/** The library for a program of those files, which leaves out floating point where it can: see stdio/no_floating.c. */
export function libraryFor(program: readonly LinkInput[], debugs?: boolean): Library {
  const unneeded = FLOATING_PARTS.filter(({ sign }) => !program.some(({ object }) => object.symbols.has(sign)));
  const aliases = new Map(unneeded.map(({ real, standIn }) => [real, standIn]));
  const inputs = new Map<LinkInput, LinkInput>();
  return (name) => {
    // The compiler leaves this sign where a call without a prototype cannot be right for the library's function.
    if (program.some(({ object }) => object.symbols.has(`__own_${name}`))) return undefined;
    const member = libraryMember(name, debugs);
    if (member && !inputs.has(member)) inputs.set(member, { ...member, aliases });
    return member && inputs.get(member);
  };
}

function indexDefinitions(): Map<string, string> {
  const sources = Object.entries(librarySources()).filter(([path]) => path.startsWith("libc/"));
  const renamed = new Map(sources.flatMap(([path, text]) => path.endsWith(".h") ? renamingsIn(text) : []));
  const index = new Map<string, string>();
  for (const [path, text] of sources) {
    for (const [, name] of path.endsWith(".h") ? [] : text.matchAll(DEFINITION)) {
      index.set(path.endsWith(".c") && renamed.get(name) || name, path);
    }
  }
  return index;
}

export function keyOf(path: string, debugs: boolean): string {
  return debugs ? `${path} -g` : path;
}

function loadMember(path: string, debugs: boolean): LinkInput {
  const file = precompiledMember(keyOf(path, debugs));
  const { object } = file ? decodeObject(path, file) : compileMember(path, debugs);
  return { name: "the C library", object, isHandWritten: false, placeOf: () => undefined };
}

export function compileMember(path: string, debugs: boolean): Unit {
  const driver = new Driver({
    readFile: (path) => librarySources()[path.slice(LIBRARY_ROOT.length)],
    includeDirectories: [],
    standardHeader,
    defines: {},
    debugs,
    warn: (reason, at) => {
      throw new CompileError(`in the C library: ${reason}`, at);
    },
  });
  return driver.translate(sourceFile(path)!);
}
