// The programs in programs/, built by GCC. Each is compiled once and linked twice, so Nachos and QEMU run the same code.
import { join } from "@std/path";
import { type Disk, run, type RunReport, toNoff } from "../../mod.ts";
import { PROJECT_ROOT, runProgram } from "../build/executable.ts";

export const PROGRAMS = ["sort", "matrices", "recursion", "strings", "switch"] as const;
export const LEVELS = ["O0", "O2"] as const;

const SOURCES = join(PROJECT_ROOT, "tools/bench/programs");
const LINK_SCRIPT = join(PROJECT_ROOT, "lib/userland/sdk/nachos.ld");
const TARGET = "-march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding".split(" ");
const LINK = "-nostdlib -static -no-pie -Wl,--build-id=none".split(" ");
const TRIAL_ROUNDS = 8;

/**
 * Puts a program on the disk as NAME-LEVEL, with enough rounds for so many instructions, and gives that name. The
 * same program for Linux is the file of that name in `folder`.
 */
export function installProgram(
  disk: Disk,
  folder: string,
  source: string,
  level: string,
  instructions: number,
): string {
  const name = `${source}-${level}`;
  const gcc = (...args: string[]): void => runProgram("mipsel-linux-gnu-gcc", [...TARGET, ...args], { cwd: folder });
  const link = (rounds: number, ...flags: string[]): void =>
    gcc(...LINK, ...flags, `-DROUNDS=${rounds}`, join(SOURCES, "start.S"), `${name}.o`, "-o", name);
  const install = (rounds: number): void => {
    link(rounds, "-T", LINK_SCRIPT);
    disk.writeFile(name, toNoff(Deno.readFileSync(join(folder, name))));
  };
  const ticksOf = (rounds: number): number => {
    install(rounds);
    return run(disk, [name]).stats.userTicks;
  };

  gcc(`-${level}`, "-c", join(SOURCES, `${source}.c`), "-o", `${name}.o`);
  const ticksInRound = (ticksOf(TRIAL_ROUNDS) - ticksOf(0)) / TRIAL_ROUNDS;
  // Rounds differ a little, hence the margin.
  const rounds = Math.ceil(1.02 * instructions / ticksInRound);
  install(rounds);
  // GCC's own script keeps data off the code's pages. Otherwise QEMU takes each store for a change to the code.
  link(rounds, "-DLINUX");
  return name;
}

/** What the last `--report report` in the folder said. */
export function reportOf(folder: string): RunReport {
  return JSON.parse(Deno.readTextFileSync(join(folder, "report")));
}
