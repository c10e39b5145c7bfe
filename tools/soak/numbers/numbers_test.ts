import { assert } from "@std/assert";
import { checkArithmetic, checkArithmeticEdges } from "./arithmetic.ts";

Deno.test("64-bit and floating-point arithmetic agrees with the host, on the edges and on seeded values", () => {
  assert(checkArithmeticEdges(7) > 50_000);
  assert(checkArithmetic(1, 300) > 15_000);
});
