// All that is known about a program's addresses: from its DWARF if it has any, and else from its symbol table.
import { type Executable, SOURCES_SECTION, symbolAt } from "../../exe/executable.ts";
import { equalBytes, viewOf } from "../../support/bytes.ts";
import { countLeading } from "../../support/search.ts";
import { decodeText } from "../../support/text.ts";
import { CallFrames, type FrameRule } from "../dwarf/call_frames.ts";
import { At, readUnits } from "../dwarf/entries.ts";
import { readLineProgram } from "../dwarf/lines.ts";
import { covers, type Range } from "../dwarf/ranges.ts";
import { DwarfError, Sections } from "../dwarf/reader.ts";
import { LineTable, type SourceFile, type SourceLine } from "./line_table.ts";
import { ruleFromPrologue } from "./prologue.ts";
import { Scope, type Variable } from "./scopes.ts";
import { sizeOf } from "./types.ts";

/** One of the calls that an instruction is in. There are several where calls were inlined. */
export interface Place {
  /** The function's name, if the program has symbols. */
  readonly name: string | undefined;
  readonly source: SourceLine | undefined;
  /** The innermost block of the call. */
  readonly scope: Scope | undefined;
}

interface DebugInformation {
  readonly files: readonly Scope[];
  readonly functions: readonly (Range & { readonly scope: Scope })[];
  readonly lines: LineTable;
  readonly frames: CallFrames | undefined;
  readonly texts: ReadonlyMap<string, Uint8Array>;
}

const loaded = new WeakMap<Executable, Symbols>();
/** Every `Exec` reads its program anew, and a sweep or a replay runs the same few again and again. */
let recent: readonly Symbols[] = [];
const RECENT_PROGRAMS = 8;

/** Never throws: a program whose DWARF is damaged is taken as one without any. */
export function symbolsOf(executable: Executable): Symbols {
  let symbols = loaded.get(executable);
  if (symbols !== undefined) return symbols;
  symbols = recent.find((known) => isSameProgram(known.executable, executable)) ?? new Symbols(executable);
  recent = [symbols, ...recent.filter((known) => known !== symbols)].slice(0, RECENT_PROGRAMS);
  loaded.set(executable, symbols);
  return symbols;
}

export function isSameProgram(a: Executable, b: Executable): boolean {
  const partsOf = ({ segments, debugSections }: Executable): Uint8Array[] => [
    segments.code.bytes,
    ...debugSections?.values() ?? [],
  ];
  const [these, those] = [a, b].map(partsOf);
  return these.length === those.length && these.every((part, index) => equalBytes(part, those[index])) &&
    JSON.stringify(a.symbols) === JSON.stringify(b.symbols);
}

/** The fallback, if the answer needs a part of the DWARF that turns out to be damaged. */
export function unlessDamaged<T>(answer: () => T, fallback: (error: DwarfError) => T): T {
  try {
    return answer();
  } catch (error) {
    if (error instanceof DwarfError) return fallback(error);
    throw error;
  }
}

export class Symbols {
  /** Why the program's DWARF is not used, if it has some. */
  damage: string | undefined;
  readonly #information: DebugInformation;
  readonly #code: DataView;
  readonly #rules = new Map<number, FrameRule>();
  readonly #places = new Map<number, readonly Place[]>();
  readonly #texts = new Map<SourceFile, readonly string[] | undefined>();
  #statics: readonly (Range & { readonly variable: Variable })[] | undefined;

