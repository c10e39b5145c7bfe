// From a place as a person names it to the addresses that it has in some program.
import type { Executable } from "../../exe/executable.ts";
import { quoteText } from "../../support/text.ts";
import { DebuggerError } from "../errors.ts";
import type { SourceFile, SourceLine } from "../symbols/line_table.ts";
import type { Scope } from "../symbols/scopes.ts";
import { isSameProgram, type Symbols } from "../symbols/symbols.ts";

export type Whereabouts =
  /** `within` is a source file or a program. */
  | { readonly function: string; readonly within?: string }
  | { readonly file: string; readonly line: number }
  | { readonly address: number; readonly program: Executable };

export interface Site {
  readonly address: number;
  /** Which of the calls at that address is meant, as an index into `placesAt`. */
  readonly depth: number;
  readonly source: SourceLine | undefined;
}

/** FUNCTION, FILE:FUNCTION, FILE:LINE or LINE. */
export function parseWhereabouts(text: string, currentFile: string | undefined): Whereabouts {
  const [, within, last] = /^(?:(.+?)\s*:\s*)?([\p{L}\p{N}_$.]+)$/u.exec(text.trim()) ?? [];
  if (last === undefined) throw new DebuggerError(`${quoteText(text)} is not a function, FILE:LINE or *ADDRESS`);
  const unquoted = within?.replace(/^(["'])(.*)\1$/, "$2");
  if (!/^\d+$/.test(last)) return { function: last, within: unquoted };
  const file = unquoted ?? currentFile;
  if (file === undefined) throw new DebuggerError("there is no current source file; write FILE:LINE");
  return { file, line: Number(last) };
}

function endsInName(path: string, name: string): boolean {
  const tail = name.replace(/^\.\//, "");
  return path === tail || path.endsWith(`/${tail}`);
}

/** The program's own files come first, and hide the library's of the same name. */
export function filesNamed(symbols: Symbols, name: string): SourceFile[] {
  const files = [...symbols.lines.files.values()].filter((file) => endsInName(file.path, name) || file.name === name);
  return files.some((file) => !file.isLibrary) ? files.filter((file) => !file.isLibrary) : files;
}

export function sitesOf(where: Whereabouts, symbols: Symbols, programName: string): Site[] {
  if ("address" in where) {
    return isSameProgram(where.program, symbols.executable) ? [siteAt(symbols, where.address)] : [];
  }
  if ("line" in where) return filesNamed(symbols, where.file).flatMap((file) => sitesOfLine(symbols, file, where.line));

  const isAnywhere = where.within === undefined || endsInName(programName, where.within);
  const files = isAnywhere ? [] : filesNamed(symbols, where.within!);
  const routines = [...symbols.scopes()].filter((scope) =>
    scope.routine === scope && scope.kind !== "file" && scope.name === where.function &&
    (isAnywhere || files.some((file) => file === scope.declaredAt?.file))
  );
  if (routines.length > 0 || !isAnywhere) return routines.map((scope) => siteAt(symbols, symbols.bodyOf(scope), scope));
  return symbols.executable.symbols.filter(({ name, address }) => name === where.function && symbols.isCode(address))
    .map(({ address }) => siteAt(symbols, address));
}

function siteAt(symbols: Symbols, address: number, routine?: Scope): Site {
  const places = symbols.placesAt(address);
  const depth = Math.max(0, places.findIndex(({ scope }) => scope?.routine === routine));
  return { address, depth, source: places[depth].source };
}

/** The first instruction of the line in each copy of it. A line without code stands for the next that has some. */
function sitesOfLine(symbols: Symbols, file: SourceFile, wanted: number): Site[] {
  const starts = symbols.lines.statementsIn({ start: 0, end: Infinity }).flatMap((row) => {
    const places = symbols.placesAt(row.address);
    return places.map(({ source, scope }, depth) => ({
      address: row.address,
      depth,
      scope,
      source: depth ? source : row,
    }));
  }).filter(({ source }) => source?.file === file && source.line >= wanted);
  const line = starts.reduce((least, { source }) => Math.min(least, source!.line), Infinity);

  const first = new Map<Scope | undefined, Site>();
  for (const { address, depth, scope, source } of starts) {
    if (source!.line !== line || first.has(scope?.routine)) continue;
    const isInPrologue = scope !== undefined && address >= scope.function.start &&
      address < symbols.bodyOf(scope.function);
    const site = isInPrologue
      ? siteAt(symbols, symbols.bodyOf(scope.function), scope.function)
      : { address, depth, source };
    first.set(scope?.routine, site);
  }
  return [...first.values()];
}
