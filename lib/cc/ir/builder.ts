// Builds a graph from code that assigns to variables as it likes.
//
// A block remembers the last value given to each variable. Reading one that it has not set makes a phi, and `finish`
// fills each phi by reading the variable in the predecessors. Most phis turn out to be needless; the optimizer drops them.

import { CompileError } from "../source/diagnostics.ts";
import type { Operator } from "../syntax/operators.ts";
import { isPair, type Type } from "../syntax/types.ts";
import { Block, type Graph, type Op, type Value } from "./ir.ts";
import { type Datum, lowWord, Pair } from "./pairs.ts";

/** Any object can stand for a variable. */
export type Variable = object;

/** Time and memory grow with a function's variables times the blocks that each lives through, so that is bounded. */
const MAX_LIVE_PAIRS = 1_000_000;

const FEW = 4;
/** A function takes about 600 bytes of memory for each value, so they are bounded too. */
const MAX_VALUES = 2_000_000;

export class Builder {
  #current = new Block();
  readonly #variables = new Map<Variable, Map<Block, Value>>();
  readonly #highHalves: Map<Variable, Variable>;
  readonly #unfilled: { phi: Value; variable: Variable }[] = [];
  #livePairs = 0;

  constructor(readonly graph: Graph) {
    graph.blocks.push(this.#current);
    this.#highHalves = graph.history?.highHalves ?? new Map();
  }

  constant(number: number): Value {
    return this.graph.constant(number);
  }

  emit(op: Op, args: Value[]): Value {
    if (this.graph.valueCount > MAX_VALUES) throw this.#tooLarge("is too large");
    const value = this.graph.newValue(op, args);
    value.block = this.#open();
    value.origin = this.graph.history?.originIn(value.block);
    value.block.body.push(value);
    return value;
  }

  /** `left op right`, with a constant on the right. */
  immediate(op: Operator, left: Value, right: number): Value {
    if (right === 0 && (op === "add" || op === "shl" || op === "shr")) return left;
    return this.emit(op, [left, this.constant(right)]);
  }

  write(variable: Variable, value: Value): void {
    this.#valuesOf(variable).set(this.#open(), value);
    this.graph.history?.record("assignments", this.#current, variable, value);
  }

  read(variable: Variable): Value {
    return this.#readIn(this.#open(), variable);
  }

  /** Writes one word or two. */
  set(variable: Variable, datum: Datum): void {
    this.write(variable, lowWord(datum));
    if (datum instanceof Pair) this.write(this.#highHalfOf(variable), datum.high);
  }

  get(variable: Variable, type: Type): Datum {
    return isPair(type) ? this.readPair(variable) : this.read(variable);
  }

  readPair(variable: Variable): Pair {
    return new Pair(this.read(variable), this.read(this.#highHalfOf(variable)));
  }

  /** Goes on in `block`. The code so far, unless it has ended, runs into it. */
  place(block: Block): void {
    this.jump(block);
    this.graph.blocks.push(this.#current = block);
    this.graph.history?.join();
  }

  jump(target: Block): void {
    if (!this.#current.exit) this.end("jump", [], [target]);
  }

  branch(condition: Value, yes: Block, no: Block): void {
    if (yes === no || condition.op === "constant") this.jump(condition.number ? yes : no);
    else this.end("branch", [condition], [yes, no]);
  }

  table(index: Value, targets: readonly Block[]): void {
    const indexes = new Map<Block, number>();
    for (const target of targets) indexes.set(target, indexes.get(target) ?? indexes.size);
    this.#open().entries = targets.map((target) => indexes.get(target)!);
    this.end("table", [index], [...indexes.keys()]);
  }

  end(op: Op, args: Value[], successors: Block[] = []): void {
    const block = this.#open();
    block.exit = this.graph.newValue(op, args);
    block.exit.origin = this.graph.history?.originIn(block);
    block.successors = successors;
    // An array that was pushed to has room for many more, which in a large function is half of all the memory.
    block.body = block.body.slice();
    for (const successor of successors) {
      if (successor.predecessors.length < FEW) successor.predecessors = successor.predecessors.concat(block);
      else successor.predecessors.push(block);
    }
  }

  finish(): void {
    for (const { phi, variable } of this.#unfilled) {
      phi.args = phi.block!.predecessors.map((predecessor) => this.#readAfter(predecessor, variable));
    }
  }

  #tooLarge(problem: string): CompileError {
    const { label, at } = this.graph.global;
    return new CompileError(`'${label}' ${problem}; split it up`, at);
  }

  /** Code after a jump goes into a block that nothing reaches. */
  #open(): Block {
    if (this.#current.exit) this.place(new Block());
    return this.#current;
  }

  #highHalfOf(variable: Variable): Variable {
    if (!this.#highHalves.has(variable)) this.#highHalves.set(variable, {});
    return this.#highHalves.get(variable)!;
  }

  #valuesOf(variable: Variable): Map<Block, Value> {
    let values = this.#variables.get(variable);
    if (!values) this.#variables.set(variable, values = new Map());
    return values;
  }

  /** A variable that was never set reads as zero. */
  #readIn(block: Block, variable: Variable): Value {
    const values = this.#valuesOf(variable);
    let value = values.get(block);
    if (!value) {
      values.set(block, value = this.graph.newValue("phi", []));
      value.block = block;
      if (block.phis.length < FEW) block.phis = block.phis.concat(value);
      else block.phis.push(value);
      this.graph.history?.record("phis", block, variable, value);
      this.#unfilled.push({ phi: value, variable });
    }
    return value;
  }

  /** Once all edges are known, a block with one predecessor needs no phi. */
  #readAfter(block: Block, variable: Variable): Value {
    const values = this.#valuesOf(variable);
    const passed: Block[] = [];
    // Only a cycle that nothing enters could make the walk longer than the function.
    while (block.predecessors.length === 1 && !values.has(block) && passed.length <= this.graph.blocks.length) {
      passed.push(block);
      block = block.predecessors[0];
    }
    this.#livePairs += passed.length + 1;
    if (this.#livePairs > MAX_LIVE_PAIRS) throw this.#tooLarge("has too many variables across too many branches");
    const value = this.#readIn(block, variable);
    for (const between of passed) values.set(between, value);
    return value;
  }
}
