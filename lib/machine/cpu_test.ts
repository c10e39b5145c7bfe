// What QEMU cannot check, since it has no delayed loads and no paging. tools/peers compares the results with it.
import { assert, assertEquals } from "@std/assert";
import { linked } from "../../tools/testing/assembly.ts";
import { Random } from "../support/random.ts";
import { Context, HI, LO } from "./context.ts";
import { Cpu } from "./cpu.ts";
import { decode, REGISTER_NAMES } from "./instructions.ts";
import { DIRTY, PAGE_SIZE, PageTable, PhysicalMemory, REFERENCED, VALID, WRITABLE } from "./mmu.ts";

const DATA = 0x200;
const DATA_PAGE = DATA / PAGE_SIZE;

/** Code in pages 0-3, read-only, and the words 0x44332211 and 0x88776655 in a writable page 4. */
function machine(text: string) {
  const memory = new PhysicalMemory(5);
  const table = new PageTable();
  for (let page = 0; page < 5; page++) table.set(page, page * PAGE_SIZE | VALID | (page === DATA_PAGE ? WRITABLE : 0));
  memory.bytes.set(linked(`.set noreorder\n${text}\nsyscall`).segments.code.bytes);
  memory.words.set([0x44332211, 0x88776655], DATA / 4);
  const cpu = new Cpu(memory);
  const context = new Context();
  const get = (name: string) => context.registers[REGISTER_NAMES.indexOf(name)];
  return { cpu, context, table, memory, get, run: (budget = 1000) => cpu.run(context, table, budget) };
}

Deno.test("a load lands after the next instruction, however the run is sliced", () => {
  for (const budget of [1, 2, 100]) {
    const { run, get } = machine(`li $t0, 5; lw $t0, ${DATA}($0); move $t1, $t0; move $t2, $t0`);
    while (run(budget) === undefined);
    assertEquals([get("t1"), get("t2")], [5, 0x44332211]);
  }
});

Deno.test("an instruction in a load's delay slot that writes the same register wins", () => {
  const { run, get } = machine(`lw $t0, ${DATA}($0); li $t0, 9; nop`);
  run();
  assertEquals(get("t0"), 9);
});

Deno.test("lwr straight after lwl merges with the pending load", () => {
  const { run, get } = machine(`lwl $t0, ${DATA + 4}($0); lwr $t0, ${DATA + 1}($0); nop`);
  run();
  assertEquals(get("t0"), 0x55443322);
});

Deno.test("a fault in a delay slot keeps the pending branch and the pending load", () => {
  const branch = machine(`b 1f; sw $0, ${DATA}($0); li $t1, 1; 1: li $t2, 2`);
  const load = machine(`li $t0, 5; lw $t0, 0($0); sw $t0, ${DATA}($0)`);
  for (const { run, table, cpu } of [branch, load]) {
    const entry = table.get(DATA_PAGE);
    table.set(DATA_PAGE, 0);
    assertEquals([run(), cpu.badAddress], ["write-fault", DATA]);
    table.set(DATA_PAGE, entry);
    assertEquals(run(), "system-call");
  }
  assertEquals([branch.get("t1"), branch.get("t2")], [0, 2]);
  assertEquals(load.memory.words[DATA / 4], 5);
});

Deno.test("a branch in a page's last word has its delay slot on a page that can fault", () => {
  const { run, table, cpu, get } = machine(`${"nop;".repeat(31)} b 1f; li $t0, 1; li $t1, 1; 1:`);
  table.set(1, 0);
  assertEquals([run(), cpu.badAddress, cpu.completed], ["read-fault", PAGE_SIZE, 32]);
  table.set(1, PAGE_SIZE | VALID);
  run();
  assertEquals([get("t0"), get("t1")], [1, 0]);
});

Deno.test("an instruction that traps changes nothing and is not counted", () => {
  const cases = [
    ["add $t1, $t0, $t0", "overflow"],
    ["addi $t1, $t0, -1", "overflow"],
    ["sub $t1, $0, $t0", "overflow"],
    ["lw $t1, 2($0)", "unaligned"],
    ["lhu $t1, 1($0)", "unaligned"],
    [`sw $t0, ${DATA + 1}($0)`, "unaligned"],
    [`sh $t0, ${DATA + 3}($0)`, "unaligned"],
    ["lb $t1, 0($t0)", "read-fault"],
    ["lw $t1, 0x1000($0)", "read-fault"],
    ["sb $t1, 0($0)", "write-fault"],
    ["break 7", "break"],
    [".word 0x46000000", "illegal-instruction"],
  ];
  for (const [instruction, trap] of cases) {
    const { run, cpu, context, get, memory } = machine(`lui $t0, 0x8000; li $t1, 7; ${instruction}`);
    const before = memory.bytes.slice();
    assertEquals([run(), cpu.completed, context.pc, get("t1")], [trap, 2, 8, 7], instruction);
    assertEquals(memory.bytes, before);
  }
});

Deno.test("a jump to an odd or absent address traps at the fetch", () => {
  for (const [target, trap] of [[6, "unaligned"], [0x1000, "read-fault"], [-4, "read-fault"]] as const) {
    const { run, cpu, context } = machine(`li $t0, ${target}; jr $t0; nop`);
    assertEquals([run(), cpu.badAddress, context.pc], [trap, target, target]);
  }
});

Deno.test("division by zero does not trap, and gives the R3000's results", () => {
  for (const [name, dividend, quotient] of [["div", 5, -1], ["div", -5, 1], ["divu", -5, -1]]) {
    const { run, context } = machine(`li $t0, ${dividend}; ${name} $0, $t0, $0`);
    assertEquals([run(), context.registers[LO], context.registers[HI]], ["system-call", quotient, dividend]);
  }
});

Deno.test("register 0 stays zero", () => {
  const { run, get } = machine(`li $0, 1; lw $0, ${DATA}($0); nop; jalr $0, $t9; nop`);
  run(5);
  assertEquals(get("zero"), 0);
});

Deno.test("a load marks its page referenced, and a store dirty too", () => {
  const { run, table } = machine(`lw $t0, ${DATA}($0); sw $0, ${DATA}($0)`);
  const marks = () => table.get(DATA_PAGE) & (REFERENCED | DIRTY);
  assertEquals([marks(), run(1), marks(), run(1), marks()], [0, undefined, REFERENCED, undefined, REFERENCED | DIRTY]);
});

Deno.test("the interpreter and the table of instructions agree on what is illegal", () => {
  const random = new Random(1);
  const { cpu, table, memory } = machine("nop");
  const seen = new Set<string>();
  for (let selector = 0; selector < 64 * 64; selector++) {
    const [opcode, low] = [selector >> 6, selector & 63];
    const word = opcode << 26 | random.word() & 0x03e0ffc0 | (low & 31) << 16 | low;
    memory.words[0] = word;
    assertEquals(
      cpu.run(new Context(), table, 1) === "illegal-instruction",
      decode(word) === undefined,
      word.toString(16),
    );
    seen.add(decode(word)?.name ?? "illegal");
  }
  assert(seen.has("bgezal") && seen.has("illegal"));
});
