// Which declaration a name means, and how several declarations of one global add up.

import { CompileError, type Warn } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Literal } from "../syntax/numbers.ts";
import { type Global, type Local, newGlobal } from "../syntax/tree.ts";
import { CHAR, compatible, describe, type Type } from "../syntax/types.ts";

export type Meaning =
  | Local
  | Global
  | { readonly kind: "typedef"; readonly type: Type }
  | { readonly kind: "enumerator"; readonly value: Literal }
  | { readonly kind: "variable-length array"; readonly pointer: Local };

export interface Tag {
  readonly keyword: string;
  readonly type: Type;
}

/** Names in nested blocks: the innermost declaration hides the others. */
class Namespace<Entry> {
  readonly #blocks: (Map<string, Entry> | undefined)[] = [undefined];

  get atFileScope(): boolean {
    return this.#blocks.length === 1;
  }

  enter(): void {
    this.#blocks.push(undefined);
  }

  leave(): void {
    this.#blocks.pop();
  }

  find(name: string): Entry | undefined {
    for (let depth = this.#blocks.length - 1; depth >= 0; depth--) {
      const entry = this.#blocks[depth]?.get(name);
      if (entry) return entry;
    }
    return undefined;
  }

  /** The innermost first. */
  visible(): string[] {
    return this.#blocks.toReversed().flatMap((block) => [...block?.keys() ?? []]);
  }

  findHere(name: string): Entry | undefined {
    return this.#blocks.at(-1)?.get(name);
  }

  set(name: string, entry: Entry): void {
    (this.#blocks[this.#blocks.length - 1] ??= new Map()).set(name, entry);
  }
}

export class Scopes {
  readonly names = new Namespace<Meaning>();
  readonly tags = new Namespace<Tag>();
  /** Every global, in the order of first mention. */
  readonly globals: Global[] = [];
  /** Those that mean one thing throughout the file, whichever block declares them. */
  readonly #linked = new Map<string, Global>();

  /** `adviceOn` ends the warning about a function that is not declared. */
  constructor(readonly warn: Warn, readonly adviceOn: (name: Token) => string) {}

  within<Result>(parse: () => Result): Result {
    this.names.enter();
    this.tags.enter();
    try {
      return parse();
    } finally {
      this.names.leave();
      this.tags.leave();
    }
  }

  declare(name: Token, meaning: Meaning): void {
    const earlier = this.names.findHere(name.text);
    const repeatsTypedef = earlier?.kind === "typedef" && meaning.kind === "typedef" &&
      compatible(earlier.type, meaning.type);
    if (earlier && earlier !== meaning && !repeatsTypedef) {
      throw new CompileError(`'${name.text}' is already declared in this scope`, name);
    }
    this.names.set(name.text, meaning);
  }

  /** A global that no other declaration can name. Its label is `stem` and a number. */
  privateGlobal(stem: string, type: Type, at: Token): Global {
    return this.#newGlobal(`${stem}.${this.globals.length}`, type, at, false, "defined");
  }

  /** What the name means throughout the file, even if a block hides it. */
  linked(name: string): Global | undefined {
    return this.#linked.get(name);
  }

  /** Defines a byte that says something about this file to the linker. */
  marker(label: string, at: Token): void {
    if (!this.#linked.has(label)) this.#linked.set(label, this.#newGlobal(label, CHAR, at, true, "tentative"));
  }

  /** A call to an undeclared function declares it, or finds what another block declared. */
  implicitFunction(name: Token, type: Type): Global {
    let global = this.#linked.get(name.text);
    if (!global) {
      const reason = `implicit declaration of the function '${name.text}'${this.adviceOn(name)}`;
      this.warn(reason, name, "implicit-function-declaration");
      this.#linked.set(name.text, global = this.#newGlobal(name.text, type, name, true, "implicit"));
    }
    return global;
  }

  /** Declares a function, or an object that is `extern` or at file scope. */
  declareLinked(name: Token, type: Type, storage: string | undefined): Global {
    let global = this.#linked.get(name.text);
    if (global) this.#redeclare(global, name, type, storage);
    else this.#linked.set(name.text, global = this.#newGlobal(name.text, type, name, storage !== "static", "declared"));
    this.declare(name, global);
    return global;
  }

  #redeclare(global: Global, name: Token, type: Type, storage: string | undefined): void {
    const earlier = global.type;
    const wasImplicit = global.state === "implicit";
    if (!compatible(earlier, type)) {
      const { file, line } = global.at.file.lineAt(global.at.offset);
      const conflict = `conflicting types for '${name.text}': ${describe(type)} here, but ${describe(earlier)} ` +
        (wasImplicit ? `is implied by the call at ${file}:${line}; declare it before that` : `at ${file}:${line}`);
      if (!wasImplicit || type.kind !== "function" || type.returns.kind !== "void") {
        throw new CompileError(conflict, name);
      }
      this.warn(conflict, name);
    }
    if (storage === "static" && global.exported) {
      if (!wasImplicit) throw new CompileError(`'${name.text}' is static here, but was not before`, name);
      global.exported = false;
    } else if (!storage && !global.exported && type.kind !== "function") {
      throw new CompileError(`'${name.text}' was static before, but is not here`, name);
    }
    if (wasImplicit) global.state = "declared";
    const saysLess = (type.kind === "array" && type.length === undefined) ||
      (type.kind === "function" && !type.parameters);
    if (wasImplicit || !saysLess) global.type = type;
  }

  #newGlobal(label: string, type: Type, at: Token, exported: boolean, state: Global["state"]): Global {
    const global = newGlobal(label, type, at, exported, state);
    this.globals.push(global);
    return global;
  }
}
