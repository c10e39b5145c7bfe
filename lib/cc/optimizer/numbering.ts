// Value numbering: one walk that simplifies each value, reuses an equal one from earlier, and decides constant branches.

import { type Block, type Graph, isFixed, resolve, type Value } from "../ir/ir.ts";
import { isComparison, type Operator, truncate } from "../syntax/operators.ts";
import { highProduct, type Maker, possibleBits, simplify } from "./algebra.ts";
import { onlyArgument } from "./dead_code.ts";
import { type Dominance, keepPredecessors } from "./flow.ts";

/** Only this many loads and stores are remembered, so that the walk stays linear. */
const MAX_ACCESSES = 12;

/** Says whether any branch was decided. The blocks are in reverse postorder. */
export function numberValues(graph: Graph, blocks: readonly Block[], dominates: Dominance): boolean {
  const numbering = new Numbering(graph, dominates);
  for (const { phis } of blocks) {
    for (const { args } of phis) for (const argument of args) numbering.carried.add(resolve(argument));
  }
  let decided = false;
  for (const block of blocks) {
    numbering.visit(block);
    decided = decideExit(graph, block) || decided;
  }
  return decided;
}

class Numbering implements Maker {
  /** The arguments of phis. To look through `p + 1` to `p` would keep both alive, where one register could do. */
  readonly carried = new Set<Value>();
  #block!: Block;
  #origin: Value["origin"];
  /** Results since the last call, by their operands. To keep one across a call costs more than to compute it again. */
  readonly #results = new Map<number, Value[]>();
  /** The loads and stores that still tell what memory holds. */
  #accesses: readonly Value[] = [];
  readonly #accessesAfter = new Map<Block, readonly Value[]>();

  constructor(readonly graph: Graph, readonly dominates: Dominance) {}

  visit(block: Block): void {
    this.#block = block;
    this.#accesses = block.predecessors.length === 1 && this.#accessesAfter.get(block.predecessors[0]) || [];
    if (block.phis.length > 0) block.phis = block.phis.filter((phi) => !this.#visitPhi(phi));
    const { body } = block;
    block.body = [];
    for (const value of body) {
      resolveArguments(value);
      this.#origin = value.origin;
      const same = this.#visit(value);
      if (same === value) continue;
      value.replacement = same;
      if (this.carried.has(value)) this.carried.add(same);
    }
    block.body = block.body.slice();
    resolveArguments(block.exit);
    if (this.#accesses.length > 0) this.#accessesAfter.set(block, this.#accesses);
  }

  /** A decided branch can leave a block with no way in, or a phi whose only argument comes round a dead loop. */
  #visitPhi(phi: Value): Value | undefined {
    resolveArguments(phi);
    phi.bits = phi.args.reduce((bits, argument) => bits | argument.bits, 0);
    const only = onlyArgument(this.graph, phi);
    return phi.replacement = only && (!only.block || only.block.order < this.#block.order) ? only : undefined;
  }

  make(op: Operator, left: Value, right: Value): Value {
    return this.#operation(this.graph.newValue(op, [left, right]));
  }

  isOffset(value: Value): boolean {
    return value.op === "add" && isFixed(value.args[1]) && !this.carried.has(value);
  }

  #visit(value: Value): Value {
    switch (value.op) {
      case "parameter":
      case "second result":
      case "nop":
      case "allocate":
      case "save stack":
      case "restore stack":
        return this.#keep(value);
      case "call":
        this.#results.clear();
        this.#accesses = [];
        return this.#keep(value);
      case "extend":
        return this.#extend(value);
      case "mulh":
      case "mulhu":
        return highProduct(this.graph, value) ?? this.#keep(value);
      case "load":
        return this.#load(value);
      case "store":
        return this.#store(value);
      default:
        return this.#operation(value);
    }
  }

  #keep(value: Value): Value {
    value.block = this.#block;
    value.origin = this.#origin;
    this.#block.body.push(value);
    return value;
  }

