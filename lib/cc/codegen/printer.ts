// Writes assembly text in GNU syntax, with every hazard of MIPS I taken care of.
//
// A global is reached as `lui $at, %hi(x)`, perhaps `addu $at, $at, base`, and an instruction on `%lo(x)($at)`. Where
// %hi(x) is zero the linker drops the first two, so they are never in a delay slot and never what keeps a hazard away.

import { INSTRUCTIONS, REGISTER_NAMES } from "../../machine/instructions.ts";
import { isDivision } from "../syntax/operators.ts";
import type { Global } from "../syntax/tree.ts";
import { WORD } from "../syntax/types.ts";
import type { Listing } from "./listing.ts";
import { type BasicBlock, type Instruction, type JumpTable, type Routine, ZERO } from "./mips.ts";
import { mustWait } from "./scheduling.ts";

const NAMES = REGISTER_NAMES.map((name) => "$" + name);
const AT = 1;
/** The code of the `break` that means a division by zero. */
const DIVIDE_CHECK = "7";
/** After `mfhi` or `mflo`, this many instructions must pass before the next multiplication or division. */
const MULTIPLIER_GAP = 2;
/** The stack is probed at steps of this many bytes. */
const PROBE_STEP = 0x4000;

/** Where an instruction's words start. A `nop` has no instruction, and a delay slot has its `jump`. */
export interface Printed {
  readonly offset: number;
  readonly block: BasicBlock;
  readonly instruction?: Instruction;
  readonly jump?: Instruction;
}

export interface PrintedRoutine {
  readonly size: number;
  /** Empty unless it is asked for. */
  readonly printed: readonly Printed[];
}

export function printRoutine(out: Listing, routine: Routine, keepsPlaces: boolean): PrintedRoutine {
  const printer = new RoutinePrinter(out, keepsPlaces);
  out.section("text", routine.global.label, 4);
  out.define(routine.global, () => printer.printBlocks(routine.blocks));
  for (const table of routine.tables) {
    if (!printer.labels.has(table)) continue;
    out.section("rodata", routine.global.label, 4);
    out.label(printer.labels.get(table)!);
    for (const target of table.targets) out.line(".word", printer.labels.get(target));
  }
  return printer;
}

class RoutinePrinter {
  readonly labels = new Map<BasicBlock | JumpTable, string>();
  readonly printed: Printed[] = [];
  /** Each line of an instruction assembles to one word. */
  size = 0;
  #block!: BasicBlock;
  #previous?: Instruction;
  #sinceMultiplier = MULTIPLIER_GAP;

  constructor(readonly out: Listing, readonly keepsPlaces: boolean) {}

  printBlocks(blocks: readonly BasicBlock[]): void {
    const fallsInto = ({ exit, successors }: BasicBlock, index: number) =>
      exit.op === "goto" && successors[0] === blocks[index + 1];
    blocks.forEach((block, index) => {
      const targets = block.exit.op === "table" ? block.successors : block.successors.slice(0, 1);
      if (!fallsInto(block, index)) targets.forEach((target) => this.#labelOf(target));
    });
    blocks.forEach((block, index) => {
      const { code, exit, successors } = block;
      const isSilent = exit.op === "unreachable" || fallsInto(block, index);
      // A nop for the load before a label goes above it, where the jumps to the label do not pay for it.
      if (code.length > 0 || !isSilent) this.#waitForLoad(code[0] ?? exit);
      this.#block = block;
      if (this.labels.has(block)) this.out.label(this.labels.get(block)!);
      for (const instruction of code) this.#print(instruction);
      if (!isSilent) this.#print(exit, this.labels.get(successors[0]));
    });
  }

  #labelOf(target: BasicBlock | JumpTable): string {
    if (!this.labels.has(target)) this.labels.set(target, this.out.newLabel());
    return this.labels.get(target)!;
  }

