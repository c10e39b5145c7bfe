// Where the jumps of one function can go: its labels, and the loops and switches that enclose the current statement.

import { CompileError } from "../source/diagnostics.ts";
import { didYouMean } from "../source/suggestions.ts";
import type { Token } from "../source/token.ts";
import type { Label, Local, Statement } from "../syntax/tree.ts";
import type { Type } from "../syntax/types.ts";

export interface OpenSwitch {
  readonly type: Type;
  readonly region: Region;
  readonly cases: Map<bigint, Label>;
  otherwise?: Label;
}

/** Where `break` or `continue` goes. */
export interface Exit {
  readonly label: Label;
  readonly region: Region;
}

interface Targets {
  readonly break?: Exit;
  readonly continue?: Exit;
  readonly switch?: OpenSwitch;
}

/** A function's body, a `({ ... })`, or the rest of a block after a declaration that a jump must not skip. */
export interface Region {
  readonly outer?: Region;
  /** What to call it, if jumps may leave it but not enter it. */
  readonly closedAs?: string;
  /** Where the stack ends, if it starts with a variable-length array. */
  readonly stackMark?: Local;
  /** The call that `__attribute__((cleanup))` asks for on every way out. */
  readonly cleanup?: Statement;
  /** Those that `__label__` declares. */
  readonly labels?: Map<string, NamedLabel>;
}

interface NamedLabel extends Label {
  /** Set when it is defined. */
  region?: Region;
}

/** Each jump looks through all the regions around it. */
const MAX_REGIONS = 512;

export class Jumps {
  targets: Targets = {};
  region: Region = {};
  /** The labels whose address is taken. A label's address is its number here: so it is a constant, and can be checked. */
  readonly addresses = new Map<Label, number>();
  /** Where every `goto *` goes, having put its address in the variable. */
  computed?: { readonly at: Token; readonly label: Label; readonly address: Local };
  readonly #labels = new Map<string, NamedLabel>();
  readonly #uses: { name: Token; label: NamedLabel; from?: Region; cleanups?: Statement[] }[] = [];

  within<Result>(targets: Targets, parse: () => Result): Result {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    try {
      return parse();
    } finally {
      this.targets = outer;
    }
  }

  enter(region: Region, at: Token): void {
    this.region = { ...region, outer: this.region };
    if (this.regionsLeft().length > MAX_REGIONS) {
      throw new CompileError(`over ${MAX_REGIONS} arrays of variable length, cleanups and labels are in scope`, at);
    }
  }

  /** The regions that a jump leaves on its way to `target`, the innermost first. With no target, all of them. */
  regionsLeft(target?: Region, from = this.region): Region[] {
    const kept = new Set(target && this.regionsLeft(undefined, target));
    const left: Region[] = [];
    for (let region: Region | undefined = from; region && !kept.has(region); region = region.outer) left.push(region);
    return left;
  }

  cleanups(target?: Region, from = this.region): Statement[] {
    return this.regionsLeft(target, from).flatMap(({ cleanup }) => cleanup ?? []);
  }

  requireEnterable(target: Region, from: Region, jump: string, at: Token): void {
    const closed = target !== from && this.regionsLeft(from, target).find(({ closedAs }) => closedAs);
    if (closed) throw new CompileError(`'${jump}' cannot jump into ${closed.closedAs}`, at);
  }

  declareLocal(names: readonly Token[]): void {
    this.enter({ labels: new Map(names.map(({ text }) => [text, { name: text }])) }, names[0]);
  }

  define(name: Token): Label {
    const label = this.#label(name.text);
    if (label.region) throw new CompileError(`there is already a label '${name.text}'`, name);
    return Object.assign(label, { at: name, region: this.region });
  }

  /** `cleanups` is filled once the label is known. */
  goto(name: Token, cleanups: Statement[]): Label {
    const label = this.#label(name.text);
    this.#uses.push({ name, label, from: this.region, cleanups });
    return label;
  }

  addressOf(name: Token): number {
    const label = this.#label(name.text);
    this.#uses.push({ name, label });
    if (!this.addresses.has(label)) this.addresses.set(label, this.addresses.size + 1);
    return this.addresses.get(label)!;
  }

  /** At the end of the function, every goto must have found its label. */
  check(): void {
    for (const { name, label: { region }, from, cleanups } of this.#uses) {
      if (!region) {
        const defined = [...this.#labels.values()].filter(({ region }) => region).map(({ name }) => name);
        throw new CompileError(`this function has no label '${name.text}'${didYouMean(name.text, defined)}`, name);
      }
      if (!from) continue;
      this.requireEnterable(region, from, "goto", name);
      cleanups?.push(...this.cleanups(region, from));
    }
  }

  #label(name: string): NamedLabel {
    const labels = this.regionsLeft().find(({ labels }) => labels?.has(name))?.labels ?? this.#labels;
    if (!labels.has(name)) labels.set(name, { name });
    return labels.get(name)!;
  }
}
