// The stack frame, and the code that makes and removes it. A function that needs none gets none.
//
//     | incoming arguments |  in the caller's frame
//     | saved registers    |
//     | slots              |  the smallest lowest, so that most are within reach of a 16-bit offset
//     | outgoing arguments |  <- $sp, a multiple of 8

import { REGISTER_ARGUMENTS, type Slot } from "../ir/ir.ts";
import { CompileError } from "../source/diagnostics.ts";
import { roundUp, WORD } from "../syntax/types.ts";
import { BasicBlock, CALLEE_SAVED, Instruction, RA, type Routine, SP, ZERO } from "./mips.ts";

const STACK_ALIGNMENT = 8;
const MAX_FRAME_SIZE = 1 << 30;

export function buildFrame(routine: Routine): void {
  const { blocks, incoming, outgoing, global } = routine;
  const slots = new Set<Slot>();
  const anchored: Instruction[] = [];
  let written = 0;
  for (const { code } of blocks) {
    for (const instruction of code) {
      written |= instruction.writes;
      if (instruction.anchor?.kind !== "slot") continue;
      anchored.push(instruction);
      if (instruction.anchor !== incoming && instruction.anchor !== outgoing) slots.add(instruction.anchor);
    }
  }
  const exits = blocks.filter(({ exit }) => exit.op === "return" || exit.op === "tail call");
  const saved: number[] = [];
  // A function that never returns owes its caller nothing.
  const toSave = exits.length > 0 ? written & (CALLEE_SAVED | 1 << RA) : 0;
  for (let register = RA; register > 0; register--) if (toSave >> register & 1) saved.push(register);

  const needsOutgoing = written >>> RA === 1 || anchored.some(({ anchor }) => anchor === outgoing);
  let size = Math.max(outgoing.size, REGISTER_ARGUMENTS * WORD) * Number(needsOutgoing);
  for (const slot of [...slots].sort((a, b) => a.size - b.size)) {
    slot.offset = size;
    size += roundUp(slot.size, WORD);
  }
  size = incoming.offset = roundUp(size + saved.length * WORD, STACK_ALIGNMENT);
  if (size > MAX_FRAME_SIZE) throw new CompileError(`the locals of '${global.label}' are too large`, global.at);
  for (const instruction of anchored) {
    instruction.number = instruction.number + (instruction.anchor as Slot).offset | 0;
    instruction.anchor = undefined;
  }
  if (size === 0) return;

  const offsetOf = (index: number) => size - WORD * (index + 1);
  blocks[0].code = [
    new Instruction("addiu", SP, SP, ZERO, -size),
    ...saved.map((register, index) => new Instruction("sw", ZERO, SP, register, offsetOf(index))),
    ...blocks[0].code,
  ];
  const epilogue = () => [
    ...saved.map((register, index) => new Instruction("lw", register, SP, ZERO, offsetOf(index))),
    new Instruction("addiu", SP, SP, ZERO, size),
  ];
  for (const block of shareOneReturn(routine, exits)) block.code.push(...epilogue());
}

/** Gives the exits that are left. */
function shareOneReturn({ blocks }: Routine, exits: readonly BasicBlock[]): readonly BasicBlock[] {
  const returns = exits.filter(({ exit }) => exit.op === "return");
  if (returns.length < 2) return exits;
  const shared = new BasicBlock();
  shared.exit = new Instruction("return");
  for (const block of returns) {
    shared.exit.passes |= block.exit.passes;
    block.exit = new Instruction("goto");
    block.successors = [shared];
  }
  blocks.splice(blocks.indexOf(returns.at(-1)!) + 1, 0, shared);
  return [shared, ...exits.filter(({ exit }) => exit.op === "tail call")];
}
