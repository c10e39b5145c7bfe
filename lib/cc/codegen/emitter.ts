// Gives values their virtual registers, and builds constants where they cost least.

import type { Origin } from "../ir/history.ts";
import { type Anchor, type Block, type Graph, isFixed, type Loop, type Value } from "../ir/ir.ts";
import { PredecessorIndexes } from "../optimizer/flow.ts";
import {
  BasicBlock,
  FIRST_VIRTUAL,
  FP,
  Instruction,
  loadConstant,
  move,
  newNote,
  type Opcode,
  SP,
  ZERO,
} from "./mips.ts";

/** Each constant that is built before a loop holds a register all through it. */
const MAX_LOOP_CONSTANTS = 6;

export function homeOf(value: Value): number {
  return FIRST_VIRTUAL + 2 * value.id;
}

export class Emitter {
  /** One for each block of the graph, by its `order`. */
  readonly blocks: readonly BasicBlock[];
  /** What slots are counted from. */
  readonly base: number;
  readonly predecessorIndexes = new PredecessorIndexes();
  registerCount: number;
  #source!: Block;
  #code!: Instruction[];
  #stamped = 0;
  /** The constants that this block has built since its last call. */
  readonly #recent = new Map<Value, number>();
  readonly #beforeLoop = new Map<Loop, Map<Value, number>>();

  constructor(readonly graph: Graph) {
    this.blocks = graph.blocks.map(() => new BasicBlock());
    this.registerCount = FIRST_VIRTUAL + 2 * graph.valueCount;
    this.base = graph.blocks.some(({ body }) => body.some(({ op }) => op === "allocate")) ? FP : SP;
  }

  /** The register that an anchor's address is counted from. */
  baseOf(anchor: Anchor): number {
    return anchor.kind !== "slot" ? ZERO : anchor === this.graph.outgoing ? SP : this.base;
  }

  begin(source: Block): BasicBlock {
    const block = this.blocks[source.order];
    this.#source = source;
    this.#code = block.code;
    this.#stamped = 0;
    this.#recent.clear();
    return block;
  }

  add(instruction: Instruction): Instruction {
    if (instruction.isCall || instruction.result === SP) this.#recent.clear();
    this.#code.push(instruction);
    return instruction;
  }

  /** Notes where the instructions since the last time came from. */
  stamp(origin: Origin | undefined): void {
    for (; this.#stamped < this.#code.length; this.#stamped++) {
      this.#code[this.#stamped].note = origin && newNote(origin);
    }
  }

  /** Adds an instruction, and gives its result: a new register, unless one is named. */
  compute(op: Opcode, left: number, right: number, number = 0, result = this.registerCount++): number {
    this.#code.push(new Instruction(op, result, left, right, number));
    return result;
  }

  /** The register that a value is defined in. */
  home(value: Value): number {
    return homeOf(value);
  }

  /** The register in which a phi's predecessors leave its value. With one for each phi, no copy spoils another. */
  doorstep(phi: Value): number {
    return this.home(phi) + 1;
  }

  /** A register that holds the value, to be read. */
  use(value: Value): number {
    if (!isFixed(value)) return this.home(value);
    if (!value.anchor && value.number === 0) return ZERO;
    const movesWithStack = value.anchor === this.graph.outgoing;
    let loop = this.graph.isOptimized ? this.#source.loop : undefined;
    while (loop?.outer && !loop.outer.makesCalls) loop = loop.outer;
    if (loop && !loop.makesCalls && !movesWithStack) {
      let built = this.#beforeLoop.get(loop);
      if (!built) this.#beforeLoop.set(loop, built = new Map());
      if (built.has(value) || built.size < MAX_LOOP_CONSTANTS) {
        return this.#once(value, built, this.blocks[loop.header.dominator.order].code);
      }
    }
    return this.#once(value, this.#recent, this.#code);
  }

  copy(register: number, value: Value): void {
    if (isFixed(value)) this.#build(register, value, this.#code);
    else this.#code.push(move(register, this.home(value)));
  }

  #once(value: Value, built: Map<Value, number>, code: Instruction[]): number {
    let register = built.get(value);
    if (register === undefined) {
      built.set(value, register = this.registerCount++);
      this.#build(register, value, code);
    }
    return register;
  }

  #build(register: number, { anchor, number }: Value, code: Instruction[]): void {
    if (anchor) code.push(new Instruction("addiu", register, this.baseOf(anchor), ZERO, number).anchoredAt(anchor));
    else code.push(...loadConstant(register, number));
  }
}
