import { assert, assertEquals } from "@std/assert";
import { USERLAND_PROGRAMS, USERLAND_SOURCES } from "../userland/programs.ts";
import { PARTS } from "../userland/selftest/parts.ts";
import { BASIC_CALLS, FURTHER_CALLS } from "../abi/system_calls.ts";
import { compile } from "./compile.ts";
import { runPart } from "./selftest.ts";

const failuresIn = ({ log }: { log: readonly string[] }) => log.filter((line) => line.includes("FAIL"));

for (const name of Object.keys(PARTS)) {
  Deno.test(`selftest: ${name}`, () => {
    for (const seed of [undefined, 1]) {
      const result = runPart(name, { seed });
      assertEquals(failuresIn(result), []);
      assert(result.passed > 3, "the host's three checks are not enough");
    }
  });
}

Deno.test("each self-test program is a part, and together they make every system call", () => {
  const programs = Object.keys(USERLAND_PROGRAMS).filter((name) => name.startsWith("selftest/"));
  assertEquals(programs.sort(), Object.keys(PARTS).map((name) => `selftest/${name}`).sort());
  const text = programs.map((name) => USERLAND_SOURCES[`${name}.c`]).join("");
  assertEquals(
    Object.keys({ ...BASIC_CALLS, ...FURTHER_CALLS }).filter((call) => !new RegExp(`\\b${call}\\(`).test(text)),
    [],
  );
});

Deno.test("every kind of check can fail, and so can a test that ends early", () => {
  const common = Object.entries(USERLAND_SOURCES).filter(([path]) => path.startsWith("selftest/common/"));
  const resultOf = (body: string) => {
    const main = `#include "selftest/common/check.h"\nint main(void) { ${body} return failures; }`;
    return runPart("files", {}, compile({ ...Object.fromEntries(common), "main.c": main }));
  };
  const wrong = resultOf(`
    EXPECT(Add(1, 1), 3);
    EXPECT_AT_LEAST(1, 2);
    REFUSED(Close(50), ENOENT);
    REFUSED(Add(1, 1), EBADF);
    EXPECT_TEXT("a", "b");
    expect_shell("echo a", "b", 0);
    expect_shell("exit 1", "", 0);
  `);
  assertEquals(wrong.failed, 8);
  assertEquals(failuresIn(wrong)[0], "  FAIL  Add(1, 1) -> 2, expected 3");
  for (const ending of ["illegal_instruction();", "Halt();"]) assertEquals(resultOf(ending).failed, 1);
});
