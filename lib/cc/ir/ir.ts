// The intermediate representation: a graph of blocks, in static single assignment form.
//
// - Every value is one word, and is defined once. Its definition dominates its uses.
// - A `char` or a `short` is always held extended to a word. A struct is held in memory, and its value is its address.
// - Constants and addresses belong to no block. Equal ones are the same object.
// - A phi's arguments are in the order of its block's predecessors. No two edges join the same two blocks.

import type { Operator } from "../syntax/operators.ts";
import type { Global } from "../syntax/tree.ts";
import type { History, Origin } from "./history.ts";

/** A piece of the stack frame. `offset` is from the stack pointer, once the frame is laid out. */
export interface Slot {
  readonly kind: "slot";
  size: number;
  readonly align: number;
  offset: number;
  /** For a slot that is more aligned than the stack, the larger one that it lies in. */
  room?: Slot;
}

/** What an address is counted from. */
export type Anchor = Global | Slot;

export type Op =
  | Operator
  | "constant" // number
  | "address" // anchor + number
  | "parameter" // the argument register that has this number
  | "phi"
  | "extend" // the low `size` bytes of args[0], with their sign
  | "mulh" // the high word of the signed product
  | "mulhu" // and of the unsigned one
  | "load" // `size` bytes at args[0] + anchor + number
  | "store" // likewise, of args[1]
  | "call" // of args[0], with the rest in the argument registers
  | "second result" // the high word of what the call args[0] gives. It comes straight after that call.
  | "allocate" // the address of args[0] more bytes of stack, a multiple of STACK_ALIGNMENT. They last until the return.
  | "save stack" // a mark, for "restore stack"
  | "restore stack" // frees what was allocated since the mark args[0]
  | "nop" // somewhere for a debugger to stop, in a statement that needs no other instruction
  // A block's exit is one of these:
  | "jump"
  | "branch" // to the first successor if args[0] is not zero, else to the second
  | "table" // to the successor that `entries[args[0]]` gives
  | "return" // no word, one word, or a low and a high word
  | "unreachable";

export class Value {
  number = 0;
  anchor: Anchor | undefined = undefined;
  size = 4;
  signed = true;
  volatile = false;
  block: Block | undefined = undefined;
  /** Set when another value turns out to be the same. Whoever reads an argument follows it, with `resolve`. */
  replacement: Value | undefined = undefined;
  /** The bits that may be 1. */
  bits = -1;
  uses = 0;
  /** Only under -g. */
  origin: Origin | undefined = undefined;

  constructor(readonly id: number, readonly op: Op, public args: Value[]) {}
}

export function resolve(value: Value): Value {
  let final = value;
  while (final.replacement) final = final.replacement;
  if (final !== value) value.replacement = final;
  return final;
}

export interface Loop {
  readonly header: Block;
  outer?: Loop;
  depth: number;
  makesCalls: boolean;
}

const NO_ENTRIES: readonly number[] = [];

export class Block {
  phis: Value[] = [];
  body: Value[] = [];
  exit!: Value;
  predecessors: Block[] = [];
  successors: Block[] = [];
  /** For a "table" exit, indexes into `successors`. */
  entries = NO_ENTRIES;
  /** Its place in reverse postorder, which puts every block after those that dominate it. -1 if it is unreachable. */
  order = -1;
  /** The nearest block that every path to this one passes through. The entry is its own. */
  dominator: Block = this;
  /** The innermost loop that it is in. */
  loop: Loop | undefined = undefined;
}

/** One function. */
export class Graph {
  /** In the order of the source, which the code keeps. The first is the entry. */
  blocks: Block[] = [];
  /** Where the caller puts arguments, just above the frame. It has room for those that come in registers too. */
  readonly incoming = newSlot(0, 4);
  /** Where this function puts arguments for its calls, at the bottom of the frame. */
  readonly outgoing = newSlot(0, 4);
  valueCount = 0;
  readonly #fixed = new Map<Anchor | undefined, Map<number, Value>>();

  /** Unless it is optimized, every variable stays in memory and every call stays a call. */
  constructor(readonly global: Global, readonly isOptimized = true, readonly history?: History) {}

  newValue(op: Op, args: Value[]): Value {
    return new Value(this.valueCount++, op, args);
  }

  constant(number: number): Value {
    return this.address(undefined, number);
  }

  /** With no anchor, this is a constant. */
  address(anchor: Anchor | undefined, offset: number): Value {
    const number = offset | 0;
    let values = this.#fixed.get(anchor);
    if (!values) this.#fixed.set(anchor, values = new Map());
    let value = values.get(number);
    if (!value) {
      values.set(number, value = this.newValue(anchor ? "address" : "constant", []));
      value.anchor = anchor;
      value.number = number;
      value.bits = anchor ? -1 : number;
    }
    return value;
  }

  /** Each slot whose address is taken, with those addresses. */
  *slotAddresses(): Generator<[Slot, Value[]]> {
    for (const [anchor, values] of this.#fixed) if (anchor?.kind === "slot") yield [anchor, [...values.values()]];
  }
}

export function newSlot(size: number, align: number): Slot {
  return { kind: "slot", size, align, offset: 0 };
}

/** Whether it is a constant or an address. */
export function isFixed(value: Value): boolean {
  return value.op === "constant" || value.op === "address";
}

/** The o32 convention passes this many words of arguments in registers. */
export const REGISTER_ARGUMENTS = 4;
export const STACK_ALIGNMENT = 8;
