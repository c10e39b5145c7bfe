// Register allocation. Ranges that are copied to one another are merged where they do not overlap. Then, the most used
// first, each takes a register that is free all along it. A range that finds none lives in the frame.

import { newSlot, type Slot } from "../ir/ir.ts";
import { WORD } from "../syntax/types.ts";
import { findLiveRanges, type LiveRange } from "./live_ranges.ts";
import { FIRST_VIRTUAL, Instruction, type Note, type Routine, SPILL_REGISTERS, ZERO } from "./mips.ts";
import { type Spans, unite } from "./spans.ts";

/** $t0-$t7 and $v1 first; then those that arguments and results may want; last, those that have to be saved. */
const PREFERENCE = [8, 9, 10, 11, 12, 13, 14, 15, 3, 7, 6, 5, 4, 2, 16, 17, 18, 19, 20, 21, 22, 23, 30];
const ALLOCATABLE = PREFERENCE.reduce((mask, register) => mask | 1 << register, 0);

type RangeOf = (register: number) => LiveRange;

/** For a virtual register, where it was put and the positions at which it is live. */
export type Homes = (register: number) => { spans: Spans; place: number | Slot } | undefined;

export function allocateRegisters(routine: Routine, keepsHomes: boolean): Homes | undefined {
  const { ranges, taken } = findLiveRanges(routine);
  const rangeOf: RangeOf = (register) => wholeOf(ranges.get(register)!);
  mergeCopies(routine, rangeOf);
  const whole = [...ranges.values()].filter(({ merged }) => !merged);
  for (const range of whole.sort((a, b) => b.weight - a.weight)) {
    assign(range, taken, ALLOCATABLE & ~(1 << routine.base));
  }
  rewrite(routine, rangeOf);
  if (!keepsHomes) return undefined;
  return (register) => {
    const place = ranges.has(register) && (rangeOf(register).register || rangeOf(register).slot);
    return place ? { spans: ranges.get(register)!.ownSpans, place } : undefined;
  };
}

function wholeOf(part: LiveRange): LiveRange {
  let whole = part;
  while (whole.merged) whole = whole.merged;
  if (whole !== part) part.merged = whole;
  return whole;
}

function mergeCopies({ blocks }: Routine, rangeOf: RangeOf): void {
  const unmerged: Instruction[] = [];
  for (const { code } of blocks.toSorted((a, b) => b.weight - a.weight)) {
    for (const copy of code) {
      if (copy.op !== "move") continue;
      const isVirtual = copy.result >= FIRST_VIRTUAL && copy.left >= FIRST_VIRTUAL;
      if (!isVirtual || !merge(rangeOf(copy.result), rangeOf(copy.left))) unmerged.push(copy);
    }
  }
  const pair = (one: number, other: number) => {
    if (one >= FIRST_VIRTUAL) (rangeOf(one).partners ??= []).push(other >= FIRST_VIRTUAL ? rangeOf(other) : other);
  };
  for (const { result, left } of unmerged) {
    pair(result, left);
    pair(left, result);
  }
}

function merge(a: LiveRange, b: LiveRange): boolean {
  if (a === b) return true;
  const runs = unite(a.runs, b.runs);
  if (!runs) return false;
  const [whole, part] = a.weight >= b.weight ? [a, b] : [b, a];
  whole.runs = runs;
  whole.weight += part.weight;
  part.runs = [];
  part.merged = whole;
  return true;
}

function assign(range: LiveRange, taken: Int32Array, allocatable: number): void {
  const spans = range.runs.length === 1 ? range.runs[0] : range.runs.flat();
  let free = allocatable;
  for (let index = 0; index < spans.length; index += 2) {
    for (let position = spans[index]; position < spans[index + 1]; position++) {
      if ((free &= ~taken[position]) === 0) return;
    }
  }
  const isFree = (register: number) => free >> register & 1;
  const wished = range.partners?.map((partner) => typeof partner === "number" ? partner : partner.register);
  range.register = wished?.find(isFree) ?? PREFERENCE.find(isFree)!;
  for (let index = 0; index < spans.length; index += 2) {
    for (let position = spans[index]; position < spans[index + 1]; position++) taken[position] |= 1 << range.register;
  }
}

/** Puts in the machine's registers, with a load before and a store after each use of a spilled range. */
function rewrite({ blocks, base }: Routine, rangeOf: RangeOf): void {
  let code: Instruction[];
  let note: Note | undefined;
  const assigned = (register: number) => register < FIRST_VIRTUAL ? register : rangeOf(register).register || undefined;
  const access = (op: "lw" | "sw", register: number, spilled: number) => {
    const range = rangeOf(spilled);
    range.slot ??= newSlot(WORD, WORD);
    const instruction = op === "lw" ? new Instruction(op, register, base) : new Instruction(op, ZERO, base, register);
    instruction.note = note && { ...note, position: op === "lw" ? note.position : -1 };
    code.push(instruction.anchoredAt(range.slot));
    return register;
  };
  const rewriteOperands = (instruction: Instruction, scratch: number) => {
    ({ note } = instruction);
    instruction.left = assigned(instruction.left) ?? access("lw", scratch, instruction.left);
    instruction.right = assigned(instruction.right) ?? access("lw", SPILL_REGISTERS[1], instruction.right);
  };
  for (const block of blocks) {
    code = [];
    for (const instruction of block.code) {
      const { op, result, left } = instruction;
      if (op === "move" && result >= FIRST_VIRTUAL && left >= FIRST_VIRTUAL && rangeOf(result) === rangeOf(left)) {
        continue;
      }
      const register = assigned(result);
      // A copy to or from the frame is just the load or the store.
      rewriteOperands(instruction, op === "move" && register || SPILL_REGISTERS[0]);
      instruction.result = register ?? (op === "move" ? instruction.left : SPILL_REGISTERS[0]);
      if (op !== "move" || instruction.result !== instruction.left) code.push(instruction);
      if (register === undefined) access("sw", instruction.result, result);
    }
    rewriteOperands(block.exit, SPILL_REGISTERS[0]);
    block.code = code.slice();
  }
}
