// The C library as the linker sees it. A member is compiled when a program first needs it, and once in a process.

import { Driver } from "../../cc/driver.ts";
import { LIBRARY_ROOT } from "../../cc/debug/model.ts";
import type { LinkInput } from "../../cc/linker/resolver.ts";
import { CompileError } from "../../cc/source/diagnostics.ts";
import { SourceFile } from "../../cc/source/source_file.ts";
import { librarySources } from "./sources.ts";

/** In the library's own style, a public function's definition is one line that starts in the first column. */
const DEFINITION = /^(?!static)\w[\w *]*?(\w+)\(.*\) \{|^(\w+):/gm;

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
  pathsBySymbol ??= new Map(
    Object.entries(librarySources()).filter(([path]) => path.startsWith("libc/")).flatMap(([path, text]) =>
      Array.from(text.matchAll(DEFINITION), ([, inC, inAssembly]) => [inC ?? inAssembly, path] as const)
    ),
  );
  const path = pathsBySymbol.get(name);
  if (path === undefined) return undefined;
  const key = debugs ? `${path} -g` : path;
  if (!members.has(key)) members.set(key, compileMember(sourceFile(path)!, debugs));
  return members.get(key);
}

function compileMember(file: SourceFile, debugs: boolean): LinkInput {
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
  const { object } = driver.translate(file);
  return { name: "the C library", object, isHandWritten: false, placeOf: () => undefined };
}
