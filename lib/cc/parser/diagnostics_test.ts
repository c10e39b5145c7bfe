import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, CompileError } from "../../../mod.ts";

// In each case, @ marks where the caret goes.

const inMain = ([code, reason]: string[]) => [`int main(void) { ${code} }`, reason];

const UNSUPPORTED = [
  ["double @_Complex x;", "complex numbers"],
  ["int x = @1.5i;", "complex numbers"],
  ['void f(void) { @asm("nop"); }', "inline assembly"],
  ["typedef int v __attribute__((@vector_size(16)));", "'vector_size' is not supported"],
  ['int x __attribute__((@section("s")));', "'section' is not supported"],
  ["typedef int t __attribute__((mode(@TI)));", "the mode 'TI' is not supported"],
  ["static @_Atomic int x;", "'_Atomic' is not supported"],
  ["@__thread int x;", "'__thread' is not supported"],
  ["int main(void) { return @__builtin_return_address(0); }", "undefined symbol '__builtin_return_address'"],
  ["void f(int n) { struct { int @a[n]; } s; }", "a member cannot have a variable length"],
];

const DECLARATIONS = [
  ["int x@\nint y;", "expected ';' before 'int'"],
  ["int f(void) { return 1;@", "expected '}' at the end of the file"],
  ["@}", "expected a declaration"],
  ["@uint x;", "unknown type name 'uint'"],
  ["int f(@text *t);", "unknown type name 'text'"],
  ["struct s { int a; } @int x;", "is a ';' missing?"],
  ["static @extern int x;", "cannot go with 'static'"],
  ["int x; char @x;", "conflicting types for 'x': 'char' here, but 'int' at main.c:1"],
  ["int g(void) { f(); } char *@f(void) { return 0; }", "implied by the call at main.c:1"],
  ["int x = 1, @x = 2;", "'x' is already defined"],
  ["int f() {} int @f() {}", "'f' is already defined"],
  ["int f(void); static int @f(void);", "static here, but was not before"],
  ["int f(int a) { int @a; }", "already declared in this scope"],
  ["int f(int a, int @a);", "already declared in this scope"],
  ["int f(void) { int @g(void) {} }", "is a '}' missing?"],
  ["int f(a) int @b; {}", "'b' is not a parameter"],
  ["int @f(int) {}", "parameter 1 of 'f' needs a name"],
  ["int f(int, @void);", "cannot have type 'void'"],
  ["int f@(void)[2];", "cannot return 'int [2]'"],
  ["void @x;", "incomplete type 'void'"],
  ["struct s { struct s @inner; };", "incomplete type 'struct s'"],
  ["struct s { int a, @a; };", "already a member 'a'"],
  ["struct s { int @a[], b; };", "only the last member"],
  ["struct s { int @a : 33; };", "width must be 1 to 32"],
  ["struct s { int *@a : 3; };", "must be an integer, not 'int *'"],
  ["struct s {}; struct @s {};", "'struct s' is already defined"],
  ["struct s; union @s *p;", "the tag of 'struct s'"],
  ["int a[@-1];", "cannot be negative"],
  ["int a@[65536][65536];", "too large"],
  ["int @a[5000000];", "larger than the 16 MiB"],
  ["int a[2] = {@[2] = 1};", "outside 'int [2]'"],
  ["int a[2] = @1;", "needs braces"],
  ["int x, y = @x;", "must be constant"],
  ["int x; char y = @&x;", "must be constant"],
  ["const volatile int x = 1; int y = @x;", "must be constant"],
  ["int x; long long y = @&x;", "must be constant"],
  ["int x; double y = @&x;", "needs 'double', not 'int *'"],
  ["struct s { int n, a[]; } all[2] = {{1, {@2}}, {3, {4}}};", "has no room"],
  ["const int n = 3; int a[@n];", "use #define or enum"],
  ["int x = @18446744073709551616;", "too large for any integer"],
  ["double x = @1.5e;", "not a valid number"],
  ["enum { a = -1, @b = 0xffffffffffffffff };", "'b' is too large"],
  ['int f(void) __attribute__((alias(@"g")));', 'does not define "g"'],
  ["int x __attribute__((@constructor));", "only a function"],
  ["@_Alignas(3) int x;", "a power of two"],
  ["int x = @09;", "'09' is not a valid number"],
  ['@_Static_assert(sizeof(int) == 8, "why");', 'static assertion failed: "why"'],
];

