import { assertEquals } from "@std/assert";
import { languagePrograms, runC } from "../../tools/testing/c_programs.ts";

for (const [name, files] of languagePrograms()) {
  Deno.test(`the checks of ${name} hold`, () => {
    const { stdout, stderr, status } = runC(files);
    assertEquals({ stdout, stderr, status }, { stdout: "", stderr: "", status: 0 });
  });
}

Deno.test("a check that does not hold is reported", () => {
  const [files] = languagePrograms().values();
  const main = '#include "check.h"\nint main(void) { CHECK(hidden(1) == 2); }';
  assertEquals(runC({ ...files, "main.c": main }).stdout, "line 2: hidden(1) == 2\n");
});
