import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Binding, ObjectSymbol, Section, SymbolicValue } from "./object_file.ts";
import type { SectionWriter } from "./section_writer.ts";

/** The names of one assembly file. */
export class SymbolTable {
  readonly #definitions = new Map<string, { section?: Section; offset: number }>();
  readonly #bindings = new Map<string, Binding>();
  /** What `name = value` has said. A later assignment replaces an earlier one. */
  readonly #assignments = new Map<string, { value: SymbolicValue; at: Token }>();
  /** How often each of the labels `0:`, `1:` and so on has been defined. */
  readonly #numberedCounts = new Map<string, number>();
  readonly #numberedUses = new Map<string, Token>();

  bindingOf(name: string): Binding | undefined {
    return this.#bindings.get(name);
  }

  bind(name: string, binding: Binding): void {
    if (binding !== "global" || !["weak", "common"].includes(this.#bindings.get(name)!)) {
      this.#bindings.set(name, binding);
    }
  }

  defineLabel(label: Token, section: SectionWriter): void {
    let name = label.text;
    if (label.kind === "number") {
      const count = this.#numberedCounts.get(name) ?? 0;
      this.#numberedCounts.set(name, count + 1);
      name = numberedName(name, count);
    }
    if (this.#definitions.has(name) || this.#assignments.has(name)) throw alreadyDefined(label);
    const definition = { section, offset: section.size };
    this.#definitions.set(name, definition);
    section.attach(definition);
  }

  assign(name: Token, value: SymbolicValue): void {
    if (this.#definitions.has(name.text)) throw alreadyDefined(name);
    this.#assignments.set(name.text, { value, at: name });
  }

  valueOf(name: string): SymbolicValue {
    return this.#assignments.get(name)?.value ?? { symbol: name, addend: 0 };
  }

  /** The value of `.`: where the section now ends. */
  here(section: Section): SymbolicValue {
    const symbol = `.L here ${this.#definitions.size}`;
    this.#definitions.set(symbol, { section, offset: section.size });
    return { symbol, addend: 0 };
  }

  /** The value of `1b`, the last `1:`, or of `1f`, the next one. */
  numbered(use: Token): SymbolicValue {
    const digits = use.text.slice(0, -1);
    const symbol = numberedName(digits, (this.#numberedCounts.get(digits) ?? 0) - (use.text.endsWith("b") ? 1 : 0));
    this.#numberedUses.set(symbol, use);
    return { symbol, addend: 0 };
  }

  /** Turns the distance between two labels into a number, if both are already placed in one section. */
  simplify(value: SymbolicValue): SymbolicValue {
    const [to, from] = [this.#definitions.get(value.symbol ?? ""), this.#definitions.get(value.minus ?? "")];
    return to && from && to.section === from.section ? { addend: value.addend + to.offset - from.offset } : value;
  }

  isDefined(name: string): boolean {
    return this.#definitions.has(name) || this.#assignments.has(name);
  }

  weakUses(): string[] {
    return [...this.#bindings].filter(([name, binding]) => binding === "weak" && !this.isDefined(name)).map(([name]) =>
      name
    );
  }

  finish(): Map<string, ObjectSymbol> {
    for (const [name, use] of this.#numberedUses) {
      if (!this.#definitions.has(name)) throw new CompileError(`there is no label for '${use.text}'`, use);
    }
    for (const [name, { value, at }] of this.#assignments) {
      const { symbol, minus, addend } = this.simplify(value);
      const base = symbol === undefined ? { offset: 0 } : this.#definitions.get(symbol);
      if (!base || minus !== undefined) {
        throw new CompileError(`'${name}' must be a number, or a label of this file plus a number`, at);
      }
      this.#definitions.set(name, { ...base, offset: base.offset + addend });
    }
    const symbols = new Map<string, ObjectSymbol>();
    for (const [name, { section, offset }] of this.#definitions) {
      symbols.set(name, { binding: this.#bindings.get(name) ?? "local", section, offset });
    }
    return symbols;
  }
}

function numberedName(digits: string, occurrence: number): string {
  return `.L${digits} ${occurrence}`;
}

function alreadyDefined(name: Token): CompileError {
  return new CompileError(`'${name.text}' is already defined`, name);
}
