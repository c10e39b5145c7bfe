// Our compiler against GCC.
import { assert, assertEquals } from "@std/assert";
import { assemblyOf, languagePrograms, runC } from "../testing/c_programs.ts";
import { compareWithGcc } from "./csmith.ts";
import { predefinedByGcc, runUnderQemu } from "./qemu.ts";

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
  struct pair { char c; double d; };
  struct __attribute__((packed)) tight { char c; long long n : 50; };
  double reals(float, double, float, long long, struct pair);
  long long mixed(struct tight, ...);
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
  double reals(float a, double b, float c, long long d, struct pair p) { return a + 2 * b + 4 * c + d + p.d; }
  long long mixed(struct tight t, ...) {
    __builtin_va_list list;
    __builtin_va_start(list, t);
    int first = __builtin_va_arg(list, int);
    long long second = __builtin_va_arg(list, long long);
    return t.n + first + second + __builtin_va_arg(list, struct pair).d;
  }
  int back(int (*f)(int, int, int, int, int), int n) { int a = f(n, 0, 0, 0, 1), b = f(a, 0, 0, 0, n); return a * b + n; }
`;

const CALLER = `${SHARED}
  static int ends(int a, int b, int c, int d, int e) { return variadic(0) + a + e; }
  int main(void) {
    struct small s = {{1, 2, 3}}, t = narrow(-1, s, 65535);
    struct large l = {1, {[4] = 100}, 5, -200}, m = wide(10, l, -1, s);
    struct pair p = {1, 16};
    int kept = variadic(5, s, s, s, s, t);
    return (t.a[2] != 5) | (m.b[4] != 111 || m.d != -205 || l.d != -200) << 1 | (back(ends, 3) != 31) << 2 |
      (kept != 22222) << 3 | (reals(0.5, 0.25, 2, 1LL << 32, p) != 0x1p32 + 25) << 4 |
      (mixed((struct tight) {1, -(1LL << 40)}, 3, 1LL << 41, p) != (1LL << 40) + 19) << 5;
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

/** They speak of Linux, of GCC itself, or of types that C lacks. */
const FOREIGN = /GNU|GCC|GXX|linux|unix|ELF|VERSION|INLINE|PRAGMA|LANGUAGE|FRACT|ACCUM|BIT__|FLT\d|DEC_|_TS_|PREFIX/;

Deno.test("the predefined macros that are numbers or types are GCC's", () => {
  const names = predefinedByGcc().filter((name) => /^__\w+__$/.test(name) && !FOREIGN.test(name));
  const shown = names.map((name) => `SHOW("${name}", ${name.endsWith("TYPE__") ? `(${name}) -1` : name})`);
  const source = `int Write(const void *, int, int);
    #define SHOW(name, value) { \\
      static const __typeof__(value) copy = value; \\
      Write("\\n" name, sizeof name, 1); \\
      Write(_Generic(copy, int: "i", unsigned: "u", long: "l", float: "f", double: "d", long double: "D", default: "-"), 1, 1); \\
      for (int i = 0; i < 2 * sizeof copy; i++) Write("0123456789abcdef" + (((char *) &copy)[i / 2] >> i % 2 * 4 & 15), 1, 1); \\
    }
    int main(void) { ${shown.join("\n")} return 0; }`;
  assert(names.length > 150);
  assertEquals(runC(source).stdout.split("\n"), runUnderQemu({ "main.c": source }).stdout.split("\n"));
});
