// Follows values through the finished code, to say where each one is before each instruction.
//
// A value is in its register while it is live, unless the scheduler moved a write of that register across the
// instruction. Once it is dead it stays there until something overwrites it, or until paths meet.

import type { Homes } from "../codegen/allocation.ts";
import { homeOf } from "../codegen/emitter.ts";
import {
  A0,
  type BasicBlock,
  CALLER_SAVED,
  type Instruction,
  type Note,
  type Routine,
  SPILLED,
} from "../codegen/mips.ts";
import { contains } from "../codegen/spans.ts";
import type { Variable } from "../ir/builder.ts";
import { isFixed, type Slot, type Value } from "../ir/ir.ts";
import type { Assignments } from "./assignments.ts";
import type { Location, VariableInfo } from "./model.ts";
import type { NotedInstruction } from "./steps.ts";

/** A variable that has no memory of its own, with the one or two words that stand for it. */
export interface Roamer {
  readonly words: readonly Variable[];
  readonly stays: NonNullable<VariableInfo["stays"]>;
}

export class Whereabouts {
  #known = new Map<Value, number | Slot>();
  #block: BasicBlock | undefined;
  readonly #atEnd = new Map<BasicBlock, ReadonlyMap<Value, number | Slot>>();
  /** The only way into each block that has just one. */
  readonly #before = new Map<BasicBlock, BasicBlock | undefined>();

  constructor(readonly routine: Routine, readonly homes: Homes, parameters: readonly Value[]) {
    for (const parameter of parameters) this.#known.set(parameter, A0 + parameter.number);
    for (const block of routine.blocks) {
      for (const next of block.successors) this.#before.set(next, this.#before.has(next) ? undefined : block);
    }
  }

  /** Blocks come in the order of the code. */
  enter(block: BasicBlock): void {
    if (this.#block === block) return;
    if (this.#block) {
      this.#atEnd.set(this.#block, this.#known);
      this.#known = new Map(this.#atEnd.get(this.#before.get(block)!));
    }
    this.#block = block;
  }

  /** `clobbered` are registers that hold nothing of use. */
  find(value: Value, { position, disturbed }: Note, clobbered: number): Location | undefined {
    if (isFixed(value)) return this.#fixed(value);
    const { spans = [], place } = this.homes(homeOf(value)) ?? {};
    if (contains(spans, position) && !((disturbed | clobbered) & (typeof place === "number" ? 1 << place : SPILLED))) {
      this.#known.set(value, place!);
    }
    const known = this.#known.get(value);
    return typeof known === "number" ? { kind: "register", number: known } : known && this.inFrame(known, 0);
  }

  pass(instruction: Instruction): void {
    const { writes, isStore, left, number } = instruction;
    for (const [value, place] of this.#known) {
      const isLost = typeof place === "number"
        ? writes >> place & 1
        : isStore && left === this.routine.base && number === place.offset;
      if (isLost) this.#known.delete(value);
    }
  }

  /** Undefined for a slot that no instruction uses, which has no room in the frame. */
  inFrame(slot: Slot, offset: number): Location & { kind: "frame" } | undefined {
    const { incoming, slots } = this.routine;
    if (slot.room) {
      const start = this.inFrame(slot.room, slot.room.size - slot.size);
      return start && offset === 0 ? { ...start, align: slot.align } : undefined;
    }
    return slot === incoming || slots.has(slot)
      ? { kind: "frame", offset: slot.offset + offset - incoming.offset }
      : undefined;
  }

  #fixed({ anchor, number }: Value): Location | undefined {
    if (!anchor) return { kind: "constant", number };
    if (anchor.kind === "global") return { kind: "symbol", symbol: anchor.label, offset: number, isValue: true };
    const location = this.inFrame(anchor, number);
    return location && { ...location, isValue: true };
  }
}

/** Fills in where each roamer stays. */
export function follow(
  roamers: readonly Roamer[],
  steps: readonly NotedInstruction[],
  assignments: Assignments,
  whereabouts: Whereabouts,
): void {
  for (const { block, instruction, jump, note, offset, end } of steps) {
    whereabouts.enter(block);
    const isDuringCall = jump?.isCall === true;
    if (isDuringCall) { for (const done of [instruction ?? jump, jump]) whereabouts.pass(done); }
    const values = note.isShared ? undefined : assignments.at(note.origin);
    const find = (value?: Value) => value && whereabouts.find(value, note, isDuringCall ? CALLER_SAVED : 0);
    for (const { words, stays } of roamers) {
      const found = words.map((word) => find(values?.get(word)));
      if (!found.every((location): location is Location => location !== undefined)) continue;
      const last = stays.at(-1);
      if (last?.span[1] === offset && found.every((location, index) => isSame(location, last.words[index]))) {
        last.span[1] = end;
      } else {
        // A caller is looked up at the slot's last byte. At its first, the slot has yet to run.
        stays.push({ span: [isDuringCall ? offset + 2 : offset, end], words: found });
      }
    }
    if (instruction && !isDuringCall) whereabouts.pass(instruction);
  }
}

function isSame(a: Location, b: Location): boolean {
  if (a.kind === "register" || a.kind === "constant") return b.kind === a.kind && a.number === b.number;
  return JSON.stringify(a) === JSON.stringify(b);
}
