// Random instruction words. They use few registers, so that each one tends to meet the results of the last.
import { type Instruction, INSTRUCTIONS, type Mnemonic } from "../../../lib/machine/instructions.ts";
import type { Random } from "../../../lib/support/random.ts";

export interface Fields {
  rs?: number;
  rt?: number;
  rd?: number;
  shift?: number;
  immediate?: number;
}

export function wordOf(name: Mnemonic, { rs = 0, rt = 0, rd = 0, shift = 0, immediate = 0 }: Fields = {}): number {
  const { bits, operands } = INSTRUCTIONS.get(name)!;
  if (operands === "target") return bits | immediate;
  if (operands === "rs,branch") return bits | rs << 21 | immediate & 0xffff;
  return bits | rs << 21 | rt << 16 |
    (/signed|offset|branch/.test(operands) ? immediate & 0xffff : rd << 11 | shift << 6);
}

function namesOf(wanted: (instruction: Instruction) => boolean): Mnemonic[] {
  return [...INSTRUCTIONS.values()].filter(wanted).map(({ name }) => name);
}

export const ACCESSES = namesOf(({ operands }) => operands === "rt,offset(rs)");
export const BRANCHES = namesOf(({ operands }) => operands.endsWith("branch"));
export const OVERFLOWING: readonly Mnemonic[] = ["add", "addi", "sub"];
export const HARMLESS = namesOf(({ name, operands }) =>
  !/offset|branch|code/.test(operands) && !name.startsWith("j") && !OVERFLOWING.includes(name)
);

export const SCRATCH_REGISTERS = [0, 8, 9, 10, 11, 12, 13];
const EDGES = [0, 1, -1, 2, 31, 32, 0x7f, 0x80, 0x7fff, 0x8000, 0xffff, 0x7fffffff, -0x80000000];

export function randomValue(random: Random): number {
  return random.below(2) === 0 ? random.pick(EDGES) : random.word() | 0;
}

export function randomFields(random: Random, registers: readonly number[] = SCRATCH_REGISTERS): Fields {
  const [rs, rt, rd] = [random.pick(registers), random.pick(registers), random.pick(registers)];
  return { rs, rt, rd, shift: random.below(32), immediate: randomValue(random) };
}

/** The nearest offset at or below this one that the load or store accepts. */
export function alignedFor(name: Mnemonic, offset: number): number {
  return offset & (/^.w$/.test(name) ? ~3 : /^.h/.test(name) ? ~1 : ~0);
}
