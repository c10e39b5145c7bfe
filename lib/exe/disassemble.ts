import { decode, type Operands, REGISTER_NAMES } from "../machine/instructions.ts";
import { hex } from "../support/text.ts";

/** Where the branch or jump at `address` goes, or undefined if the word does not say. */
export function branchTarget(word: number, address: number): number | undefined {
  const operands = decode(word)?.operands;
  if (operands === "target") return ((address + 4) & 0xf0000000 | (word & 0x03ffffff) << 2) >>> 0;
  return operands?.endsWith("branch") ? (address + 4 + (word << 16 >> 14)) >>> 0 : undefined;
}

/** One instruction, as the assembler reads it: `addiu $sp, $sp, -24`. An illegal one is shown as `.word`. */
export function disassemble(word: number, address: number): string {
  if (word === 0) return "nop";
  const instruction = decode(word);
  if (!instruction) return `.word ${hex(word)}`;
  // With two operands, `div` would be the assembler's pseudo-instruction.
  const destination = instruction.name.startsWith("div") ? "$zero, " : "";
  return `${instruction.name} ${destination}${operandsOf(instruction.operands, word, address)}`.trimEnd();
}

function operandsOf(operands: Operands, word: number, address: number): string {
  const register = (shift: number) => "$" + REGISTER_NAMES[word >>> shift & 31];
  const signed = word << 16 >> 16;
  const show = (operand: string): string => {
    switch (operand) {
      case "rs":
        return register(21);
      case "rt":
        return register(16);
      case "rd":
        return register(11);
      case "shift":
        return String(word >>> 6 & 31);
      case "signed":
        return String(signed);
      case "unsigned":
        return "0x" + (word & 0xffff).toString(16);
      case "offset(rs)":
        return `${signed}(${register(21)})`;
      case "code":
        return codeOf(word);
      default:
        return "0x" + branchTarget(word, address)!.toString(16);
    }
  };
  return operands.split(",").map(show).join(", ");
}

/** `syscall` has one 20-bit code. By custom `break` has two of 10 bits, the upper one first. */
function codeOf(word: number): string {
  const code = word >>> 6 & 0xfffff;
  if (code === 0) return "";
  if (decode(word)?.name === "syscall") return String(code);
  return code & 0x3ff ? `${code >> 10}, ${code & 0x3ff}` : String(code >> 10);
}
