// MIPS code on its way to being printed.
//
// - Registers 0 to 31 are the machine's; higher numbers are virtual, until allocation. An operand that an instruction
//   lacks is $zero, which every pass ignores.
// - $at is used only by the printer, to reach far addresses. $t8 and $t9 are used only for values that were spilled,
//   and to probe the stack.
// - Until the scheduler has run, there are no delay slots and no hazards.

import type { Mnemonic } from "../../machine/instructions.ts";
import type { Origin } from "../ir/history.ts";
import type { Anchor, Slot } from "../ir/ir.ts";
import { type Division, isDivision } from "../syntax/operators.ts";
import type { Global } from "../syntax/tree.ts";

export const ZERO = 0;
export const V0 = 2;
export const V1 = 3;
export const A0 = 4;
export const SPILL_REGISTERS = [24, 25] as const;
export const SP = 29;
export const FP = 30;
export const RA = 31;
export const FIRST_VIRTUAL = 32;

/** Sets of the machine's registers are bit masks. */
export const CALLER_SAVED = 0x0300fffc | 1 << RA;
export const CALLEE_SAVED = 0x40ff0000;

export type Opcode =
  | Mnemonic
  | "li" // of a value that takes one instruction
  | "move"
  | "probe" // reads its way down the `left` bytes under $sp, so that a stack's gap cannot be jumped
  | "mul" // these seven fetch their result from `hi` or `lo`
  | "mulh"
  | "mulhu"
  | Division
  // A block ends with a conditional branch, or with one of these:
  | "goto" // its only successor
  | "table" // the successor whose address is in `left`
  | "return"
  | "unreachable";

/** The addresses of blocks, for a switch. */
export interface JumpTable {
  readonly kind: "table";
  targets: BasicBlock[];
}

/** What -g needs to know of an instruction. No pass may choose by it. */
export interface Note {
  origin: Origin;
  /** Where it read its operands when registers were allocated, or -1. */
  position: number;
  /** The registers whose writes have since moved across it, or that it has moved across. */
  disturbed: number;
  /** Whether it serves paths that were apart, and so has no one origin. */
  isShared: boolean;
}

/** In `disturbed`, the bit of $zero stands for all spilled values. */
export const SPILLED = 1;

export function newNote(origin: Origin): Note {
  return { origin, position: -1, disturbed: 0, isShared: false };
}

/** Notes that one instruction has moved across others. */
export function noteCrossing(moved: Instruction, passed: readonly Instruction[]): void {
  const changes = (instruction: Instruction) => instruction.writes | (instruction.isStore ? SPILLED : 0);
  for (const other of passed) {
    if (moved.note) moved.note.disturbed |= changes(other);
    if (other.note) other.note.disturbed |= changes(moved);
  }
}

export class Instruction {
  /** Added to `number` in a load, a store or an `addiu`; for a call, the function. */
  anchor: Anchor | JumpTable | undefined = undefined;
  /** The registers that a call or a return reads, besides its operands. */
  passes = 0;
  volatile = false;
  /** What fills its delay slot. */
  delayed: Instruction | undefined = undefined;
  note: Note | undefined = undefined;

  /** A load or a store has its base in `left`, and a store its value in `right`. */
  constructor(public op: Opcode, public result = ZERO, public left = ZERO, public right = ZERO, public number = 0) {}

  anchoredAt(anchor: Instruction["anchor"]): this {
    this.anchor = anchor;
    return this;
  }

  /** Makes an exit into another, which has no operands. */
  become(op: "goto" | "return", passes = 0): void {
    this.op = op;
    this.left = this.right = ZERO;
    this.passes = passes;
  }

  get isCall(): boolean {
    return this.op === "jal" || this.op === "jalr";
  }

  get isLoad(): boolean {
    return this.op === "lw" || this.op === "lb" || this.op === "lbu" || this.op === "lh" || this.op === "lhu";
  }

  get isStore(): boolean {
    return this.op === "sw" || this.op === "sb" || this.op === "sh";
  }

  /** Whether it goes through a pointer, which may be a bad one. */
  get mayFault(): boolean {
    return (this.isLoad || this.isStore) && this.left !== SP && (this.left !== ZERO || !this.anchor);
  }

  /** Whether a fault, a race or a watchpoint may be blamed on it, so that it has to keep its own line. */
  get mayBeBlamed(): boolean {
    return (this.isLoad || this.isStore) && this.left !== SP;
  }

  get usesMultiplier(): boolean {
    return this.op === "mul" || this.op === "mulh" || this.op === "mulhu" || isDivision(this.op);
  }

  /** Whether it prints as several instructions, which may end the program. */
  get isSequence(): boolean {
    return this.usesMultiplier || this.op === "probe";
  }

  /** Whether its address is put together in $at first. For a global, the linker drops that where it can. */
  get needsPrefix(): boolean {
    return (this.op === "addiu" || this.isLoad || this.isStore) &&
      (this.anchor !== undefined || !fitsSigned(this.number));
  }

  /** As a mask, once registers are allocated. */
  get reads(): number {
    return (1 << this.left | 1 << this.right | this.passes) & ~1;
  }

  get writes(): number {
    return this.isCall ? CALLER_SAVED : 1 << this.result & ~1;
  }
}

export function move(to: number, from: number): Instruction {
  return new Instruction("move", to, from);
}

/** Moves $sp down by the bytes in a register: a multiple of 8, of any size. */
export function growStack(size: number): Instruction[] {
  return [new Instruction("probe", SPILL_REGISTERS[1], size, SP), new Instruction("subu", SP, SP, size)];
}

export function loadConstant(register: number, number: number): Instruction[] {
  if (fitsSigned(number) || fitsUnsigned(number)) return [new Instruction("li", register, ZERO, ZERO, number)];
  const high = new Instruction("lui", register, ZERO, ZERO, number >>> 16);
  return number & 0xffff ? [high, new Instruction("ori", register, register, ZERO, number & 0xffff)] : [high];
}

export class BasicBlock {
  code: Instruction[] = [];
  exit = new Instruction("unreachable");
  /** A conditional branch goes to the first if it is taken, and else to the second. */
  successors: BasicBlock[] = [];
  predecessors: BasicBlock[] = [];
  /** A guess at how often it runs. */
  weight = 1;
  /** The machine's registers whose values are needed from its start on. */
  liveIn = 0;
}

export interface Routine {
  readonly global: Global;
  /** In the order of the code. The first is the entry. */
  blocks: BasicBlock[];
  readonly tables: JumpTable[];
  readonly incoming: Slot;
  readonly outgoing: Slot;
  /** The register that slots are counted from: $fp if the function moves $sp as it runs, and else $sp. */
  readonly base: number;
  /** The slots that have room in the frame, once it is laid out. */
  readonly slots: Set<Slot>;
}

export function findPredecessors({ blocks }: Routine): void {
  for (const block of blocks) block.predecessors = [];
  for (const block of blocks) {
    for (const successor of block.successors) {
      // The first push would make room for many, and most blocks have one or two.
      if (successor.predecessors.length < 2) successor.predecessors = successor.predecessors.concat(block);
      else successor.predecessors.push(block);
    }
  }
}

export function fitsSigned(number: number): boolean {
  return number >= -0x8000 && number <= 0x7fff;
}

export function fitsUnsigned(number: number): boolean {
  return number >= 0 && number <= 0xffff;
}
