import { assertEquals, assertThrows } from "@std/assert";
import { compile, CompileError, OptionError } from "../../../mod.ts";
import { LEVELS } from "../source/warning_names.ts";

const SOURCE = `
  int f(int spare) { int idle; char c = 300; return c; }
  int main(void) { return f(0); }`;

/** The flags of the warnings that are given, and then those of the errors. */
function outcome(flags: string) {
  const seen: (string | undefined)[] = [];
  try {
    compile(SOURCE, { warnings: flags.split(" ").filter(Boolean), onWarning: ({ flag }) => seen.push(flag) });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    seen.push(...[error, ...error.others].map(({ flag }) => flag));
  }
  return seen.join(" ");
}

Deno.test("warning flags combine as GCC's do", () => {
  const expected = {
    "": "-Woverflow",
    "-Wall": "-Woverflow -Wunused-variable",
    "-Wall -Wextra": "-Woverflow -Wunused-parameter -Wunused-variable",
    "-W": "-Woverflow -Wunused-parameter",
    "-Wunused-variable -Wno-overflow": "-Wunused-variable",
    "-Wno-unused-variable -Wall": "-Woverflow",
    "-Wno-unused -Wall": "-Woverflow",
    "-Wall -Wno-unused": "-Woverflow",
    "-Wunused-variable -Wno-unused": "-Woverflow -Wunused-variable",
    "-Wno-overflow -Woverflow": "-Woverflow",
    "-w -Wall -Werror": "",
    "-Wall -Werror": "-Werror=overflow -Werror=unused-variable",
    "-Werror -Wno-error": "-Woverflow",
    "-Werror=unused-variable": "-Woverflow -Werror=unused-variable",
    "-Wall -Wno-error=overflow -Werror": "-Woverflow -Werror=unused-variable",
    "-Wno-error=unused-variable": "-Woverflow",
    "-Wshadow -Wformat=2 -Wpedantic -Wno-pointer-sign -Werror=vla -Wstrict-prototypes": "-Woverflow",
  };
  assertEquals(Object.fromEntries(Object.keys(expected).map((flags) => [flags, outcome(flags)])), expected);
});

Deno.test("a slip in a warning flag is refused", () => {
  assertThrows(() => outcome("-Wal"), OptionError, "did you mean -Wall?");
  assertThrows(() => outcome("-Wno-unused-varaible"), OptionError, "did you mean -Wno-unused-variable?");
  assertThrows(() => outcome("-Weror"), OptionError, "did you mean -Werror?");
  assertThrows(() => outcome("all"), OptionError, "is no warning flag");
});

Deno.test("a pragma changes a warning from there on, until it is popped", () => {
  const source = `int main(void) {
    int first;
    #pragma GCC diagnostic push
    #pragma GCC diagnostic ignored "-Wunused-variable"
    #pragma GCC diagnostic ignored "-Wunheard-of"
    int second;
    #pragma GCC diagnostic pop
    int third;
    #pragma GCC diagnostic error "-Wunused-variable"
    int fourth;
  }`;
  for (const [warnings, expected] of [[["-Wall"], [2, 8]], [[], []]] as [string[], number[]][]) {
    const lines: number[] = [];
    const error = assertThrows(
      () => compile(source, { warnings, onWarning: ({ line }) => lines.push(line) }),
      CompileError,
    );
    assertEquals([lines, error.line, error.others], [expected, 10, []]);
  }
});

Deno.test("the manual names every warning", () => {
  const manual = Deno.readTextFileSync(new URL("../../../docs/writing-programs.md", import.meta.url));
  assertEquals(Object.values(LEVELS).flat().filter((name) => !manual.includes(`\`${name}\``)), []);
});
