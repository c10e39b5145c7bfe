import { assertEquals } from "@std/assert";
import { languagePrograms, runC } from "../../tools/testing/c_programs.ts";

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
