import { assert } from "@std/assert";
import { checkArithmetic, checkArithmeticEdges } from "./arithmetic.ts";
import { checkMathematics } from "./mathematics.ts";
import { checkText } from "./text.ts";

Deno.test("64-bit and floating-point arithmetic agrees with the host, on the edges and on seeded values", () => {
  assert(checkArithmeticEdges(11) > 40_000);
  assert(checkArithmetic(1, 300) > 15_000);
});

Deno.test("printf, scanf and strtod round correctly, also at a tie", () => {
  assert(checkText(1, 600, true) > 1000);
});

Deno.test("the functions of math.h are within their bounds", () => {
  assert(checkMathematics(1, 12).size > 30);
});
