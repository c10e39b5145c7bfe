// C programs on a fresh disk, for tests of the kernel. Every run is audited.
import { assertEquals } from "@std/assert";
import { compile, Disk, run, type RunOptions, type RunResult } from "../../mod.ts";

const HEADERS = ["errno", "stdio", "stdlib", "string", "syscall"].map((name) => `#include <${name}.h>\n`).join("");

/** Compiles each text, with the usual headers and symbols, to a program in the root. */
export function diskWith(programs: Readonly<Record<string, string>>, size?: string): Disk {
  const disk = Disk.format({ size });
  for (const [name, text] of Object.entries(programs)) disk.writeFile(name, compile(HEADERS + text, { symbols: true }));
  return disk;
}

/** No frame, swap, descriptor or sector may have leaked. */
export function runAudited(disk: Disk, argv: readonly string[], options: RunOptions = {}): RunResult {
  const result = run(disk, argv, options);
  assertEquals(result.leaks, []);
  assertEquals(disk.check(), []);
  return result;
}

export function runC(text: string, options: RunOptions = {}): RunResult {
  return runAudited(diskWith({ main: text }), ["main"], options);
}
