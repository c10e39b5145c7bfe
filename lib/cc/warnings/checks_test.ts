import { assertEquals, assertStringIncludes } from "@std/assert";
import { marksIn, unmarked } from "../../../tools/testing/marked_source.ts";
import { makeDriver } from "../../userland/build.ts";
import { parse } from "../parser/declarations.ts";
import type { CompileWarning } from "../source/diagnostics.ts";
import { LEVELS } from "../source/warning_names.ts";

const PRELUDE = `
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  int a, b, c, *p, get(void); char *s; unsigned u; double d; void use(int), fill(void *);
  struct point { int x, y; };
  enum colour { RED, GREEN } colour;`;

function warningsOf(source: string, warnings: string[]) {
  const found: CompileWarning[] = [];
  const files = { "main.c": `#include "prelude.h"\n#line 1\n${source}`, "prelude.h": PRELUDE };
  const onWarning = (warning: CompileWarning) => found.push(warning);
  const driver = makeDriver({
    readFile: (path) => files[path as "main.c"],
    includeDirectories: [],
    defines: {},
    warnings,
    onWarning,
  });
  parse(driver.preprocess(driver.open("main.c")!), driver.options.warn);
  return found;
}

/** A case that starts with a blank is a whole file, and any other the body of a function. */
const fileOf = (code: string) => code.startsWith(" ") ? code : `void test(int n, int m) {\n${code}\n}`;

