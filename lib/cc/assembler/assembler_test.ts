import { assert, assertEquals, assertThrows } from "@std/assert";
import { assembled, disassembled, linked } from "../../../tools/testing/assembly.ts";
import { mutateText } from "../../../tools/testing/mutate.ts";
import { INSTRUCTIONS } from "../../machine/instructions.ts";
import { Random } from "../../support/random.ts";
import { CompileError } from "../source/diagnostics.ts";

const code = (text: string) => disassembled(linked(text).segments.code.bytes).join("; ").replaceAll("$", "");
const data = (text: string) => [...linked(`nop\n.data\n${text}`).segments.data.bytes];

Deno.test("every instruction reads back from its disassembly", () => {
  const examples: Record<string, string> = {
    rd: "$v1",
    rs: "$sp",
    rt: "$t9",
    shift: "31",
    signed: "-32768",
    unsigned: "0xffff",
    "offset(rs)": "-4($a3)",
    code: "7",
    branch: "0x40",
    target: "0xffffffc",
  };
  for (const { name, operands } of INSTRUCTIONS.values()) {
    const text = `${name} ${name.startsWith("div") ? "$zero, " : ""}${
      operands.split(",").map((field) => examples[field]).join(", ")
    }`;
    assertEquals(disassembled(linked(`.set noreorder\n${text}`).segments.code.bytes), [text]);
  }
});

const PROGRAMS = [
  ["li $2, -5; li $2, 0x8000; li $2, 0xffff0000", "addiu v0, zero, -5; ori v0, zero, 0x8000; lui v0, 0xffff"],
  ["li $s8, 0x12345678 # comment; nop", "lui fp, 0x1234; ori fp, fp, 0x5678"],
  ["la $2, __start + 0x18000", "lui v0, 0x2; addiu v0, v0, -32768"],
  ["subu $sp, 8; and $2, $3, -2", "addiu sp, sp, -8; addiu at, zero, -2; and v0, v1, at"],
  ["sw $2, __start+4($3)", "lui at, 0x0; addu at, at, v1; sw v0, 4(at)"],
  ["lw $2, __start; lb $3, ($4)", "lui v0, 0x0; lw v0, 0(v0); lb v1, 0(a0)"],
  ["j $31; jal $2", "jr ra; nop; jalr ra, v0; nop"],
  ["1: b 1f; 1: bge $2, 5, 1b", "beq zero, zero, 0x8; nop; slti at, v0, 5; beq at, zero, 0x8; nop"],
  [
    "N = 3; .set M, N * 2 + 1 | 8; li $2, M; addiu $2, $0, LATER; LATER = 'a'",
    "addiu v0, zero, 15; addiu v0, zero, 97",
  ],
  ["lw $2, 0($4); x: move $3, $2; j x", "lw v0, 0(a0); nop; or v1, v0, zero; j 0x8; nop"],
  [
    "lw $2, 0($4); li $2, 1; lw $3, 0($4); sw $3, 0($5)",
    "lw v0, 0(a0); addiu v0, zero, 1; lw v1, 0(a0); nop; sw v1, 0(a1)",
  ],
  ["mflo $2; divu $3, $4, $5", "mflo v0; nop; bne a1, zero, 0x14; divu zero, a0, a1; break 7; mflo v1"],
  ["mflo $2; nop; mult $2, $3", "mflo v0; nop; nop; mult v0, v1"],
  [".set push; .set noreorder; lw $2, ($4); jr $2; .set pop; jr $3", "lw v0, 0(a0); jr v0; jr v1; nop"],
  [".ent f; .frame $sp,0,$31; .type f, @function; .globl a.b; a.b: $L1: .L2: j .; .end f", "j 0x0; nop"],
];

Deno.test("pseudo-instructions, labels and reorder mode", () => {
  for (const [text, expected] of PROGRAMS) assertEquals(code(text), expected, text);
});

Deno.test("data is aligned, and its labels move with it", () => {
  assertEquals(data('.byte 1, -1; x: .word x; .half 0x102; .ascii "#;"'), [1, 255, 0, 0, 8, 0, 0, 0, 2, 1, 35, 59]);
  assertEquals(data('.byte b - a; a: .asciiz "h\\n"; b: .space 2, 7; .align 2; .word . - a'), [
    3,
    104,
    10,
    0,
    7,
    7,
    0,
    0,
    7,
    0,
    0,
    0,
  ]);
});

Deno.test("sections fall into segments by name or by flags", () => {
  const text =
    `.rdata; .section .rodata.x; .section mine,"aw"; .section .z,"aw",@nobits; .sbss; .section .note.GNU-stack`;
  const segments = assembled("a.S", text).object.sections.map(({ segment }) => segment);
  assertEquals(segments, ["code", "readOnly", "readOnly", "data", "bss", "bss"]);
});

Deno.test("mistakes are refused with their place", () => {
  const errors = [
    ["nop\n  frob $2", "start.S:2:3: error: 'frob' is not a MIPS I integer instruction"],
    ["lw $2", "wrong operands; expected 'lw $register, value' or 'lw $register, offset($register)'"],
    ["move $2, $32", "there is no register $32"],
    ["lw $2, 4(x)", "expected a register, not 'x'"],
    ["sll $2, $2, 32", "takes a number from 0 to 31, not 32"],
    ["ori $2, $2, -1", "takes a number from 0 to 65535, not -1"],
    ["li $2, 0x100000000", "does not fit in 32 bits"],
    ["li $2, 1/0", "division by zero"],
    ["li $2, 1 2", "expected the end of the statement, not '2'"],
    [".word __start * 2", "'*' cannot be used on these labels"],
    ["x: x:", "'x' is already defined"],
    ["b 1f", "there is no label for '1f'"],
    [".set noat; blt $2, $3, __start", "needs $at here"],
    [".bss; nop", "the bss holds only zeros"],
    [".macro m", "this .macro has no .endm"],
    ["lw $2, %gp_rel(x)($gp)", "%gp_rel is not supported"],
    [".space 0x7fffffff", "pass 16 MiB"],
    [`li $2, ${"(".repeat(10_000)}`, "nested more than 256 deep"],
  ];
  for (const [text, message] of errors) assertThrows(() => linked(text), CompileError, message);
});

Deno.test("damaged assembly links or gives a CompileError", () => {
  const random = new Random(2);
  const extras = [
    "$0",
    "$at",
    ",",
    "(",
    ")",
    "-",
    "%hi",
    ".",
    ":",
    "=",
    "0xffffffff",
    "1b",
    "\n.bss\n",
    "\n.comm ",
    "\n.word ",
    "\n.section ",
    "div",
    "ulw",
    '"',
    "\n.previous\n",
  ];
  let refused = 0;
  for (let round = 0; round < 4000; round++) {
    const text = mutateText(random.pick(PROGRAMS)[0], random, extras);
    try {
      linked(text);
    } catch (error) {
      assert(error instanceof CompileError, `${JSON.stringify(text)}: ${error}`);
      refused++;
    }
  }
  assert(refused > 400 && refused < 3800, `${refused} refused`);
});
