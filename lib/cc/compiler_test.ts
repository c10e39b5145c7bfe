// What the generated code promises besides the right answer, and input of unusual size.
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { compile, CompileError, OptionError } from "../../mod.ts";
import { assemblyOf, languagePrograms, runC } from "../../tools/testing/c_programs.ts";

/** The mnemonics, without the prefixes that the linker drops. */
function mnemonics(source: Parameters<typeof assemblyOf>[0]): string[] {
  return Array.from(assemblyOf(source).matchAll(/^\t([a-z]+)(?:$|\t(?!\$at))/gm), ([, name]) => name);
}

Deno.test("simple functions get the code that one would write", () => {
  const cases = [
    ["int f(int a, int b) { return a + b; }", "jr addu"],
    ["int g; void f(void) { g = 0; }", "jr sw"],
    ["int g[9]; void f(int i, int x) { g[i + 1] = x; }", "sll jr sw"],
    ["int f(int a) { int k = 3; return a * (k + 5); }", "jr sll"],
    ["void f(int *p, int *end) { do *p++ = 0; while (p != end); }", "sw addiu bne nop jr nop"],
    ["static int twice(int a) { return a + a; } static int unused; int f(int a) { return twice(a); }", "jr addu"],
    ["int g(void); int f(void) { return g() + 1; }", "addiu sw jal nop lw addiu jr addiu"],
  ];
  for (const [source, expected] of cases) assertEquals(mnemonics(source).join(" "), expected, source);
});

Deno.test("a loop steps down a column without multiplying", () => {
  const code = mnemonics("int a[99][11]; void f(int j) { for (int i = 0; i < 99; i++) a[i][j] = 0; }");
  assertEquals(code.filter((name) => name === "sw" || name === "mult"), ["sw"]);
});

Deno.test("a dense switch is a table", () => {
  const cases = Array.from({ length: 20 }, (_, n) => `case ${n}: return ${n * n};`).join("");
  const code = mnemonics(`int f(int n) { switch (n) { ${cases} } return -1; }`);
  assertEquals(code.filter((name) => name.startsWith("b")).length, 1);
});

Deno.test("the code keeps clear of the multiplier's hazard, and of what the original Nachos gets wrong", () => {
  const code = [
    ...languagePrograms().values(),
    "unsigned f(unsigned a, int b) { return (a * b * b / b % a >> b) >> 3; }",
  ]
    .flatMap(mnemonics);
  assertEquals(code.filter((name) => /^(srlv?|[ls]w[lr])$/.test(name)), []);
  assert(code.includes("mflo") && !/mf(hi|lo) (\w+ )?(mult|div)/.test(code.join(" ")));
});

Deno.test("a fault happens even if nothing uses the result", () => {
  const faults = [
    ["int zero = 0; int unused = 1 / zero;", 136],
    ["unsigned unused = 5u % (argc - 1);", 136],
    ["int unused = *(int *) 0x7ffffff0;", 139],
    ["int main(); return main(argc);", 139],
  ] as const;
  for (const [code, status] of faults) assertEquals(runC(`int main(int argc) { ${code} }`).status, status, code);
});

Deno.test("runaway recursion overflows the stack, even if each call is the last thing done", () => {
  const [ping, pong] = [
    "int pong(int); int ping(int n) { return pong(n + 1); }",
    "int ping(int); int pong(int n) { return ping(n); }",
  ];
  const main = "int main(void) { return ping(0); }";
  for (const source of [ping + pong + main, { "a.c": ping + main, "b.c": pong }]) {
    assertMatch(runC(source, 1e6).stderr, /stack overflow/);
  }
});

Deno.test("a frame cannot step over the gap, on to another thread's stack", () => {
  const program = (body: string) =>
    `#include <syscall.h>
    void idle(void) { for (;;) ThreadYield(); }
    int touch(volatile char *p) { return *p = 7; }
    int big(int n) { ${body} return touch(room); }
    int main(void) { ThreadFork(idle); ThreadFork(idle); Exit(big(140000)); }`;
  for (const body of ["char room[140000];", "char room[270000];", "char room[n];", "char *room = alloca(2 * n);"]) {
    assertMatch(runC(program(body), 1e6).stderr, /stack overflow/, body);
  }
  for (const body of ["char room[65000];", "char room[n - 75000];"]) assertEquals(runC(program(body), 1e6).status, 7);
});

Deno.test("without optimizing, every variable is in memory and every call is a call", () => {
  const source = "static int twice(int a) { return a + a; } int f(void) { int x = 2; x = x * x; return twice(x); }";
  const code = assemblyOf(source, { optimizes: false });
  assertEquals([code.match(/\tjal\ttwice/g)?.length, code.match(/\tlw\t\$[atv]/g)?.length], [1, 5]);
  for (const [name, files] of languagePrograms()) {
    const { status, stdout } = runC(files, undefined, { optimize: 0 });
    assertEquals([status, stdout], [0, ""], name);
  }
});

Deno.test("main gives 0 unless it says otherwise, and an empty loop stays", () => {
  assertEquals(runC("int five(void) { volatile int x = 5; return x; } void main(void) { five(); }").status, 0);
  assert(runC("int main(void) { for (int i = 0; i < 1000; i++); }").stats.userTicks > 2000);
  assertEquals(runC("int main(void) { a: goto b; b: goto a; }", 1000).outcome, "tick-limit");
});

