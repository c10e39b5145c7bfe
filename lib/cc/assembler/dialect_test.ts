// What users of MARS, SPIM and GNU as write, beyond what a compiler does.
import { assertEquals, assertThrows } from "@std/assert";
import { compile, CompileError, Disk, run } from "../../../mod.ts";
import { disassembled, linked } from "../../../tools/testing/assembly.ts";

const code = (text: string) => disassembled(linked(text).segments.code.bytes).join("; ").replaceAll("$", "");
const data = (text: string) => [...linked(`nop\n.data\n${text}`).segments.data.bytes];

function statusOf(files: Record<string, string>, defines = {}): number | null {
  return run(Disk.format(), ["p"], { programs: { p: compile(files, { defines }) } }).status;
}

const main = (body: string) => `.text\n.globl main\nmain:\n${body}\njr $ra\n`;

Deno.test("a comment is no directive, whatever word it begins with", () => {
  const comments = "# if all is well\n# else not\n# error handling\n# line up\n# include the sign\n";
  assertEquals(statusOf({ "p.s": main(`${comments}#if it's so\n#else\n# define it\nli $v0, 4`) }), 4);
  assertEquals(statusOf({ "p.s": main("# if x > 0\nli $v0, 4\n# else\naddiu $v0, 1\n# endif") }), 5);
  for (const name of ["p.s", "p.S"]) {
    assertEquals(statusOf({ [name]: main(`#define N 6\n${comments}#if N\nli $v0, N\n#else\nbad\n#endif`) }), 6);
  }
  assertEquals(statusOf({ "p.S": main("# if 0\nbad\n# else\nli $v0, 7\n# endif") }), 7);
  assertEquals(statusOf({ "p.s": main('.include "n.inc"\nli $v0, N'), "n.inc": ".eqv N, 8" }), 8);
});

Deno.test("a -D that opens the C half of a header is kept from assembly, and the others are not", () => {
  const files = {
    "calls.h": "#ifdef FOR_C\ntypedef int Id;\n#endif",
    "start.cc": '#include "calls.h"\n.globl __start\n__start: jal main\naddiu $a0, $v0, MORE\nli $v0, 1\nsyscall',
    "p.c": '#include "calls.h"\nId main(void) { return 3; }',
  };
  assertEquals(statusOf(files, { MORE: 10, FOR_C: 1 }), 13);
});

Deno.test("macros, repeats and conditions", () => {
  const put = ".macro put r, v=3\nli \\r, \\v\n.endm\n";
  assertEquals(
    code(`${put}put $t0, 4\nhere: put $t1\nput $t2 5\nput v=6, r=$t3`),
    code("li $8,4;li $9,3;li $10,5;li $11,6"),
  );
  assertEquals(code(".macro spin\nat\\@: b at\\@\n.endm\nspin\nspin"), code("1: b 1b\n1: b 1b"));
  assertEquals(data(".rept 2\n.irp n, 1, 2\n.byte \\n\n.endr\n.endr"), [1, 2, 1, 2]);
  assertEquals(data(".macro down n\n.if \\n > 0\n.byte \\n\ndown \\n-1\n.endif\n.endm\ndown 4"), [4, 3, 2, 1]);
  assertEquals(data("x = 1\n.ifndef x\n.if bad\n.endif\n.elseif !x\nbad\n.else\n.word 9\n.endif"), [9, 0, 0, 0]);
  const wrong = [
    [".macro m\nm\n.endm\nm", "nested more than"],
    [".rept 1000000000\n.endr", "too much text"],
    [`.macro m a\nm \\a\\a\\a\\a\n.endm\nm x`, "too much text"],
    [".macro m\n.endm\nm 1", "too many arguments"],
    [".if 1", "has no .endif"],
    [".else", "without .if"],
  ];
  for (const [text, message] of wrong) assertThrows(() => linked(`nop\n${text}`), CompileError, message);
});

Deno.test("data as textbooks write it", () => {
  assertEquals(data(".BYTE 7:3, 1\n.fill 2, 2, 0x102"), [7, 7, 7, 1, 2, 1, 2, 1]);
  assertEquals(data(".float -1.5\n.double 2").slice(-16), [0, 0, 0xc0, 0xbf, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x40]);
  assertEquals(data('.quad -2\n.asciiz "a" "b"\n.org 12').slice(-12), [
    254,
    255,
    255,
    255,
    255,
    255,
    255,
    255,
    97,
    98,
    0,
    0,
  ]);
});

Deno.test("pairs of words, unaligned halves, and products that must not overflow", () => {
  const statusWith = (body: string) => statusOf({ "p.s": main(body) + ".data\nx: .word 0x01fe0302, 9, 0, 0" });
  assertEquals(statusWith("ld $t0, x\nsd $t0, x+8\nlw $v0, x+12"), 9);
  assertEquals([statusWith("ulh $v0, x+1"), statusWith("la $t0, x\nulhu $v0, 1($t0)")], [-509, 0xfe03]);
  for (const store of ["ush $t1, x+9", "la $t0, x\nush $t1, 9($t0)"]) {
    assertEquals(statusWith(`li $t1, 0x70102\n${store}\nlw $v0, x+8\naddu $v0, $t1`), 0x10200 + 0x70102);
  }
  assertEquals(statusWith("li $t0, -6\nmulo $v0, $t0, 7"), -42);
  assertEquals(statusWith("li $t0, 0x10000\nmulou $v0, $t0, 0x8000"), -0x80000000);
  assertEquals(statusWith("li $t0, 0x10000\nmulo $v0, $t0, 0x8000"), 136);
});

Deno.test("an old GCC's stdarg.h starts a list with __builtin_next_arg", () => {
  const source = "#include <sgidefs.h>\nint f(int a, ...) { return ((int *)__builtin_next_arg(a))[4]; }\n" +
    "int main(void) { return f(0, 1, 2, 3, 4, 5) + (_MIPS_SIM == _MIPS_SIM_ABI32); }";
  assertEquals(statusOf({ "p.c": source }), 6);
});