/** For each warning: code that gets it at @ with these words, and similar code that must not. */
const CASES: Record<string, (string | [string, string])[]> = {
  format: [
    ['printf("%s", @a);', "'%s' needs 'char *', but argument 2 is 'int'; use %d"],
    ['printf("%d", @d);', "is 'double'; use %f"],
    ['printf("%f", @u);', "is 'unsigned int'; use %u"],
    ['printf("%d", @1LL);', "use %lld"],
    ['printf("%llu", @sizeof a);', "needs 'unsigned long long'"],
    ['printf("%c", @s);', "use %s"],
    ['printf("%d", @&a);', "leave out the '&'"],
    ['printf("%*d", @d, a);', "the '*' of '%*d' needs 'int'"],
    ['printf(@"%d %d", a);', "no argument is left"],
    ['fprintf(stderr, "%d", a, @b);', "no conversion for argument 4"],
    ['printf(@"100%");', "write %%"],
    ['printf(@"%y", a);', "'%y' is no conversion"],
    ['scanf("%d", @a);', "pass its address, &a"],
    ['scanf("%f", @&d);', "needs 'float *', but argument 2 is 'double *'; use %lf"],
    ['char t[8]; scanf("%s", @&t);', "leave out the '&'"],
    ['char t[8]; scanf("%8s", @t);', "up to 9 bytes"],
    ['scanf(@"%.2lf", &d);', "no precision"],
    [' void say(int, char *, ...) __attribute__((format(printf, 2, 3))); void f(void) { say(1, "%s", @1); }', "'%s'"],
    'printf("%d %u %x %c %s %p %% %5.2f %-*.*s %zu %lld %hhd %Lg %e", a, a, u, *s, s, p, 1.f, a, b, s, sizeof a, 1LL, a, 1.L, d);',
    'char t[8]; short h; float f; sscanf(s, "%7s %*d %hd %f %lf %[^]%] %c %n %%", t, &h, &f, &d, s, s, &a);',
    "printf(s, a);",
    ' int dprintf(int to, const char *text, ...) { return to + *text; } void f(void) { dprintf(1, "%q"); }',
  ],
  "return-type": [
    [" int f(int n) { if (n > 0) return 1; @}", "make every path end in a 'return'"],
    [" char *f(void) { @}", "or make the function void"],
    [" int f(int n) { if (n > 0) return 1; if (n < 0) return -1; @}", "'f' can reach its end"],
    [" int f(void) { for (;;) if (get()) break; @}", "'int'"],
    [" int f(int n) { switch (n) { case 1: return 1; } @}", "'int'"],
    " int main(void) {}",
    " int f(int n) { if (n > 0) return 1; else if (n <= 0) return 0; }",
    " int f(int n, int m) { if (n < m) return 1; if (m < n) return 2; if (n == m) return 0; }",
    " int f(void) { while (1) if (get()) return 1; }",
    " int f(int n) { switch (n & 1) { case 0: return 1; case 1: return 2; } }",
    " int f(void) { switch (colour) { case RED: return 1; case GREEN: return 2; } }",
    " void die(void); int f(int n) { if (n) return 1; die(); } void die(void) { exit(1); }",
    " void Exit(int); int f(void) { Exit(0); }",
  ],
  uninitialized: [
    ["int x; use(@x);", "'x' is used before it is set"],
    ["int sum; for (int i = 0; i < n; i++) @sum += i; use(sum);", "'sum'"],
    ["int *q; *@q = 1;", "'q'"],
    ["int x = @x + 1;", "'x'"],
    ["struct point q; q.x = 1; use(@q.y);", "this part of 'q'"],
    ["int counts[9]; while (n--) @counts[get()]++;", "'counts'"],
    ['char t[9]; strcat(@t, "a");', "'t'"],
    "int x; fill(&x); use(x);",
    "int x; (void) x; use(sizeof x);",
    "int x; if (0) use(x);",
    "int t[9]; for (int i = 0; i < 9; i++) { if (i > 0) use(t[i - 1]); t[i] = i; }",
    "union { int word; char bytes[4]; } v; v.word = 1; use(v.bytes[2]);",
    "struct point q, r; q.x = 1; r = q; use(r.x);",
    "static int x; use(x);",
  ],
  "maybe-uninitialized": [
    ["int x; if (n) x = 1; use(@x);", "'x' may be used before it is set"],
    ["int x; if (n == 1) x = 1; else if (n == 2) x = 2; use(@x);", "on every path"],
    ["int x; for (int i = 0; i < 99; i++) if (p[i]) x = i; use(@x);", "'x'"],
    ["int x; for (int i = 100; i > 0; i -= 2) if (p[i]) x = i; use(@x);", "'x'"],
    ["int x; switch (n) { case 1: x = 1; } use(@x);", "'x'"],
    ["int x; if (n) x = 1; n = get(); if (n) use(@x);", "'x'"],
    ["int x; if (n > 1) x = 1; if (n > 0) use(@x);", "'x'"],
    ["int x; if (n) goto out; x = 1; out: use(@x);", "'x'"],
    "int x; if (n) x = 1; else x = 2; use(x);",
    "int x; if (n) x = 1; get(); if (n) use(x);",
    "int x; if (n > 0) x = 1; if (n > 5 && m) use(x);",
    "int x; if (p[0] && a == b) x = 1; if (b == a && p[0]) use(x);",
    "int x, found = 0; for (int i = 0; i < n; i++) if (p[i]) x = i, found = 1; if (found) use(x);",
    "int x, ok = n > 0 && m; if (n > 0) x = 1; if (ok) use(x);",
    "int x; for (int i = 0; i < 10; i++) x = i; use(x);",
    "int x; if (n < 1) return; for (int i = 0; i < n; i++) x = i; use(x);",
    "int x, i; for (i = 0; i < n; i++) if (p[i]) { x = i; break; } if (i == n) return; use(x);",
    "int x; for (int i = 0; i < n; i++) if (i == 0 || p[i] > x) x = p[i];",
    "int x; for (int i = 0; i < 100; i++) if (i == 50) x = 1; use(x);",
    "int x; for (int i = 0; i < 100; i = i + 1) if (i % 50 == 49) x = 1; use(x);",
    "int x; if (n < 1 || n > 2) return; switch (n - 1) { case 0: case 1: x = 1; } use(x);",
    "int x, k = 3; while (k--) x = k; use(x);",
    "int x; if (n && (x = get())) use(x);",
    "int x; if (n) x = 1; else exit(1); use(x);",
    "int x; if (d > 0.5) x = 1; if (d > 0.5) use(x);",
    "int x; do x = get(); while (x); use(x);",
    "int x; char *q = 0; if (n) { q = malloc(1); x = 1; } if (q) use(x);",
  ],
  "infinite-recursion": [
    [" int @f(int n) { return n * f(n - 1); }", "give it a case that ends"],
    " int f(int n) { return n ? n * f(n - 1) : 1; }",
    " void f(int n) { if (!n) exit(0); f(n - 1); }",
    " void f(void) { for (;;) if (get()) f(); }",
  ],
  "unused-variable": [
    ["int @x;", "'x' is never used"],
    ["static int @x = 1;", "'x'"],
    [" static int @x;", "'x'"],
    "int x, y __attribute__((unused)); use(sizeof x);",
    " int x; static int y; int f(void) { return y; }",
  ],
  "unused-but-set-variable": [["int @x; x = 1;", "set but never read"], "int x, *q = p; use(x = 1); *q = 1;"],
  "unused-function": [[" static void @f(void) {}", "call it, or remove it"], " static inline void f(void) {}"],
  "unused-parameter": [[" void f(int @n) {}", "(void) n;"], " void f(int n) { (void) n; }"],
  "unused-label": [["switch (n) { @defualt: break; }", "misspelt"], "again: if (get()) goto again;"],
  "unused-value": [
    ["a @== 4;", "write '='"],
    ["a @+ 1;", "did you mean '+='?"],
    ["@*p++;", "(*p)++"],
    ["@get;", "write get()"],
    ["for (@a; a < 9; a++) {}", "no effect"],
    ["use((@1, 2));", "no effect"],
    "(void) a; a && get(); a ? get() : 0; 1 && get(); *(volatile int *) p; a++, b++; use(({ a; }));",
    "#define NOTHING 0\nNOTHING;",
  ],
  parentheses: [
    ["if (a @= 3) {}", "write '=='"],
    ["while (a @= get() != 0) {}", "more parentheses"],
    ["for (; a @= b;) {}", "'=' assigns"],
    ["use(a @& 1 == b);", "'==' is done before '&'"],
    ["use(0 < a @< 9);", "join two comparisons with &&"],
    ["use(1 @<< a + 1);", "'+' is done before '<<'"],
    ["use(a @|| b && c);", "'&&' is done before '||'"],
    ["use(@!a & 4);", "'!' applies only"],
    "if ((a = 3)) {} while ((a = get()) != 0) {} for (a = 1; (b = a);) {}",
    "use((a & 1) == b); use(a & -b); use(a || (b && c)); use((a < b) == (b < c)); use(a | b | c); use(p[a + 1] & b);",
  ],
  "logical-not-parentheses": [["use(@!a == b);", "only to the left of '=='"], "use(!a == !b); use((!a) == b);"],
  address: [
    ['use(s @== "bob");', "strcmp(a, b) == 0"],
    ["char x[2], y[2]; use(x @!= y);", "strcmp or memcmp"],
    ["if (@get) {}", "write get()"],
    ["char x[2]; use(@x == NULL);", "x[0]"],
    'char x[2]; use(s == x); use(a && "why"); use(*s == "bob"[0]);',
  ],
  "tautological-compare": [
    ["use(a @== a);", "'a' with itself"],
    ["use(*s == 'y' || @'Y');", "a comparison of its own"],
    ["use((a & 8) @== 1);", "can never give 1"],
    "use((a & -2LL) == 8); use(d != d); use(get() == get()); use(a == b || 1);",
  ],
  "sequence-point": [
    ["a = a@++;", "no set order"],
    ["p[a] = a@++;", "two statements"],
    ['printf("%d %d", a, @++a);', "'a'"],
    "a = a + 1; p[a++] = b++; use(a++ && a); a = (a++, 1); a = abs(a++); *s++ = 1; use((a = get()) ? a : 0);",
  ],
  "array-bounds": [
    ["int t[4]; t@[4] = 1;", "the index 4 is outside 't', whose indexes go from 0 to 3"],
    ["int t[4]; t@[-1] = 1;", "the index -1"],
    ["int t[2][3]; t[0]@[3] = 1;", "from 0 to 2"],
    ["int t[2][3]; t@[2][0] = 1;", "from 0 to 1"],
    ["int t[4]; for (int i = 0; i @<= 4; i++) t[i] = 0;", "write '<' for '<='"],
    "int t[4]; t[3] = 1; fill(&t[4]); p[9] = 1; if (0) t[9] = 1; use(sizeof t[9]);",
    "int t[4]; for (int i = 0; i <= 4; i++) if (i < 4) t[i] = 0;",
    "struct { int n; char tail[1]; } *q = malloc(9); q->tail[4] = 0;",
  ],
  "stringop-overflow": [
    ['char t[3]; @strcpy(t, "abc");', "at least 4 bytes"],
    ['char t[4]; @sprintf(t, "n is %d", n);', "room for 4"],
    ["char t[8]; @memset(t + 4, 0, 5);", "room for 4"],
    ["char t[8]; @fgets(t, 80, stdin);", "use sizeof"],
    'char t[4]; strcpy(t, "abc"); memset(t, 0, sizeof t); strcpy(s, "any length"); sprintf(t, "%10.2d", n);',
  ],
  "free-nonheap-object": [["char t[4]; @free(t);", "did not come from malloc"], ['@free("a");', "literal"], "free(s);"],
  "sizeof-pointer-memaccess": [["memset(p, 0, @sizeof(p));", "the size of the pointer"], "memset(p, 0, sizeof p[0]);"],
  "sizeof-array-argument": [
    [" int f(int t[]) { return @sizeof t / sizeof t[0]; }", "pass the length too"],
    " int f(int *t) { return sizeof t; }",
  ],
  "empty-body": [
    ["if (a)@; get();", "remove it"],
    ["for (a = 0; a < 9; a++)@;\n  get();", "'for'"],
    ["while (a)@; { get(); }", "'while'"],
    "while (get());\nget();\ndo get(); while (a); { get(); }",
    "#define TRACE(x)\nif (a) TRACE(1);",
  ],
  "misleading-indentation": [
    ["if (a)\n  get();\n  @get();", "put braces around the body"],
    ["if (a) get(); @get();", "'if'"],
    "if (a)\n  get();\nget();\nfor (;;)\n  if (a)\n    break;\n  else\n    get();\nget();",
  ],
  "dangling-else": [["if (a) if (b) get(); @else get();", "the inner 'if'"], "if (a) { if (b) get(); } else get();"],
  switch: [
    ["switch (@colour) { case RED: break; }", "no case for 'GREEN'"],
    ["switch (colour) { @case 7: default: break; }", "no value 7"],
    "switch (colour) { case RED: default: break; } switch (a) { case RED: break; }",
  ],
  "implicit-fallthrough": [
    ["switch (a) { case 1: get(); @case 2: get(); }", "end it with 'break'"],
    "switch (a) { case 0: case 1: get(); /* Falls through. */ case 2: exit(0); case 3: get(); default: break; }",
    "switch (a) { case 1: get(); __attribute__((fallthrough)); case 2: get(); }",
  ],
  "sign-compare": [["use(a @< u);", "'a' counts as huge"], "use(u < 3); use(a == sizeof a); use((a & 7) < u);"],
  "type-limits": [
    ["use(u @>= 0);", "always true"],
    ["unsigned char k = get(); use(k @== EOF);", "cannot hold -1"],
    "use(u > 0); use(*s == -1);",
  ],
};

