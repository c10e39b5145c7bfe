// From a written instruction to real ones. Each rule is keyed by a mnemonic and the kinds of its operands: "add rrv"
// is `add` with two registers and a value. Pseudo-instructions mean what they mean to GNU as.

import { INSTRUCTIONS, type Mnemonic, type Operands } from "../../machine/instructions.ts";
import { CompileError } from "../source/diagnostics.ts";
import type { Argument, Emitter } from "./emitter.ts";
import { memoryAccesses } from "./memory_instructions.ts";
import { type Immediate, isConstant, type Operand } from "./operands.ts";
import {
  argumentOf,
  constantOf,
  fitsSigned,
  fitsUnsigned,
  inRegister,
  isZero,
  load,
  RA,
  type Rule,
  type Rules,
  ZERO,
} from "./rules.ts";

let rules: Map<string, Rule> | undefined;

export function assembleInstruction(out: Emitter, operands: readonly Operand[]): void {
  rules ??= makeRules();
  const name = out.at.text.toLowerCase();
  const kinds = operands.reduce((word, { kind }) => word + kind, "");
  const rule = rules.get(`${name} ${kinds}`);
  if (rule) return rule(out, ...operands);
  // `addu $t0, 4` is short for `addu $t0, $t0, 4`.
  const longRule = operands.length > 0 && name[0] !== "b" && rules.get(`${name} r${kinds}`);
  if (longRule && kinds[0] === "r") return longRule(out, operands[0], ...operands);

  const forms = [...rules.keys()].filter((key) => key.startsWith(name + " ")).map((key) => key.slice(name.length + 1));
  if (forms.length === 0) throw new CompileError(`'${out.at.text}' is not a MIPS I integer instruction`, out.at);
  const words: Record<string, string> = { r: "$register", v: "value", m: "offset($register)" };
  const shown = forms.map((form) => `'${name} ${[...form].map((kind) => words[kind]).join(", ")}'`.replace(" '", "'"));
  throw new CompileError(`wrong operands; expected ${shown.join(" or ")}`, out.at);
}

function makeRules(): Map<string, Rule> {
  const groups = [realInstructions(), simpleAliases(), withImmediates(), memoryAccesses(), comparisons(), products()];
  return new Map(groups.flatMap((group) => Object.entries(group)));
}

function realInstructions(): Rules {
  const kindsOf = (operands: Operands) =>
    operands.split(",").map((field) => /^r[dst]$/.test(field) ? "r" : "v").join("");
  const group: Rules = {};
  for (const { name, operands } of INSTRUCTIONS.values()) {
    // `div` with two operands is a pseudo-instruction; the real one is written `div $zero, a, b`.
    if (operands === "rt,offset(rs)" || name.startsWith("div")) continue;
    group[`${name} ${kindsOf(operands)}`] = (out, ...given) => out.emit(name, ...given.map(argumentOf));
  }
  return group;
}

