// Comparisons, from the little that MIPS has: set-if-less, branch-if-equal, and branches on the sign.

import type { Value } from "../ir/ir.ts";
import { type Comparison, isComparison } from "../syntax/operators.ts";
import type { Emitter } from "./emitter.ts";
import { fitsSigned, fitsUnsigned, Instruction, type Opcode, ZERO } from "./mips.ts";

const SIGN_BRANCHES: Partial<Record<Comparison, Opcode>> = { lt: "bltz", le: "blez", gt: "bgtz", ge: "bgez" };

/** Whether the comparison needs no register, because its one use is this branch. */
export function isPartOfBranch(value: Value): boolean {
  const { exit } = value.block!;
  return value.uses === 1 && exit.op === "branch" && exit.args[0] === value && isComparison(value.op);
}

/** The branch that is taken if the condition is not zero. */
export function selectBranch(e: Emitter, condition: Value): Instruction {
  if (!condition.block || !isPartOfBranch(condition)) return new Instruction("bne", ZERO, e.use(condition));
  const op = condition.op as Comparison;
  const [left, right] = condition.args;
  if (op === "eq" || op === "ne") return new Instruction(op === "eq" ? "beq" : "bne", ZERO, e.use(left), e.use(right));
  if (right.op === "constant") {
    const againstZero = right.number === 0 ? op : TOWARDS_ZERO[`${op} ${right.number}`];
    const branch = againstZero && SIGN_BRANCHES[againstZero];
    if (branch) return new Instruction(branch, ZERO, e.use(left));
  }
  const { register, isOpposite } = setIfLess(e, op, left, right);
  return new Instruction(isOpposite ? "beq" : "bne", ZERO, register);
}

const TOWARDS_ZERO: Partial<Record<string, Comparison>> = { "lt 1": "le", "ge 1": "gt", "le -1": "lt", "gt -1": "ge" };

/** Gives a register that holds 1 or 0. */
export function selectComparison(e: Emitter, op: Comparison, left: Value, right: Value): number {
  if (op === "eq") return e.compute("sltiu", difference(e, left, right), ZERO, 1);
  if (op === "ne") return e.compute("sltu", ZERO, difference(e, left, right));
  const { register, isOpposite } = setIfLess(e, op, left, right);
  return isOpposite ? e.compute("xori", register, ZERO, 1) : register;
}

/** A register that is zero just if the two are equal. */
function difference(e: Emitter, left: Value, right: Value): number {
  if (right.op === "constant") {
    if (right.number === 0) return e.use(left);
    if (fitsUnsigned(right.number)) return e.compute("xori", e.use(left), ZERO, right.number);
    if (fitsSigned(-right.number)) return e.compute("addiu", e.use(left), ZERO, -right.number);
  }
  return e.compute("xor", e.use(left), e.use(right));
}

/** One instruction gives the answer to an ordering, or its opposite. */
function setIfLess(e: Emitter, op: Comparison, left: Value, right: Value): { register: number; isOpposite: boolean } {
  const unsigned = op.endsWith("u");
  const asksGreater = op.startsWith("g");
  // Whether the line falls just above `right`: x <= 5 is x < 6, and also the opposite of 5 < x.
  const isAbove = op.startsWith("le") || op.startsWith("gt");
  const bound = right.number + Number(isAbove);
  if (right.op === "constant" && fitsSigned(bound) && !(unsigned && isAbove && bound === 0)) {
    return { register: e.compute(unsigned ? "sltiu" : "slti", e.use(left), ZERO, bound), isOpposite: asksGreater };
  }
  const [low, high] = isAbove ? [right, left] : [left, right];
  return {
    register: e.compute(unsigned ? "sltu" : "slt", e.use(low), e.use(high)),
    isOpposite: asksGreater !== isAbove,
  };
}
