// Loads and stores, at any address, and those that are made of several.

import { INSTRUCTIONS } from "../../machine/instructions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Emitter } from "./emitter.ts";
import { isConstant, type Operand } from "./operands.ts";
import { fitsSigned, load, RA, type Rules, ZERO } from "./rules.ts";

export function memoryAccesses(): Rules {
  const group: Rules = {};
  for (const { name, operands } of INSTRUCTIONS.values()) {
    if (operands !== "rt,offset(rs)") continue;
    const replacesRegister = /^l(bu?|hu?|w)$/.test(name);
    group[`${name} rm`] = group[`${name} rv`] = (out, { register }, { register: base, value }) => {
      if (fitsSigned(value)) return out.emit(name, register, value, base);
      const page = replacesRegister && register !== base && register !== ZERO ? register : out.temporary;
      out.emit("lui", page, { ...value, part: "high" });
      if (base !== ZERO) out.emit("addu", page, page, base);
      out.emit(name, register, { ...value, part: "low" }, page);
    };
  }
  for (const [name, left, right] of [["ulw", "lwl", "lwr"], ["usw", "swl", "swr"]] as const) {
    group[`${name} rm`] = group[`${name} rv`] = (out, { register }, address) => {
      const [offset, base] = near(out, address, 3, register);
      out.emit(left, register, offset + 3, base);
      out.emit(right, register, offset, base);
    };
  }
  for (const [name, word] of [["ld", "lw"], ["sd", "sw"]] as const) {
    group[`${name} rm`] = group[`${name} rv`] = (out, { register }, address) => {
      if (register === RA) throw new CompileError(`'${name}' takes two registers, and none follows $ra`, out.at);
      const [offset, base] = near(out, address, 4, register);
      out.emit(word, register, offset, base);
      out.emit(word, register + 1, offset + 4, base);
    };
  }
  for (const [name, high] of [["ulh", "lb"], ["ulhu", "lbu"]] as const) {
    group[`${name} rm`] = group[`${name} rv`] = (out, { register }, address) => {
      const [offset, base] = near(out, address, 1, register);
      out.emit(high, register, offset + 1, base);
      out.emit("lbu", out.temporary, offset, base);
      out.emit("sll", register, register, 8);
      out.emit("or", register, register, out.temporary);
    };
  }
  group["ush rm"] = group["ush rv"] = (out, { register }, address) => {
    const [offset, base] = near(out, address, 1, register);
    out.emit("sb", register, offset, base);
    if (base !== out.temporary) {
      out.emit("srl", out.temporary, register, 8);
      return out.emit("sb", out.temporary, offset + 1, base);
    }
    // $at is busy, so the register is shifted, and then put right from memory.
    out.emit("srl", register, register, 8);
    out.emit("sb", register, 1, base);
    out.emit("lbu", base, 0, base);
    out.emit("sll", register, register, 8);
    out.emit("or", register, register, base);
  };
  return group;
}

/** The offset and base of an address, such that the next `span` bytes are in reach and the base is not `taken`. */
function near(out: Emitter, { register, value }: Operand, span: number, taken: number): [number, number] {
  if (isConstant(value) && fitsSigned(value) && (value.addend | 0) + span < 0x8000 && register !== taken) {
    return [value.addend | 0, register];
  }
  out.emit("addu", out.temporary, load(out, out.temporary, value), register);
  return [0, out.temporary];
}
