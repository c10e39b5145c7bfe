import { assertEquals, assertThrows } from "@std/assert";
import { Debugger, DebuggerError, run } from "../../../mod.ts";
import { diskWith } from "../../../tools/testing/debugging.ts";
import { mutateText } from "../../../tools/testing/mutate.ts";
import { Random } from "../../support/random.ts";

/** The compiler is the oracle for these. */
const INTEGERS =
  `1 + 2 * 3 - 4 / 3; -7 / 2; -7 % 3; 1 << 4 | 3 ^ 1 & 5; -8 >> 1; 0xfffffff8 >> 1; u - 5; -1 < u; -1 < small; ~small;
  !u; !!&u; u > 2 ? 10 : 20; 0 && 1 / 0; 1 || 1 / 0; 'a' + '\\n' + '\\x01'; 017 + 0x10; 4000000000 + 1; 1u - 2; 1ll << 40; big * 3 / 7;
  (char)300; (unsigned char)-1; (short)70000; (int)2.9; (int)(ratio * 100); (int)(half / 4 * 80); ratio > half; (unsigned long long)-1 / 2;
  sizeof(struct shape); sizeof grid; sizeof grid[0]; sizeof *none; sizeof(char *) + sizeof(long long); sizeof "abc"; grid[1][2]; **grid;
  *(grid[0] + 4); &grid[1][1] - grid[0]; shape.corners[1].y; (&shape)->corners->x; shape.self->self->corners[1].x; shape.bits + shape.sign;
  shape.bits - 9 < 0; shape.whole; shape.parts[1]; shape.color == BLUE; GREEN + 1; text[1]; *(text + 2); (int)&none->corners[1].y;
  ((Point *)grid)[1].y; (const unsigned)small; &shape.sign_of == &shape.sign_of`.split(/;\s+/);

const SOURCE = `#include <stdio.h>
enum color { RED, GREEN = 5, BLUE };
typedef struct { int x, y; } Point;
struct shape {
  Point corners[2];
  struct shape *self;
  unsigned bits : 3;
  int sign : 4;
  union { int whole; unsigned char parts[4]; };
  enum color color;
  int (*sign_of)(void);
};
int main(void);
struct shape shape = {{{1, 2}, {3, 4}}, &shape, 5, -2, {0x01020304}, BLUE, main}, *none;
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}}, zeros[40] = {7}, counting[300];
unsigned u = 3;
unsigned char small = 200;
long long big = -5000000000;
double ratio = 0.125;
float half = 0.1f;
_Bool yes = 1;
const char *const text = "größe\\t\\"x\\"";
char raw[6] = "a\\377\\0b";
char *wild = (char *)0x800000;
void *kept[] = {zeros, counting, &yes, raw, &wild};
int main(void) {
  ${INTEGERS.map((expression) => `printf("%lld\\n", (long long)(${expression}));`).join("\n")}
  for (int i = 0; i < 300; i++) counting[i] = i;
  return kept[0] == 0;
}`;
const DISK = diskWith(SOURCE);
const debug = new Debugger(DISK, ["p"]);
debug.breakAt(`p.c:${SOURCE.split("\n").length - 1}`);
debug.go("continue");

Deno.test("expressions have the values that the compiler gives them", () => {
  const wanted = run(DISK, ["p"]).stdout.split("\n");
  INTEGERS.forEach((expression, index) => {
    assertEquals(debug.evaluate(`(long long)(${expression})`).text, wanted[index], expression);
  });
});

Deno.test("values are shown as GDB shows them", () => {
  const shown = {
    "shape": "{corners = {{x = 1, y = 2}, {x = 3, y = 4}}, self = @ <shape>, bits = 5, sign = -2, " +
      '{whole = 16909060, parts = "\\004\\003\\002\\001"}, color = BLUE, sign_of = @ <main>}',
    "grid": "{{1, 2, 3}, {4, 5, 6}}",
    "zeros": "{7, 0 <repeats 39 times>}",
    "counting": `{${[...Array(200).keys()].join(", ")}...}`,
    "grid[0][1]@3": "{2, 3, 4}",
    "small": "200 '\\310'",
    "'\\''": "39 '\\''",
    "half": "0.1",
    "ratio / 0": "inf",
    "yes": "true",
    "text": '@ "größe\\t\\"x\\""',
    "raw": '"a\\377\\000b"',
    "wild": "@ <error: cannot access memory at address @>",
    "&grid[1]": "@ <grid+12>",
    "(enum color)4": "4",
  };
  for (const [expression, text] of Object.entries(shown)) {
    assertEquals(debug.evaluate(expression).text.replace(/0x[\da-f]+/g, "@"), text);
  }
  const types = ["&grid", "shape.sign_of", "text", "1 + 1u", "small + small", "half * 2", "$sp"];
  assertEquals(
    types.map((expression) => debug.evaluate(expression).type),
    ["int (*)[2][3]", "int (*)(void)", "const char * const", "unsigned int", "int", "float", "void *"],
  );
});

Deno.test("an expression that has no value says why", () => {
  const refusals = {
    "nothing": 'no symbol "nothing"',
    "*none": "cannot access memory at address 0x0",
    "none->color": "cannot access memory at address 0x1c",
    "*wild": "cannot access memory at address 0x800000",
    "shape.size": "struct shape has no member named size",
    "shape + 1": "struct shape is not a number",
    "1 / (u - 3)": "division by zero",
    "ratio % 2": "cannot apply %",
    "&shape.bits": "cannot take the address",
    "u = 4": "to compare, use ==",
    "main()": "cannot call a function",
    "(struct nothing *)0": "there is no struct nothing",
    "1 +": "ends too soon",
    "1 2": 'syntax error at "2"',
    "09": "not a number",
    "99999999999999999999": "does not fit",
    ["(".repeat(100_000)]: "too long",
  };
  for (const [expression, why] of Object.entries(refusals)) {
    assertThrows(() => debug.evaluate(expression), DebuggerError, why);
  }
});

Deno.test("a garbled expression gets a value or a refusal", () => {
  const random = new Random(7),
    words = '* & - @ ( ) [ ] . -> $ $1 0 1e99 0x7fffffff main shape none sizeof void "s" :: ?'.split(" ");
  for (let round = 0; round < 2500; round++) {
    const expression = mutateText(random.pick(INTEGERS), random, words);
    try {
      debug.execute(`print${random.pick(["", "/x", "/c"])} ${expression}`);
    } catch (error) {
      assertEquals(error instanceof DebuggerError, true, `${expression}: ${error}`);
    }
  }
});
