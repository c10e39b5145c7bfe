import { assertEquals, assertThrows } from "@std/assert";
import { UsageError } from "../frame/failure.ts";
import { parseOptions } from "../frame/options.ts";
import { COMPILER_OPTIONS, compilerChoices, plainWords } from "./options.ts";
import { checkUsage } from "./outputs.ts";

function parse(line: string) {
  const { options, operands } = parseOptions(COMPILER_OPTIONS, plainWords(line.split(" ")));
  checkUsage(options, operands);
  return { ...options, operands, ...compilerChoices(options) };
}

Deno.test("GCC's spellings are understood", () => {
  const cases = [
    ["-O a.c", { optimizes: true, operands: ["a.c"] }],
    ["-O2 -O0", { optimizes: false }],
    ["-O0 -Os", { optimizes: true }],
    ["-W -Wall -Wno-unused -Werror=format -w", {
      warnings: ["-Wextra", "-Wall", "-Wno-unused", "-Werror=format", "-w"],
    }],
    ["-DA -UA -U B -DB=2 -DF(x)=x -UF", { defines: { B: "2" }, undefines: ["A", "B", "F"] }],
    ["-std=c11 -ggdb3", { standard: "c11", g: true }],
    ["-G 0 -G0 -mips1 -fno-builtin -pipe -static a.c", { operands: ["a.c"] }],
    ["-isystem a -I b -iquotec -include d.h", { includeDirectories: ["a", "b", "c"], forcedHeaders: ["d.h"] }],
    ["-MMD -MP -MFx.d -MT y -c", { MD: true, M: false, MP: true, MF: "x.d", MT: ["y"], c: true }],
    ["-o -g3 -lm -- -O", { o: "-g3", g: false, l: ["m"], operands: ["-O"] }],
  ] as const;
  for (const [line, expected] of cases) {
    const found = Object.entries(parse(line)).filter(([name]) => name in expected);
    assertEquals<unknown>(Object.fromEntries(found), expected, line);
  }
});

Deno.test("a flag that cannot be obeyed is refused", () => {
  const cases = [
    ["-funsigned-char", "-funsigned-char is not supported"],
    ["-fsanitize=address", "--check"],
    ["-march=native", "-march=native is not supported"],
    ["-O7", "-O takes"],
    ["-U1", "-U takes NAME"],
    ["-U", "-U needs a value"],
    ["-c a.c b.c -o x.o", "-c with -o takes one file"],
    ["-c --run a.c", "cannot go with -c"],
    ["-MF x.d a.c", "need -MD"],
    ["-MD -MF a.c b.c", "names a source file"],
  ];
  for (const [line, message] of cases) assertThrows(() => parse(line), UsageError, message, line);
});
