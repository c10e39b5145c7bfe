// What lowering writes down for -g: where each value comes from, and what each variable is given. No pass reads it, so
// it cannot change the code.

import type { Token } from "../source/token.ts";
import type { Global, Local } from "../syntax/tree.ts";
import type { Variable } from "./builder.ts";
import type { Block, Value } from "./ir.ts";
import type { ObjectLocation } from "./memory.ts";

/** One use of a function's body: for the function itself, or inlined. */
export interface Instance {
  readonly global: Global;
  readonly places: ReadonlyMap<Local, ObjectLocation>;
  /** The call that it stands for. */
  readonly site?: Position;
}

export interface Position {
  readonly at: Token;
  readonly instance: Instance;
}

/** A moment in the program as it was written: in `block`, after so many of its assignments. */
export interface Origin extends Position {
  readonly block: Block;
  readonly assigned: number;
  /** False for a jump that only follows from the shape of the code, where a step should not stop. */
  readonly isStatement: boolean;
}

export type Assignment = readonly [Variable, Value];

export class History {
  /** For each block, the variables that are phis at its start. */
  readonly phis = new Map<Block, Assignment[]>();
  readonly assignments = new Map<Block, Assignment[]>();
  readonly highHalves = new Map<Variable, Variable>();
  /** The blocks that the optimizer left, in reverse postorder. */
  blocks: readonly Block[] = [];
  /** The function itself. */
  root!: Instance;
  #at!: Token;
  #instance!: Instance;
  #isStatement = true;
  #last: Origin | undefined;

  moveTo(at: Token): void {
    this.#at = at;
    this.#isStatement = true;
  }

  /** Paths meet here, so the last position may not have been passed. */
  join(): void {
    this.#isStatement = false;
  }

  enter(global: Global, places: Instance["places"]): void {
    this.#instance = { global, places, site: this.#instance && { at: this.#at, instance: this.#instance } };
    this.root ??= this.#instance;
  }

  leave(): void {
    this.#instance = this.#instance.site!.instance;
  }

  record(list: "phis" | "assignments", block: Block, variable: Variable, value: Value): void {
    if (!this[list].has(block)) this[list].set(block, []);
    this[list].get(block)!.push([variable, value]);
  }

  originIn(block: Block): Origin {
    const [last, at, instance, isStatement] = [this.#last, this.#at, this.#instance, this.#isStatement];
    const assigned = this.assignments.get(block)?.length ?? 0;
    const isSame = last?.at === at && last.instance === instance && last.block === block &&
      last.assigned === assigned && last.isStatement === isStatement;
    return isSame ? last : this.#last = { at, instance, block, assigned, isStatement };
  }
}
