// Translates one block.
//
// A block takes its whole length from the budget at the start, and each way out gives back what was not used. An
// instruction tests all that could go wrong before it changes anything, and if anything could, returns to the
// interpreter with the context just as the interpreter would have it.
import { HI, LO } from "../../machine/context.ts";
import { OFFSET_MASK, PAGE_COUNT, PAGE_SHIFT } from "../../machine/mmu.ts";
import * as arena from "./arena.ts";
import { Exit, PHYSICAL_START, READ_TAG, ROW_SHIFT, TO_PHYSICAL, WRITE_TAG } from "./arena.ts";
import type { Line, Listing } from "./listing.ts";
import { type Access, ARITHMETIC, CONDITIONS, DECLINED, LOADS, MULTIPLY_AND_DIVIDE, STORES } from "./operations.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, get, set } from "./wasm.ts";

// The function's locals.
export const PC = 0;
const BUDGET = 1;
const AFTER_SLOT = 2; // whether the branch is taken, or where the jr goes
const LOADED = 3; // the value of the pending load
const VALUE = 4;
const ADDRESS = 5;
const ROW = 6;
const FIRST_REGISTER = 7;
const FIRST_ADDRESS = FIRST_REGISTER + 34;
const ADDRESS_COUNT = 8;
export const LOCAL_COUNT = FIRST_ADDRESS + ADDRESS_COUNT;

/** The loop that goes to the block at `PC`. */
export const DISPATCH = "dispatch";

const ZERO = constant(0);
const save = (index: number, value: Code): Code => wasm.storeWord(ZERO, 4 * index, value);

/** Returns to the interpreter, which goes on at `pc`. */
export function exitCode(exit: Exit, pc: Code, nextPc: Code, unusedBudget: number): Code {
  return [
    exit === Exit.Declined ? [] : save(arena.EXIT, constant(exit)),
    save(arena.PC, pc),
    save(arena.NEXT_PC, nextPc),
    wasm.giveBack(wasm.add(get(BUDGET), constant(unusedBudget))),
  ];
}

/** A physical address that a local holds. It is good until its base register changes. */
interface KnownAddress {
  base: number;
  readonly offset: number;
  readonly alignment: number;
  readonly tag: number;
}

export class Block {
  readonly code: Code[] = [];
  readonly #listing: Listing;
  readonly #tlb: number;
  readonly #start: number;
  readonly #end: number;
  /** The instruction in hand, and the one after it. */
  #pc: number;
  #nextPc: Code;
  #loadRegister = 0;
  /** The page that is known to be in memory and marked as referenced. */
  #codePage = -1;
  /** The registers that are in locals. The arena always has them too. */
  readonly #inLocals = new Set<number>();
  readonly #addresses: KnownAddress[] = [];
  #addressesMade = 0;

  constructor(listing: Listing, tlb: number, start: number) {
    const length = listing.blockLength(start);
    this.#listing = listing;
    this.#tlb = tlb;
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
    const page = address >> PAGE_SHIFT, row = this.#tlb + (page << ROW_SHIFT);
    if (page !== this.#codePage) {
      this.#exitIf(wasm.notEqual(wasm.loadWord(ZERO, row + READ_TAG), constant(page << PAGE_SHIFT)));
      this.#codePage = page;
    }
    if (!writable) return;
    const physical = wasm.add(wasm.loadWord(ZERO, row + TO_PHYSICAL), constant(address));
    this.#exitIf(wasm.notEqual(wasm.loadWord(physical, PHYSICAL_START), constant(word)), Exit.Changed);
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
    const slot = this.#listing.lines.get(this.#pc);
    if (slot === undefined) return this.#exit(Exit.Left);
    this.#fetch(slot);
    this.#execute(slot);

    if (condition) this.code.push(wasm.beginIf(get(AFTER_SLOT)));
    this.#goTo(target, (this.#end - address - 8) / 4);
    if (condition) this.code.push(wasm.END);
  }

