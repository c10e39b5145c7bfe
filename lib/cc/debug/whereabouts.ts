// Follows values through the finished code, to say where each one is before each instruction.
//
// A value is in its register while it is live, unless the scheduler moved a write of that register across the
// instruction. Once it is dead it stays there until something overwrites it, or until paths meet.

import { countLeading } from "../../support/search.ts";
import type { Homes } from "../codegen/allocation.ts";
import { homeOf } from "../codegen/emitter.ts";
import { A0, type BasicBlock, type Instruction, type Note, type Routine, SPILLED } from "../codegen/mips.ts";
import { isFixed, type Slot, type Value } from "../ir/ir.ts";
import type { Location } from "./model.ts";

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

  /** `pending` is a register that a load has yet to fill. */
  find(value: Value, { position, disturbed }: Note, pending: number): Location | undefined {
    if (isFixed(value)) return this.#fixed(value);
    const { spans = [], place } = this.homes(homeOf(value)) ?? {};
    const isLive = countLeading(spans, (edge) => edge <= position) % 2 === 1;
    if (isLive && !((disturbed | pending) & (typeof place === "number" ? 1 << place : SPILLED))) {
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
