// Every instruction, with its edge values, against qemu-mipsel. GNU as builds one text for both machines; only the
// numbers of the three system calls differ.
import { assert, assertEquals } from "@std/assert";
import { INSTRUCTIONS } from "../../lib/machine/instructions.ts";
import { viewOf, wordsToBytes } from "../../lib/support/bytes.ts";
import { Random } from "../../lib/support/random.ts";
import { hex } from "../../lib/support/text.ts";
import { Disk, run, toNoff } from "../../mod.ts";
import { runAudited } from "../testing/guests.ts";
import { inSandbox, type Sandbox } from "../testing/sandbox.ts";

const random = new Random(1);
const EXTREMES = [0, 1, -1, 0x7fffffff, 0x7ffffffe, -0x80000000, -0x7fffffff, 0x40000000];
const VALUES = [...EXTREMES, 2, -2, 31, 32, 33, 0x7fff, 0x8000, -0x8000, 0xffff, 0x10000, -0x10000]
  .concat(Array.from({ length: 5 }, () => random.word() | 0));
const SIGNED = [0, 1, -1, 2, 0x7fff, -0x8000, -0x7fff, 0x1234];
const UNSIGNED = [0, 1, 0x7fff, 0x8000, 0xffff, 0xa5a5];
const SHIFTS = Array.from({ length: 32 }, (_, shift) => shift);

/** Runs with $t0 = a and $t1 = b, and is judged by what it leaves in $t2 and $t3. */
type Case = { a: number; b: number; code: string };

const fits = (sum: number) => sum === (sum | 0);
const pairs = (code: string, keep = (_a: number, _b: number) => true): Case[] =>
  VALUES.flatMap((a) => VALUES.filter((b) => keep(a, b)).map((b) => ({ a, b, code })));
const singles = (code: string, keep = (_a: number) => true): Case[] =>
  VALUES.filter(keep).map((a) => ({ a, b: ~a, code }));
const offsetsFor = (name: string) =>
  [-4, -3, -2, -1, 0, 1, 2, 3].filter((offset) => offset % (/^.w$/.test(name) ? 4 : /^.h/.test(name) ? 2 : 1) === 0);

/** $t2 tells whether the delay slot and the skipped instruction ran; $t3 what was linked. */
const jumping = (jump: string) =>
  `la $t4, 1f; move $ra, $t4; ${jump}; addiu $t2, $t2, 1; addiu $t2, $t2, 2; 1: subu $t3, $ra, $t4`;

function casesFor(name: string, operands: string): Case[] {
  const hiLo = "nop; nop; mflo $t2; mfhi $t3; nop; nop";
  switch (operands) {
    case "rd,rs,rt":
    case "rd,rt,rs":
      return pairs(
        `${name} $t2, $t0, $t1; ${name} $t0, $t0, $t1; move $t3, $t0`,
        (a, b) => name === "add" ? fits(a + b) : name !== "sub" || fits(a - b),
      );
    case "rd,rt,shift":
      return SHIFTS.flatMap((shift) => singles(`${name} $t2, $t0, ${shift}`));
    case "rs,rt": // the architecture leaves the results of a division by zero open
      return name.startsWith("div")
        ? pairs(`${name} $0, $t0, $t1; ${hiLo}`, (_, b) => b !== 0)
        : pairs(`${name} $t0, $t1; ${hiLo}`);
    case "rd":
      return singles(`mthi $t0; mtlo $t1; nop; nop; ${name} $t2; nop; nop`);
    case "rs":
      return singles(name === "jr" ? jumping("jr $t4") : `mthi $t1; mtlo $t1; ${name} $t0; ${hiLo}`);
    case "rd,rs":
      return singles(jumping("jalr $t4")).concat(singles(jumping("jalr $t5, $t4") + "; subu $t3, $t5, $t4"));
    case "rt,rs,signed":
      return SIGNED.flatMap((value) =>
        singles(`${name} $t2, $t0, ${value}`, (a) => name !== "addi" || fits(a + value))
      );
    case "rt,rs,unsigned":
      return UNSIGNED.flatMap((value) => singles(`${name} $t2, $t0, ${value}`));
    case "rt,unsigned":
      return UNSIGNED.flatMap((value) => singles(`move $t2, $t0; ${name} $t2, ${value}`));
    case "rt,offset(rs)":
      return offsetsFor(name).flatMap((offset) =>
        singles(
          `sw $t0, -4($s1); sw $t1, 0($s1); li $t2, 0x1234abcd; ${name} $t2, ${offset}($s1); nop` +
            (name[0] === "s" ? "; lw $t2, -4($s1); lw $t3, 0($s1); nop" : ""),
        )
      );
    case "rs,rt,branch":
      return pairs(jumping(`${name} $t0, $t1, 1f`)).concat(
        singles(`b 2f; nop; 1: b 3f; li $t3, 1; 2: ${name} $t0, $0, 1b; li $t2, 1; 3:`),
      );
    case "rs,branch":
      return singles(jumping(`${name} $t0, 1f`));
    case "target":
      return singles(jumping(`${name} 1f`));
    default:
      return []; // syscall ends every program here, and break is among the traps
  }
}

const CALLS = {
  linux: {
    write: "move $a2, $a1; move $a1, $a0; li $a0, 1; li $v0, 4004; syscall",
    read: "move $a2, $a1; move $a1, $a0; li $a0, 0; li $v0, 4003; syscall",
    exit: "li $v0, 4001; syscall",
  },
  nachos: { write: "li $a2, 1; li $v0, 8; syscall", read: "li $a2, 0; li $v0, 7; syscall", exit: "li $v0, 1; syscall" },
};

