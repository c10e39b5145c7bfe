// What a trap that the kernel cannot serve means: the words for it, and the status that a UNIX shell would show.
import { symbolAt } from "../../exe/executable.ts";
import type { Trap } from "../../machine/cpu.ts";
import { escapeText, hex } from "../../support/text.ts";
import type { System } from "../system.ts";
import type { Process, UserThread } from "./process.ts";

const BAD_ADDRESS = 139;
const ILLEGAL_INSTRUCTION = 132;
const ARITHMETIC = 136;

/** The codes that compilers put in a `break`. */
const ARITHMETIC_BREAKS: Readonly<Record<number, string>> = { 6: "integer overflow", 7: "division by zero" };

export interface Fault {
  readonly cause: string;
  readonly status: number;
}

export function faultOf(trap: Exclude<Trap, "system-call">, address: number, { process, context }: UserThread): Fault {
  switch (trap) {
    case "overflow":
      return { cause: "integer overflow", status: ARITHMETIC };
    case "illegal-instruction":
      return { cause: `illegal instruction ${hex(process.space.peekWord(context.pc))}`, status: ILLEGAL_INSTRUCTION };
    case "break": {
      // Assemblers differ on which of the two 10-bit fields holds the code.
      const word = process.space.peekWord(context.pc);
      const code = word >> 16 & 0x3ff || word >> 6 & 0x3ff;
      if (code in ARITHMETIC_BREAKS) return { cause: ARITHMETIC_BREAKS[code], status: ARITHMETIC };
      return { cause: `illegal instruction: break ${code}`, status: ILLEGAL_INSTRUCTION };
    }
    default:
      return {
        cause: `bad address ${hex(address)} (${whyBad(trap, address, process, context.pc)})`,
        status: BAD_ADDRESS,
      };
  }
}

function whyBad(trap: Trap, address: number, { space: { map } }: Process, pc: number): string {
  if (trap === "unaligned") return "not aligned";
  if (address === pc) return "jump out of the program";
  if (map.isBelowAStack(address)) return "stack overflow";
  if (map.isMapped(address, 1)) return "write to read-only memory";
  return `${trap === "write-fault" ? "write" : "read"} outside the process's memory`;
}

export function endWithFault(system: System, thread: UserThread, { cause, status }: Fault): void {
  const { process, context: { pc } } = thread;
  const symbol = symbolFor(process, pc);
  system.listener?.({ type: "fault", cause, pc, symbol });
  system.warn(`${escapeText(process.name)}: ${cause} at pc ${hex(pc)}${symbol ? ` in ${escapeText(symbol)}` : ""}`);
  system.processes.end([process], { by: "fault", status, thread, cause });
}

/** `main+0x1c`, if the program has symbols. */
export function symbolFor(process: Process, pc: number): string | undefined {
  const symbol = process.space.map.touchesReadOnly(pc, 1)
    ? symbolAt(process.program.executable.symbols, pc)
    : undefined;
  return symbol && `${symbol.name}+0x${(pc - symbol.address).toString(16)}`;
}