const BODIES = [
  ["return @x;", "'x' is not declared"],
  ["@FILE *f;", "'FILE' is not declared; it is in <stdio.h>"],
  ["@bool b;", "unknown type name 'bool'; it is in <stdbool.h>"],
  ["struct node { int a; }; @node *p;", "the type is 'struct node'"],
  ["const int n = 3; int @a[n] = {0};", "cannot be static or initialized; use #define or enum"],
  ["int n = 3; static int @a[n];", "cannot be static"],
  ["int n = 3; goto @in; int a[n]; in:;", "into the scope of 'a'"],
  ["int n = 3; switch (n) { int a[n]; @case 1:; }", "into the scope of 'a'"],
  ["extern int @x = 1;", "cannot be initialized inside a function"],
  ["&&@nowhere;", "no label 'nowhere'"],
  ["1.5 @% 2;", "cannot combine 'double' with 'int'"],
  ["int a[2]; a@[1.0];", "cannot combine 'int *' with 'double'"],
  ["switch (@1.0f);", "expected an integer, not 'float'"],
  ["@(char *) 1.0;", "cannot cast"],
  ["@__builtin_clz();", "takes 1 argument, not 0"],
  ["if (1); {} @else;", "this 'else' has no 'if'"],
  ["return 1 + @;", "expected an expression before ';'"],
  ["1 @= 2;", "needs an object to change"],
  ["int x; (char) x @= 2;", "needs an object to change"],
  ["const int x = 1; x@++;", "read-only"],
  ["struct { const int a; } s, t; s @= t;", "read-only"],
  ["int a[2], b[2]; a @= b;", "a whole array"],
  ["@&1;", "needs an object or a function"],
  ["struct { int a : 1; } s; @&s.a;", "a bit-field has no address"],
  ["int x; @*x;", "needs a pointer, not 'int'"],
  ["int x; x@[1];", "needs a pointer, not 'int'"],
  ["int *p; p @* 2;", "cannot combine 'int *' with 'int'"],
  ["int *p; char *q; p @- q;", "cannot combine 'int *' with 'char *'"],
  ["struct s *p; p @+ 1;", "incomplete type 'struct s'"],
  ["struct s { int a; } *p; p.@a;", "use '->'"],
  ["struct s { int a; } s; s@->a;", "use '.'"],
  ["struct s { int a; } s; s.@b;", "'struct s' has no member 'b'"],
  ["struct s { int a; } s; if (@s);", "a number or a pointer, not 'struct s'"],
  ["struct s { int a; } s; int x = @s;", "needs 'int', not 'struct s'"],
  ["struct s { int a; } s; @(int) s;", "cannot cast"],
  ["void f(void); return @f();", "no value to use"],
  ["int x; x@();", "only a function can be called"],
  ["int f(int, int); @f(1);", "'f' takes 2 arguments, not 1"],
  ["@break;", "not inside a loop or a switch"],
  ["switch (1) @continue;", "not inside a loop"],
  ["@case 1:;", "not inside a switch"],
  ["switch (1) { case 1: @case 2 - 1:; }", "already has a case for 1"],
  ["int x; switch (1) { case @x:; }", "must be a constant"],
  ["goto @nowhere;", "no label 'nowhere'"],
  ["a: @a:;", "already a label 'a'"],
  ["goto @in; return 1 + ({ in: 2; });", "into an expression"],
  ["__builtin_va_list list; @__builtin_va_start(list, list);", "a function that takes '...'"],
].map(inMain);

