// Encodes real instructions. In reorder mode it also hides the pipeline, with `nop`s alone:
//
// - after a branch or jump, for the delay slot;
// - between a load and an instruction that reads the loaded register;
// - so that two instructions lie between `mfhi` or `mflo` and one that changes that register.

import { INSTRUCTIONS, type Mnemonic } from "../../machine/instructions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Token } from "../source/token.ts";
import type { Prefix, RelocationKind } from "./object_file.ts";
import { type Immediate, isConstant } from "./operands.ts";
import type { SectionWriter } from "./section_writer.ts";

const AT = 1;

/** A register's number, a constant, or a value for the linker. A number for a branch counts instructions to skip. */
export type Argument = number | Immediate;

/** What `.set` controls. */
export interface Mode {
  readonly reorders: boolean;
  readonly mayUseAt: boolean;
}

interface Form {
  readonly bits: number;
  readonly fields: readonly string[];
  readonly isLoad: boolean;
  readonly hasDelaySlot: boolean;
  readonly readsRt: boolean;
  readonly changesHi: boolean;
  readonly changesLo: boolean;
}

const FORMS: ReadonlyMap<string, Form> = new Map([...INSTRUCTIONS].map(([name, { bits, operands }]) => {
  const isMemory = operands === "rt,offset(rs)";
  const isLoad = isMemory && name[0] === "l";
  const fields = isMemory ? ["rt", "signed", "rs"] : operands.split(",");
  const hasDelaySlot = name[0] === "j" || operands.endsWith("branch");
  const readsRt = isMemory ? !isLoad : fields.indexOf("rt") > 0;
  const changesHi = /^(mult|div|mthi)/.test(name), changesLo = /^(mult|div|mtlo)/.test(name);
  return [name, { bits, fields, isLoad, hasDelaySlot, readsRt, changesHi, changesLo }];
}));

const REGISTER_SHIFTS: Readonly<Record<string, number>> = { rs: 21, rt: 16, rd: 11 };
const LUI_AT = FORMS.get("lui")!.bits | AT << 16;
const ADDU_AT = FORMS.get("addu")!.bits | AT << 21 | AT << 11;

export class Emitter {
  mode: Mode = { reorders: true, mayUseAt: true };
  /** The mnemonic of the statement being assembled, for errors. */
  at!: Token;
  #section!: SectionWriter;
  /** Where the last load, `mfhi` and `mflo` ended, for those written in reorder mode or just before it. */
  #load = { end: -Infinity, register: 0, wasReordered: false };
  #hiReadEnd = -Infinity;
  #loReadEnd = -Infinity;
  #prefix?: Prefix;

  start(mnemonic: Token, section: SectionWriter): void {
    if (section !== this.#section) {
      this.#load.end = this.#hiReadEnd = this.#loReadEnd = -Infinity;
      this.#prefix = undefined;
    }
    this.at = mnemonic;
    this.#section = section;
    section.align(4);
  }

  /** The register that pseudo-instructions work in. */
  get temporary(): number {
    if (!this.mode.mayUseAt) throw new CompileError(`'${this.at.text}' needs $at here, after .set noat`, this.at);
    return AT;
  }

  /** Pads now, so that a division may come after `distance` more instructions. */
  makeWayForDivision(distance: number): void {
    const earliest = Math.max(this.#hiReadEnd, this.#loReadEnd) + 8;
    this.#section.pad(Math.max(0, earliest - 4 * distance - this.#section.size));
  }

  /** Emits a sequence that fills its own delay slots. */
  exactly(sequence: () => void): void {
    const { mode } = this;
    this.mode = { ...mode, reorders: false };
    sequence();
    this.mode = mode;
  }

  /** The arguments are in the order that assembly language writes them: `lw`, 2, 8, 29 is `lw $2, 8($29)`. */
  emit(name: Mnemonic, ...given: Argument[]): void {
    const { bits, fields, isLoad, hasDelaySlot, readsRt, changesHi, changesLo } = FORMS.get(name)!;
    const section = this.#section;
    let word = bits;
    let hole: { kind: RelocationKind; value: Immediate } | undefined;
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const argument = given[index];
      if (typeof argument === "number") word |= this.#encode(field, argument);
      else if (field === "branch" || field === "target") {
        hole = { kind: field === "target" ? "jump" : field, value: argument };
      } else if (isConstant(argument)) word |= this.#encode(field, argument.addend | 0);
      else if (field.endsWith("signed")) hole = { kind: argument.part ?? "immediate", value: argument };
      else throw new CompileError(`'${this.at.text}' needs a constant`, this.at);
    }
    const rs = word >> 21 & 31;
    const rt = word >> 16 & 31;

    const load = this.#load;
    if (load.end === section.size && (this.mode.reorders || load.wasReordered) && load.register !== 0) {
      if (rs === load.register || (readsRt && rt === load.register)) section.pad(4);
    }
    if (changesHi) section.pad(Math.max(0, this.#hiReadEnd + 8 - section.size));
    if (changesLo) section.pad(Math.max(0, this.#loReadEnd + 8 - section.size));

    const prefix = this.#prefix;
    this.#followPrefix(word, hole?.kind, hasDelaySlot);
    if (hole) section.relocate(hole.kind, hole.value, hole.kind === "low" && rs === AT ? prefix : undefined);
    section.write(word, 4);

    if (isLoad) this.#load = { end: section.size, register: rt, wasReordered: this.mode.reorders };
    if (!this.mode.reorders) return;
    if (name === "mfhi") this.#hiReadEnd = section.size;
    if (name === "mflo") this.#loReadEnd = section.size;
    if (hasDelaySlot) section.write(0, 4);
  }

  /** Only a branch may come between a prefix and its instruction, which is then in the delay slot. */
  #followPrefix(word: number, hole: RelocationKind | undefined, isBranch: boolean): void {
    const prefix = this.#prefix, offset = this.#section.size;
    const RT_FIELD = 31 << 16;
    if (word === LUI_AT && hole === "high" && !this.mode.mayUseAt) {
      this.#prefix = { offsets: [offset], base: 0 };
    } else if ((word & ~RT_FIELD) === ADDU_AT && prefix?.offsets[0] === offset - 4) {
      this.#prefix = { offsets: [offset - 4, offset], base: word >> 16 & 31 };
    } else if (!isBranch) {
      this.#prefix = undefined;
    }
  }

  #encode(field: string, number: number): number {
    switch (field) {
      case "shift":
        return this.#inRange(number, 0, 31) << 6;
      case "code":
        return this.#inRange(number, 0, 0xfffff) << 6;
      case "unsigned":
        return this.#inRange(number, 0, 0xffff);
      case "signed": // As in GNU as, a signed field may also be given as its 16 bits.
      case "branch":
        return this.#inRange(number, -0x8000, 0xffff) & 0xffff;
      default:
        return number << REGISTER_SHIFTS[field];
    }
  }

  #inRange(number: number, lowest: number, highest: number): number {
    if (number >= lowest && number <= highest) return number;
    throw new CompileError(`'${this.at.text}' takes a number from ${lowest} to ${highest}, not ${number}`, this.at);
  }
}
