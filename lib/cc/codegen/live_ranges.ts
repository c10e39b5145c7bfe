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

export class LiveRange {
  /** Pairs of a first position and one past the last, in order. */
  spans: number[] = [];
  /** Those of its own register, before it is merged with others. */
  readonly ownSpans: readonly number[] = this.spans;
  /** Where it lives if it is spilled. */
  slot: Slot | undefined = undefined;
  /** What it would cost to keep the value in memory. */
  weight = 0;
  /** The ranges that it is copied to or from, and the machine's registers that it is. */
  readonly partners: (LiveRange | number)[] = [];
  /** The range that this one has become part of. */
  merged: LiveRange | undefined = undefined;
  /** ZERO until it has one, and for good if it is spilled. */
  register = ZERO;
}

export interface Liveness {
  /** By virtual register. */
  readonly ranges: ReadonlyMap<number, LiveRange>;
  /** For each position, the machine's registers that are taken. */
  readonly taken: Int32Array;
}

/** The reads and writes of one virtual register, in the order of the code. */
interface Mentions {
  readonly positions: number[];
  readonly blocks: Extent[];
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
  const mentions = new Map<number, Mentions>();
  const extents = new Map<BasicBlock, Extent>();
  /** Where each of the machine's registers was last written. They never carry a value from block to block. */
  const writtenAt = new Int32Array(FIRST_VIRTUAL);
  let position = 0;
  let extent: Extent;

  const mention = (register: number, at: number) => {
    if (register >= FIRST_VIRTUAL) {
      let found = mentions.get(register);
      if (!found) mentions.set(register, found = { positions: [], blocks: [] });
      found.positions.push(at);
      found.blocks.push(extent);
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
  mentions.forEach((found, register) => ranges.set(register, trace(register, found, extents)));
  return { ranges, taken };
}

/** Walks back from each read until it meets writes. */
function trace(register: number, { positions, blocks }: Mentions, extents: ReadonlyMap<BasicBlock, Extent>): LiveRange {
  const range = new LiveRange();
  const touched: Extent[] = [];
  const pending: Extent[] = [];
  for (let index = 0; index < positions.length; index++) {
    const extent = blocks[index];
    const isWrite = positions[index] & 1;
    range.weight += extent.block.weight;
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

  const { spans } = range;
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
  return range;
}

function addSpan(spans: number[], start: number, end: number): void {
  if (spans.length > 0 && spans[spans.length - 1] === start) spans[spans.length - 1] = end;
  else spans.push(start, end);
}

/** The spans of both, or undefined if they overlap. */
export function joinSpans(a: readonly number[], b: readonly number[]): number[] | undefined {
  const spans: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const fromA = j === b.length || (i < a.length && a[i] < b[j]);
    const start = fromA ? a[i++] : b[j++];
    if (spans.length > 0 && start < spans[spans.length - 1]) return undefined;
    addSpan(spans, start, fromA ? a[i++] : b[j++]);
  }
  return spans;
}
