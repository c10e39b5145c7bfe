// The machine as GDB wants it described. GDB refuses a MIPS without the FPU's registers, which this one never uses,
// and unless it is told that there is no operating system, it steps by planting breakpoints.
import { type Context, HI, LO } from "../../machine/context.ts";
import { registersOf } from "../stack/frames.ts";

const numbered = (prefix: string): string[] => Array.from({ length: 32 }, (_, number) => `${prefix}${number}`);
/** In the order of GDB's numbers. */
const NAMES = [...numbered("r"), "status", "lo", "hi", "badvaddr", "cause", "pc", ...numbered("f"), "fcsr", "fir"];

const FEATURES: Readonly<Record<string, readonly string[]>> = {
  cpu: [...numbered("r"), "lo", "hi", "pc"],
  cp0: ["status", "badvaddr", "cause"],
  fpu: [...numbered("f"), "fcsr", "fir"],
};

function describeRegister(name: string): string {
  const type = /^f\d/.test(name) ? ' type="ieee_single"' : /^f/.test(name) ? ' group="float"' : "";
  return `<reg name="${name}" bitsize="32" regnum="${NAMES.indexOf(name)}"${type}/>`;
}

export const TARGET_DESCRIPTION: string = [
  '<?xml version="1.0"?><target version="1.0"><architecture>mips</architecture><osabi>none</osabi>',
  ...Object.entries(FEATURES).map(([feature, names]) =>
    `<feature name="org.gnu.gdb.mips.${feature}">${names.map(describeRegister).join("")}</feature>`
  ),
  "</target>",
].join("");

/** By GDB's numbers. Those that the machine lacks are 0. */
export function registersForGdb(context: Context): number[] {
  const registers = registersOf(context);
  const special: Readonly<Record<string, number | undefined>> = {
    lo: registers[LO],
    hi: registers[HI],
    pc: context.pc,
  };
  return NAMES.map((name, number) => number < 32 ? registers[number] : special[name] ?? 0);
}
