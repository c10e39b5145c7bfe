// The MIPS I interpreter: the reference for what every instruction does.
//
// An instruction either completes or traps, and one that traps has changed no register and no memory. So after a
// page fault the kernel just runs it again, and a program behaves the same however little memory it has.
import { divide, divideUnsigned, multiply, multiplyUnsigned } from "./arithmetic.ts";
import { type Context, HI, LO, RA } from "./context.ts";
import { mapRead, mapWrite, OFFSET_MASK, type PageTable, type PhysicalMemory } from "./mmu.ts";

/** Why the CPU stopped before its budget was spent. */
export type Trap =
  | "system-call"
  | "break"
  | "overflow"
  | "illegal-instruction"
  | "unaligned"
  | "read-fault" // the page table refused a fetch or a load
  | "write-fault";

/** The bits of pc that stay the same, and aligned, while it moves within one page. */
const PAGE_AND_ALIGNMENT = ~OFFSET_MASK | 3;

export class Cpu {
  /** How many instructions the last `run` completed. */
  completed = 0;
  /** The address behind the last "unaligned", "read-fault" or "write-fault". */
  badAddress = 0;

  constructor(readonly physical: PhysicalMemory) {}

  /** Runs at most `budget` instructions, which must be below 2^30. After a trap, pc is the instruction that trapped. */
  run(context: Context, table: PageTable, budget: number): Trap | undefined {
    const { bytes, halves, words } = this.physical;
    const { registers } = context;
    // Each `| 0` lets the host keep a plain integer in the loop.
    let pc = context.pc | 0, nextPc = context.nextPc | 0;
    let loadRegister = context.loadRegister | 0, loadValue = context.loadValue | 0;
    let codePage = OFFSET_MASK | 0; // no pc matches this, so the first fetch is mapped
    let codeToPhysical = 0;
    let left = budget | 0;
    let trap: Trap | undefined;

    // deno-fmt-ignore
    running: for (; left > 0; left--) {
      if ((pc & PAGE_AND_ALIGNMENT) !== codePage) {
        if (pc & 3) { trap = this.#fault("unaligned", pc); break; }
        const place = mapRead(table, pc);
        if (place < 0) { trap = this.#fault("read-fault", pc); break; }
        codePage = pc & PAGE_AND_ALIGNMENT;
        codeToPhysical = place - pc | 0;
      }
      const word = words[pc + codeToPhysical >> 2];
      const opcode = word >>> 26;
      const rt = word >> 16 & 31;
      const s = registers[word >> 21 & 31];
      const t = registers[rt];
      const immediate = word << 16 >> 16;

      // What the instruction does is gathered here, and takes effect only at the bottom of the loop.
      let target = 0; // the register that gets `value`
      let loadTarget = 0; // the register that gets `value` one instruction later
      let value = 0;
      let afterNext = nextPc + 4 | 0;

      if (opcode === 0) {
        target = word >> 11 & 31;
        switch (word & 63) {
          case 0x00: /* sll */     value = t << (word >> 6 & 31); break;
          case 0x02: /* srl */     value = t >>> (word >> 6 & 31) | 0; break;
          case 0x03: /* sra */     value = t >> (word >> 6 & 31); break;
          case 0x04: /* sllv */    value = t << s; break;
          case 0x06: /* srlv */    value = t >>> s | 0; break;
          case 0x07: /* srav */    value = t >> s; break;
          case 0x08: /* jr */      afterNext = s; target = 0; break;
          case 0x09: /* jalr */    afterNext = s; value = pc + 8 | 0; break;
          case 0x0c: /* syscall */ trap = "system-call"; break running;
          case 0x0d: /* break */   trap = "break"; break running;
          case 0x10: /* mfhi */    value = registers[HI]; break;
          case 0x11: /* mthi */    value = s; target = HI; break;
          case 0x12: /* mflo */    value = registers[LO]; break;
          case 0x13: /* mtlo */    value = s; target = LO; break;
          case 0x18: /* mult */    multiply(registers, s, t); target = 0; break;
          case 0x19: /* multu */   multiplyUnsigned(registers, s, t); target = 0; break;
          case 0x1a: /* div */     divide(registers, s, t); target = 0; break;
          case 0x1b: /* divu */    divideUnsigned(registers, s, t); target = 0; break;
          case 0x20: /* add */
            value = s + t | 0;
            if (((s ^ value) & (t ^ value)) < 0) { trap = "overflow"; break running; }
            break;
          case 0x21: /* addu */    value = s + t | 0; break;
          case 0x22: /* sub */
            value = s - t | 0;
            if (((s ^ t) & (s ^ value)) < 0) { trap = "overflow"; break running; }
            break;
          case 0x23: /* subu */    value = s - t | 0; break;
          case 0x24: /* and */     value = s & t; break;
          case 0x25: /* or */      value = s | t; break;
          case 0x26: /* xor */     value = s ^ t; break;
          case 0x27: /* nor */     value = ~(s | t); break;
          case 0x2a: /* slt */     value = s < t ? 1 : 0; break;
          case 0x2b: /* sltu */    value = s >>> 0 < t >>> 0 ? 1 : 0; break;
          default:                 trap = "illegal-instruction"; break running;
        }
      } else if (opcode < 0x20) {
        const branchTarget = pc + 4 + (immediate << 2) | 0;
        switch (opcode) {
          case 0x01: /* bltz, bgez, bltzal, bgezal: bit 0 of rt flips the test, and bit 4 links */
            if (rt & 0x0e) { trap = "illegal-instruction"; break running; }
            if (s >>> 31 !== (rt & 1)) afterNext = branchTarget;
            if (rt & 0x10) { target = RA; value = pc + 8 | 0; }
            break;
          case 0x02: /* j */     afterNext = pc + 4 & 0xf0000000 | (word & 0x3ffffff) << 2; break;
          case 0x03: /* jal */   afterNext = pc + 4 & 0xf0000000 | (word & 0x3ffffff) << 2; target = RA; value = pc + 8 | 0; break;
          case 0x04: /* beq */   if (s === t) afterNext = branchTarget; break;
          case 0x05: /* bne */   if (s !== t) afterNext = branchTarget; break;
          case 0x06: /* blez */  if (s <= 0) afterNext = branchTarget; break;
          case 0x07: /* bgtz */  if (s > 0) afterNext = branchTarget; break;
          case 0x08: /* addi */
            target = rt; value = s + immediate | 0;
            if (((s ^ value) & (immediate ^ value)) < 0) { trap = "overflow"; break running; }
            break;
          case 0x09: /* addiu */ target = rt; value = s + immediate | 0; break;
          case 0x0a: /* slti */  target = rt; value = s < immediate ? 1 : 0; break;
          case 0x0b: /* sltiu */ target = rt; value = s >>> 0 < immediate >>> 0 ? 1 : 0; break;
          case 0x0c: /* andi */  target = rt; value = s & (word & 0xffff); break;
          case 0x0d: /* ori */   target = rt; value = s | word & 0xffff; break;
          case 0x0e: /* xori */  target = rt; value = s ^ word & 0xffff; break;
          case 0x0f: /* lui */   target = rt; value = word << 16; break;
          default:               trap = "illegal-instruction"; break running;
        }
      } else if (opcode <= 0x26) {
        const address = s + immediate | 0;
        if (address & alignmentMask(opcode)) { trap = this.#fault("unaligned", address); break; }
        const place = mapRead(table, address);
        if (place < 0) { trap = this.#fault("read-fault", address); break; }
        loadTarget = rt;
        switch (opcode) {
          case 0x20: /* lb */  value = bytes[place] << 24 >> 24; break;
          case 0x21: /* lh */  value = halves[place >> 1] << 16 >> 16; break;
          case 0x23: /* lw */  value = words[place >> 2]; break;
          case 0x24: /* lbu */ value = bytes[place]; break;
          case 0x25: /* lhu */ value = halves[place >> 1]; break;
          // These two come in pairs with no gap, so each merges with a load that is still pending.
          case 0x22: /* lwl */ value = mergeUp(loadRegister === rt ? loadValue : t, words[place >> 2], ~address & 3); break;
          case 0x26: /* lwr */ value = mergeDown(loadRegister === rt ? loadValue : t, words[place >> 2], address & 3); break;
        }
      } else if ((opcode >= 0x28 && opcode <= 0x2b) || opcode === 0x2e) {
        const address = s + immediate | 0;
        if (address & alignmentMask(opcode)) { trap = this.#fault("unaligned", address); break; }
        const place = mapWrite(table, address);
        if (place < 0) { trap = this.#fault("write-fault", address); break; }
        switch (opcode) {
          case 0x28: /* sb */  bytes[place] = t; break;
          case 0x29: /* sh */  halves[place >> 1] = t; break;
          case 0x2b: /* sw */  words[place >> 2] = t; break;
          case 0x2a: /* swl */ words[place >> 2] = mergeDown(words[place >> 2], t, ~address & 3); break;
          case 0x2e: /* swr */ words[place >> 2] = mergeUp(words[place >> 2], t, address & 3); break;
        }
      } else {
        trap = "illegal-instruction";
        break;
      }

      // The pending load lands first: if this instruction writes the same register, the later write wins.
      if (loadRegister !== 0) registers[loadRegister] = loadValue;
      if (target !== 0) registers[target] = value;
      loadRegister = loadTarget;
      loadValue = value;
      pc = nextPc;
      nextPc = afterNext;
    }

    context.pc = pc;
    context.nextPc = nextPc;
    context.loadRegister = loadRegister;
    context.loadValue = loadValue;
    this.completed = budget - left;
    return trap;
  }

  #fault(trap: Trap, address: number): Trap {
    this.badAddress = address;
    return trap;
  }
}

/** The address bits that must be zero. An opcode's low two bits give the width: 0 byte, 1 half, 3 word, 2 part of one. */
function alignmentMask(opcode: number): number {
  return opcode & 1 ? opcode & 3 : 0;
}

/** `source` moved up by some bytes, over the low bytes of `old`. */
function mergeUp(old: number, source: number, byteCount: number): number {
  return source << 8 * byteCount | old & ~(-1 << 8 * byteCount);
}

/** `source` moved down by some bytes, under the high bytes of `old`. */
function mergeDown(old: number, source: number, byteCount: number): number {
  return source >>> 8 * byteCount | old & ~(-1 >>> 8 * byteCount);
}
