import { assert, assertEquals, assertThrows } from "@std/assert";
import { mutateText } from "../../../tools/testing/mutate.ts";
import { Random } from "../../support/random.ts";
import { CompileError } from "../source/diagnostics.ts";
import { SourceFile } from "../source/source_file.ts";
import { preprocess } from "./preprocessor.ts";
import { printTokens } from "./print.ts";

function run(text: string, headers: Record<string, string> = {}, isAssembly = false) {
  const files = new Map(Object.entries(headers).map(([name, text]) => [name, new SourceFile(name, text)]));
  const warnings: string[] = [];
  const tokens = preprocess(new SourceFile("a.c", text), {
    findHeader: (name) => files.get(name),
    defines: { GIVEN: "5" },
    isAssembly,
    warn: (reason) => warnings.push(reason),
  });
  return { tokens, warnings, text: tokens.map(({ text }) => text).join(" ").trim() };
}

const EXPANSIONS = [
  ["#define A 1 + A\nA", "1 + A"],
  ["#define A B\n#define B A\nA B", "A B"],
  ["#define F(x) [x]\nF F(1) F (2) F\n(3) F((4,5)) F()", "F [ 1 ] [ 2 ] [ 3 ] [ ( 4 , 5 ) ] [ ]"],
  ["#define F (x)\nF(1)", "( x ) ( 1 )"],
  ["#define F(x) x F\nF(1)(2)", "1 F ( 2 )"],
  ["#define G F\n#define F(x) x+x\nG(G(1))", "1 + 1 + 1 + 1"],
  ["#define A A B\n#define I(x) x\nI(I(A))", "A B"],
  ["#define P(a) a*Q\n#define Q(a) P(a)\nP(2)(9)", "2 * 9 * Q"],
  ['#define S(x) #x\nS(  a  +\n b ) S("q\\n" \'"\') S() S(GIVEN)', '"a + b" "\\"q\\\\n\\" \'\\"\'" "" "GIVEN"'],
  ["#define S(x) #x\n#define X(x) S(x)\n#define N(a) <a>\nX(GIVEN) X(a N(b)c)", '"5" "a <b>c"'],
  ["#define J(a,b) a##b\nJ(GI,VEN) J(GIVEN,1) J(,x) J(x,) J(,) J(<,<=) J(a b,c d)", "5 GIVEN1 x x <<= a bc d"],
  ["#define J(a,b,c) z a##b##c\nJ(1,,3) J(,,3) J(,2,3) J(,,)", "z 13 z 3 z 23 z"],
  ["#define H # ## #\nH", "##"],
  ["#define V(a,...) a:__VA_ARGS__:#__VA_ARGS__\nV(1) V(1,2, 3)", '1 : : "" 1 : 2 , 3 : "2, 3"'],
  ["#define V(a,rest...) f(a,##rest)\nV(1) V(1,GIVEN)", "f ( 1 ) f ( 1 , 5 )"],
  ["#define F(x) x\nF(1\n#ifdef GIVEN\n2\n#else\n3\n#endif\n)", "1 2"],
  ["#define A 1\n#undef A\n#undef B\nA", "A"],
  ["#define L __LINE__\n\nL __FILE__ __COUNTER__ __COUNTER__", '3 "a.c" 0 1'],
  ['#define N 70\n#line N "b.c"\n__LINE__\n__FILE__\n# 5\n__LINE__', '70 "b.c" 5'],
  ['#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA', "A 1"],
  ['#\n#pragma unknown\n_Pragma("x") a # b', "a # b"],
  ["#if 0\n#if 1\n#else\ndon't\n#endif\n#bad\n#elif 1\na\n#elif 1/0\nb\n#else\nc\n#endif", "a"],
  ["#if 0\n#elifdef NONE\na\n#elifndef NONE\nb\n#else\nc\n#endif", "b"],
  ['#line 1 "x/y.c"\n__FILE_NAME__ __INT64_C(1) __BYTE_ORDER__', '"y.c" 1LL 1234'],
  ['#define A 1\n_Pragma("push_macro(\\"A\\")")\n#undef A\nA _Pragma("pop_macro(\\"A\\")") A', "A 1"],
  [
    "#define N\n#define V(a,...) f(a __VA_OPT__(, (0),) __VA_ARGS__)\nV(1) V(1,N) V(1,2)",
    "f ( 1 ) f ( 1 ) f ( 1 , ( 0 ) , 2 )",
  ],
  ["#define V(a,...) a##__VA_OPT__(x) y\nV(p) V(p,1)", "p y px y"],
  ["#define E\nE #define X 1\nX", "# define X 1 X"],
];

Deno.test("macros expand as the standard says", () => {
  for (const [source, expected] of EXPANSIONS) assertEquals(run(source).text, expected, source);
});