function simpleAliases(): Rules {
  return {
    "nop ": (out) => out.emit("sll", ZERO, ZERO, 0),
    "syscall ": (out) => out.emit("syscall", 0),
    "break ": (out) => out.emit("break", 0),
    "break v": (out, code) => out.emit("break", constantOf(out, code) * 1024),
    "break vv": (out, upper, lower) => out.emit("break", constantOf(out, upper) * 1024 + constantOf(out, lower)),
    "move rr": (out, to, from) => out.emit("or", to.register, from.register, ZERO),
    "neg rr": (out, to, from) => out.emit("sub", to.register, ZERO, from.register),
    "negu rr": (out, to, from) => out.emit("subu", to.register, ZERO, from.register),
    "not rr": (out, to, from) => out.emit("nor", to.register, from.register, ZERO),
    "abs rr": (out, to, from) =>
      out.exactly(() => {
        out.emit("bgez", from.register, 2);
        out.emit("or", to.register, from.register, ZERO);
        out.emit("sub", to.register, ZERO, from.register);
      }),
    "li rv": (out, to, { value }) => void load(out, to.register, value),
    "la rv": (out, to, { value }) => void load(out, to.register, value),
    "la rm": (out, to, { register, value }) => {
      if (fitsSigned(value)) return out.emit("addiu", to.register, register, value);
      out.emit("addu", to.register, load(out, to.register === register ? out.temporary : to.register, value), register);
    },
    "b v": (out, { value }) => out.emit("beq", ZERO, ZERO, value),
    "bal v": (out, { value }) => out.emit("bgezal", ZERO, value),
    "beqz rv": (out, { register }, { value }) => out.emit("beq", register, ZERO, value),
    "bnez rv": (out, { register }, { value }) => out.emit("bne", register, ZERO, value),
    "beq rvv": (out, a, b, { value }) => out.emit("beq", a.register, inRegister(out, b), value),
    "bne rvv": (out, a, b, { value }) => out.emit("bne", a.register, inRegister(out, b), value),
    "j r": (out, { register }) => out.emit("jr", register),
    "jal r": (out, { register }) => out.emit("jalr", RA, register),
    "jal rr": (out, link, { register }) => out.emit("jalr", link.register, register),
    "jalr r": (out, { register }) => out.emit("jalr", RA, register),
  };
}

/** Register instructions whose last operand is a value, and the other way round for shifts. */
function withImmediates(): Rules {
  const group: Rules = {};
  const add = (name: Mnemonic, short: Mnemonic, shorten: (value: Immediate) => Argument | false) => {
    group[`${name} rrv`] = (out, to, a, b) => {
      const immediate = shorten(b.value);
      if (immediate !== false) out.emit(short, to.register, a.register, immediate);
      else out.emit(name, to.register, a.register, load(out, out.temporary, b.value));
    };
  };
  for (const [name, short] of [["add", "addi"], ["addu", "addiu"], ["slt", "slti"], ["sltu", "sltiu"]] as const) {
    add(name, short, (value) => fitsSigned(value) && value);
  }
  for (const name of ["and", "or", "xor"] as const) add(name, `${name}i`, (value) => fitsUnsigned(value) && value);
  for (const [name, short] of [["sub", "addi"], ["subu", "addiu"]] as const) {
    add(name, short, (value) => isConstant(value) && fitsSigned({ addend: -value.addend }) && -value.addend | 0);
  }
  group["nor rrv"] = (out, to, a, b) => out.emit("nor", to.register, a.register, inRegister(out, b));
  for (const name of ["sll", "srl", "sra"] as const) {
    group[`${name} rrr`] = (out, ...given) => out.emit(`${name}v`, ...given.map(argumentOf));
  }
  for (const [name, main, wrapped] of [["rol", "sll", "srl"], ["ror", "srl", "sll"]] as const) {
    group[`${name} rrv`] = (out, to, from, count) => {
      out.emit(main, out.temporary, from.register, constantOf(out, count) & 31);
      out.emit(wrapped, to.register, from.register, -constantOf(out, count) & 31);
      out.emit("or", to.register, to.register, out.temporary);
    };
    group[`${name} rrr`] = (out, to, from, count) => {
      out.emit("subu", out.temporary, ZERO, count.register);
      out.emit(`${wrapped}v`, out.temporary, from.register, out.temporary);
      out.emit(`${main}v`, to.register, from.register, count.register);
      out.emit("or", to.register, to.register, out.temporary);
    };
  }
  return group;
}