function caretOf(marked: string) {
  const lines = marked.slice(0, marked.indexOf("@")).split("\n");
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

for (const [kind, cases] of Object.entries({ UNSUPPORTED, DECLARATIONS, BODIES })) {
  Deno.test(`an error says what is wrong and where: ${kind.toLowerCase()}`, () => {
    for (const [marked, reason] of cases) {
      const error = assertThrows(() => compile(marked.replace("@", "")), CompileError, undefined, marked);
      assertStringIncludes(error.reason, reason, `${marked}: ${error.reason}`);
      assertEquals({ marked, line: error.line, column: error.column }, { marked, ...caretOf(marked) });
    }
  });
}

const WARNINGS = [
  ["@main() {}", "the type of 'main' defaults to 'int'"],
  ["int main(@argc) {}", "the type of 'argc' defaults to 'int'"],
  ["int main(void) { @f(); f(); } int f(void) {}", "implicit declaration of the function 'f'"],
  ["void main(void) { @return 1; }", "'return' has a value"],
  ["int *f(void) { int x; @return &x; } int main(void) {}", "'x' is local"],
  ["int @a[]; int main(void) {}", "gets one element"],
  ...[
    ["@return;", "'return' has no value"],
    ["int *p = @1;", "makes a pointer ('int *') from an integer"],
    ['int x = @"";', "makes an integer from a pointer"],
    ["char *c = 0; int *p = @c;", "incompatible pointer type 'int *'"],
    ["const char *c = 0; char *p = @c;", "discards the 'const'"],
    ["char *c = 0; int *p = 0; c @== p;", "lacks a cast"],
    ["char *c = 0; c @== 1;", "between a pointer and an integer"],
    ["char c = @300;", "changes the value 300 to 44"],
    ["int i = @1e10;", "changes the value 10000000000 to 2147483647"],
    ["int i = 1LL @<< 32;", "changes the value 4294967296 to 0"],
    ["struct __attribute__((packed)) { char c; int i; } s; int *p = @&s.i;", "points to a packed member"],
    ["@1e999;", "outside the range of 'double'"],
    ["int x __attribute__((@alinged(8)));", "'alinged' is ignored"],
    ["int x __attribute__((@weak));", "'weak' is ignored"],
    ["typedef struct { int a; } T __attribute__((@packed));", "put it after 'struct'"],
    ['int f(void) __attribute__((deprecated("use g"))); sizeof @f();', 'deprecated: "use g"'],
    ["100000 @* 100000;", "overflows 'int', and gives 1410065408"],
    ["1 @/ 0;", "division by zero"],
    ["1 @<< 32;", "shift count 32"],
    ["int a[1] = {1, @2};", "too many initializers"],
    ['char a[1] = @"ab";', "too long"],
    ["@10000000000000000000;", "so large that it is unsigned"],
  ].map(inMain),
];

function warningsOf(source: string) {
  const warnings: { line: number; column: number; reason: string }[] = [];
  compile(source, { onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

Deno.test("doubtful code compiles, with one warning", () => {
  for (const [marked, expected] of WARNINGS) {
    const warnings = warningsOf(marked.replace("@", ""));
    assertEquals(warnings.map(({ line, column }) => ({ marked, line, column })), [{ marked, ...caretOf(marked) }]);
    assert(warnings[0].reason.includes(expected), `${marked}: ${warnings[0].reason}`);
  }
});

Deno.test("sound code gets no warning", () => {
  const source = `
    typedef int T; typedef int T;
    int f(); int f(int x) __attribute__((unused, format(printf, 1, 2))); int f(int x) { return x; }
    void main() {
      void *any = 0; int *p = any, (*g)(int) = f; const int *q = p; unsigned char *u = "", c = 255; char d = 0xff;
      _Bool b = p; any = g; p == 0; p == q; p == any; b ? p : 0; b ? q : p;
    }`;
  assertEquals(warningsOf(source), []);
});
