import { assertEquals } from "@std/assert";
import { Random } from "../../support/random.ts";
import { floatingLiteral } from "./floating.ts";

Deno.test("a decimal literal is the double that the host reads", () => {
  const random = new Random(1);
  for (let count = 0; count < 3000; count++) {
    const text = `${random.below(1000)}.${random.word() >>> 0}e${random.below(660) - 340}`;
    assertEquals(floatingLiteral(text)!.value, Number(text), text);
  }
});

Deno.test("a literal between two numbers goes to the nearer, or on a tie to the even one", () => {
  const values = {
    "0x1.000001p0f": 1,
    "0x1.000003p0f": 1 + 2 ** -22,
    "0x1.00000100000000000001p0f": 1 + 2 ** -23,
    "0x1p-150f": 0,
    "0x1.01p-150f": Math.fround(1e-45),
    "0x1.ffffffp127f": Infinity,
    "0x1p-1075": 0,
    "0x3p-1075": 2 * Number.MIN_VALUE,
    "0x1.fffffffffffff7p1023": Number.MAX_VALUE,
    "0x1.fffffffffffff8p1023": Infinity,
    "0e99999999999": 0,
    "1e99999999999L": Infinity,
  };
  for (const [text, value] of Object.entries(values)) assertEquals(floatingLiteral(text)!.value, value, text);
});

Deno.test("other numbers are not floating literals", () => {
  for (const text of ["1", "1f", "1e", "1.2.3", "0x1.8", "0x.p1", "1.0ff", "0x1e5"]) {
    assertEquals(floatingLiteral(text), undefined, text);
  }
});