  /** Ends a path through the block. Without a target, it is a `jr`. */
  #goTo(target: number | undefined, unusedBudget: number): void {
    const { code } = this, { lines, entries } = this.#listing;
    const pc = target === undefined ? get(AFTER_SLOT) : constant(target);
    if (this.#loadRegister !== 0) {
      if (target === undefined || !lines.get(target)?.ignoresLoadTo(this.#loadRegister)) {
        code.push(this.#savePendingLoad(), exitCode(Exit.Left, pc, wasm.add(pc, constant(4)), unusedBudget));
        return;
      }
      code.push(save(this.#loadRegister, get(LOADED)));
    }
    if (unusedBudget > 0) code.push(set(BUDGET, wasm.add(get(BUDGET), constant(unusedBudget))));
    const isAhead = target !== undefined && target > this.#start && entries.has(target);
    code.push(isAhead ? wasm.branch(target) : [set(PC, pc), wasm.branch(DISPATCH)]);
  }

  #execute(line: Line): void {
    const { name, rs, rt, rd } = line;
    const load = LOADS[name], store = STORES[name], operate = ARITHMETIC[name], unit = MULTIPLY_AND_DIVIDE[name];
    if (load) {
      const address = this.#translate(line, load, READ_TAG);
      const merges = name === "lwl" || name === "lwr";
      const old = !merges ? [] : rt !== 0 && rt === this.#loadRegister ? get(LOADED) : this.#read(rt);
      this.code.push(set(VALUE, load.perform(address, PHYSICAL_START, old)));
      this.#landPendingLoad();
      this.code.push(set(LOADED, get(VALUE)));
      this.#loadRegister = rt;
    } else if (store) {
      this.code.push(store.perform(this.#translate(line, store, WRITE_TAG), PHYSICAL_START, this.#read(rt)));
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

  /** The physical address for a load or a store. The page table stands still, so a look-up need not be repeated. */
  #translate({ rs, immediate }: Line, { alignment }: Access, tag: number): Code {
    let index = this.#addresses.findIndex((known) =>
      known.base === rs && known.offset === immediate && known.alignment >= alignment &&
      (known.tag === WRITE_TAG || tag === READ_TAG)
    );
    if (index < 0) {
      const row = wasm.shiftRightUnsigned(get(ADDRESS), constant(PAGE_SHIFT - ROW_SHIFT));
      this.code.push(
        set(ADDRESS, wasm.add(this.#read(rs), constant(immediate))),
        set(ROW, wasm.and(row, constant(PAGE_COUNT - 1 << ROW_SHIFT))),
      );
      const wanted = wasm.and(get(ADDRESS), constant(~OFFSET_MASK | alignment));
      this.#exitIf(wasm.notEqual(wasm.loadWord(get(ROW), this.#tlb + tag), wanted));
      index = this.#addressesMade++ % ADDRESS_COUNT;
      this.#addresses[index] = { base: rs, offset: immediate, alignment, tag };
      const physical = wasm.add(get(ADDRESS), wasm.loadWord(get(ROW), this.#tlb + TO_PHYSICAL));
      this.code.push(set(FIRST_ADDRESS + index, physical));
    }
    return get(FIRST_ADDRESS + index);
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
      this.code.push(set(FIRST_REGISTER + register, wasm.loadWord(ZERO, 4 * register)));
    }
    this.#inLocals.add(register);
    return get(FIRST_REGISTER + register);
  }

  #write(register: number, value: Code): void {
    if (register === 0) return;
    this.code.push(set(FIRST_REGISTER + register, value), save(register, get(FIRST_REGISTER + register)));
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
    this.code.push(this.#savePendingLoad(), exitCode(exit, constant(this.#pc), this.#nextPc, unusedBudget));
  }

  #savePendingLoad(): Code {
    if (this.#loadRegister === 0) return [];
    return [save(arena.LOAD_REGISTER, constant(this.#loadRegister)), save(arena.LOAD_VALUE, get(LOADED))];
  }
}
