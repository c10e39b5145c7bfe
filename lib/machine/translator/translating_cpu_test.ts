// When code is translated. That translation changes nothing is shown in tools/soak/translation.
import { assert, assertEquals } from "@std/assert";
import { linked } from "../../../tools/testing/assembly.ts";
import { Context, V0 } from "../context.ts";
import { PageTable, PhysicalMemory, VALID } from "../mmu.ts";
import { TranslatingCpu } from "./translating_cpu.ts";

/** Counts up to `turns` in a loop of three instructions. Gives the share of them that ran translated. */
function translatedShare(mode, turns) {
  const memory = new PhysicalMemory(1), table = new PageTable(), context = new Context();
  const loop = `li $t0, ${turns}; 1: addiu $v0, $v0, 1; bne $v0, $t0, 1b; nop; syscall`;
  memory.bytes.set(linked(`.set noreorder\n${loop}`).segments.code.bytes);
  table.set(0, VALID);
  const cpu = new TranslatingCpu(memory, mode);
  assertEquals([cpu.run(context, table, 1e8), context.registers[V0]], ["system-call", turns]);
  return cpu.translated / cpu.completed;
}

Deno.test("a short program is only interpreted, and a long one mostly translated", () => {
  assertEquals(translatedShare("hot", 10_000), 0);
  assert(translatedShare("hot", 3_000_000) > 0.9);
  assert(translatedShare("all", 100) > 0.9);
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
