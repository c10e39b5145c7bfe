import { assert } from "@std/assert";
import { fuzzCompiler } from "./compiler_fuzz.ts";

Deno.test("a damaged program is compiled or refused, and never crashes the compiler", () => {
  const compiled = fuzzCompiler(1, 250);
  assert(compiled > 25 && compiled < 225, `${compiled} of 250 compiled, so one half of the compiler is hardly tried`);
});
