// Translates one block.
//
// A block takes its whole length from the budget at the start, and each way out gives back what was not used. An
// instruction tests all that could go wrong before it changes anything, and if anything could, returns to the
// interpreter with the context just as the interpreter would have it.
import { HI, LO } from "../../machine/context.ts";
import { PAGE_SHIFT } from "../../machine/mmu.ts";
import * as arena from "./arena.ts";
import { Exit, TO_READ, TO_WRITE } from "./arena.ts";
import type { Line, Listing } from "./listing.ts";
import * as local from "./locals.ts";
import { ADDRESS, AFTER_SLOT, BUDGET, DISTANCE, exitCode, FIRST_REGISTER, LOADED, PC, save, VALUE } from "./locals.ts";
import type { Loop } from "./loop.ts";
import { type Access, ARITHMETIC, CONDITIONS, DECLINED, LOADS, MULTIPLY_AND_DIVIDE, STORES } from "./operations.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, get, set } from "./wasm.ts";

const ZERO = constant(0);

/** Where a block lies in its function. */
export interface Setting {
  readonly listing: Listing;
  readonly tlb: number;
  readonly loop: Loop | undefined;
  /** From the block at `start` to the address in `PC`, which is `target` if that is known. */
  jump(start: number, target: number | undefined): Code;
}

/** A place in the arena that a local holds. It is good until its base register changes. */
interface KnownAddress {
  base: number;
  readonly offset: number;
  readonly alignment: number;
  readonly column: number;
}

export class Block {
  readonly code: Code[] = [];
  readonly #setting: Setting;
  readonly #start: number;
  readonly #end: number;
  /** The instruction in hand, and the one after it. */
  #pc: number;
  #nextPc: Code;
  #loadRegister = 0;
  /** The page that is known to be in memory and marked as referenced. */
  #codePage = -1;
  /** The registers that are in locals, and those of them that each way out has to put back in the arena. */
  readonly #inLocals = new Set<number>();
  readonly #unsaved = new Set<number>();
  readonly #addresses: KnownAddress[] = [];
  #addressesMade = 0;
  /** Those of the loop's that are known not to be 0. */
  readonly #testedPlaces = new Set<number>();