for (const [name, cases] of Object.entries(CASES)) {
  Deno.test(`-W${name} finds the mistake, and leaves sound code alone`, () => {
    for (const [code, words] of cases.map((each) => typeof each === "string" ? [each] : each)) {
      const found = warningsOf(unmarked(fileOf(code)), [`-W${name}`]);
      assertEquals(
        { code, found: found.map(({ line, column, flag }) => `${line}:${column} ${flag}`) },
        { code, found: marksIn(fileOf(code)).map((mark) => `${mark} -W${name}`) },
      );
      if (words) assertStringIncludes(found[0].reason, words);
    }
  });
}

Deno.test("every optional warning has cases, belongs to its level, and is off without it", () => {
  assertEquals(Object.keys(CASES).sort(), [...LEVELS.all, ...LEVELS.extra].sort());
  for (const [name, [[code]]] of Object.entries(CASES)) {
    const isGiven = (flags: string[]) =>
      warningsOf(unmarked(fileOf(code)), flags).some(({ flag }) => flag === `-W${name}`);
    const inAll = (LEVELS.all as string[]).includes(name);
    assertEquals([name, isGiven([]), isGiven(["-Wall"]), isGiven(["-Wextra"])], [name, false, inAll, !inAll]);
  }
});

Deno.test("what the parser writes for GNU C and for arrays of variable length raises no alarm", () => {
  const source = `
    #include <stdarg.h>
    void hook(void) __attribute__((weak));
    static void release(int *at) { use(*at); }
    static void first(void) __attribute__((constructor));
    static void first(void) { if (hook) hook(); }
    static int hidden(void) { return 1; }
    int other(void) __attribute__((alias("hidden")));
    int arrays(int n, int grid[n][n]) {
      int row[n], guard __attribute__((cleanup(release))) = 1;
      for (int i = 0; i < n; i++) { char line[i + 1]; fill(line); row[i] = grid[i][0] + sizeof line; }
      if (n > 3) goto out;
      fill(__builtin_alloca(n));
      out: return row[0];
    }
    int jumps(int n) {
      static void *table[] = {&&one, &&two};
      int x = 0;
      goto *table[n];
      one: x = 1; return x;
      two: return (x ?: n) + __builtin_expect(n, 0) + __builtin_clz(n) + __builtin_isnan(d);
    }
    double sum(int n, ...) {
      va_list list, copy;
      va_start(list, n); va_copy(copy, list); va_arg(list, int); va_arg(list, double);
      double x = va_arg(copy, double);
      va_end(list); va_end(copy);
      __builtin_prefetch(p);
      if (n) return x;
      __builtin_unreachable();
    }`;
  assertEquals(warningsOf(source, ["-Wall", "-Wextra"]).map(({ message }) => message), []);
});

Deno.test("warnings come in the order of the source", () => {
  const lines = warningsOf("int f(void) {\n int x;\n a == 1;\n int y;\n use(x);\n}", ["-Wall"]).map(({ line }) => line);
  assertEquals(lines, [3, 4, 5, 6]);
});

Deno.test("the checks survive code that is very deep, or has very many paths", () => {
  const deep = `int f(void) { return a${" + a".repeat(20_000)}; }`;
  const tests = Array.from({ length: 60 }, (_, bit) => `if (p[${bit}]) get();`).join("\n");
  const branchy = `void g(int n) { int x; if (n) x = 1;\n${tests}\nif (n) use(x); }`;
  assertEquals(warningsOf(deep + branchy, ["-Wall", "-Wextra"]), []);
});
