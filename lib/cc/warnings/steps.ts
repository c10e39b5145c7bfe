// The steps that a flow graph is made of.

import type { Token } from "../source/token.ts";
import type { Expression, Global, Local } from "../syntax/tree.ts";

/** Some bytes of a local. Without an offset, any of them. */
export interface Access {
  readonly local: Local;
  readonly offset?: number;
  readonly size: number;
}

export type Action =
  | { readonly kind: "pass" | "return" }
  | { readonly kind: "read"; readonly access: Access; readonly at: Token }
  /** Giving an address away counts as a write, as anything may be stored through it. */
  | { readonly kind: "write"; readonly access: Access }
  /** The `target` changes: to a value, by an amount, or in some unknown way. */
  | {
    readonly kind: "change";
    readonly target: Expression | Local;
    readonly to?: Expression | number;
    readonly by?: number;
  }
  | { readonly kind: "assume"; readonly test: Expression; readonly holds: boolean; readonly isLoop: boolean }
  | {
    readonly kind: "select";
    readonly value: Expression;
    readonly among: ReadonlySet<number>;
    readonly holds: boolean;
  }
  | { readonly kind: "call"; readonly callee: Global };

export interface FlowStep {
  readonly action: Action;
  readonly next: FlowStep[];
  readonly previous: FlowStep[];
}

/** Every step that can be reached from the `starts` in one direction, without going on from one that `stops`. */
export function reach(
  starts: Iterable<FlowStep>,
  direction: "next" | "previous",
  stops: (step: FlowStep) => boolean,
): Set<FlowStep> {
  const reached = new Set(starts);
  for (const step of reached) if (!stops(step)) { for (const other of step[direction]) reached.add(other); }
  return reached;
}
