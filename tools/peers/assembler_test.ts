// Our assembler and linker against GNU as and ld: the same text must give the same bytes.
import { assertEquals } from "@std/assert";
import { INSTRUCTIONS } from "../../lib/machine/instructions.ts";
import { Random } from "../../lib/support/random.ts";
import { disassembled, linked } from "../testing/assembly.ts";
import { inSandbox, type Sandbox } from "../testing/sandbox.ts";

async function assertSameAsGnu(box: Sandbox, lines: readonly string[]): Promise<void> {
  const text = lines.join("\n") + "\n.align 4\n";
  box.write("a.s", `.globl __start\n__start: ${text}`);
  // -O1 fills delay slots with nops, as we do.
  const { status, stderr } = await box.sh(`mipsel-linux-gnu-as -mips1 -O1 -G0 -non_shared a.s -o a.o &&
    mipsel-linux-gnu-ld -Ttext=0 a.o -o a.elf && mipsel-linux-gnu-objcopy -O binary -j .text a.elf a.bin`);
  assertEquals(status, 0, stderr);
  const { bytes } = linked(text).segments.code;
  const [ours, theirs] = [disassembled(bytes), disassembled(box.read("a.bin"))];
  const first = Math.max(0, ours.findIndex((line, index) => line !== theirs[index]) - 4);
  assertEquals(ours.slice(first, first + 8), theirs.slice(first, first + 8));
  assertEquals(bytes, box.read("a.bin"));
}

/** Puts random operands in: R, S and T are three different registers, the rest are kinds of numbers and labels. */
function fillIn(template: string, random: Random): string {
  const first = random.below(6);
  const choices: Record<string, readonly (string | number)[]> = {
    R: [`$${2 + first}`],
    S: [`$${2 + (first + 1) % 6}`],
    T: [`$${2 + (first + 3) % 6}`, "$sp"],
    ANY: [2, -3, 32767, 32768, -32768, -32769, 65535, 65536, "0x12345678", "0xffff0000", "0xfffffffe"],
    SIGNED: [0, 1, -1, 32767, -32768],
    UNSIGNED: [0, 1, 0x8000, 0xffff],
    SHIFT: [1, 7, 31],
    LABEL: ["__start", "__start+8"],
    ADDRESS: ["__start", "__start+0x8004", "__start+0x12344"],
  };
  return template.replace(/\b[A-Z]+\b/g, (kind) => String(random.pick(choices[kind])));
}

const each = (names: string, ...forms: string[]) =>
  names.split(" ").flatMap((name) => forms.map((operands) => `${name} ${operands}`));

const FIELDS: Record<string, string> = {
  rd: "R",
  rs: "S",
  rt: "T",
  shift: "SHIFT",
  code: "SHIFT",
  signed: "SIGNED",
  unsigned: "UNSIGNED",
  "offset(rs)": "SIGNED(S)",
  branch: "LABEL",
  target: "LABEL",
};

const REAL = [...INSTRUCTIONS.values()].map(({ name, operands }) =>
  `${name} ${name.startsWith("div") ? "$0, " : ""}${operands.split(",").map((field) => FIELDS[field]).join(", ")}`
);

const PSEUDO = [
  ...each("nop syscall break", ""),
  ...each("move neg negu not abs", "R, S"),
  ...each("li la", "R, ANY"),
  ...each("la lw lbu lh sw sb", "R, ADDRESS", "R, ADDRESS(S)", "R, %lo(ADDRESS)(S)", "R, (S)"),
  ...each("lw sh", "R, ANY(S)", "R, ANY(R)", "R, ANY"),
  ...each("ulw usw", "R, 5(S)"),
  ...each("add addu sub subu and or xor slt sltu", "R, S, ANY", "R, ANY", "R, S"),
  ...each("sll srl sra", "R, S, T", "R, SHIFT"),
  ...each("rol ror", "R, S, T", "R, S, SHIFT"),
  ...each("lui", "R, %hi(ADDRESS)", "R, %hi(ANY)"),
  ...each("b bal", "LABEL"),
  ...each("beqz bnez", "R, LABEL"),
  ...each("j jal jalr", "R"),
  ...each("beq bne blt bge bltu bgeu", "R, ANY, LABEL"),
  ...each("blt ble bgt bge", "R, S, LABEL", "R, 0, LABEL"),
  ...each("bltu bleu bgtu bgeu", "R, S, LABEL"),
  ...each("seq sne sgt sgtu sge sgeu sle sleu mul div divu rem remu", "R, S, T"),
  ...each("sgt sge sle sleu mul div remu", "R, S, ANY"),
];

Deno.test(
  "every real instruction is encoded as GNU as encodes it",
  inSandbox((box) => {
    const random = new Random(1);
    return assertSameAsGnu(box, [
      ".set noreorder",
      ...REAL.flatMap((form) => Array.from({ length: 20 }, () => fillIn(form, random))),
    ]);
  }),
);

Deno.test(
  "pseudo-instructions and reorder mode give the code that GNU as gives",
  inSandbox((box) => {
    const random = new Random(2);
    return assertSameAsGnu(box, Array.from({ length: 5000 }, () => fillIn(random.pick([...REAL, ...PSEUDO]), random)));
  }),
);

Deno.test(
  "data and expressions come out as with GNU as",
  inSandbox((box) =>
    assertSameAsGnu(box, [
      "nop; N = 1 + 2 | 4 * 3 << 1",
      ".word N, ~N & 0xff, -7 / 2, -7 % 2, 0x80000000 >> 4, 010, 0b101, 'a', last - first, .",
      'first: .byte 1; moved: .half 2; .ascii "a\\tb\\101"; .asciiz "#;"; .space 3, 9; .balign 8; last: .word moved',
    ])
  ),
);