  #word(op: string, operands?: string): void {
    this.out.line(op, operands);
    this.size += WORD;
    this.#previous = undefined;
    this.#sinceMultiplier++;
  }

  #keepPlace(instruction: Instruction | undefined, jump?: Instruction): void {
    if (this.keepsPlaces) this.printed.push({ offset: this.size, block: this.#block, instruction, jump });
  }

  #waitForLoad(next: Instruction): void {
    if (!mustWait(this.#previous, next)) return;
    this.#keepPlace(undefined);
    this.#word("nop");
  }

  #print(instruction: Instruction, target?: string): void {
    this.#waitForLoad(instruction);
    this.#keepPlace(instruction);
    if (instruction.usesMultiplier) return this.#printMultiplier(instruction);
    if (instruction.op === "probe") return this.#printProbe(instruction);
    const jump = this.#jumpText(instruction, target);
    const plain = jump ? instruction.delayed : instruction;
    const operands = plain && this.#operands(plain);
    if (jump) {
      this.#word(jump);
      this.#keepPlace(plain, instruction);
    }
    this.#word(plain?.op ?? "nop", operands);
    this.#previous = plain;
  }

  /** Undefined unless the instruction is one with a delay slot. */
  #jumpText({ op, left, right, anchor }: Instruction, target?: string): string | undefined {
    if (op === "jal") return `jal\t${this.out.address(anchor as Global, 0)}`;
    if (op === "jalr" || op === "table") return `${op === "jalr" ? op : "jr"}\t${NAMES[left]}`;
    if (op === "return") return "jr\t$ra";
    if (op === "goto") return `j\t${target}`;
    if (op === "beq" || op === "bne") return `${op}\t${NAMES[left]}, ${NAMES[right]}, ${target}`;
    return target && `${op}\t${NAMES[left]}, ${target}`;
  }

  /** Prints the prefix too, if there is one. */
  #operands(instruction: Instruction): string {
    const { op, result, right } = instruction;
    let { left, number }: { left: number; number: number | string } = instruction;
    if (instruction.needsPrefix) {
      number = this.#printPrefix(instruction);
      left = AT;
    }
    if (op === "move") return `${NAMES[result]}, ${NAMES[left]}`;
    if (op === "li" || op === "lui") return `${NAMES[result]}, ${number}`;
    if (instruction.isLoad || instruction.isStore) return `${NAMES[result || right]}, ${number}(${NAMES[left]})`;
    const { operands } = INSTRUCTIONS.get(op)!;
    const hasThreeRegisters = operands === "rd,rs,rt" || operands === "rd,rt,rs";
    return `${NAMES[result]}, ${NAMES[left]}, ${hasThreeRegisters ? NAMES[right] : number}`;
  }

  /** Leaves the base and the high half of the offset in $at, and gives the low half. */
  #printPrefix({ anchor, number, left }: Instruction): string | number {
    const address = anchor?.kind === "table"
      ? this.#labelOf(anchor)
      : anchor && this.out.address(anchor as Global, number);
    this.out.line("lui", `$at, ${address ? `%hi(${address})` : number + 0x8000 >>> 16}`);
    if (left !== ZERO) this.out.line("addu", `$at, $at, ${NAMES[left]}`);
    this.size += left === ZERO ? WORD : 2 * WORD;
    return address ? `%lo(${address})` : number << 16 >> 16;
  }

  /** The first step is the odd one, so that the last read is at the very bottom. */
  #printProbe({ result, left }: Instruction): void {
    const [depth, size, again] = [NAMES[result], NAMES[left], this.out.newLabel()];
    this.#word("andi", `${depth}, ${size}, ${PROBE_STEP - 1}`);
    this.out.label(again);
    this.#word("subu", `$at, $sp, ${depth}`);
    this.#word("lb", "$at, 0($at)");
    this.#word("bne", `${depth}, ${size}, ${again}`);
    this.#word("addiu", `${depth}, ${depth}, ${PROBE_STEP}`);
  }

  #printMultiplier({ op, result, left, right, number }: Instruction): void {
    const checked = isDivision(op) && number === 0 ? this.out.newLabel() : undefined;
    while (this.#sinceMultiplier < MULTIPLIER_GAP - (checked ? 1 : 0)) this.#word("nop");
    if (checked) this.#word("bne", `${NAMES[right]}, $zero, ${checked}`);
    if (!isDivision(op)) this.#word(op === "mulhu" ? "multu" : "mult", `${NAMES[left]}, ${NAMES[right]}`);
    else this.#word(op.endsWith("u") ? "divu" : "div", `$zero, ${NAMES[left]}, ${NAMES[right]}`);
    if (checked) {
      this.#word("break", DIVIDE_CHECK);
      this.out.label(checked);
    }
    this.#word(op.startsWith("rem") || op.startsWith("mulh") ? "mfhi" : "mflo", NAMES[result]);
    this.#sinceMultiplier = 0;
  }
}