  #operation(value: Value): Value {
    const op = value.op as Operator;
    const left = value.args[0], right = value.args[1];
    const simpler = simplify(this, op, left, right);
    if (simpler) return simpler;
    value.bits = possibleBits(op, left, right);
    // A comparison is cheapest as part of the one branch that uses it.
    if (isComparison(op) || !this.graph.isOptimized) return this.#keep(value);
    const key = Math.imul(left.id, 0x9e3779b1) + right.id & 0x3fffffff;
    const earlier = this.#results.get(key) ?? [];
    const index = earlier.findIndex((other) => other.op === op && other.args[0] === left && other.args[1] === right);
    if (index >= 0 && this.dominates(earlier[index].block!, this.#block)) return earlier[index];
    this.#results.set(key, index < 0 ? earlier.concat(value) : earlier.with(index, value));
    return this.#keep(value);
  }

  #extend(value: Value): Value {
    const [operand] = value.args;
    if (operand.op === "constant") return this.graph.constant(truncate(operand.number, 8 * value.size, true));
    const isExtended = (operand.op === "extend" || operand.op === "load") && operand.signed &&
      operand.size <= value.size;
    return isExtended || operand.bits >>> 8 * value.size - 1 === 0 ? operand : this.#keep(value);
  }

  /** Moves what is fixed in the address into the load or store itself. */
  #foldAddress(access: Value): void {
    const [address] = access.args;
    const fixed = this.isOffset(address) ? address.args[1] : address;
    if (!isFixed(fixed) || (fixed.anchor && access.anchor)) return;
    access.anchor ??= fixed.anchor;
    access.number = access.number + fixed.number | 0;
    access.args[0] = fixed === address ? this.graph.constant(0) : address.args[0];
  }

  #load(load: Value): Value {
    this.#foldAddress(load);
    if (!load.signed) load.bits = (1 << 8 * load.size) - 1;
    if (load.volatile || !this.graph.isOptimized) return this.#keep(load);
    for (const earlier of this.#accesses) {
      if (!sameBase(earlier, load) || earlier.number !== load.number || earlier.size !== load.size) continue;
      if (earlier.op === "load" && earlier.signed === load.signed) return earlier;
      if (earlier.op === "store" && load.size === 4) return earlier.args[1];
    }
    this.#accesses = [...this.#accesses.slice(-MAX_ACCESSES), load];
    return this.#keep(load);
  }

  #store(store: Value): Value {
    this.#foldAddress(store);
    // A narrow store drops the high bits by itself.
    const { op, args, size } = store.args[1];
    const mask = (1 << 8 * store.size) - 1;
    const isMasked = op === "and" && store.size < 4 && args[1].op === "constant" && (args[1].number & mask) === mask;
    if (isMasked || (op === "extend" && size >= store.size)) store.args[1] = args[0];
    const unharmed = this.#accesses.slice(-MAX_ACCESSES).filter((earlier) => areApart(earlier, store));
    this.#accesses = store.volatile ? [] : [...unharmed, store];
    return this.#keep(store);
  }
}

function resolveArguments({ args }: Value): void {
  for (let index = 0; index < args.length; index++) args[index] = resolve(args[index]);
}

function sameBase(a: Value, b: Value): boolean {
  return a.args[0] === b.args[0] && a.anchor === b.anchor;
}

/** Whether two accesses surely touch different bytes. Types are no evidence: old code mixes them freely. */
function areApart(a: Value, b: Value): boolean {
  if (sameBase(a, b)) return a.number + a.size <= b.number || b.number + b.size <= a.number;
  return a.anchor !== undefined && b.anchor !== undefined && a.anchor !== b.anchor;
}

function decideExit(graph: Graph, block: Block): boolean {
  const { op, args } = block.exit;
  if ((op !== "branch" && op !== "table") || args[0].op !== "constant") return false;
  const { number } = args[0];
  // An index outside the table means that the range check before it has made this block unreachable.
  const chosen = block.successors[op === "branch" ? Number(number === 0) : block.entries[number] ?? 0];
  for (const successor of block.successors) {
    if (successor !== chosen) keepPredecessors(successor, (predecessor) => predecessor !== block);
  }
  block.successors = [chosen];
  block.exit = Object.assign(graph.newValue("jump", []), { origin: block.exit.origin });
  return true;
}
