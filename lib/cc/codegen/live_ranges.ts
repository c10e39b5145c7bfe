// Where each register holds a value that is still needed.
//
// The instructions are numbered in the order of the code. Instruction n reads at position 2n and writes at 2n + 1, so
// its result may share a register with an operand that dies there.

import type { Slot } from "../ir/ir.ts";
import {
  type BasicBlock,
  CALLER_SAVED,
  findPredecessors,
  FIRST_VIRTUAL,
  type Instruction,
  type Routine,
  SP,
  ZERO,
} from "./mips.ts";
import { addSpan, type Spans } from "./spans.ts";

export class LiveRange {
  /** Where it is live, with the ranges that have become part of it. */
  runs: readonly Spans[];
  /** Where it lives if it is spilled. */
  slot: Slot | undefined = undefined;
  /** What it would cost to keep the value in memory. */
  weight = 0;
  /** The ranges that it is copied to or from, and the machine's registers that it is. */
  partners: (LiveRange | number)[] | undefined = undefined;
  /** The range that this one has become part of. */
  merged: LiveRange | undefined = undefined;
  /** ZERO until it has one, and for good if it is spilled. */
  register = ZERO;

  constructor(readonly ownSpans: Spans) {
    this.runs = [ownSpans];
  }
}

export interface Liveness {
  /** By virtual register. */
  readonly ranges: ReadonlyMap<number, LiveRange>;
  /** For each position, the machine's registers that are taken. */
  readonly taken: Int32Array;
}

/** A block's positions. The other fields are notes on the register being traced, which they name. */
interface Extent {
  start: number;
  end: number;
  readonly block: BasicBlock;
  writtenBy: number;
  liveInFor: number;
  liveOutFor: number;
  touchedBy: number;
}

export function findLiveRanges(routine: Routine): Liveness {
  findPredecessors(routine);
  const taken = new Int32Array(2 * routine.blocks.reduce((count, { code }) => count + code.length + 1, 0));
  /** The positions of each virtual register's reads and writes. */
  const mentions = new Map<number, number[]>();
  const extents = new Map<BasicBlock, Extent>();
  /** Where each of the machine's registers was last written. They never carry a value from block to block. */
  const writtenAt = new Int32Array(FIRST_VIRTUAL);
  let position = 0;
  /** For each instruction. */
  const extentAt: Extent[] = [];
  let extent: Extent;

  const mention = (register: number, at: number) => {
    if (register >= FIRST_VIRTUAL) {
      // Most are written once and read once, and a push would make room for many more.
      const found = mentions.get(register);
      if (found?.length === 1) mentions.set(register, [found[0], at]);
      else if (found) found.push(at);
      else mentions.set(register, [at]);
    } else if (register !== ZERO && register !== SP && register !== routine.base) {
      if (at & 1) writtenAt[register] = at;
      for (let between = writtenAt[register]; between <= at; between++) taken[between] |= 1 << register;
    }
  };
  const visit = (instruction: Instruction) => {
    if (instruction.note) instruction.note.position = position;
    mention(instruction.left, position);
    mention(instruction.right, position);
    for (let passes = instruction.passes; passes; passes &= passes - 1) {
      mention(31 - Math.clz32(passes & -passes), position);
    }
    mention(instruction.result, position + 1);
    if (instruction.isCall) {
      taken[position + 1] |= CALLER_SAVED;
      writtenAt.fill(position + 1);
    }
    extentAt.push(extent);
    position += 2;
  };
  for (const block of routine.blocks) {
    extent = { start: position, end: 0, block, writtenBy: 0, liveInFor: 0, liveOutFor: 0, touchedBy: 0 };
    extents.set(block, extent);
    block.code.forEach(visit);
    visit(block.exit);
    extent.end = position;
  }

  const ranges = new Map<number, LiveRange>();
  for (const [register, positions] of mentions) {
    ranges.set(register, trace(register, positions, positions.map((at) => extentAt[at >> 1]), extents));
    positions.length = 0;
  }
  return { ranges, taken };
}

/** Walks back from each read until it meets writes. */
function trace(
  register: number,
  positions: readonly number[],
  blocks: readonly Extent[],
  extents: ReadonlyMap<BasicBlock, Extent>,
): LiveRange {
  let weight = 0;
  const touched: Extent[] = [];
  const pending: Extent[] = [];
  for (let index = 0; index < positions.length; index++) {
    const extent = blocks[index];
    const isWrite = positions[index] & 1;
    weight += extent.block.weight;
    if (isWrite) extent.writtenBy = register;
    if (extent.touchedBy === register) continue;
    extent.touchedBy = register;
    touched.push(extent);
    if (isWrite) continue;
    extent.liveInFor = register;
    pending.push(extent);
  }
  const mentioning = touched.length;
  while (pending.length > 0) {
    for (const block of pending.pop()!.block.predecessors) {
      const extent = extents.get(block)!;
      extent.liveOutFor = register;
      if (extent.touchedBy !== register) touched.push(extent);
      extent.touchedBy = register;
      if (extent.writtenBy === register || extent.liveInFor === register) continue;
      extent.liveInFor = register;
      pending.push(extent);
    }
  }
  if (touched.length > mentioning) touched.sort((a, b) => a.start - b.start);

  const spans: number[] = [];
  let index = 0;
  for (const extent of touched) {
    if (extent.liveInFor === register) addSpan(spans, extent.start, extent.start);
    for (; blocks[index] === extent; index++) {
      const position = positions[index];
      if (position & 1) addSpan(spans, position, position + 1);
      else spans[spans.length - 1] = position + 1;
    }
    if (extent.liveOutFor === register) spans[spans.length - 1] = extent.end;
  }
  // An array that was pushed to has spare room, and a copy has none.
  const range = new LiveRange(spans.slice());
  range.weight = weight;
  return range;
}