  constructor(readonly executable: Executable) {
    loaded.set(executable, this);
    this.#code = viewOf(executable.segments.code.bytes);
    this.#information = unlessDamaged(() => load(executable), ({ message }) => {
      this.damage = message;
      return load({ ...executable, debugSections: undefined });
    });
  }

  get hasLines(): boolean {
    return this.#information.files.length > 0;
  }

  get lines(): LineTable {
    return this.#information.lines;
  }

  /** The outermost scopes, one for each file that was compiled. */
  get files(): readonly Scope[] {
    return this.#information.files;
  }

  isCode(address: number): boolean {
    return address >= 0 && address % 4 === 0 && address + 4 <= this.#code.byteLength;
  }

  /** The instruction as it was linked, or 0 outside the code. */
  wordAt(address: number): number {
    return this.isCode(address) ? this.#code.getInt32(address, true) : 0;
  }

  functionAt(address: number): Scope | undefined {
    const { functions } = this.#information;
    const candidate = functions[countLeading(functions, ({ start }) => start <= address) - 1];
    return candidate && covers(candidate, address) ? candidate.scope : undefined;
  }

  /** Innermost first; there is always one. */
  placesAt(address: number): readonly Place[] {
    let places = this.#places.get(address);
    if (places === undefined) this.#places.set(address, places = this.#findPlaces(address));
    return places;
  }

  /** Where the function's own statements begin, once its frame is made and its arguments are in place. */
  bodyOf(routine: Scope): number {
    const { start } = routine;
    if (routine.kind !== "function") return start;
    const rows = this.lines.statementsIn({ start, end: routine.ranges.find((range) => covers(range, start))!.end });
    return (rows.find((row) => row.endsPrologue) ?? rows[1])?.address ?? start;
  }

  frameRuleAt(address: number): FrameRule {
    let rule = this.#rules.get(address);
    if (rule !== undefined) return rule;
    rule = unlessDamaged(() => this.#information.frames?.ruleAt(address), () => undefined);
    const start = this.functionAt(address)?.start ?? symbolAt(this.executable.symbols, address)?.address;
    rule ??= ruleFromPrologue((at) => this.wordAt(at), start, this.isCode(address & ~3) ? address : 0);
    this.#rules.set(address, rule);
    return rule;
  }

  /** The lines of a file, if the program carries them. */
  textOf(file: SourceFile): readonly string[] | undefined {
    const bytes = this.#information.texts.get(file.name);
    if (!this.#texts.has(file)) this.#texts.set(file, bytes && splitLines(decodeText(bytes)));
    return this.#texts.get(file);
  }

  /** The global or static variable that holds a byte. */
  staticAt(address: number): { readonly variable: Variable; readonly start: number } | undefined {
    const statics = this.#statics ??= unlessDamaged(() => this.#findStatics(), () => []);
    const candidate = statics[countLeading(statics, ({ start }) => start <= address) - 1];
    return candidate && covers(candidate, address) ? candidate : undefined;
  }

  /** Whether static data goes by a name that C keeps for its library, as every thread's `errno` does. */
  isReserved(address: number): boolean {
    const { symbols, segments: { bss } } = this.executable, { variable } = this.staticAt(address) ?? {};
    if (variable !== undefined) return variable.name.startsWith("__");
    const start = address < bss.address + bss.size ? symbolAt(symbols, address)?.address : undefined;
    return symbols.some(({ name, address }) => address === start && name.startsWith("__"));
  }

  /** `main+16` or `table+8`, for an address in the program's own segments. */
  labelAt(address: number): string | undefined {
    const { segments, symbols } = this.executable;
    const variable = this.staticAt(address);
    const symbol = variable ? { name: variable.variable.name, address: variable.start } : symbolAt(symbols, address);
    const isInside = variable || address < segments.code.bytes.length || symbol?.address === address;
    if (symbol === undefined || !isInside) return undefined;
    return symbol.name + (address > symbol.address ? `+${address - symbol.address}` : "");
  }

  *scopes(): Iterable<Scope> {
    for (const file of this.files) yield* file.descendants();
  }

  #findPlaces(address: number): Place[] {
    if (!this.isCode(address)) return [{ name: undefined, source: undefined, scope: undefined }];
    let scope = this.functionAt(address)?.innermostAt(address);
    let source: SourceLine | undefined = this.lines.at(address);
    if (scope === undefined) return [{ name: symbolAt(this.executable.symbols, address)?.name, source, scope }];
    for (const places: Place[] = [];; scope = scope.routine.parent!) {
      places.push({ name: scope.routine.name, source, scope });
      if (scope.routine.kind !== "inlined") return places;
      source = scope.routine.callSite;
    }
  }

  #findStatics(): (Range & { variable: Variable })[] {
    return [...this.scopes()].flatMap(({ variables }) => variables).flatMap((variable) => {
      const start = variable.fixedAddress;
      return start === undefined ? [] : [{ start, end: start + sizeOf(variable.type), variable }];
    }).sort((a, b) => a.start - b.start);
  }
}

export function splitLines(text: string): string[] {
  return text.replace(/^\ufeff|(\r\n?|\n)$/g, "").split(/\r\n?|\n/);
}

function load({ debugSections }: Executable): DebugInformation {
  const lines = new LineTable();
  if (debugSections === undefined) return { files: [], functions: [], lines, frames: undefined, texts: new Map() };
  const sections = new Sections(debugSections);
  // GNU ld leaves what it drops at address 0, which here is real code: the start code, written in assembly.
  const isLinked = (start: number): boolean => start !== 0;
  const files = readUnits(sections).map((root) => {
    const offset = root.number(At.lines);
    const numbered = offset === undefined
      ? []
      : lines.add(readLineProgram(sections, offset), root.text(At.directory), isLinked);
    const file = new Scope(root, undefined, numbered);
    const kept = file.children.filter(({ kind, start }) => kind === "function" && isLinked(start));
    file.children.length = 0;
    for (const scope of kept) file.children.push(scope);
    return file;
  });
  lines.seal();
  const functions = files.flatMap(({ children }) => children)
    .flatMap((scope) => scope.ranges.map((range) => ({ ...range, scope }))).sort((a, b) => a.start - b.start);

  const texts = new Map<string, Uint8Array>();
  for (const reader = sections.open(SOURCES_SECTION); !reader.atEnd;) {
    texts.set(reader.text(), reader.bytes(reader.word()));
  }
  const frames = new CallFrames(sections, isLinked);
  sections.endLoading();
  return { files, functions, lines, frames, texts };
}
