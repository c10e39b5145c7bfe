// Where the jumps of one function can go: its labels, and the loops and switches that enclose the current statement.

import { CompileError } from "../source/diagnostics.ts";
import { didYouMean } from "../source/suggestions.ts";
import type { Token } from "../source/token.ts";
import type { Label } from "../syntax/tree.ts";
import type { Type } from "../syntax/types.ts";

export interface OpenSwitch {
  readonly type: Type;
  readonly cases: Map<bigint, Label>;
  otherwise?: Label;
}

interface Targets {
  readonly break?: Label;
  readonly continue?: Label;
  readonly switch?: OpenSwitch;
}

/** A function's body, or a `({ ... })` in it. Jumps may leave a region but not enter it. */
interface Region {
  readonly outer?: Region;
}

export class Jumps {
  targets: Targets = {};
  #region: Region = {};
  readonly #labels = new Map<string, Label>();
  readonly #defined = new Map<string, Region>();
  readonly #gotos: { name: Token; from: Region }[] = [];

  within<Result>(targets: Targets, parse: () => Result): Result {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    try {
      return parse();
    } finally {
      this.targets = outer;
    }
  }

  withinExpression<Result>(parse: () => Result): Result {
    const outer = this.#region;
    this.#region = { outer };
    const result = this.within({ switch: undefined }, parse);
    this.#region = outer;
    return result;
  }

  define(name: Token): Label {
    if (this.#defined.has(name.text)) throw new CompileError(`there is already a label '${name.text}'`, name);
    this.#defined.set(name.text, this.#region);
    return Object.assign(this.#label(name.text), { at: name });
  }

  goto(name: Token): Label {
    this.#gotos.push({ name, from: this.#region });
    return this.#label(name.text);
  }

  /** At the end of the function, every goto must have found its label. */
  check(): void {
    for (const { name, from } of this.#gotos) {
      const target = this.#defined.get(name.text);
      if (!target) {
        throw new CompileError(
          `this function has no label '${name.text}'${didYouMean(name.text, this.#defined.keys())}`,
          name,
        );
      }
      let region: Region | undefined = from;
      while (region && region !== target) region = region.outer;
      if (!region) throw new CompileError("'goto' cannot jump into an expression", name);
    }
  }

  #label(name: string): Label {
    if (!this.#labels.has(name)) this.#labels.set(name, { name });
    return this.#labels.get(name)!;
  }
}
