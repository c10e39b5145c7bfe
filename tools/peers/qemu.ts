// Builds C with GCC for MIPS I, and runs it as a Linux program under QEMU. The program can call `Write`, and return.
import { basename, join } from "@std/path";
import { inTemporaryFolder, runProgram } from "../build/executable.ts";
import { decodeText } from "../../lib/support/text.ts";
import { ARITHMETIC_SOURCES } from "../../lib/userland/libc/arithmetic/sources.ts";

const GCC = "mipsel-linux-gnu-gcc";
const FLAGS = "-march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -nostdlib -static -no-pie -w";

/** GCC calls `memcpy` and `memset` by itself. */
const RUNTIME = `
        .globl  __start, Write, abort, memcpy, memset
__start:
        addiu   $sp, $sp, -16
        jal     main
        move    $a0, $v0
3:      li      $v0, 4001
        syscall
abort:  li      $a0, 134
        b       3b
Write:  move    $t0, $a2
        move    $a2, $a1
        move    $a1, $a0
        move    $a0, $t0
        li      $v0, 4004
        syscall
        jr      $ra
memcpy: move    $v0, $a0
1:      beqz    $a2, 2f
        lbu     $t0, ($a1)
        addiu   $a1, 1
        sb      $t0, ($a0)
        addiu   $a0, 1
        addiu   $a2, -1
        b       1b
memset: move    $v0, $a0
1:      beqz    $a2, 2f
        sb      $a1, ($a0)
        addiu   $a0, 1
        addiu   $a2, -1
        b       1b
2:      jr      $ra
`;

let arithmetic: Uint8Array | undefined;

/** Our library's arithmetic, built by GCC as an archive. Debian's libgcc is for a machine with floating point. */
function buildArithmetic(): Uint8Array {
  return inTemporaryFolder((cwd) => {
    const names = Object.entries(ARITHMETIC_SOURCES).map(([path, text]) => {
      Deno.writeTextFileSync(join(cwd, basename(path)), text);
      return basename(path);
    }).filter((name) => name.endsWith(".c"));
    runProgram(GCC, [...FLAGS.split(" "), "-O2", "-c", ...names], { cwd });
    runProgram("mipsel-linux-gnu-ar", ["rcs", "all.a", ...names.map((name) => name.replace(/c$/, "o"))], { cwd });
    return Deno.readFileSync(join(cwd, "all.a"));
  });
}

/** The status of `timeout` when the time has run out. */
export const TIMED_OUT = 124;

/** Every `.c` and `.s` file is part of the program. */
export function runUnderQemu(
  files: Readonly<Record<string, string>>,
  { optimization = "-O0", seconds = 30 } = {},
): { status: number; stdout: string } {
  return inTemporaryFolder((folder) => {
    const all = { ...files, "runtime.s": RUNTIME };
    for (const [name, text] of Object.entries(all)) Deno.writeTextFileSync(join(folder, name), text);
    Deno.writeFileSync(join(folder, "arithmetic.a"), arithmetic ??= buildArithmetic());
    const sources = [...Object.keys(all).filter((name) => /\.[cs]$/.test(name)), "arithmetic.a"];
    runProgram(GCC, [...FLAGS.split(" "), optimization, "-fcommon", ...sources, "-o", "program"], { cwd: folder });
    const args = [String(seconds), "qemu-mipsel", "./program"];
    const { code, stdout } = new Deno.Command("timeout", { args, cwd: folder }).outputSync();
    return { status: code, stdout: decodeText(stdout) };
  });
}

/** The names of the macros that GCC starts with. */
export function predefinedByGcc(): string[] {
  const args = [...FLAGS.split(" "), "-dM", "-E", "-xc", "/dev/null"];
  return decodeText(new Deno.Command(GCC, { args }).outputSync().stdout).match(/(?<=^#define )\w+/gm)!;
}
