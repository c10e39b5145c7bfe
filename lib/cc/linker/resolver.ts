// Which definition each name means, and so which sections a program needs.

import type { Binding, ObjectFile, ObjectSymbol, Section } from "../assembler/object_file.ts";
import { CompileError, MAX_ERRORS, throwAll, type Warn } from "../source/diagnostics.ts";
import type { SourceOffset } from "../source/source_file.ts";
import { undefinedSymbol } from "./undefined.ts";

export interface LinkInput {
  readonly name: string;
  readonly object: ObjectFile;
  /** A person's assembly is linked whole and as written. Of the rest only what is reached is kept, and shortened. */
  readonly isHandWritten: boolean;
  /** Names that this file uses to mean others. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** Where the source defines or uses a symbol, for errors. */
  placeOf(symbol: string, role: "definition" | "use"): SourceOffset | undefined;
}

export interface Library extends Pick<Warn, "libraryHeaders"> {
  /** Gives the member that defines a name. It is asked only for names that are reached and still undefined. */
  (name: string): LinkInput | undefined;
}

interface Definition extends ObjectSymbol {
  readonly input: LinkInput;
}

const STRENGTH: Readonly<Record<Binding, number>> = { local: 0, weak: 1, common: 2, global: 3 };

export class Resolver {
  /** The sections that are reached, each with the file that it is from, in the order they were found. */
  readonly reached = new Map<Section, LinkInput>();
  readonly #globals = new Map<string, Definition>();
  readonly #undefined = new Map<string, CompileError>();

  constructor(readonly inputs: readonly LinkInput[], readonly library: Library) {
    for (const input of inputs) {
      for (const [name, symbol] of input.object.symbols) {
        if (symbol.binding !== "local") this.#define(name, { ...symbol, input });
      }
    }
  }

  #define(name: string, definition: Definition): void {
    const earlier = this.#globals.get(name);
    if (earlier && (clashes(earlier, definition) || clashes(definition, earlier))) {
      const reason = `'${name}' is defined twice, in ${earlier.input.name} and in ${definition.input.name}`;
      throw new CompileError(`${reason}; remove one, or make it static`, definition.input.placeOf(name, "definition"));
    }
    const isLargerCommon = earlier?.binding === "common" && definition.binding === "common" &&
      definition.section!.size > earlier.section!.size;
    if (!earlier || isLargerCommon || STRENGTH[definition.binding] > STRENGTH[earlier.binding]) {
      this.#globals.set(name, definition);
    }
  }

  /** What the name means in that file. A program's own definition hides the library's, from the library too. */
  find(name: string, from: LinkInput): ObjectSymbol & { input?: LinkInput } {
    const own = from.object.symbols.get(name);
    return own?.binding === "local" ? own : this.#findGlobal(from.aliases?.get(name) ?? name, from);
  }

  #findGlobal(name: string, from: LinkInput): Definition {
    const known = this.#globals.get(name);
    if (known) return known;
    const input = this.library(name);
    const symbol = input?.object.symbols.get(name);
    if (!symbol && from.object.weakUses.includes(name)) return { binding: "weak", offset: 0, input: from };
    if (!input || !symbol) throw undefinedSymbol(name, from, this.inputs, this.library);
    const definition = { ...symbol, input };
    this.#globals.set(name, definition);
    return definition;
  }

  /** Adds the sections, and all that they refer to. */
  reach(roots: Iterable<readonly [Section, LinkInput]>): void {
    for (const [section, input] of roots) this.reached.set(section, input);
    // A Map's iterator also visits entries that are added on the way.
    for (const [section, input] of this.reached) {
      for (const { value } of section.relocations) {
        if (value.symbol !== undefined) this.#reachName(value.symbol, input);
        if (value.minus !== undefined) this.#reachName(value.minus, input);
      }
    }
    throwAll([...this.#undefined.values()]);
  }

  #reachName(name: string, from: LinkInput): void {
    if (this.#undefined.has(name) || this.#undefined.size === MAX_ERRORS) return;
    try {
      const symbol = this.find(name, from);
      const input = symbol.input ?? from;
      if (symbol.section && !this.reached.has(symbol.section)) this.reached.set(symbol.section, input);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.#undefined.set(name, error);
    }
  }
}

/** A tentative definition gives way to a variable of its name, but a function is not what it meant. */
function clashes(strong: Definition, other: Definition): boolean {
  if (strong.binding !== "global") return false;
  return other.binding === "global" || (other.binding === "common" && strong.section?.segment === "code");
}
