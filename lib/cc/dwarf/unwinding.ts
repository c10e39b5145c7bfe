// Works out, from a function's finished code, how to find its caller at each instruction.
//
// It runs the code on symbols: a register holds what some register held at the entry, plus a number, or else something
// unknown. So it does not care where the scheduler put the prologue, and it serves hand-written assembly too. Each
// instruction is visited once, since every path to it must have the same frame.

import { INSTRUCTIONS, type Mnemonic } from "../../machine/instructions.ts";
import { CALLEE_SAVED, CALLER_SAVED, FP, RA, SP, ZERO } from "../codegen/mips.ts";

export interface FrameRule {
  /** The caller's $sp is this register plus `offset`. Undefined if it cannot be found. */
  readonly base: number | undefined;
  readonly offset: number;
  /** The registers that are in the frame, with their offsets from the caller's $sp. */
  readonly saved: ReadonlyMap<number, number>;
  /** The register that has the return address, if one has. */
  readonly returnsBy: number | undefined;
}

export interface Unwinding {
  /** What holds before each instruction. */
  readonly rules: readonly FrameRule[];
  /** The callee-saved registers that the function changes, and never saves. */
  readonly lost: number;
}

/** `of` is ZERO for a constant. */
type Content = { readonly of: number; readonly plus: number } | undefined;

interface UnwindState {
  readonly registers: Content[];
  saved: FrameRule["saved"];
  hasFramePointer: boolean;
}

const MNEMONICS = new Map([...INSTRUCTIONS].map(([name, { bits }]) => [bits >>> 0, name as Mnemonic]));

/** The opcode's field says which other field tells instructions apart. */
function mnemonicOf(word: number): Mnemonic | undefined {
  const opcode = word >>> 26;
  return MNEMONICS.get((word & (opcode === 0 ? 0xfc00003f : opcode === 1 ? 0xfc1f0000 : 0xfc000000)) >>> 0);
}

export function findUnwinding(code: DataView, start: number, end: number): Unwinding {
  const count = (end - start) >> 2;
  const wordAt = (index: number) => code.getUint32(start + 4 * index, true);
  const rules = new Array<FrameRule>(count);
  const runner = new Runner();
  const atEntry = {
    registers: Array.from({ length: 32 }, (_, of) => ({ of, plus: 0 })),
    saved: new Map(),
    hasFramePointer: false,
  };
  /** Code that no branch leads to is reached through a table. */
  let atTable: UnwindState = atEntry;
  const pending: [number, UnwindState][] = [];

  const follow = (first: number, state: UnwindState) => {
    for (let index = first; index >= 0 && index < count && !rules[index]; index++) {
      const word = wordAt(index), name = mnemonicOf(word);
      rules[index] = ruleOf(state);
      runner.run(state, name, word);
      const isBranch = name !== undefined && INSTRUCTIONS.get(name)!.operands.endsWith("branch");
      if ((!isBranch && name?.[0] !== "j") || ++index === count) continue;
      rules[index] ??= ruleOf(state);
      runner.run(state, mnemonicOf(wordAt(index)), wordAt(index));
      if (name!.includes("al")) {
        for (let register = 1; register < 32; register++) {
          if (CALLER_SAVED >> register & 1) state.registers[register] = undefined;
        }
      } else if (name === "jr") {
        if (state.registers[word >> 21 & 31]?.of !== RA) atTable = state;
        return;
      } else {
        pending.push([isBranch ? index + (word << 16 >> 16) : (word & 0x3ffffff) - (start >> 2), copy(state)]);
        if (name === "j" || (name === "beq" && (word >> 16 & 0x3ff) === 0)) return;
      }
    }
  };
  for (let index = 0; index < count; index++) {
    if (!rules[index]) pending.push([index, copy(atTable)]);
    while (pending.length > 0) follow(...pending.pop()!);
  }
  return { rules, lost: runner.written & CALLEE_SAVED & ~runner.everSaved };
}

function copy(state: UnwindState): UnwindState {
  return { ...state, registers: [...state.registers] };
}

function ruleOf({ registers, saved, hasFramePointer }: UnwindState): FrameRule {
  const base = hasFramePointer ? FP : SP;
  const holder = registers.findLastIndex((content) => content?.of === RA && content.plus === 0);
  return {
    base: registers[base]?.of === SP ? base : undefined,
    offset: -(registers[base]?.plus ?? 0),
    saved,
    returnsBy: holder < 0 ? undefined : holder,
  };
}

class Runner {
  written = 0;
  everSaved = 0;

  run(state: UnwindState, name: Mnemonic | undefined, word: number): void {
    if (name === undefined) return;
    const { registers } = state;
    const [rs, rt, rd, immediate] = [word >> 21 & 31, word >> 16 & 31, word >> 11 & 31, word << 16 >> 16];
    const address = sum(registers[rs], { of: ZERO, plus: immediate });
    if (name === "sw") return this.#store(state, registers[rt], address);
    const [first] = INSTRUCTIONS.get(name)!.operands.split(",");
    const isStore = /^s([bh]|w[lr])$/.test(name);
    const result = name === "jalr" || first === "rd"
      ? rd
      : name.endsWith("al")
      ? RA
      : first === "rt" && !isStore
      ? rt
      : ZERO;
    if (result === ZERO) return;

    const [left, right] = [registers[rs], registers[rt]];
    const isCopy = (name === "addu" || name === "or") && rt === ZERO;
    let content: Content;
    if (isCopy || name === "addu" || name === "add") content = sum(left, right);
    else if (name === "addiu" || name === "addi") content = address;
    else if (name === "subu" || name === "sub") {
      content = sum(left, right?.of === ZERO ? { of: ZERO, plus: -right.plus } : undefined);
    } else if (name === "lui") content = { of: ZERO, plus: word << 16 };
    else if (name === "ori" && left?.of === ZERO) content = { of: ZERO, plus: left.plus | word & 0xffff };
    else if (name === "lw" && address?.of === SP) {
      const [of] = [...state.saved].find(([, offset]) => offset === address.plus) ?? [];
      content = of === undefined ? undefined : { of, plus: 0 };
    }
    registers[result] = content;
    this.written |= 1 << result;
    if (result === FP) state.hasFramePointer = isCopy && rs === SP;
    // What lies under $sp is given up.
    if (result === SP && content?.of === SP && content.plus >= 0 && state.saved.size > 0) state.saved = new Map();
  }

  #store(state: UnwindState, content: Content, address: Content): void {
    if (address?.of !== SP || content?.plus !== 0 || !((CALLEE_SAVED | 1 << RA) >> content.of & 1)) return;
    if (!state.saved.has(content.of)) state.saved = new Map(state.saved).set(content.of, address.plus);
    this.everSaved |= 1 << content.of;
  }
}

function sum(a: Content, b: Content): Content {
  return a && b && (a.of === ZERO || b.of === ZERO) ? { of: a.of + b.of, plus: a.plus + b.plus | 0 } : undefined;
}
