// Our compiler against GCC.
import { assert, assertEquals } from "@std/assert";
import { assemblyOf, languagePrograms } from "../testing/c_programs.ts";
import { compareWithGcc } from "./csmith.ts";
import { runUnderQemu } from "./qemu.ts";

const PASSED = { status: 0, stdout: "" };

for (const [name, files] of languagePrograms()) {
  Deno.test(`the checks of ${name} hold with GCC, and with our assembly under GNU as and QEMU`, () => {
    assertEquals(runUnderQemu(files), PASSED);
    assertEquals(runUnderQemu({ "main.s": assemblyOf(files) }), PASSED);
  });
}

const SHARED = `
  struct small { char a[3]; };
  struct large { short a; int b[5]; unsigned c : 3; int d : 9; };
  struct small narrow(signed char, struct small, unsigned short);
  struct large wide(int, struct large, char, struct small);
  int variadic(int, ...);
  int back(int (*)(int, int, int, int, int), int);
`;

const CALLEES = `${SHARED}
  struct small narrow(signed char x, struct small s, unsigned short y) { s.a[2] += (x < 0) + (y >> 15); return s; }
  struct large wide(int x, struct large l, char y, struct small s) { l.b[4] += x + y + s.a[1]; l.d -= l.c; return l; }
  int variadic(int count, ...) {
    __builtin_va_list list;
    int total = 0;
    __builtin_va_start(list, count);
    while (count--) total = total * 10 + __builtin_va_arg(list, struct small).a[1];
    return total;
  }
  int back(int (*f)(int, int, int, int, int), int n) { int a = f(n, 0, 0, 0, 1), b = f(a, 0, 0, 0, n); return a * b + n; }
`;

const CALLER = `${SHARED}
  static int ends(int a, int b, int c, int d, int e) { return variadic(0) + a + e; }
  int main(void) {
    struct small s = {{1, 2, 3}}, t = narrow(-1, s, 65535);
    struct large l = {1, {[4] = 100}, 5, -200}, m = wide(10, l, -1, s);
    int kept = variadic(5, s, s, s, s, t);
    return (t.a[2] != 5) | (m.b[4] != 111 || m.d != -205 || l.d != -200) << 1 | (back(ends, 3) != 31) << 2 |
      (kept != 22222) << 3;
  }
`;

Deno.test("our code and GCC's call each other", () => {
  const optimization = "-O2";
  assertEquals(runUnderQemu({ "ours.s": assemblyOf(CALLER), "theirs.c": CALLEES }, { optimization }), PASSED);
  assertEquals(runUnderQemu({ "ours.s": assemblyOf(CALLEES), "theirs.c": CALLER }, { optimization }), PASSED);
});

Deno.test("csmith's programs give the same checksum as with GCC", () => {
  const compared = [1, 2, 3, 4, 5, 6, 7, 8].filter(compareWithGcc);
  assert(compared.length >= 4, `only the seeds ${compared} ended in time`);
});
