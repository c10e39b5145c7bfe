// What each instruction computes, as WebAssembly. The interpreter in ../cpu.ts is the reference for all of it.
import type { Mnemonic } from "../../machine/instructions.ts";
import * as wasm from "./wasm.ts";
import type { Code } from "./wasm.ts";

type ByMnemonic<Value> = Readonly<Partial<Record<Mnemonic, Value>>>;
type Binary = (left: Code, right: Code) => Code;

const ZERO = wasm.constant(0);
const not = (value: Code): Code => wasm.xor(value, wasm.constant(-1));

/** The two operands are those that assembly language writes after the target. */
export const ARITHMETIC: ByMnemonic<Binary> = {
  sll: wasm.shiftLeft,
  sllv: wasm.shiftLeft,
  srl: wasm.shiftRightUnsigned,
  srlv: wasm.shiftRightUnsigned,
  sra: wasm.shiftRight,
  srav: wasm.shiftRight,
  add: wasm.add,
  addu: wasm.add,
  addi: wasm.add,
  addiu: wasm.add,
  sub: wasm.subtract,
  subu: wasm.subtract,
  and: wasm.and,
  andi: wasm.and,
  or: wasm.or,
  ori: wasm.or,
  xor: wasm.xor,
  xori: wasm.xor,
  nor: (left, right) => not(wasm.or(left, right)),
  slt: wasm.less,
  slti: wasm.less,
  sltu: wasm.lessUnsigned,
  sltiu: wasm.lessUnsigned,
};

const sumOverflows: Binary = (left, right) =>
  wasm.less(wasm.and(not(wasm.xor(left, right)), wasm.xor(left, wasm.add(left, right))), ZERO);

/** The operands that are left to the interpreter: those that trap here, and those that would in WebAssembly. */
export const DECLINED: ByMnemonic<Binary> = {
  add: sumOverflows,
  addi: sumOverflows,
  sub: (s, t) => wasm.less(wasm.and(wasm.xor(s, t), wasm.xor(s, wasm.subtract(s, t))), ZERO),
  div: (s, t) => wasm.or(wasm.equal(t, ZERO), wasm.equal(s, wasm.constant(1 << 31))),
  divu: (_, t) => wasm.equal(t, ZERO),
};

const remainder = (s: Code, t: Code, quotient: Code): Code => wasm.subtract(s, wasm.multiply(quotient, t));

export const MULTIPLY_AND_DIVIDE: ByMnemonic<{ lo: Binary; hi: (s: Code, t: Code, lo: Code) => Code }> = {
  mult: { lo: wasm.multiply, hi: wasm.upperProduct },
  multu: { lo: wasm.multiply, hi: wasm.upperProductUnsigned },
  div: { lo: wasm.divide, hi: remainder },
  divu: { lo: wasm.divideUnsigned, hi: remainder },
};

export const CONDITIONS: ByMnemonic<Binary> = {
  beq: wasm.equal,
  bne: wasm.notEqual,
  blez: (s) => wasm.lessOrEqual(s, ZERO),
  bgtz: (s) => wasm.greater(s, ZERO),
  bltz: (s) => wasm.less(s, ZERO),
  bltzal: (s) => wasm.less(s, ZERO),
  bgez: (s) => wasm.greaterOrEqual(s, ZERO),
  bgezal: (s) => wasm.greaterOrEqual(s, ZERO),
};

/** `source` shifted by some bytes, and `old` in the bytes that this leaves empty. */
function merge(shift: Binary, old: Code, source: Code, byteCount: Code): Code {
  const bits = wasm.shiftLeft(byteCount, wasm.constant(3));
  return wasm.or(shift(source, bits), wasm.and(old, not(shift(wasm.constant(-1), bits))));
}

const wordOf = (address: Code): Code => wasm.and(address, wasm.constant(~3));

/** `alignment` is the address bits that must be zero. A load gives the value, and `t` is what it replaces. */
export interface Access {
  readonly alignment: number;
  readonly perform: (address: Code, t: Code) => Code;
}

function loadPart(shift: Binary, byteCount: (address: Code) => Code): Access {
  return {
    alignment: 0,
    perform: (address, t) => merge(shift, t, wasm.loadWord(wordOf(address)), byteCount(address)),
  };
}

function storePart(shift: Binary, byteCount: (address: Code) => Code): Access {
  return {
    alignment: 0,
    perform(address, t) {
      const word = wordOf(address);
      return wasm.storeWord(word, merge(shift, wasm.loadWord(word), t, byteCount(address)));
    },
  };
}

// A shift uses only the low five bits of its count, so an address can stand for its low two.
export const LOADS: ByMnemonic<Access> = {
  lb: { alignment: 0, perform: wasm.loadByte },
  lbu: { alignment: 0, perform: wasm.loadByteUnsigned },
  lh: { alignment: 1, perform: wasm.loadHalf },
  lhu: { alignment: 1, perform: wasm.loadHalfUnsigned },
  lw: { alignment: 3, perform: wasm.loadWord },
  lwl: loadPart(wasm.shiftLeft, not),
  lwr: loadPart(wasm.shiftRightUnsigned, (address) => address),
};

export const STORES: ByMnemonic<Access> = {
  sb: { alignment: 0, perform: wasm.storeByte },
  sh: { alignment: 1, perform: wasm.storeHalf },
  sw: { alignment: 3, perform: wasm.storeWord },
  swl: storePart(wasm.shiftRightUnsigned, not),
  swr: storePart(wasm.shiftLeft, (address) => address),
};
