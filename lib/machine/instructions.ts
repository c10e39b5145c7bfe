// The one table of MIPS I integer instructions. It feeds the decoder, the assembler and the disassembler.
//
//   31    26 25   21 20   16 15   11 10    6 5      0
//   | opcode |  rs   |  rt   |  rd   | shift | funct  |
//   | opcode |  rs   |  rt   |       immediate        |
//   | opcode |                 target                 |

/** An instruction's operands, as assembly language writes them. */
export type Operands =
  | "rd,rs,rt"
  | "rd,rt,rs"
  | "rd,rt,shift"
  | "rs,rt"
  | "rd,rs"
  | "rd"
  | "rs"
  | "code"
  | "rt,rs,signed"
  | "rt,rs,unsigned"
  | "rt,unsigned"
  | "rt,offset(rs)"
  | "rs,rt,branch"
  | "rs,branch"
  | "target";

export interface Instruction {
  readonly name: Mnemonic;
  /** The instruction's word with every operand zero. */
  readonly bits: number;
  readonly operands: Operands;
}

const SPECIAL = 0;
const REGIMM = 1;

type Row = readonly [bits: number, operands: Operands];
const special = (funct: number, operands: Operands): Row => [funct, operands];
const regimm = (rt: number): Row => [REGIMM << 26 | rt << 16, "rs,branch"];
const primary = (opcode: number, operands: Operands): Row => [opcode << 26, operands];

const ROWS = {
  sll: special(0x00, "rd,rt,shift"),
  srl: special(0x02, "rd,rt,shift"),
  sra: special(0x03, "rd,rt,shift"),
  sllv: special(0x04, "rd,rt,rs"),
  srlv: special(0x06, "rd,rt,rs"),
  srav: special(0x07, "rd,rt,rs"),
  jr: special(0x08, "rs"),
  jalr: special(0x09, "rd,rs"),
  syscall: special(0x0c, "code"),
  break: special(0x0d, "code"),
  mfhi: special(0x10, "rd"),
  mthi: special(0x11, "rs"),
  mflo: special(0x12, "rd"),
  mtlo: special(0x13, "rs"),
  mult: special(0x18, "rs,rt"),
  multu: special(0x19, "rs,rt"),
  div: special(0x1a, "rs,rt"),
  divu: special(0x1b, "rs,rt"),
  add: special(0x20, "rd,rs,rt"),
  addu: special(0x21, "rd,rs,rt"),
  sub: special(0x22, "rd,rs,rt"),
  subu: special(0x23, "rd,rs,rt"),
  and: special(0x24, "rd,rs,rt"),
  or: special(0x25, "rd,rs,rt"),
  xor: special(0x26, "rd,rs,rt"),
  nor: special(0x27, "rd,rs,rt"),
  slt: special(0x2a, "rd,rs,rt"),
  sltu: special(0x2b, "rd,rs,rt"),
  bltz: regimm(0x00),
  bgez: regimm(0x01),
  bltzal: regimm(0x10),
  bgezal: regimm(0x11),
  j: primary(0x02, "target"),
  jal: primary(0x03, "target"),
  beq: primary(0x04, "rs,rt,branch"),
  bne: primary(0x05, "rs,rt,branch"),
  blez: primary(0x06, "rs,branch"),
  bgtz: primary(0x07, "rs,branch"),
  addi: primary(0x08, "rt,rs,signed"),
  addiu: primary(0x09, "rt,rs,signed"),
  slti: primary(0x0a, "rt,rs,signed"),
  sltiu: primary(0x0b, "rt,rs,signed"),
  andi: primary(0x0c, "rt,rs,unsigned"),
  ori: primary(0x0d, "rt,rs,unsigned"),
  xori: primary(0x0e, "rt,rs,unsigned"),
  lui: primary(0x0f, "rt,unsigned"),
  lb: primary(0x20, "rt,offset(rs)"),
  lh: primary(0x21, "rt,offset(rs)"),
  lwl: primary(0x22, "rt,offset(rs)"),
  lw: primary(0x23, "rt,offset(rs)"),
  lbu: primary(0x24, "rt,offset(rs)"),
  lhu: primary(0x25, "rt,offset(rs)"),
  lwr: primary(0x26, "rt,offset(rs)"),
  sb: primary(0x28, "rt,offset(rs)"),
  sh: primary(0x29, "rt,offset(rs)"),
  swl: primary(0x2a, "rt,offset(rs)"),
  sw: primary(0x2b, "rt,offset(rs)"),
  swr: primary(0x2e, "rt,offset(rs)"),
};

export type Mnemonic = keyof typeof ROWS;

export const INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map(
  Object.entries(ROWS).map(([name, [bits, operands]]) => [name, { name: name as Mnemonic, bits, operands }]),
);

/** The word without its operands: what is left says which instruction it is. */
function selectingBits(word: number): number {
  const opcode = word >>> 26;
  if (opcode === SPECIAL) return word & 0x3f;
  return word & (opcode === REGIMM ? 0xfc1f0000 : 0xfc000000);
}

const BY_BITS = new Map([...INSTRUCTIONS.values()].map((instruction) => [instruction.bits, instruction]));

/** The instruction that a word holds, or undefined if it is illegal. */
export function decode(word: number): Instruction | undefined {
  return BY_BITS.get(selectingBits(word));
}

export const REGISTER_NAMES: readonly string[] =
  "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra".split(" ");
