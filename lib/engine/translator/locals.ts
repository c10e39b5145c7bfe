// The locals of a translated function, and the pieces of code that every part of it has in common.
import { ADDRESS_SPACE_SIZE, PAGE_SHIFT } from "../../machine/mmu.ts";
import * as arena from "./arena.ts";
import { Exit, ROW_SHIFT, TO_READ } from "./arena.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, get } from "./wasm.ts";

export const PC = 0, BUDGET = 1;
/** Whether the branch is taken, or where the `jr` goes. */
export const AFTER_SLOT = 2;
/** The value of the pending load. */
export const LOADED = 3;
export const VALUE = 4, ADDRESS = 5, DISTANCE = 6;
export const FIRST_REGISTER = 7;
/** Places in the arena, which a block or a loop has looked up. */
export const BLOCK_PLACES = 8, LOOP_PLACES = 24;
export const FIRST_BLOCK_PLACE = FIRST_REGISTER + 34, FIRST_LOOP_PLACE = FIRST_BLOCK_PLACE + BLOCK_PLACES;
export const LOCAL_COUNT = FIRST_LOOP_PLACE + LOOP_PLACES;

/** One of the words at the start of the arena. */
export const saved = (index: number): Code => wasm.loadWord(constant(4 * index));
export const save = (index: number, value: Code): Code => wasm.storeWord(constant(4 * index), value);

/** Other than 0 if `ADDRESS` is unaligned, or has no row in a TLB. */
export const isWild = (alignment: number): Code => wasm.and(get(ADDRESS), constant(-ADDRESS_SPACE_SIZE | alignment));

/** The word for `ADDRESS` in a column of a TLB. */
export const distanceIn = (column: number): Code =>
  wasm.loadWordPast(
    column,
    wasm.shiftLeft(wasm.shiftRightUnsigned(get(ADDRESS), constant(PAGE_SHIFT)), constant(ROW_SHIFT)),
  );

export const distanceToCode = (tlb: number, address: number): Code =>
  wasm.loadWord(constant(tlb + (address >> PAGE_SHIFT << ROW_SHIFT) + TO_READ));

/** Returns to the interpreter, which goes on at `pc`. */
export function exitCode(exit: Exit, pc: Code, nextPc: Code, unusedBudget: number): Code {
  return [
    exit === Exit.Declined ? [] : save(arena.EXIT, constant(exit)),
    save(arena.PC, pc),
    save(arena.NEXT_PC, nextPc),
    wasm.giveBack(wasm.add(get(BUDGET), constant(unusedBudget))),
  ];
}
