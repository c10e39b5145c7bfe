// Strength reduction. In a loop where `i` goes up by a constant, so does the address of `a[i][j]`: it can be a variable
// of its own, at one addition a turn.

import { type Block, type Graph, type Loop, resolve, type Value } from "../ir/ir.ts";
import { evaluate, type Operator } from "../syntax/operators.ts";
import { type Maker, simplify } from "./algebra.ts";
import type { Dominance } from "./flow.ts";

/** A value that changes by `step` on every turn of its loop. */
interface Induction {
  readonly step: number;
  /** How many instructions serve only to compute it. */
  readonly cost: number;
  /** How long the longest chain from a phi to it is. */
  readonly depth: number;
  /** Its uses by other inductions. */
  inherited: number;
}

const MAX_DEPTH = 6;
/** Each new variable holds a register all through the loop. */
const MAX_VARIABLES = 4;

/** Says whether it changed anything. The blocks are in reverse postorder, and the counts of uses are right. */
export function reduceStrength(graph: Graph, blocks: readonly Block[], dominates: Dominance): boolean {
  const reducers = new Map<Loop, Reducer>();
  for (const block of blocks) {
    const { loop } = block;
    if (!loop || loop.makesCalls || loop.header.predecessors.length !== 2) continue;
    if (block === loop.header) reducers.set(loop, new Reducer(graph, block));
    const reducer = reducers.get(loop)!;
    // What runs only on some turns may cost less as it is.
    if (dominates(block, reducer.latch)) { for (const value of block.body) reducer.consider(value); }
  }
  return [...reducers.values()].filter((reducer) => reducer.reduce()).length > 0;
}

class Reducer implements Maker {
  /** The block that goes back to the header. */
  readonly latch: Block;
  readonly #inductions = new Map<Value, Induction>();
  /** Which of the header's two predecessors is the way in. */
  readonly #entry: number;

  constructor(readonly graph: Graph, readonly header: Block) {
    this.#entry = header.predecessors.indexOf(header.dominator);
    this.latch = header.predecessors[1 - this.#entry];
    for (const phi of header.phis) {
      const { op, args } = phi.args[1 - this.#entry];
      if (op !== "add" || args[0] !== phi || args[1].op !== "constant") continue;
      this.#inductions.set(phi, { step: args[1].number, cost: 0, depth: 0, inherited: 0 });
    }
  }

  consider(value: Value): void {
    const { op, args } = value;
    const isScaling = (op === "mul" || op === "shl") && args[1].op === "constant";
    if (!isScaling && op !== "add" && op !== "sub") return;
    const parts = args.map((argument) => this.#inductions.get(argument));
    if (parts.every((part) => !part) || args.some((argument, i) => !parts[i] && this.#varies(argument))) return;
    const depth = 1 + Math.max(...parts.map((part) => part?.depth ?? 0));
    if (depth > MAX_DEPTH) return;
    let cost = op === "mul" ? 2 : 1;
    parts.forEach((part, index) => {
      if (!part) return;
      part.inherited++;
      if (args[index].uses === 1) cost += part.cost;
    });
    const step = evaluate(op as Operator, parts[0]?.step ?? 0, isScaling ? args[1].number : parts[1]?.step ?? 0)!;
    this.#inductions.set(value, { step, cost, depth, inherited: 0 });
  }

  reduce(): boolean {
    const chosen = [...this.#inductions].filter(([value, { cost, inherited }]) => cost > 1 && value.uses > inherited);
    // A latch is often a mere edge after the loop's branch, and code on it would cost a jump.
    const { latch } = this;
    const isEdge = latch.body.length === 0 && latch !== this.header && latch.dominator.loop === latch.loop;
    const lastWithCode = isEdge ? latch.dominator : latch;
    for (const [value, { step }] of chosen.slice(0, MAX_VARIABLES)) {
      const phi = this.graph.newValue("phi", []);
      phi.block = this.header;
      phi.args[this.#entry] = this.#firstValue(value);
      phi.args[1 - this.#entry] = this.#append(lastWithCode, "add", phi, this.graph.constant(step));
      this.header.phis.push(value.replacement = phi);
    }
    return chosen.length > 0;
  }

  #varies({ block }: Value): boolean {
    return block !== undefined && block.order >= this.header.order;
  }

  /** Computes, before the loop, what the value is on the first turn. */
  #firstValue(value: Value): Value {
    if (!this.#varies(value)) return resolve(value);
    if (value.op === "phi") return resolve(value.args[this.#entry]);
    return this.make(value.op as Operator, this.#firstValue(value.args[0]), this.#firstValue(value.args[1]));
  }

  make(op: Operator, left: Value, right: Value): Value {
    return simplify(this, op, left, right) ?? this.#append(this.header.dominator, op, left, right);
  }

  isOffset(): boolean {
    return false;
  }

  #append(block: Block, op: Operator, left: Value, right: Value): Value {
    const value = this.graph.newValue(op, [left, right]);
    value.block = block;
    block.body.push(value);
    return value;
  }
}
