import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { compile, CompileError } from "../../mod.ts";
import { assemblyOf, languagePrograms, runC } from "../../tools/testing/c_programs.ts";

for (const [name, files] of languagePrograms()) {
  Deno.test(`the checks of ${name} hold`, () => {
    for (const optimize of [2, 0] as const) {
      const { stdout, stderr, status } = runC(files, undefined, { optimize });
      assertEquals({ optimize, stdout, stderr, status }, { optimize, stdout: "", stderr: "", status: 0 });
    }
  });
}

Deno.test("a check that does not hold is reported", () => {
  const [files] = languagePrograms().values();
  const main = '#include "check.h"\nint main(void) { CHECK(hidden(1) == 2); }';
  assertEquals(runC({ ...files, "main.c": main }).stdout, "line 2: hidden(1) == 2\n");
});

Deno.test("the library's functions can be called by their built-in names, whatever the file declares", () => {
  const source = `
    int f(void) { return __builtin_abs(-2) + __builtin_strcmp("a", "a"); }
    int strcmp(long);
    int main(void) { __builtin_printf("%d", f()); __builtin_trap(); }`;
  const { stdout, status } = runC(source);
  assertEquals({ stdout, status }, { stdout: "2", status: 134 });
});

Deno.test("a program's own alloca is an ordinary function", () => {
  assertEquals(runC("int main(void) { return alloca(2, 3); } int alloca(int a, int b) { return a * b; }").status, 6);
});

Deno.test("storing a bit-field leaves the member beside it to another thread", () => {
  const source = `#include <syscall.h>
    volatile struct { unsigned char before; unsigned bits : 13; unsigned char after; } shared;
    void count(void) { for (int i = 0; i < 2000; i++) shared.bits++; }
    int main(void) {
      int other = ThreadFork(count);
      for (int i = 0; i < 2000; i++) shared.before++, shared.after--;
      ThreadJoin(other);
      return shared.bits == 2000 && shared.before == 2000 % 256 && shared.after == 256 - 2000 % 256;
    }`;
  assertEquals(runC(source).status, 1);
});

Deno.test("an argument that means one word takes one, though its type has 64 bits", () => {
  const own = `#include <stdarg.h>
    #include <stdio.h>
    int second(int n, ...) { va_list list; va_start(list, n); va_arg(list, TYPE); return va_arg(list, int); }`;
  const outputs = [
    `${own.replace("TYPE", "int")}
    int old();
    int main(void) { printf("%d %*u %d%d", -2147483648, 1, 4294967295, old(-2147483648, 1), second(0, 3000000000, 2)); }
    int old(a, b) { return b; }`,
    `${own.replace("TYPE", "long long")}
    #include <stdint.h>
    int main(void) { intmax_t n = -5; printf("%ld%% %jd %lld %d", n, n, 3000000000, second(0, 3000000000, 2)); }`,
  ].map((source) => runC(source).stdout);
  assertEquals(outputs, ["-2147483648 4294967295 12", "-5% -5 3000000000 2"]);
  const warnings: string[] = [];
  compile('#include <stdio.h>\nint main(void) { printf("%d", 1LL); }', {
    warnings: ["-Wall"],
    onWarning: ({ message }) => warnings.push(message),
  });
  assertMatch(warnings.join(), /'%d' needs 'int', but argument 2 is 'long long'; use %lld/);
});

Deno.test("an empty asm statement evaluates its inputs, and makes memory be read again", () => {
  const read = (between: string) =>
    assemblyOf(`int g; int f(void) { int a = g; ${between}; return a + g; }`).match(/lw.*\(g\)/g)!.length;
  assertEquals([read(""), read('asm volatile("" ::: "memory")')], [1, 2]);
  assertEquals(runC('int main(void) { int n = 1; __asm__("" : : "r"(n++), "g"(&n)); return n; }').status, 2);
  assertThrows(() => compile('int main(int n) { asm("" : "=r"(n)); }'), CompileError, "inline assembly");
});

Deno.test("a call that cannot be right without its header is not linked to the library", () => {
  const main = "int main(void) { return sqrt(49); }";
  assertThrows(() => compile(main), CompileError, "it needs #include <math.h>");
  assertEquals(runC({ "main.c": main, "own.c": "int sqrt(int n) { return n / 7; }" }).status, 7);
  assertEquals(runC(main.replace("49", "49.0")).status, 7);
});
