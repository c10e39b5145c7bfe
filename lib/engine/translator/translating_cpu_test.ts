// When code is translated. That translation changes nothing is shown on random programs, in tools/soak/translation.
import { assert, assertEquals } from "@std/assert";
import { linked } from "../../../tools/testing/assembly.ts";
import { Context, V0 } from "../../machine/context.ts";
import { PageTable, PhysicalMemory, VALID, WRITABLE } from "../../machine/mmu.ts";
import { TranslatingCpu } from "./translating_cpu.ts";

/** Runs one page of code up to its `syscall`. Gives $v0, and the share of instructions that ran translated. */
function runPage(mode, text, flags = VALID) {
  const memory = new PhysicalMemory(1), table = new PageTable(), context = new Context();
  memory.bytes.set(linked(`.set noreorder\n${text}`).segments.code.bytes);
  table.set(0, flags);
  const cpu = new TranslatingCpu(memory, mode);
  assertEquals(cpu.run(context, table, 1e8), "system-call");
  return { result: context.registers[V0], share: cpu.translated / cpu.completed };
}

function translatedShare(mode, turns) {
  const { result, share } = runPage(mode, `li $t0, ${turns}; 1: addiu $v0, $v0, 1; bne $v0, $t0, 1b; nop; syscall`);
  assertEquals(result, turns);
  return share;
}

Deno.test("a short program is only interpreted, and a long one mostly translated", () => {
  assertEquals(translatedShare("hot", 10_000), 0);
  assert(translatedShare("hot", 3_000_000) > 0.9);
  assert(translatedShare("all", 100) > 0.9);
});

Deno.test("a loop stays translated though it names a page that it never uses, and that is not there", () => {
  const text =
    "li $t0, 3000000; 1: addiu $v0, $v0, 1; bnez $v0, 2f; nop; sw $v0, 4096($0); 2: bne $v0, $t0, 1b; nop; syscall";
  const { result, share } = runPage("hot", text);
  assertEquals(result, 3_000_000);
  assert(share > 0.9, `${share}`);
});

Deno.test("an instruction that is written into a load's delay slot sees the register's old value", () => {
  const text = `
          li $t2, 3
    top:  li $t0, 5
          b slot
          lw $t0, %lo(hundred)($0)
    slot: nop
          lw $t1, %lo(patch)($0)
          addiu $t2, $t2, -1
          bnez $t2, top
          sw $t1, %lo(slot)($0)
          syscall
    hundred: .word 100
    patch: addu $v0, $v0, $t0`;
  assertEquals(runPage("all", text, VALID | WRITABLE).result, 10);
});

Deno.test("a host that forbids new code gets the interpreter", () => {
  const { Module } = WebAssembly;
  WebAssembly.Module = function () {
    throw new WebAssembly.CompileError("disallowed by the embedder");
  };
  try {
    assertEquals(translatedShare("all", 100), 0);
  } finally {
    WebAssembly.Module = Module;
  }
});
