// Finds useful work for delay slots: the instruction after a branch always runs, and the one after a load must not use
// its result. This only reorders. Whatever slot is left, the printer fills with a `nop`.

import { isConditional, isHarmless } from "./branches.ts";
import { BasicBlock, Instruction, noteCrossing, RA, type Routine, SP } from "./mips.ts";

/** How far an instruction is moved at most, which keeps the pass linear. */
const WINDOW = 8;

export function schedule(routine: Routine): void {
  const { blocks } = routine;
  const hasSlot = ({ exit, successors }: BasicBlock, index: number) =>
    exit.op !== "unreachable" && (exit.op !== "goto" || successors[0] !== blocks[index + 1]);
  blocks.forEach((block, index) => {
    const code: Instruction[] = [];
    for (const instruction of block.code) {
      if (instruction.isCall) fillFromBefore(instruction, code);
      code.push(instruction);
    }
    block.code = code;
    if (hasSlot(block, index)) fillFromBefore(block.exit, code);
  });
  blocks.forEach((block, index) => hasSlot(block, index) && !block.exit.delayed && fillFromAfter(block));
  for (const block of blocks) separateLoads(block);
  fillWithCopies(routine, blocks.filter((block, index) => hasSlot(block, index) && !block.exit.delayed));
}

/** A load in a slot would need a look at every place where the code goes on. */
function fitsInSlot(instruction: Instruction): boolean {
  return !instruction.isLoad && !instruction.isCall && !instruction.isSequence;
}

/** Whether two neighbours may change places. */
function commute(a: Instruction, b: Instruction): boolean {
  if (a.isCall || b.isCall || a.writes & (b.reads | b.writes) || b.writes & a.reads) return false;
  // A division may end the program, so stores keep their side of it.
  if ((a.isSequence && b.isStore) || (b.isSequence && a.isStore)) return false;
  if (!(a.isLoad || a.isStore) || !(b.isLoad || b.isStore)) return true;
  if (a.isLoad && b.isLoad) return !a.volatile || !b.volatile;
  return a.left === SP && b.left === SP && !a.volatile && !b.volatile && Math.abs(a.number - b.number) >= 4;
}

/** Whether `code[index]` commutes with everything from `start` up to `end`. */
function canPass(code: readonly Instruction[], index: number, start: number, end: number): boolean {
  for (let other = start; other < end; other++) if (!commute(code[index], code[other])) return false;
  return true;
}

/** Whether `next` cannot come straight after `load`. */
export function mustWait(load: Instruction | undefined, next: Instruction): boolean {
  if (!load?.isLoad) return false;
  // What a call or a return passes on is not read until after its slot. What the slot reads counts, since a far
  // address in it is worked out before the jump.
  const touched = 1 << next.left | 1 << next.right | 1 << next.result | (next.op === "return" ? 1 << RA : 0) |
    (next.delayed?.needsPrefix ? 1 << next.delayed.left : 0);
  return (touched & load.writes) !== 0;
}

function fillFromBefore(jump: Instruction, code: Instruction[]): void {
  const reads = 1 << jump.left | 1 << jump.right;
  for (let index = code.length - 1; index >= 0 && index >= code.length - WINDOW && !code[index].isCall; index--) {
    const candidate = code[index];
    if (!fitsInSlot(candidate) || candidate.writes & reads) continue;
    // A backtrace finds a call's line at its slot, so an access there would be blamed on the wrong line. A global that
    // is read as an argument belongs to the call.
    const isArgument = !candidate.mayFault && (candidate.writes & jump.passes) !== 0;
    if (jump.isCall && candidate.mayBeBlamed && !isArgument) continue;
    // A call has set $ra by the time its slot runs.
    if ((jump.isCall && candidate.reads >>> RA) || !canPass(code, index, index + 1, code.length)) continue;
    // Nothing is gained if that only leaves a load's slot empty instead.
    const after = code[index + 1] ?? jump;
    if (isConditional(jump) && mustWait(code[index - 1], after) && !mustWait(code[index - 1], candidate)) continue;
    noteCrossing(candidate, [...code.slice(index + 1), jump]);
    jump.delayed = code.splice(index, 1)[0];
    return;
  }
}

/** Takes an early instruction from a block that only this one leads to. */
function fillFromAfter(block: BasicBlock): void {
  const { exit, successors } = block;
  if (exit.op === "table") return;
  const sides = successors.length === 2 && successors[1].weight >= successors[0].weight ? [1, 0] : successors.keys();
  for (const side of sides) {
    const { code, predecessors } = successors[side];
    if (predecessors.length > 1) continue;
    for (let index = 0; index < code.length && index < WINDOW && !code[index].isCall; index++) {
      const candidate = code[index];
      if (!isHarmless(candidate, successors[1 - side]?.liveIn ?? 0) || !canPass(code, index, 0, index)) continue;
      noteCrossing(candidate, code.slice(0, index));
      exit.delayed = code.splice(index, 1)[0];
      successors[side].liveIn |= candidate.writes;
      return;
    }
  }
}

/** A jump can run its target's first instruction in the slot, and land just after it. */
function fillWithCopies(routine: Routine, jumpers: readonly BasicBlock[]): void {
  const rests = new Map<BasicBlock, BasicBlock>();
  for (const { exit, successors } of jumpers) {
    const [target, other] = successors;
    const first = target?.code[0];
    if (exit.op === "table" || !first || first.needsPrefix || !isHarmless(first, other?.liveIn ?? 0)) continue;
    if (!rests.has(target)) rests.set(target, new BasicBlock());
    exit.delayed = first;
    // A breakpoint has to be where every path passes.
    if (first.note) first.note.origin = { ...first.note.origin, isStatement: false };
    successors[0] = rests.get(target)!;
  }
  if (rests.size === 0) return;
  routine.blocks = routine.blocks.flatMap((block) => {
    const rest = rests.get(block);
    if (!rest) return block;
    [rest.code, rest.exit, rest.successors] = [block.code.splice(1), block.exit, block.successors];
    [block.exit, block.successors] = [new Instruction("goto"), [rest]];
    return [block, rest];
  });
}

/** Puts something between each load and a use that follows at once: from further on if it can, else from before. */
function separateLoads({ code, exit }: BasicBlock): void {
  const at = (index: number) => code[index] ?? exit;
  const leavesStall = (index: number) => mustWait(code[index - 1], at(index + 1));
  for (let load = 0; load < code.length; load++) {
    if (!mustWait(code[load], at(load + 1))) continue;
    let found = -1;
    for (let later = load + 2; found < 0 && later < code.length && later < load + WINDOW; later++) {
      if (!mustWait(code[load], code[later]) && !leavesStall(later) && canPass(code, later, load + 1, later)) {
        found = later;
      }
    }
    if (found >= 0) {
      const filler = code[found];
      noteCrossing(filler, code.slice(load + 1, found));
      code.copyWithin(load + 2, load + 1, found)[load + 1] = filler;
      continue;
    }
    for (let earlier = load - 1; found < 0 && earlier >= 0 && earlier > load - WINDOW; earlier--) {
      if (mustWait(code[earlier], at(load + 1)) || leavesStall(earlier)) continue;
      if (canPass(code, earlier, earlier + 1, load + 1)) found = earlier;
    }
    if (found >= 0) {
      const filler = code[found];
      noteCrossing(filler, code.slice(found + 1, load + 1));
      code.copyWithin(found, found + 1, load + 1)[load] = filler;
    }
  }
}
