// The state for turning one function's tree into a graph.

import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Global, Label, Local } from "../syntax/tree.ts";
import { isScalar } from "../syntax/types.ts";
import { Builder } from "./builder.ts";
import { Block } from "./ir.ts";
import { type ObjectLocation, temporary } from "./memory.ts";
import type { Datum } from "./pairs.ts";

/** Chains such as `p->next->next` are not nested in the grammar, but they are in the tree. This bounds the recursion. */
const MAX_DEPTH = 1000;

/** One use of a function's body: for the function itself, or in place of a call to it. */
export class Activation {
  readonly places = new Map<Local, ObjectLocation>();
  readonly #blocks = new Map<Label, Block>();

  /** `leave` ends the current block as a `return` does. */
  constructor(readonly leave: (result?: Datum) => void, readonly caller?: Activation) {}

  blockFor(label: Label): Block {
    let block = this.#blocks.get(label);
    if (!block) this.#blocks.set(label, block = new Block());
    return block;
  }
}

export class Lowering extends Builder {
  activation!: Activation;
  /** Where the arguments for `...` start, in the incoming slot. */
  variadicOffset = 0;
  /** How deep the recursion over the tree is. */
  depth = 0;
  /** How many tokens of other functions have been inlined. */
  inlinedLength = 0;

  /** What is being lowered. */
  #at!: Token;

  moveTo(at: Token): void {
    this.#at = at;
    this.graph.history?.moveTo(at);
  }

  /** Gives where it was, for `ascend`. */
  descend(at: Token): Token {
    if (++this.depth > MAX_DEPTH) throw new CompileError(`this is nested more than ${MAX_DEPTH} deep; split it up`, at);
    const outer = this.#at;
    this.moveTo(at);
    return outer;
  }

  ascend(outer: Token): void {
    this.depth--;
    this.moveTo(outer);
  }

  /** Starts on a function's body, at its name. */
  enter(global: Global, leave: Activation["leave"]): void {
    this.activation = new Activation(leave, this.activation);
    this.graph.history?.enter(global, this.activation.places);
    this.moveTo(global.definition!.name);
  }

  /** Ends an inlined body. */
  resumeCaller(at: Token): void {
    this.activation = this.activation.caller!;
    this.graph.history?.leave();
    this.moveTo(at);
  }

  keepsInMemory(local: Local): boolean {
    return needsMemory(local) || !this.graph.isOptimized;
  }

  placeOf(local: Local): ObjectLocation {
    let place = this.activation.places.get(local);
    if (!place) {
      const { type } = local;
      this.activation.places.set(
        local,
        place = { type, address: this.keepsInMemory(local) ? temporary(this, type) : undefined },
      );
    }
    return place;
  }
}

export function needsMemory({ type, addressTaken }: Local): boolean {
  return addressTaken || !isScalar(type) || type.isVolatile === true;
}
