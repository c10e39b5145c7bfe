// Every operator, with each operand constant or not, against arithmetic on big integers. The optimizer and the
// instruction selector have a special case for most of these numbers.
import { assertEquals } from "@std/assert";
import { runC } from "../../../tools/testing/c_programs.ts";
import { viewOf } from "../../support/bytes.ts";

const NUMBERS = [
  0,
  1,
  -1,
  2,
  -4,
  7,
  10,
  11,
  16,
  31,
  255,
  32767,
  32768,
  -32768,
  -32769,
  65535,
  65536,
  2 ** 31 - 1,
  -(2 ** 31),
];

const MODELS: Record<string, (a: bigint, b: bigint) => bigint | boolean | undefined> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => b ? a / b : undefined,
  "%": (a, b) => b ? a % b : undefined,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => b >= 0 && b < 32 ? a << b : undefined,
  ">>": (a, b) => b >= 0 && b < 32 ? a >> b : undefined,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** How each operand is given, and what is done with the result. `x` and `y` are variables. */
const FORMS = [
  (op: string) => `put(x ${op} y);`,
  (op: string, y: string) => `put(x ${op} ${y});`,
  (op: string, y: string) => `if (x ${op} ${y}) put(1); else put(0);`,
  (op: string, y: string) => `put((x & 0x7fffffff) ${op} ${y});`,
  (op: string, y: string) => `put(${y} ${op} x);`,
];

for (const type of ["int", "unsigned"]) {
  Deno.test(`operators on ${type} give what arithmetic does`, () => {
    const big = (number: number) => BigInt(type === "int" ? number : number >>> 0);
    for (const [op, model] of Object.entries(MODELS)) {
      const rights = NUMBERS.filter((y) => model(1n, big(y)) !== undefined);
      const reversible = rights.length === NUMBERS.length ? "1" : op === "/" || op === "%" ? "x" : "x + 0u < 32";
      const cases = rights.map((y) => {
        const statements = FORMS.map((form) => form(op, `(${type}) ${y}`));
        return `y = hidden(${y}); ${statements.slice(0, -1).join(" ")} if (${reversible}) ${statements.at(-1)}`;
      });
      const { stdoutBytes } = runC(`
        int numbers[] = {${NUMBERS}}, results[2000], count;
        void put(int result) { int *end = results; end[count++] = result; }
        int hidden(volatile int number) { return number; }
        void try(${type} x) { ${type} y; ${cases.join("\n")} }
        int main(void) { for (int i = 0; i < ${NUMBERS.length}; i++) try(numbers[i]); Write(results, 4 * count, 1); }`);

      let offset = 0;
      for (const x of NUMBERS) {
        for (const y of rights) {
          const plain = model(big(x), big(y))!;
          const expected = [plain, plain, BigInt.asIntN(32, BigInt(plain)) !== 0n, model(big(x & 0x7fffffff), big(y))];
          for (const [form, result] of [...expected, model(big(y), big(x))].entries()) {
            if (result === undefined) continue;
            const actual = viewOf(stdoutBytes).getInt32(4 * offset++, true);
            assertEquals(actual, Number(BigInt.asIntN(32, BigInt(result))), `x = ${x}; ${FORMS[form](op, String(y))}`);
          }
        }
      }
    }
  });
}