/** Leaves linux.elf in the sandbox, and gives a disk with /test. */
async function buildBoth(box: Sandbox, program: (calls: typeof CALLS.linux) => string): Promise<Disk> {
  for (const [machine, calls] of Object.entries(CALLS)) {
    box.write(`${machine}.s`, `.set noreorder\n.globl __start\n__start:\n${program(calls)}\n`);
  }
  box.write("nachos.ld", "SECTIONS { .text 0 : { *(.text) } .bss : { *(.bss) } /DISCARD/ : { *(*) } }");
  const { status, stderr } = await box.sh(
    `for m in linux nachos; do mipsel-linux-gnu-as -mips1 -G0 $m.s -o $m.o || exit; done
    mipsel-linux-gnu-ld linux.o -o linux.elf && mipsel-linux-gnu-ld -T nachos.ld nachos.o -o nachos.elf`,
  );
  assertEquals(status, 0, stderr);
  const disk = Disk.format({ size: "2M" });
  disk.writeFile("/test", toNoff(box.read("nachos.elf")));
  return disk;
}

Deno.test(
  "every instruction gives what QEMU gives",
  inSandbox(async (box) => {
    const byName = [...INSTRUCTIONS.values()].map(({ name, operands }) => ({ name, cases: casesFor(name, operands) }));
    assertEquals(byName.filter(({ cases }) => cases.length === 0).map(({ name }) => name), ["syscall", "break"]);
    const cases = byName.flatMap(({ cases }) => cases);
    const disk = await buildBoth(box, ({ write, exit }) =>
      [
        "la $s0, results; la $s1, scratch + 4",
        ...cases.map(({ a, b, code }) =>
          `li $t0, ${a}; li $t1, ${b}; li $t2, 0; li $t3, 0; ${code}; sw $t2, 0($s0); sw $t3, 4($s0); addiu $s0, $s0, 8`
        ),
        `la $a0, results; li $a1, ${8 * cases.length}; ${write}; li $a0, 0; ${exit}`,
        `.bss; .align 2; scratch: .space 8; results: .space ${8 * cases.length}`,
      ].join("\n"));

    const theirs = (await box.sh("qemu-mipsel linux.elf > results && cat results")).stdoutBytes;
    assertEquals(theirs.length, 8 * cases.length);
    for (const options of [{ translate: "off" }, { translate: "off", frames: 4 }, { translate: "all" }] as const) {
      const ours = runAudited(disk, ["test"], options).stdoutBytes;
      const resultOf = (bytes: Uint8Array, index: number) =>
        [0, 4].map((offset) => hex(viewOf(bytes).getInt32(8 * index + offset, true)));
      cases.forEach(({ a, b, code }, index) =>
        assertEquals(resultOf(ours, index), resultOf(theirs, index), `${code} with ${hex(a)}, ${hex(b)}`)
      );
    }
  }),
);

const SIGNALS = { SIGILL: 132, SIGTRAP: 133, SIGBUS: 135, SIGFPE: 136, SIGSEGV: 139 };

Deno.test(
  "instructions trap just where they do under QEMU",
  inSandbox(async (box) => {
    const arithmetic = [
      "add $t2, $t0, $t1",
      "sub $t2, $t0, $t1",
      "addi $t2, $t0, 1",
      "addi $t2, $t0, -1",
      "add $0, $t0, $t1",
    ];
    const accesses = ["lw", "lh", "lhu", "sw", "sh"].map((name) => `addu $t0, $t0, $s1; ${name} $t2, 0($t0)`);
    const codes = [...arithmetic, ...accesses, "break 1", ".word 0x00000039", ".word 0xfc000000"];
    // A code is chosen by four times its index, so that the input holds no newline to end a console Read.
    const trials = codes.flatMap((code, index) => {
      if (accesses.includes(code)) return [0, 1, 2, 3].map((a) => [4 * index, a, 0]);
      if (!arithmetic.includes(code)) return [[4 * index, 0, 0]];
      return EXTREMES.flatMap((a) => (/addi|\$0/.test(code) ? [a] : EXTREMES).map((b) => [4 * index, a, b]));
    });
    const disk = await buildBoth(box, ({ read, exit }) =>
      [
        `la $s1, input; move $a0, $s1; li $a1, 12; ${read}; lw $s0, 0($s1); lw $t0, 4($s1); lw $t1, 8($s1)`,
        ...codes.map((code, index) => `li $t4, ${4 * index}; bne $s0, $t4, 1f; nop; ${code}; 1:`),
        `li $a0, 0; ${exit}; .bss; .align 2; input: .space 12`,
      ].join("\n"));

    const seen = new Set<number>();
    for (const trial of trials) {
      box.write("input", wordsToBytes(trial));
      const signal = Number((await box.sh("ulimit -c 0; qemu-mipsel linux.elf < input; echo $?")).stdout);
      // Nachos has one status for all bad addresses, and one for all that cannot be carried out.
      const expected = signal === SIGNALS.SIGBUS
        ? SIGNALS.SIGSEGV
        : signal === SIGNALS.SIGTRAP
        ? SIGNALS.SIGILL
        : signal;
      assertEquals(
        run(disk, ["test"], { stdin: wordsToBytes(trial) }).status,
        expected,
        `${codes[trial[0] / 4]} with ${trial.slice(1)}`,
      );
      seen.add(expected);
    }
    assert([0, SIGNALS.SIGILL, SIGNALS.SIGFPE, SIGNALS.SIGSEGV].every((status) => seen.has(status)));
  }),
);