  constructor(setting: Setting, start: number, length: number) {
    const { listing } = this.#setting = setting;
    this.#start = this.#pc = start;
    this.#nextPc = constant(start + 4);
    this.#end = start + 4 * length;

    this.code.push(set(BUDGET, wasm.subtract(get(BUDGET), constant(length))));
    this.#exitIf(wasm.less(get(BUDGET), ZERO));
    while (this.#pc < this.#end) {
      const line = listing.lines.get(this.#pc)!;
      this.#fetch(line);
      if (line.hasSlot) this.#branch(line);
      else this.#execute(line);
      if (line.isJump) return;
      this.#pc += 4;
      this.#nextPc = constant(this.#pc + 4);
    }
    this.#goTo(this.#end, 0);
  }

  #fetch({ address, word, writable }: Line): void {
    const { tlb, loop } = this.#setting, page = address >> PAGE_SHIFT, distance = local.distanceToCode(tlb, address);
    if (page !== this.#codePage && (loop?.isWary ?? true)) this.#exitIf(wasm.isZero(distance));
    this.#codePage = page;
    if (!writable) return;
    this.#exitIf(wasm.notEqual(wasm.loadWord(wasm.add(distance, constant(address))), constant(word)), Exit.Changed);
  }

  /** A branch or a jump, with its delay slot. */
  #branch(line: Line): void {
    const { address, target } = line;
    const condition = line.isJump ? undefined : CONDITIONS[line.name];
    if (condition) this.code.push(set(AFTER_SLOT, condition(this.#read(line.rs), this.#read(line.rt))));
    else if (target === undefined) this.code.push(set(AFTER_SLOT, this.#read(line.rs)));
    this.#complete(line.link, constant(address + 8));

    const destination = target === undefined ? get(AFTER_SLOT) : constant(target);
    this.#pc += 4;
    this.#nextPc = condition ? wasm.select(get(AFTER_SLOT), destination, constant(address + 8)) : destination;
    const slot = this.#setting.listing.lines.get(this.#pc);
    if (slot === undefined) return this.#exit(Exit.Left);
    this.#fetch(slot);
    this.#execute(slot);

    if (condition) this.code.push(wasm.beginIf(get(AFTER_SLOT)));
    this.#goTo(target, (this.#end - address - 8) / 4);
    if (condition) this.code.push(wasm.END);
  }

  /** Ends a path through the block. Without a target, it is a `jr`. */
  #goTo(target: number | undefined, unusedBudget: number): void {
    const { code } = this, { lines } = this.#setting.listing;
    const pc = target === undefined ? get(AFTER_SLOT) : constant(target);
    code.push(this.#saveRegisters());
    if (this.#loadRegister !== 0) {
      if (target === undefined || !lines.get(target)?.ignoresLoadTo(this.#loadRegister)) {
        code.push(this.#savePendingLoad(), exitCode(Exit.Left, pc, wasm.add(pc, constant(4)), unusedBudget));
        return;
      }
      code.push(save(this.#loadRegister, get(LOADED)));
    }
    if (unusedBudget > 0) code.push(set(BUDGET, wasm.add(get(BUDGET), constant(unusedBudget))));
    code.push(set(PC, pc), this.#setting.jump(this.#start, target));
  }

  #execute(line: Line): void {
    const { name, rs, rt, rd } = line;
    const load = LOADS[name], store = STORES[name], operate = ARITHMETIC[name], unit = MULTIPLY_AND_DIVIDE[name];
    if (load) {
      const address = this.#translate(line, load, TO_READ);
      const merges = name === "lwl" || name === "lwr";
      const old = !merges ? [] : rt !== 0 && rt === this.#loadRegister ? get(LOADED) : this.#read(rt);
      this.code.push(set(VALUE, load.perform(address, old)));
      this.#landPendingLoad();
      this.code.push(set(LOADED, get(VALUE)));
      this.#loadRegister = rt;
    } else if (store) {
      this.code.push(store.perform(this.#translate(line, store, TO_WRITE), this.#read(rt)));
      this.#landPendingLoad();
    } else if (operate || unit) {
      const [target, left, right] = this.#operandsOf(line);
      if (DECLINED[name]) this.#exitIf(DECLINED[name](left, right));
      if (unit) {
        this.#write(LO, unit.lo(left, right));
        this.#complete(HI, unit.hi(left, right, this.#read(LO)));
      } else this.#complete(target, operate!(left, right));
    } else if (name === "lui") this.#complete(rt, constant(line.word << 16));
    else if (name === "mfhi" || name === "mflo") this.#complete(rd, this.#read(name === "mfhi" ? HI : LO));
    else if (name === "mthi" || name === "mtlo") this.#complete(name === "mthi" ? HI : LO, this.#read(rs));
    else this.#exit(Exit.Declined); // a trap, or a branch in a delay slot
  }

  #operandsOf({ operands, rs, rt, rd, word, immediate }: Line): [target: number, left: Code, right: Code] {
    if (operands === "rt,rs,signed") return [rt, this.#read(rs), constant(immediate)];
    if (operands === "rt,rs,unsigned") return [rt, this.#read(rs), constant(word & 0xffff)];
    if (operands === "rd,rt,shift") return [rd, this.#read(rt), constant(word >> 6 & 31)];
    if (operands === "rd,rt,rs") return [rd, this.#read(rt), this.#read(rs)];
    return [rd, this.#read(rs), this.#read(rt)];
  }

  /** The place in the arena for a load or a store. The page table stands still, so a look-up need not be repeated. */
  #translate(line: Line, { alignment }: Access, column: number): Code {
    const { rs, immediate } = line, { loop, tlb } = this.#setting, steady = loop?.placeOf(line);
    if (steady !== undefined) {
      if (loop!.isWary && !this.#testedPlaces.has(steady)) this.#exitIf(wasm.isZero(get(steady)));
      this.#testedPlaces.add(steady);
      return get(steady);
    }
    let index = this.#addresses.findIndex((known) =>
      known.base === rs && known.offset === immediate && known.alignment >= alignment &&
      (known.column === TO_WRITE || column === TO_READ)
    );
    if (index < 0) {
      this.code.push(set(ADDRESS, wasm.add(this.#read(rs), constant(immediate))));
      this.code.push(wasm.beginBlock("found"), wasm.beginIf(wasm.isZero(local.isWild(alignment))));
      this.code.push(set(DISTANCE, local.distanceIn(tlb + column)), wasm.branchIf(get(DISTANCE), "found"), wasm.END);
      this.#exit(Exit.Declined);
      this.code.push(wasm.END);
      index = this.#addressesMade++ % local.BLOCK_PLACES;
      this.#addresses[index] = { base: rs, offset: immediate, alignment, column };
      this.code.push(set(local.FIRST_BLOCK_PLACE + index, wasm.add(get(ADDRESS), get(DISTANCE))));
    }
    return get(local.FIRST_BLOCK_PLACE + index);
  }

  /** As in the interpreter: the pending load lands after the operands are read, and before the result is written. */
  #complete(target: number, value: Code): void {
    if (target !== 0) this.code.push(set(VALUE, value));
    this.#landPendingLoad();
    this.#write(target, get(VALUE));
  }

  #landPendingLoad(): void {
    this.#write(this.#loadRegister, get(LOADED));
    this.#loadRegister = 0;
  }

  #read(register: number): Code {
    if (register === 0) return ZERO;
    if (!this.#inLocals.has(register)) {
      this.code.push(set(FIRST_REGISTER + register, local.saved(register)));
    }
    this.#inLocals.add(register);
    return get(FIRST_REGISTER + register);
  }

  #write(register: number, value: Code): void {
    if (register === 0) return;
    this.code.push(set(FIRST_REGISTER + register, value));
    this.#unsaved.add(register);
    this.#inLocals.add(register);
    for (const known of this.#addresses) if (known.base === register) known.base = -1;
  }

  #exitIf(condition: Code, exit: Exit = Exit.Declined): void {
    this.code.push(wasm.beginIf(condition));
    this.#exit(exit);
    this.code.push(wasm.END);
  }

  /** Returns before the instruction in hand. */
  #exit(exit: Exit): void {
    const unusedBudget = (this.#end - this.#pc) / 4;
    this.code.push(
      this.#saveRegisters(),
      this.#savePendingLoad(),
      exitCode(exit, constant(this.#pc), this.#nextPc, unusedBudget),
    );
  }

  #saveRegisters(): Code {
    return [...this.#unsaved].map((register) => save(register, get(FIRST_REGISTER + register)));
  }

  #savePendingLoad(): Code {
    if (this.#loadRegister === 0) return [];
    return [save(arena.LOAD_REGISTER, constant(this.#loadRegister)), save(arena.LOAD_VALUE, get(LOADED))];
  }
}
