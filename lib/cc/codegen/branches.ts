// Tidies the jumps between blocks, once registers are allocated and it is known which blocks are empty.

import {
  BasicBlock,
  CALLEE_SAVED,
  findPredecessors,
  Instruction,
  noteCrossing,
  type Opcode,
  RA,
  type Routine,
  SP,
} from "./mips.ts";

const OPPOSITES: Partial<Record<Opcode, Opcode>> = {
  beq: "bne",
  bne: "beq",
  bltz: "bgez",
  bgez: "bltz",
  blez: "bgtz",
  bgtz: "blez",
};

export function isConditional({ op }: Instruction): boolean {
  return op in OPPOSITES;
}

/** Afterwards, a conditional branch that is not taken goes on to the next block. */
export function arrangeBranches(routine: Routine, isOptimized: boolean): void {
  skipEmptyBlocks(routine);
  if (!isOptimized) return chooseFallThroughs(routine);
  shareEndings(routine);
  findLiveRegisters(routine);
  for (const block of routine.blocks) if (isConditional(block.exit)) speculate(block);
  skipEmptyBlocks(routine);
  joinBlocks(routine);
  chooseFallThroughs(routine);
  findPredecessors(routine);
  findLiveRegisters(routine);
}

function isEmpty({ code, exit }: BasicBlock): boolean {
  return code.length === 0 && exit.op === "goto";
}

/** Points every edge past blocks that only jump, and drops the blocks that nothing reaches. */
function skipEmptyBlocks(routine: Routine): void {
  const destinations = new Map<BasicBlock, BasicBlock>();
  const destination = (start: BasicBlock) => {
    if (!isEmpty(start)) return start;
    const passed: BasicBlock[] = [];
    let block = start;
    for (; isEmpty(block) && !destinations.has(block); block = block.successors[0]) {
      destinations.set(block, block);
      passed.push(block);
    }
    block = destinations.get(block) ?? block;
    for (const empty of passed) destinations.set(empty, block);
    return block;
  };
  const reached = new Set([routine.blocks[0]]);
  for (const block of reached) {
    const successors = block.successors = block.successors.map(destination);
    if (isConditional(block.exit) && successors[0] === successors[1]) {
      block.exit.become("goto");
      successors.pop();
    }
    for (const successor of successors) reached.add(successor);
  }
  for (const table of routine.tables) table.targets = table.targets.map(destination);
  routine.blocks = routine.blocks.filter((block) => reached.has(block));
  findPredecessors(routine);
}

/** A call or an access has to keep its own line, so no two count as the same. */
function isSame(a: Instruction, b: Instruction): boolean {
  return !a.isCall && !a.mayBeBlamed && !a.isSequence && a.op === b.op && a.result === b.result && a.left === b.left &&
    a.right === b.right && a.number === b.number &&
    a.anchor === b.anchor && a.passes === b.passes && a.volatile === b.volatile;
}

/** A block is compared with this many others that jump to the same place. */
const MAX_RIVALS = 8;

/** Where two blocks end with the same instructions and jump to the same place, one jumps into the other instead. */
function shareEndings(routine: Routine): void {
  const endings = new Map<BasicBlock, BasicBlock>();
  for (const target of routine.blocks) {
    if (target.predecessors.length < 2) continue;
    const rivals: BasicBlock[] = [];
    for (const block of target.predecessors.toReversed()) {
      if (block.exit.op !== "goto") continue;
      const lengths = rivals.map((rival) => commonEnding(block.code, rival.code));
      const length = Math.max(0, ...lengths);
      // One instruction would have gone into the jump's delay slot for nothing, unless it is all that the block has.
      if (length === 0 || (length === 1 && block.code.length > 1)) {
        if (rivals.push(block) > MAX_RIVALS) rivals.shift();
        continue;
      }
      const index = lengths.indexOf(length);
      if (length < rivals[index].code.length) {
        const head = rivals[index];
        const ending = new BasicBlock();
        ending.code = head.code.splice(-length);
        ending.exit = new Instruction("goto");
        ending.successors = head.successors;
        head.successors = [rivals[index] = ending];
        if (endings.has(head)) endings.set(ending, endings.get(head)!);
        endings.set(head, ending);
      }
      for (const { note } of [...rivals[index].code, rivals[index].exit]) if (note) note.isShared = true;
      block.code.length -= length;
      block.successors = [rivals[index]];
    }
  }
  const blocks: BasicBlock[] = [];
  for (const first of routine.blocks) {
    for (let block: BasicBlock | undefined = first; block; block = endings.get(block)) blocks.push(block);
  }
  routine.blocks = blocks;
  skipEmptyBlocks(routine);
}

