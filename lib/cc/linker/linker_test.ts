import { assertEquals, assertThrows } from "@std/assert";
import { assembled, disassembled, linked } from "../../../tools/testing/assembly.ts";
import { CompileError } from "../source/diagnostics.ts";
import { link, type LinkedProgram } from "./linker.ts";

const compiled = (name: string, text: string) => assembled(name, `.set noreorder; .set noat; ${text}`, false);
const procedure = (name: string, body: string) => `.section .text.${name}; .globl ${name}; ${name}: ${body};`;
const addresses = ({ symbols }: LinkedProgram) =>
  Object.fromEntries(symbols.map(({ name, address }) => [name, address]));

Deno.test("of compiled code only what is reached is kept, and assembly is kept whole", () => {
  const c = compiled(
    "a.c",
    procedure("dead", "jal missing") + procedure("f", "jal g") + procedure("g", "nop") + ".comm unused, 4",
  );
  const program = linked("jal f", c, assembled("b.S", "spare: nop"));
  assertEquals(addresses(program), { __start: 0, spare: 8, f: 12, g: 16 });
});

Deno.test("segments follow one another without gaps, small objects first", () => {
  const program = linked('nop; .comm big, 1000; .comm small, 4; .data; .byte 1; .rdata; .ascii "abcde"');
  const { readOnly, data, bss } = program.segments;
  assertEquals([readOnly.address, readOnly.bytes.length, data.address, data.bytes.length], [4, 8, 12, 4]);
  assertEquals([bss, addresses(program)], [{ address: 16, size: 1004 }, { __start: 0, small: 16, big: 20 }]);
});

Deno.test("a near global is reached in one instruction, and branches over the deleted one still land", () => {
  const body = `1: beqz $4, 2f; nop; lui $at, %hi(x); lw $2, %lo(x)($at)
    2: lui $at, %hi(x+0x8000); b 1b; sw $2, %lo(x+0x8000)($at)`;
  const { code } = linked("j f", compiled("a.c", procedure("f", body) + ".comm x, 0x9000")).segments;
  assertEquals(disassembled(code.bytes).slice(2), [
    "beq $a0, $zero, 0x14",
    "nop",
    "lw $v0, 32($zero)",
    "lui $at, 0x1",
    "beq $zero, $zero, 0x8",
    "sw $v0, -32736($at)",
  ]);
  assertEquals(linked(`.set noreorder; .set noat; ${body}; .comm x, 4`).segments.code.bytes.length, 28);
});

Deno.test("a near array is indexed in one instruction, also from a delay slot", () => {
  const body = "lui $at, %hi(x); addu $at, $at, $5; jr $ra; sb $4, %lo(x)($at); 1: b 1b";
  const { code } = linked("j f", compiled("a.c", procedure("f", body) + ".comm x, 4")).segments;
  assertEquals(disassembled(code.bytes).slice(2), ["jr $ra", "sb $a0, 20($a1)", "beq $zero, $zero, 0x10"]);
});

Deno.test("a global beats a common, the largest common wins, and either beats a weak one", () => {
  const sizes = (...texts: string[]) => {
    const { data, bss } = linked("la $2, x", ...texts.map((text) => compiled("a.c", text))).segments;
    return [data.bytes.length, bss.size];
  };
  assertEquals(sizes(".comm x, 4", ".comm x, 12", ".comm x, 8"), [0, 12]);
  assertEquals(sizes(".comm x, 40", ".data; .globl x; x: .word 1"), [4, 0]);
  assertEquals(sizes(".data; .weak x; x: .word 1", ".comm x, 8"), [0, 8]);
});

Deno.test("the program's own definition hides the library's", () => {
  const library = compiled("library", procedure("f", "jal g") + procedure("g", "break"));
  const program = link(assembled("a.S", "__start: jal f; .globl g; g: nop"), "__start", [], () => library);
  assertEquals(disassembled(program.segments.code.bytes), ["jal 0xc", "nop", "nop", "jal 0x8"]);
});

Deno.test("what cannot be linked is named", () => {
  const local = compiled("a.c", "f: nop");
  assertThrows(() => linked("jal f", local), CompileError, "undefined symbol 'f', used by start.S");
  const twice = ["a.c", "b.c"].map((name) => compiled(name, procedure("f", "nop")));
  assertThrows(() => linked("nop", ...twice), CompileError, "'f' is defined twice, in a.c and in b.c");
  const variable = compiled("c.c", ".comm f, 4");
  assertThrows(() => linked("nop", twice[0], variable), CompileError, "'f' is defined twice, in a.c and in c.c");
  assertThrows(() => linked("nop", variable, twice[0]), CompileError, "'f' is defined twice, in c.c and in a.c");
  assertThrows(
    () => linked("b far; .space 0x20000; far: nop"),
    CompileError,
    "'far' is not an instruction within a branch's reach",
  );
  assertThrows(() => linked(""), CompileError, "must be the first instruction");
  assertThrows(() => linked("j __start + 2"), CompileError, "is not the address of an instruction");
  assertThrows(() => linked("nop; .comm huge, 0x1000000"), CompileError, "its largest part is 'huge'");
  assertThrows(
    () => link(assembled("a.S", "nop; __start: nop"), "__start", [], () => undefined),
    CompileError,
    "must be the first",
  );
});
