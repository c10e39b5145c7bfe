// Calls that show a program the machine under it.
import { mapRead } from "../../machine/mmu.ts";
import { refusal } from "../../support/errno.ts";
import { type Form, form } from "../form.ts";

/** The original numbers its registers 0-31, then HI, LO, the program counter and the next one. */
const PROGRAM_COUNTERS = 34;

export const MACHINE_FORMS: readonly Form[] = [
  form("getreg getregister", { number: "int" }, ({ caller: { thread: { context } } }, number) => {
    const value = context.registers[number] ?? [context.pc, context.nextPc][number - PROGRAM_COUNTERS];
    if (value === undefined) throw refusal("EINVAL", `there is no register ${number}`);
    return value;
  }),
  form("getpa getphysicaladdress", { address: "word" }, ({ caller: { memory, process } }, address) => {
    memory.read(address, 1); // brings the page in
    return mapRead(process.space.pageTable, address);
  }),
  form("getnuminstr numinstr getinstructioncount", {}, ({ caller }) => caller.process.stats.userTicks | 0),
];