function commonEnding(a: readonly Instruction[], b: readonly Instruction[]): number {
  let length = 0;
  while (length < a.length && length < b.length && isSame(a.at(-1 - length)!, b.at(-1 - length)!)) length++;
  return length;
}

function findLiveRegisters({ blocks }: Routine): void {
  for (const block of blocks) block.liveIn = 0;
  const pending = new Set(blocks.toReversed());
  for (const block of pending) {
    pending.delete(block);
    const { exit, code } = block;
    let live = exit.reads | 1 << SP;
    if (exit.op === "return") live |= CALLEE_SAVED | 1 << RA;
    for (const successor of block.successors) live |= successor.liveIn;
    for (let index = code.length - 1; index >= 0; index--) live = live & ~code[index].writes | code[index].reads;
    if (live === block.liveIn) continue;
    block.liveIn = live;
    for (const predecessor of block.predecessors) pending.add(predecessor);
  }
}

/** Whether the instruction can do no harm on a path that does not need it, and where `live` is needed. */
export function isHarmless(instruction: Instruction, live: number): boolean {
  return !(instruction.isLoad || instruction.isStore || instruction.isCall || instruction.isSequence) &&
    (instruction.writes & live) === 0;
}

/** A side of a branch that only sets one register can do so before the branch, and needs no jump of its own. */
function speculate(block: BasicBlock): void {
  for (const side of [1, 0]) {
    const chosen = block.successors[side];
    const other = block.successors[1 - side];
    if (chosen.code.length !== 1 || chosen.exit.op !== "goto" || chosen.predecessors.length > 1) continue;
    const [only] = chosen.code;
    if (chosen.weight < block.weight || !isHarmless(only, other.liveIn | block.exit.reads)) continue;
    noteCrossing(only, [block.exit]);
    only.note = undefined;
    block.code.push(chosen.code.pop()!);
    chosen.liveIn |= only.writes;
    return;
  }
}

/** A block that is entered only by one jump becomes part of the block that jumps. */
function joinBlocks(routine: Routine): void {
  const blocks: BasicBlock[] = [];
  for (const block of routine.blocks) {
    const last = blocks.at(-1);
    if (last?.exit.op === "goto" && last.successors[0] === block && block.predecessors.length === 1) {
      for (const instruction of block.code) last.code.push(instruction);
      last.exit = block.exit;
      last.successors = block.successors;
    } else {
      blocks.push(block);
    }
  }
  routine.blocks = blocks;
}

function jumpTo(target: BasicBlock): BasicBlock {
  const block = new BasicBlock();
  block.exit = new Instruction("goto");
  block.successors = [target];
  return block;
}

/** A branch reaches 32,767 words, and an instruction prints as at most this many, with its `nop`s. */
const MAX_WORDS_EACH = 6;
const BRANCH_REACH = 0x7fff / MAX_WORDS_EACH;

function chooseFallThroughs(routine: Routine): void {
  const starts = new Map<BasicBlock, number>();
  let count = 0;
  for (const block of routine.blocks) {
    starts.set(block, count);
    count += block.code.length + 2;
  }
  const blocks: BasicBlock[] = [];
  routine.blocks.forEach((block, index) => {
    const next = routine.blocks[index + 1];
    const { exit, successors } = block;
    blocks.push(block);
    if (exit.op === "goto" && successors[0] !== next && successors[0].code.length === 0) {
      if (successors[0].exit.op === "return") {
        exit.become("return", successors[0].exit.passes);
        block.successors = [];
      }
    }
    if (!isConditional(exit)) return;
    if (successors[0] === next || (successors[1] !== next && successors[1].weight > successors[0].weight)) {
      exit.op = OPPOSITES[exit.op]!;
      successors.reverse();
    }
    const [taken, otherwise] = successors;
    if (Math.abs(starts.get(taken)! - starts.get(block)! - block.code.length) > BRANCH_REACH) {
      exit.op = OPPOSITES[exit.op]!;
      block.successors = [jumpTo(otherwise), jumpTo(taken)];
      blocks.push(block.successors[1], block.successors[0]);
    } else if (otherwise !== next) {
      blocks.push(successors[1] = jumpTo(otherwise));
    }
  });
  routine.blocks = blocks;
}
