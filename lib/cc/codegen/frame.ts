// The stack frame, and the code that makes and removes it. A function that needs none gets none.
//
//     | incoming arguments |  in the caller's frame
//     | saved registers    |
//     | slots              |  the smallest lowest, so that most are within reach of a 16-bit offset
//     | outgoing arguments |  <- $sp, a multiple of 8
//
// A function that allocates as it runs keeps that $sp in $fp. What it allocates goes under the slots, and the outgoing
// arguments move down with $sp.

import { roundUp } from "../alignment.ts";
import { REGISTER_ARGUMENTS, type Slot, STACK_ALIGNMENT } from "../ir/ir.ts";
import { CompileError } from "../source/diagnostics.ts";
import { WORD } from "../syntax/types.ts";
import {
  BasicBlock,
  CALLEE_SAVED,
  FP,
  growStack,
  Instruction,
  loadConstant,
  move,
  newNote,
  RA,
  type Routine,
  SP,
  SPILL_REGISTERS,
  ZERO,
} from "./mips.ts";

const MAX_FRAME_SIZE = 1 << 30;
/** A caller has written the top of its frame, so two frames of this size cannot jump the 64 KiB gap under a stack. */
const MAX_UNPROBED_SIZE = 0x7ff8;

export function outgoingSize(outgoing: Slot): number {
  return roundUp(Math.max(outgoing.size, REGISTER_ARGUMENTS * WORD), STACK_ALIGNMENT);
}

export function buildFrame(routine: Routine): void {
  const { blocks, incoming, outgoing, global, base, slots } = routine;
  const anchored: Instruction[] = [];
  let written = 1 << base;
  for (const { code } of blocks) {
    for (const instruction of code) {
      written |= instruction.writes;
      if (instruction.anchor?.kind !== "slot") continue;
      anchored.push(instruction);
      if (instruction.anchor !== incoming && instruction.anchor !== outgoing) slots.add(instruction.anchor);
    }
  }
  const exits = blocks.filter(({ exit }) => exit.op === "return");
  const saved: number[] = [];
  // A function that never returns saves only what a backtrace needs.
  const toSave = written & ((exits.length > 0 ? CALLEE_SAVED : 1 << FP) | 1 << RA);
  for (let register = RA; register > 0; register--) if (toSave >> register & 1) saved.push(register);

  const needsOutgoing = written >>> RA === 1 || anchored.some(({ anchor }) => anchor === outgoing);
  let size = needsOutgoing || base === FP ? outgoingSize(outgoing) : 0;
  for (const slot of [...slots].sort((a, b) => a.size - b.size)) {
    slot.offset = roundUp(size, slot.align);
    size = slot.offset + roundUp(slot.size, WORD);
  }
  size = incoming.offset = roundUp(size + saved.length * WORD, STACK_ALIGNMENT);
  if (size > MAX_FRAME_SIZE) throw new CompileError(`the locals of '${global.label}' are too large`, global.at);
  for (const instruction of anchored) {
    instruction.number = instruction.number + (instruction.anchor as Slot).offset | 0;
    instruction.anchor = undefined;
  }
  if (size === 0) return;

  const offsetOf = (index: number) => size - WORD * (index + 1);
  const [scratch] = SPILL_REGISTERS;
  blocks[0].code = [
    ...size > MAX_UNPROBED_SIZE
      ? [...loadConstant(scratch, size), ...growStack(scratch)]
      : [new Instruction("addiu", SP, SP, ZERO, -size)],
    ...saved.map((register, index) => new Instruction("sw", ZERO, SP, register, offsetOf(index))),
    ...base === FP ? [move(FP, SP)] : [],
    ...blocks[0].code,
  ];
  const epilogue = [
    ...base === FP ? [move(SP, FP)] : [],
    ...saved.map((register, index) => new Instruction("lw", register, SP, ZERO, offsetOf(index))),
    new Instruction("addiu", SP, SP, ZERO, size),
  ];
  if (exits.length === 0) return;
  const last = shareOneReturn(routine, exits);
  last.code.push(...epilogue);
  const { note } = exits.at(-1)!.exit;
  if (!note) return;
  const origin = { ...note.origin, at: global.definition!.end, isStatement: true };
  for (const instruction of [...epilogue, last.exit]) {
    instruction.note = { ...newNote(origin), isShared: exits.length > 1 };
  }
}

/** Gives the one block that still returns. */
function shareOneReturn({ blocks }: Routine, returns: readonly BasicBlock[]): BasicBlock {
  if (returns.length === 1) return returns[0];
  const shared = new BasicBlock();
  shared.exit = new Instruction("return");
  for (const block of returns) {
    shared.exit.passes |= block.exit.passes;
    block.exit.become("goto");
    block.successors = [shared];
  }
  blocks.splice(blocks.indexOf(returns.at(-1)!) + 1, 0, shared);
  return shared;
}
