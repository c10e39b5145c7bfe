// Runs a program on a bare CPU, one instruction at a time, to hold what -g says against what happens.
import { assertEquals } from "@std/assert";
import { type Frame, framesOf, isInlined } from "../../lib/debug/stack/frames.ts";
import { locationIn, variablesOf } from "../../lib/debug/stack/variables.ts";
import { bytesOf } from "../../lib/debug/values/value.ts";
import { parseNoff } from "../../lib/exe/noff.ts";
import { SYSTEM_CALLS } from "../../lib/abi/system_calls.ts";
import { Context, RA, SP, V0 } from "../../lib/machine/context.ts";
import { Cpu } from "../../lib/machine/cpu.ts";
import { PAGE_SIZE, PageTable, PhysicalMemory, VALID, WRITABLE } from "../../lib/machine/mmu.ts";

const PAGES = 4096;
const CALLEE_SAVED = [16, 17, 18, 19, 20, 21, 22, 23, 30];

/**
 * Gives the frames before each instruction, until the program exits or `limit` have run. Other system calls do nothing.
 * It throws if unwinding ever disagrees with the calls that were really made, or with the registers that callers had.
 */
export function* singleSteps(program: Uint8Array, limit = Infinity): Generator<Frame[]> {
  const executable = parseNoff(program);
  const [physical, table, context] = [new PhysicalMemory(PAGES), new PageTable(), new Context()];
  const { code, readOnly, data } = executable.segments;
  for (const { address, bytes } of [code, readOnly, data]) physical.bytes.set(bytes, address);
  for (let page = 0; page < PAGES; page++) table.set(page, page * PAGE_SIZE | VALID | WRITABLE);
  const { registers } = context;
  registers[SP] = PAGES * PAGE_SIZE - 16;
  const memory = { peek: (address: number, length: number) => physical.bytes.subarray(address, address + length) };
  const cpu = new Cpu(physical);
  /** The registers at each call that is under way, innermost first. */
  const calls: Int32Array[] = [];
  let isCalling = false;

  for (let count = 0; count < limit; count++) {
    const frames = [...framesOf({ context, process: { program: { executable }, memory } })];
    const real = frames.filter((frame) => !isInlined(frame));
    const where = `at ${context.pc} in ${frames[0].name}`;
    if (calls.length > 0) {
      assertEquals(
        real.map(({ returnAddress }) => returnAddress),
        calls.slice(0, real.length).map((call) => call[RA]),
        where,
      );
    }
    real.slice(1).forEach((caller, depth) => {
      const known = [SP, ...CALLEE_SAVED].filter((register) => caller.registers[register] !== undefined);
      if (known.some((register) => caller.registers[register] !== calls[depth][register])) {
        throw new Error(`the registers of ${caller.name} are wrong ${where}`);
      }
    });
    yield frames;

    const word = physical.words[context.pc >> 2];
    const trap = cpu.run(context, table, 1);
    if (trap === "system-call" && registers[V0] === SYSTEM_CALLS.Exit.number) return;
    if (trap === "system-call") context.jumpTo(context.nextPc);
    else assertEquals(trap, undefined, where);
    if (isCalling) calls.unshift(registers.slice());
    else if (context.pc === calls[0]?.[RA] && registers[SP] === calls[0][SP]) calls.shift();
    isCalling = word >>> 26 === 3 || (word & 0xfc00003f) === 9;
  }
}

/**
 * For each line that runs and each variable there, as "function:line name", the values that a debugger would show.
 * With `alsoAfter`, a line also gets the values that it leaves behind.
 */
export function valuesSeen(program: Uint8Array, alsoAfter: boolean, limit?: number): Map<string, Set<string>> {
  const seen = new Map<string, Set<string>>();
  let last: Frame | undefined;
  for (const frames of singleSteps(program, limit)) {
    for (const frame of frames.filter(({ source }) => source?.file.isLibrary === false)) {
      for (const variable of variablesOf(frame)) {
        const bytes = bytesOf({ type: variable.type, location: locationIn(frame, variable) }, frame);
        for (const { name, source } of alsoAfter && last?.name === frame.name ? [last!, frame] : [frame]) {
          const key = `${name}:${source!.line} ${variable.name}`;
          if (bytes) seen.set(key, (seen.get(key) ?? new Set<string>()).add(bytes.join()));
        }
      }
    }
    [last] = frames;
  }
  return seen;
}