Deno.test("a loop sees what another thread stores", () => {
  const source = `#include <syscall.h>
    int flag; void set(void) { flag = 7; }
    int main(void) { ThreadFork(set); while (!flag); return flag; }`;
  assertEquals(runC(source, 1e6).status, 7);
});

Deno.test("constructors and destructors run in order across files, and a weak definition yields", () => {
  const say = (kind: string, text: string) =>
    `__attribute__((${kind})) static void ${text}(void) { puts("${text}"); }\n`;
  const { stdout, status } = runC({
    "a.c": `#include <stdio.h>
      ${say("constructor", "third") + say("constructor(200)", "second") + say("destructor(200)", "last")}
      __attribute__((weak)) int hook(void) { return 1; }
      int main(void) { puts("main"); return hook(); }`,
    "b.c": `#include <stdio.h>
      ${say("constructor(101)", "first") + say("destructor", "after")}
      int hook(void) { return 2; }`,
  });
  assertEquals([stdout, status], ["first\nsecond\nthird\nmain\nafter\nlast\n", 2]);
});

Deno.test("files share tentative definitions, and keep their static and inline ones", () => {
  const shared = "int total; inline int one(void) { volatile int x = 1; return x; }";
  const result = runC({
    "a.c": `${shared} static int own = 1; void add(void); int main(void) { add(); return total + own + one(); }`,
    "b.c": `${shared} static int own = 40; void add(void) { total += own * one(); }`,
  });
  assertEquals(result.status, 42);
});

const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join("");

Deno.test("long code works, however long", () => {
  const cases = [
    [`return 0${" + x".repeat(20000)};`, 20000],
    [`return x${" && x".repeat(5000)};`, 1],
    [`return (x++${", x++".repeat(5000)});`, 5001],
    [`x += 2998; ${repeat(3000, (n) => `if (x == ${n}) x = ${-n}; else `)};return x;`, -2999],
    [`switch (x * 2999 * 7) { ${repeat(3000, (n) => `case ${n * 7}: return ${n};`)} }`, 2999],
    [`${repeat(3000, (n) => `goto a${n}; a${n}: `)} return x;`, 1],
    [`return ${"(".repeat(200)}x${")".repeat(200)};`, 1],
    [`${"if (x) {".repeat(200)} return 9; ${"}".repeat(200)}`, 9],
    // The branches around this loop's body are too far for 16 bits.
    [`volatile int v = 0; for (; x < 3; x++) if (x > 1) { ${"v++;".repeat(9000)} } return v;`, 9000],
  ] as const;
  for (const [code, status] of cases) {
    assertEquals(runC(`int main(int x) { ${code} }`).status, status, code.slice(0, 60));
  }
});

Deno.test("thousands of variables across thousands of branches are refused", () => {
  const start = repeat(3000, (n) => `int v${n} = x;`), end = repeat(3000, (n) => `x += v${n};`);
  const source = `int main(int x) { ${start} ${"if (x) return 1;".repeat(3000)} ${end} return x; }`;
  assertMatch(assertThrows(() => compile(source), CompileError).reason, /'main' has too many variables/);
});

Deno.test("volatile stores keep their order", () => {
  assertMatch(assemblyOf("int f(int *p) { volatile int a, b; b = *p; a = 0; return 0; }"), /sw\t\$t0.*\n\tsw\t\$zero/);
});

Deno.test("absurd nesting is refused", () => {
  const deep = (text: string) => text.repeat(3000);
  const sources = [
    ...[
      "(",
      "- ",
      "(int)",
      "x = ",
      "x ? x : ",
      "main(",
      "p[",
      "sizeof ",
      "({",
      "(int){",
      "x || x && x | x ^ x & x == x < x << x + x * (",
    ]
      .map((text) => `int main(int x, int *p) { ${deep(text)} x; }`),
    ...["{", "if (1) ", "for (;;) ", "do ", "switch (1) "].map((text) => `int main(void) { ${deep(text)}; }`),
    `int ${deep("(")}x;`,
    `int ${deep("*")}x;`,
    `int x${deep("[1]")};`,
    `int f${deep("(int ")};`,
    `int x = ${deep("{")};`,
    deep("struct {"),
    deep("__typeof__("),
    `typedef int T0; ${repeat(3000, (n) => `typedef T${n} *T${n + 1};`)}`,
    `struct s { struct s *p; } *p; int main(void) { return !p${deep("->p")}; }`,
  ];
  for (const source of sources) {
    assertMatch(assertThrows(() => compile(source), CompileError).reason, /nested more than/, source.slice(0, 60));
  }
});

Deno.test("compile takes the choices of the command line", () => {
  const files = {
    "src/main.c": "#include <n.h>\nint main(void) { int unused; return N; }",
    "inc/n.h": "#if defined __mips__ || !defined __STRICT_ANSI__\n#error\n#endif\n#define N (__STDC_VERSION__ % 100)",
  };
  const options = { includeDirectories: ["inc"], undefines: ["__mips__"], standard: "c17" };
  assertEquals(runC(files, undefined, options).status, 10);
  assertThrows(() => compile(files, { ...options, warnings: ["-Wall", "-Werror"] }), CompileError, "unused");
  for (const wrong of [{ standard: "c++17" }, { optimize: 4 }, { warnings: "-Wall" }, { undefines: ["a\nb"] }]) {
    assertThrows(() => compile(files, { ...options, ...wrong } as never), OptionError);
  }
});
