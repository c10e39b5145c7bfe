// What the rules for instructions have in common.

import { CompileError } from "../source/diagnostics.ts";
import type { Argument, Emitter } from "./emitter.ts";
import { type Immediate, isConstant, type Operand } from "./operands.ts";

export type Rule = (out: Emitter, ...operands: Operand[]) => void;
export type Rules = Record<string, Rule>;

export const ZERO = 0;
export const RA = 31;

/** Puts any value in the register, and gives the register. */
export function load(out: Emitter, register: number, value: Immediate): number {
  if (fitsSigned(value)) {
    out.emit("addiu", register, ZERO, value);
  } else if (fitsUnsigned(value)) {
    out.emit("ori", register, ZERO, value);
  } else if (isConstant(value)) {
    out.emit("lui", register, value.addend >>> 16);
    if (value.addend & 0xffff) out.emit("ori", register, register, value.addend & 0xffff);
  } else {
    out.emit("lui", register, { ...value, part: "high" });
    out.emit("addiu", register, register, { ...value, part: "low" });
  }
  return register;
}

export function inRegister(out: Emitter, operand: Operand): number {
  return operand.kind === "r" || isZero(operand) ? operand.register : load(out, out.temporary, operand.value);
}

export function argumentOf({ kind, register, value }: Operand): Argument {
  return kind === "r" ? register : value;
}

export function constantOf(out: Emitter, { value }: Operand): number {
  if (!isConstant(value)) throw new CompileError(`'${out.at.text}' needs a constant`, out.at);
  return value.addend;
}

export function isZero({ register, value }: Operand): boolean {
  return register === ZERO && isConstant(value) && value.addend === 0;
}

export function fitsSigned(value: Immediate): boolean {
  return value.part !== undefined || (isConstant(value) && (value.addend | 0) === value.addend << 16 >> 16);
}

export function fitsUnsigned(value: Immediate): boolean {
  return value.part !== undefined || (isConstant(value) && value.addend >>> 16 === 0);
}
