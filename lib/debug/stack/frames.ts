// Unwinding: from a thread's registers to the calls that it is in.
import { THREAD_RETURN_ADDRESS } from "../../kernel/process/user_threads.ts";
import type { Executable } from "../../exe/executable.ts";
import { type Context, RA, SP } from "../../machine/context.ts";
import { viewOf } from "../../support/bytes.ts";
import { PRESERVED } from "../symbols/prologue.ts";
import { type Place, type Symbols, symbolsOf } from "../symbols/symbols.ts";

export interface Memory {
  /** As much of the range as there is. Looking changes nothing. */
  peek(address: number, length: number): Uint8Array;
}

/** What unwinding needs of a `UserThread`. */
export interface Inspectable {
  readonly context: Context;
  readonly process: { readonly program: { readonly executable: Executable }; readonly memory: Memory };
}

/** One call. Those that were inlined share `pc`, `address` and `registers` with the function that they are in. */
export interface Frame extends Place {
  readonly symbols: Symbols;
  readonly memory: Memory;
  /** The next instruction to run in it: for a caller, the one that it is returned to. */
  readonly pc: number;
  /** Whether a call that it made is under way. */
  readonly isCaller: boolean;
  /** The stack pointer that its caller had. */
  readonly address: number | undefined;
  /** In a caller, only those that calls preserve are known. */
  readonly registers: readonly (number | undefined)[];
  readonly returnAddress: number | undefined;
}

/** A call, its delay slot, and then the instruction that it returns to. */
export const CALL_BYTES = 8;
/** More than a stack can hold, so they only end a walk that damage has led astray. A new place costs more than a frame. */
const MOST_FRAMES = 20_000, MOST_PLACES = 2000;

export function isInlined({ scope }: Place): boolean {
  return scope?.routine.kind === "inlined";
}

export function wordIn(memory: Memory, address: number): number | undefined {
  const bytes = memory.peek(address >>> 0, 4);
  return bytes.length === 4 ? viewOf(bytes).getInt32(0, true) : undefined;
}

/** A load that is still on its way counts as done, as whoever reads the source expects. */
export function registerOf({ registers, loadRegister, loadValue }: Context, number: number): number {
  return number === loadRegister && number !== 0 ? loadValue : registers[number];
}

export function registersOf(context: Context): number[] {
  return Array.from(context.registers.keys(), (number) => registerOf(context, number));
}

/** The address of the innermost frame, at far less cost than unwinding. */
export function frameAddressOf(symbols: Symbols, context: Context): number {
  const { register, offset } = symbols.frameRuleAt(context.pc >>> 0);
  return registerOf(context, register) + offset >>> 0;
}

/** Innermost first, as far as `main` or the thread's function. Take only as many as are needed: each costs a step. */
export function* framesOf({ context, process: { program, memory } }: Inspectable): Generator<Frame, void> {
  const symbols = symbolsOf(program.executable);
  let registers: readonly (number | undefined)[] = registersOf(context);
  const seen = new Set<number>();
  let pc = context.pc >>> 0, below = 0;
  for (let count = 0; count < MOST_FRAMES && seen.add(pc).size <= MOST_PLACES;) {
    const isCaller = count > 0;
    const places = symbols.placesAt(isCaller ? pc - CALL_BYTES : pc);
    const rule = symbols.frameRuleAt(isCaller ? pc - 1 : pc);
    const base = registers[rule.register];
    const address = base === undefined ? undefined : base + rule.offset >>> 0;

    const restored = (register: number): number | undefined => {
      const saved = rule.saved.get(register);
      if (saved === undefined) return registers[register];
      if (saved === "lost" || address === undefined) return undefined;
      return "register" in saved ? registers[saved.register] : wordIn(memory, address + saved.offset);
    };
    const link = restored(RA), returnAddress = link === undefined ? undefined : link >>> 0;
    for (const place of places) yield { ...place, symbols, memory, pc, isCaller, address, registers, returnAddress };
    count += places.length;

    if (returnAddress === undefined || address === undefined || (isCaller && address <= below)) return;
    if (returnAddress === pc && !symbols.isCode(pc)) return;
    if (isOutermost(symbols, places.at(-1)!, returnAddress)) return;
    const outer: (number | undefined)[] = [0];
    for (const register of PRESERVED) outer[register] = restored(register);
    outer[SP] = address | 0;
    [registers, pc, below] = [outer, returnAddress, address];
  }
}

function isOutermost(symbols: Symbols, { name }: Place, returnAddress: number): boolean {
  const startCode = symbols.placesAt(0)[0].name;
  if (returnAddress === THREAD_RETURN_ADDRESS || returnAddress === 0) return true;
  if (startCode === undefined) return false;
  return name === startCode || (name === "main" && symbols.placesAt(returnAddress)[0].name === startCode);
}

/** The innermost call in the user's own sources, which is the line to blame for what the library does. */
export function ownFrameOf(thread: Inspectable): Frame | undefined {
  for (const frame of framesOf(thread)) if (frame.source?.file.isLibrary === false) return frame;
  return undefined;
}
