// Builds C with GCC for MIPS I, and runs it as a Linux program under QEMU. The program can call `Write`, and return.
import { join } from "@std/path";
import { inTemporaryFolder, runProgram } from "../build/executable.ts";
import { decodeText } from "../../lib/support/text.ts";

const GCC = "mipsel-linux-gnu-gcc";
const FLAGS = "-march=mips1 -mfp32 -msoft-float -mno-abicalls -fno-pic -G0 -ffreestanding -nostdlib -static -no-pie -w";

/** GCC calls `memcpy` and `memset` by itself. */
const RUNTIME = `
        .globl  __start, Write, memcpy, memset
__start:
        addiu   $sp, $sp, -16
        jal     main
        move    $a0, $v0
        li      $v0, 4001
        syscall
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
    const sources = Object.keys(all).filter((name) => /\.[cs]$/.test(name));
    runProgram(GCC, [...FLAGS.split(" "), optimization, "-fcommon", ...sources, "-o", "program"], { cwd: folder });
    const args = [String(seconds), "qemu-mipsel", "./program"];
    const { code, stdout } = new Deno.Command("timeout", { args, cwd: folder }).outputSync();
    return { status: code, stdout: decodeText(stdout) };
  });
}