/** All are made of `slt`: a > b is b < a, and a >= b is the opposite of a < b. */
function comparisons(): Rules {
  const group: Rules = {};
  const orders = [
    { name: "lt", isSwapped: false, isNegated: false, againstZero: "bltz" },
    { name: "ge", isSwapped: false, isNegated: true, againstZero: "bgez" },
    { name: "gt", isSwapped: true, isNegated: false, againstZero: "bgtz" },
    { name: "le", isSwapped: true, isNegated: true, againstZero: "blez" },
  ] as const;
  for (const { name, isSwapped, isNegated, againstZero } of orders) {
    for (const sign of ["", "u"] as const) {
      const setIfLess = (out: Emitter, to: number, a: Operand, b: Operand) => {
        if (isSwapped) out.emit(`slt${sign}`, to, inRegister(out, b), a.register);
        else if (b.kind === "v" && fitsSigned(b.value)) out.emit(`slti${sign}`, to, a.register, b.value);
        else out.emit(`slt${sign}`, to, a.register, inRegister(out, b));
      };
      group[`b${name}${sign} rrv`] = group[`b${name}${sign} rvv`] = (out, a, b, target) => {
        if (sign === "" && isZero(b)) return out.emit(againstZero, a.register, target.value);
        setIfLess(out, out.temporary, a, b);
        out.emit(isNegated ? "beq" : "bne", out.temporary, ZERO, target.value);
      };
      if (name === "lt") continue;
      group[`s${name}${sign} rrr`] = group[`s${name}${sign} rrv`] = (out, to, a, b) => {
        setIfLess(out, to.register, a, b);
        if (isNegated) out.emit("xori", to.register, to.register, 1);
      };
    }
  }
  group["seq rrr"] = group["seq rrv"] = (out, to, a, b) => {
    out.emit("xor", to.register, a.register, inRegister(out, b));
    out.emit("sltiu", to.register, to.register, 1);
  };
  group["sne rrr"] = group["sne rrv"] = (out, to, a, b) => {
    out.emit("xor", to.register, a.register, inRegister(out, b));
    out.emit("sltu", to.register, ZERO, to.register);
  };
  return group;
}

const DIVIDED_BY_ZERO = 7 << 10;
const OVERFLOWED = 6 << 10;

function products(): Rules {
  const group: Rules = {};
  group["mul rrr"] = group["mul rrv"] = (out, to, a, b) => {
    out.emit(b.kind === "r" ? "multu" : "mult", a.register, inRegister(out, b));
    out.emit("mflo", to.register);
  };
  for (const sign of ["", "u"] as const) {
    group[`mulo${sign} rrr`] = group[`mulo${sign} rrv`] = (out, { register: to }, a, b) => {
      out.emit(`mult${sign}`, a.register, inRegister(out, b));
      out.emit("mflo", to);
      out.emit("sra", to, sign === "" ? to : ZERO, 31);
      out.emit("mfhi", out.temporary);
      out.exactly(() => {
        out.emit("beq", to, out.temporary, 2);
        out.emit("mflo", to);
        out.emit("break", OVERFLOWED);
      });
    };
  }
  for (const [name, result] of [["div", "mflo"], ["rem", "mfhi"]] as const) {
    for (const sign of ["", "u"] as const) {
      group[`${name}${sign} rrr`] = group[`${name}${sign} rrv`] = (out, to, a, b) => {
        const divisor = inRegister(out, b);
        if (to.register === ZERO) return out.emit(`div${sign}`, a.register, divisor);
        if (b.kind === "v" && !isZero(b)) out.emit(`div${sign}`, a.register, divisor);
        else out.exactly(() => checkedDivision(out, `div${sign}`, a.register, divisor));
        out.emit(result, to.register);
      };
    }
  }
  return group;
}

/** The processor never traps on a division, so the code has to. */
function checkedDivision(out: Emitter, divide: "div" | "divu", dividend: number, divisor: number): void {
  out.makeWayForDivision(1);
  out.emit("bne", divisor, ZERO, 2);
  out.emit(divide, dividend, divisor);
  out.emit("break", DIVIDED_BY_ZERO);
  if (divide === "divu") return;
  out.emit("addiu", out.temporary, ZERO, -1);
  out.emit("bne", divisor, out.temporary, 4);
  out.emit("lui", out.temporary, 0x8000);
  out.emit("bne", dividend, out.temporary, 2);
  out.emit("sll", ZERO, ZERO, 0);
  out.emit("break", OVERFLOWED);
}