Deno.test("#if computes in 64 bits, signed or unsigned", () => {
  const truths = [
    "1 + 2 * 3 == 7 && (1 | 2 ^ 3 & 4) == 3",
    "-1 < 0 && -1 > 0u && 0xffffffff + 1 > 0 && 1 << 40 > 0",
    "-7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4 && ~0 == -1",
    "(1 ? -1 : 0u) > 0 && (0 ? 1 / 0 : 1) && (1 || 1 / 0) && !(0 && 1 % 0)",
    "defined GIVEN && defined(__LINE__) && !defined NOT && NOT == 0 && GIVEN == 5",
    "'a' == 97 && '\\377' < 0 && 010 == 8",
  ];
  for (const condition of truths) {
    assertEquals(run(`#if ${condition}\nyes\n#endif\n#if !(${condition})\nno\n#endif`).text, "yes", condition);
  }
});

Deno.test("headers are found by literal or computed names, and once if they ask", () => {
  const headers = { "a.h": "a __FILE__", "d/b.h": "#pragma once\nb" };
  assertEquals(run('#include "a.h"\n#define H <d/b.h>\n#include H\n#include <d/b.h>\nc', headers).text, 'a "a.h" b c');
});

Deno.test("only a different redefinition warns", () => {
  assertEquals(run("#define A(x) x + 1\n#define A(x)  x /**/ + 1").warnings, []);
  assertEquals(run("#define A 1\n#define A 2\n#warning mind it").warnings, ["'A' is redefined", "#warning mind it"]);
});

Deno.test("in assembly, # may start a comment, and macros keep to their lines", () => {
  const { tokens } = run("# don't\n#define E\n#define L(x) x##: nop\nL(a)\nE b\nc # it's", {}, true);
  assertEquals(printTokens(tokens), "a: nop\nb\nc # it's\n");
});

Deno.test("printed tokens never run together", () => {
  assertEquals(printTokens(run("#define I(x) x\n  I(+)+ I(a)b I(/)* I(1).").tokens).trim(), "+ + a b / * 1 .");
});

const doubling = (first: string) =>
  `#define A0 ${first}\n` +
  Array.from({ length: 60 }, (_, n) => `#define A${n + 1} A${n} A${n}\n`).join("") + "A60";

const ERRORS = [
  ["#if 1\nx", "a.c:1:2: error: this #if has no #endif"],
  ["#endif", "#endif without #if"],
  ["#if 0\n#else\n#else\n#endif", "a.c:3:2: error: #else after #else"],
  ["#if\n#endif", "expected an integer"],
  ["#if 1 1\n#endif", "expected an operator"],
  ["#if 1/0\n#endif", "division by zero"],
  ["#if 1.5\n#endif", "expected an integer"],
  ["#define", "needs a macro's name"],
  ["#define F(a,a)", "two parameters"],
  ["#define F(a", "expected ')'"],
  ["#define F(a) #b", "'#' must be followed"],
  ["#define F ## a", "'##' needs a token"],
  ["#define F(a) a\nF(1,2)", "a.c:2:1: error: macro 'F' takes 1 argument(s), but is given 2"],
  ["#define F(a) a\nF(1", "have no ')'"],
  ["#include <none.h>", "a.c:1:10: error: cannot find the header <none.h>: the built-in C library has no such"],
  ["#include none", "#include needs"],
  ["#error it's over", "#error it's over"],
  ["#inclde <a.h>", "unknown directive #inclde"],
  ["_Pragma once", "a.c:1:1: error: _Pragma needs a string"],
  ["#if __has_include(a.h)\n#endif", "a.c:1:5: error: __has_include needs"],
  ['x = "open;', 'a.c:1:5: error: missing closing "'],
  ["x；", "stray '；'"],
  ['#include "loop.h"', 'does "loop.h" include itself?'],
  ['#include "open.h"\n#endif', "open.h:1:2: error: this #if has no #endif"],
  [`#if ${"(".repeat(10_000)}`, "nested more than 256 deep"],
  [`#if ${"!".repeat(10_000)}1`, "nested more than 256 deep"],
  [`#define F(x) x\n${"F(".repeat(300)}${")".repeat(300)}`, "nested more than 200 deep"],
  [doubling(""), "tokens; split it"],
  [doubling(`"${"a".repeat(100_000)}"`).replace(/A60$/, "A18"), "tokens; split it"],
  [`#define J(a) a##a\n#define K(a) J(a)\n${"K(".repeat(60)}x${")".repeat(60)}`, "tokens; split it"],
];

Deno.test("mistakes, loops and explosions are refused with their place", () => {
  const headers = { "loop.h": '#include "loop.h"\n#include "loop.h"', "open.h": "#if 1" };
  for (const [source, message] of ERRORS) assertThrows(() => run(source, headers), CompileError, message);
});

Deno.test("damaged input gives tokens or a CompileError", () => {
  const random = new Random(1);
  const extras = [
    "#",
    "##",
    "(",
    ")",
    ",",
    "...",
    "\n",
    "\\",
    '"',
    "'",
    "defined",
    "\n#if ",
    "\n#line ",
    "__VA_ARGS__",
  ];
  let refused = 0;
  for (let round = 0; round < 3000; round++) {
    const source = mutateText(random.pick(EXPANSIONS)[0], random, extras);
    try {
      printTokens(run(source, {}, round % 4 === 0).tokens);
    } catch (error) {
      assert(error instanceof CompileError, `${JSON.stringify(source)}: ${error}`);
      refused++;
    }
  }
  assert(refused > 300 && refused < 2700, `${refused} refused`);
});
