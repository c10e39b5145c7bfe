import { assert, assertEquals } from "@std/assert";
import { compile } from "../../../mod.ts";
import { languagePrograms } from "../../../tools/testing/c_programs.ts";
import { singleSteps, valuesSeen } from "../../../tools/testing/single_steps.ts";
import { parseExecutable } from "../../exe/convert.ts";
import { encodeElf } from "../../exe/elf_writer.ts";
import { SOURCES_SECTION } from "../../exe/executable.ts";
import { parseNoff } from "../../exe/noff.ts";
import { decodeText } from "../../support/text.ts";

Deno.test("-g changes no code and no data", () => {
  for (const [name, files] of languagePrograms()) {
    const optimize = name < "g" ? 0 : 2;
    const [plain, described] = [false, true].map((debug) => parseNoff(compile(files, { debug, optimize })));
    assertEquals(described.segments, plain.segments, name);
    assertEquals([plain.debugSections, described.debugSections?.has(".debug_info")], [undefined, true]);
  }
});

/** Each value is a fresh hash, so a stale or a foreign one cannot pass for it. */
const MANY = Array.from({ length: 24 }, (_, index) => `v${index}`);
const VARIABLES = `unsigned state = 1;
  unsigned next(void) { volatile int once = 1; return state = state * 69069 + once; }
  static unsigned inlined(unsigned a, unsigned b) {
    unsigned sum = a + b;
    if (sum & 64)
      sum ^= next();
    return sum + a;
  }
  unsigned long long wide(unsigned long long w, int turns) {
    while (turns-- > 0) {
      unsigned long long old = w;
      w = w * 3 + next();
      state += old >> 32;
    }
    return w;
  }
  unsigned crowded(unsigned seed) {
    ${MANY.map((name) => `unsigned ${name} = next() + seed;`).join("\n")}
    for (int i = 0; i < 2; i++) {
      ${MANY.map((name, index) => `${name} += ${MANY.at(index - 1)};`).join("\n")}
      next();
    }
    return ${MANY.join(" ^ ")};
  }
  unsigned branches(unsigned x, unsigned y) {
    unsigned copy = x;
    unsigned constant = 7;
    unsigned dead = y;
    if (x & 256)
      dead = 5;
    else
      x += 11;
    if (y & 512)
      constant = 9;
    switch (y >> 12 & 7) {
      case 0: x ^= 1; break;
      case 1: x ^= y; break;
      case 2: y = copy; break;
      case 3: x = next(); break;
      case 4: y = next(); break;
      case 5: copy = y; break;
    }
    state += x;
    x = y * 5;
    return x + constant;
  }
  int main(void) {
    unsigned total = next();
    for (int i = 0; i < 12; i++) {
      unsigned first = next();
      unsigned second = next();
      total += inlined(first, second);
      total += branches(first, second);
    }
    total += wide(total * 0x100000001ull, 3);
    return crowded(total);
  }`;

Deno.test("a variable of optimized code has a value that it has on that line at -O0, or none", () => {
  const [plain, optimized] = ([0, 2] as const).map((optimize) =>
    valuesSeen(compile(VARIABLES, { debug: true, optimize }), optimize === 0)
  );
  for (const [key, values] of optimized) {
    if (!key.endsWith(" once")) assertEquals([...values].filter((value) => !plain.get(key)?.has(value)), [], key);
  }
  assert(optimized.size > 0.6 * plain.size, `${optimized.size} of ${plain.size} are shown`);
  for (const key of ["inlined:6 a", "wide:12 w", "crowded:67 v0", "crowded:67 v23"]) assert(optimized.has(key), key);
});

const FRAMES = {
  "main.c": `#include <stdio.h>
    #include <stdlib.h>
    int by_hand(int (*)(int));
    int leaf(int n) { return n + 1; }
    int large(int n) { volatile char room[40000]; room[n] = 1; return leaf(room[n]); }
    int growing(int n) { int a[n + 1]; a[n] = n; return large(a[n]) + n; }
    int aligned(int n) { _Alignas(64) volatile int a = n; return growing(a) + n; }
    static int inlined(int n) { return by_hand(aligned) + printf("%d", n); }
    void last(int n) { int kept = inlined(n); exit(leaf(kept) + kept); }
    int main(int n) { last(n); }`,
  "by_hand.S": `.globl by_hand
    by_hand: subu $sp, 24
      sw $ra, 20($sp)
      sw $s0, 16($sp)
      move $s0, $a0
      jal helper
      jalr $s0
      lw $s0, 16($sp)
      lw $ra, 20($sp)
      addu $sp, 24
      jr $ra
    helper: move $t0, $ra
      li $ra, 0
      li $a0, 3
      jr $t0`,
};

Deno.test("at every instruction, a backtrace has the calls that were made, each on its line", () => {
  for (const optimize of [0, 2] as const) {
    const traces = new Set<string>();
    for (const frames of singleSteps(compile(FRAMES, { debug: true, optimize }))) {
      assert(frames.every(({ name, source }) => source || name === "__start"), `${frames[0].name} has no line`);
      traces.add(
        frames.map(({ name, source }) => source?.file.isLibrary === false ? `${name}:${source.line}` : name).join(" "),
      );
    }
    const callers = "inlined:8 last:9 main:10";
    for (const inner of ["leaf:4 large:5 growing:6 aligned:7 by_hand:7", "helper:14 by_hand:6"]) {
      assert(traces.has(`${inner} ${callers}`), inner);
    }
    assert([...traces].some((trace) => trace.startsWith("Write ") && trace.endsWith(` printf ${callers}`)));
    assert([...traces].some((trace) => trace.startsWith("Exit ") && trace.endsWith("exit last:9 main:10")));
  }
});

Deno.test("the program's own sources are kept line for line, and an ELF file has all of it", () => {
  const header = "#define TWO \\\r\n  2\r\nstatic int two(void) { return TWO; } // \u00e9\r\n";
  const main = '#include <string.h>\n#include "two.h"\nint main(void) { return two() + strlen("x"); }\n';
  const program = parseNoff(compile({ "main.c": main, "two.h": header }, { debug: true, optimize: 0 }));
  const texts = decodeText(program.debugSections!.get(SOURCES_SECTION)!).split(/\0.\0\0\0/s);
  assertEquals(texts, ["main.c", `${main}two.h`, header.replaceAll("\r", "")]);
  const elf = parseExecutable(encodeElf(program));
  for (const part of ["segments", "symbols", "debugSections"] as const) assertEquals(elf[part], program[part]);
});
