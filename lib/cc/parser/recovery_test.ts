import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, CompileError } from "../../../mod.ts";
import { marksIn, unmarked } from "../../../tools/testing/marked_source.ts";

function errorsOf(source: Parameters<typeof compile>[0], warnings: string[] = []) {
  const first = assertThrows(() => compile(source, { onWarning: ({ reason }) => warnings.push(reason) }), CompileError);
  return [first, ...first.others];
}

function checkMarks(sources: string[]) {
  for (const marked of sources) {
    const found = errorsOf(unmarked(marked)).map(({ line, column }) => `${line}:${column}`);
    assertEquals({ marked, found }, { marked, found: marksIn(marked) });
  }
}

const inMain = (code: string) => `int main(void) {\n${code}\n}`;

Deno.test("separate mistakes are all reported in one run", () =>
  checkMarks([
    ...[
      "int a = 1@\nint b = 2@\nreturn a + b + @c;",
      "@x = 1; @y = 2; 1 @= 3;",
      "while (@x) { @y++; break; } @continue;",
      "if (@x) { @y = 1; } else @z = 1;",
      "switch (@x) { case 1: @y; @case 1: ; default: @z; }",
      "for (@i = 0; i < 3; i++) { i; } @j;",
      "do { @x; } while (@y); @z;",
      'int puts(char *); puts("a"@; @x;',
      "int t[] = {1, 2 @3}; @x;",
    ].map(inMain),
    "int f(void) { return @x; } int g(void) { return @x; }",
    "struct s { @foo a; int b; @bar c; }; int f(struct s *p) { return p->b + p->@d; }",
    "int f(@foo n) { return n; } int g(void) { return @n; }",
    "struct s { int a; }\n@int b; int f(struct s v) { return v@->a; }",
    "int f(void); @{ return 1; } int x = @y;",
    "struct s { int a; }\n@int f(void) { return 1; }\nint x = @y;",
  ]));

Deno.test("one mistake gives one error", () =>
  checkMarks([
    ...[
      "@x = 1; x++; return x;",
      "@itn n = 1, m; n++; return m;",
      "char *n; { @itn n; n * 2; }",
      "int a = @; int b = a; return b;",
      "int t[] = {@x}; return sizeof t;",
      "whlie (1) @{ break; } return 0;",
      "If (1)@\n  return 1;\nelse\n  return 2;",
      "if (1 @{ return 1; } else { return 2; }",
      "if @1 == 2) return 1; else return 2;",
      "if (1) return 1@\nelse return 2;",
      "for (int i = 0, @i < 3, i++) { i; continue; }",
      "if (1 + 2) @) return 1; else return 2;",
      "int n; for (n = 0; n < 3; n@; ++) {}",
      "return 1 + ({ @x; });",
      "goto out; if (1 @2 { out: ; }",
    ].map(inMain),
    "typedef @itn T; T a, *b; int f(T c) { return a + *b + c; }",
    "struct s { @itn a; int b; }; int f(struct s *p) { struct s v = {1, 2}; return p->a + v.a; }",
    "include @<stdio.h>\nint a; int f(void) { return EOF; }",
    "enum { A, B @C }; int f(void) { return A + C; }",
    "int f(void) { @bool a; } int g(void) { bool b; return b; }",
    "int f(void) { if (1) { return 1; }\nint @g(void) { return 2; }\nint h(void) { return 3; }",
    "int f(void) { return 1; } @} int g(void) { return 2; }",
  ]));

Deno.test("a function whose declaration failed is not then called undeclared", () => {
  const warnings: string[] = [];
  assertEquals(errorsOf("int f(itn n); int main(void) { f(1); char c = 300; }", warnings).length, 1);
  assertEquals(warnings, ["the initializer changes the value 300 to 44"]);
});

Deno.test("errors come from every file, once each, and stop at 20", () => {
  const files = { "a.c": '#include "h.h"\nint a = x;', "b.c": '#include "h.h"\nint b = y;', "h.h": "int h = ;" };
  assertEquals(errorsOf(files).map(({ file }) => file), ["h.h", "a.c", "b.c"]);
  assertEquals(errorsOf(inMain("1 = 2;\n".repeat(50))).length, 20);
  assertEquals(errorsOf(inMain("one(); two(); one();")).map(({ column }) => column), [1, 8]);
});

const ADVICE: [Parameters<typeof compile>[0], string][] = [
  [inMain("int count; return cuont;"), "'cuont' is not declared; did you mean 'count'?"],
  [inMain("int n; return N;"), "did you mean 'n'?"],
  ["#define MAX_SIZE 3\nint t[MAX_SIZ];", "did you mean 'MAX_SIZE'?"],
  [inMain("for (int i = 0; i < 3; i++) {}\nreturn i;"), "the one on line 2 lasts only to the end of its block"],
  [inMain("struct { int length; } s; return s.lenght;"), "did you mean 'length'?"],
  ["typedef int Number; Numbr n;", "unknown type name 'Numbr'; did you mean 'Number'?"],
  [inMain("struct node { int a; }; struct ndoe n;"), "did you mean 'struct node'?"],
  ["unsinged x;", "did you mean 'unsigned'?"],
  [inMain("retrun 0;"), "did you mean 'return'?"],
  [inMain("whlie (1) {}"), "did you mean 'while'?"],
  [inMain("goto dnoe; done:;"), "did you mean 'done'?"],
  [inMain("string s;"), "use 'char *'"],
  ["#include <stdoi.h>", "did you mean 'stdio.h'?"],
  ["#include <string>", "did you mean 'string.h'?"],
  ["include <stdio.h>", "did you mean '#include'?"],
  ["int f(int n) {\n  if (n &&\n      n) {\n  }\n  if (n) {\n  return 0;\n}", "the '{' on line 5 has no '}'"],
  ["int f(int n) {\n  if (n)\n    n++;\n  }\n  return 0;\n}", "the '}' on line 4 has no '{'"],
  ["int max(int a, b);", "each parameter needs a type"],
  ["#incldue <stdio.h>", "did you mean 'include'?"],
  [inMain("uint8_t b;"), "it is in <stdint.h>"],
  [inMain("return ENOENT;"), "it is in <errno.h>"],
  [inMain("return RW;"), "it is in <syscall.h>"],
  [inMain("void *p = null;"), "did you mean 'NULL', from <stddef.h>?"],
  [inMain('pritnf("");'), "did you mean 'printf'?"],
  [inMain("assert(1);"), "it needs #include <assert.h>"],
  [{ "a.c": inMain("helpr();"), "b.c": "void helper(void) {}" }, "did you mean 'helper'?"],
  [{ "a.c": inMain("f();"), "b.c": "static void f(void) {} void *g = f;" }, "the one in b.c is static"],
  ["int Main(void) {}", "is 'Main' meant to be it?"],
];

Deno.test("an error names what was probably meant", () => {
  for (const [source, advice] of ADVICE) assertStringIncludes(errorsOf(source)[0].reason, advice);
  for (const name of ["y", "rand", "abz"]) {
    assertEquals(errorsOf(inMain(`int x; return ${name};`))[0].reason, `'${name}' is not declared`);
  }
});

Deno.test("a call to an undeclared function says where the declaration is", () => {
  const warnings: string[] = [];
  errorsOf(inMain('strlen(""); later(); mian();') + "int later(void) {}", warnings);
  assertEquals(warnings.map((reason) => reason.split("; ")[1]), [
    "it is in <string.h>, so #include that",
    "declare it above its first use",
    "did you mean 'main'?",
  ]);
});
