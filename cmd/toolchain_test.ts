import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compile, toNoff } from "../mod.ts";
import { coffFile } from "../tools/testing/executables.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

const HELLO = '#include <stdio.h>\nint main(int n, char **v) { printf("%d %s\\n", n, v[n - 1]); return 3; }\n';

Deno.test(
  "cc writes a program, assembly or preprocessed text",
  inSandbox(async (box) => {
    box.write("a.c", "#include <n.h>\nint main(void) { return N + M + ONE; }\n");
    box.write("inc/n.h", "#define N 4\n");
    const flags = ["-Iinc", "-D", "M=5", "-DONE"];
    assertEquals(await box.ok("cc", "-E", ...flags, "a.c"), "int main(void) { return 4 + 5 + 1; }\n");
    await box.ok("cc", ...flags, "a.c");
    assertEquals(box.read("a.out"), compile("int main(void) { return 10; }"));
    await box.ok("cc", "-S", ...flags, "a.c");
    await box.ok("cc", "a.s", "-g", "-o", "again");
    assertMatch(await box.ok("objdump", "again"), /jal 0x\w+ <main>[^]*\nmain:\n[^]*addiu \$v0, \$zero, 10/);
  }),
);

Deno.test(
  "cc -c writes object files and rules for make, and links them",
  inSandbox(async (box) => {
    box.write("a.c", '#include <stdio.h>\n#include "my $.h"\nint main(int n) { return two() + n + FORCED; }\n');
    box.write("my $.h", "int two(void);\n");
    box.write("forced.h", "#define FORCED (__STDC_VERSION__ % 100)\n");
    box.write("sub/b.c", "int two(void) { return 2; }\n");
    await box.ok("cc", "-c", "-O0", "-std=c11", "-include", "forced.h", "-MMD", "-MP", "a.c", "sub/b.c");
    assertEquals(box.readText("a.d"), "a.o: a.c forced.h my\\ $$.h\nforced.h:\nmy\\ $$.h:\n");
    assertEquals((await box.run(["cc", "--run", "a.o", "b.o", "-lm", "argument.o"])).status, 2 + 2 + 12);
  }),
);

Deno.test(
  "cc --run passes arguments and run options, and leaves no file",
  inSandbox(async (box) => {
    box.write("hello.c", HELLO);
    const { status, stdout, stderr } = await box.run(["cc", "--run", "--frames", "4", "hello.c", "--", "x", "-y"]);
    assertEquals([status, stdout, stderr, box.list()], [3, "3 -y\n", "", ["hello.c"]]);
    const padded = `${HELLO}/* ${"Comments go into the debugging information. ".repeat(1000)} */`;
    assertEquals((await box.run(["cc", "--run", "--max-ticks", "130000", "-"], { stdin: padded })).status, 3);
    const shell = await box.run(["cc", "--run", "-"], {
      stdin: '#include <syscall.h>\nint main() { Join(Exec("echo hi")); }',
    });
    assertEquals([shell.status, shell.stdout], [0, "hi\n"]);
  }),
);

Deno.test(
  "cc shows an error with its line and a caret, and writes nothing",
  inSandbox(async (box) => {
    box.write("bad.c", "int main(void) {\n  return @;\n}\n");
    const expected = "bad.c:2:10: error: stray '@' in the program\n  return @;\n         ^\n";
    const { status, stderr } = await box.run(["cc", "bad.c", "-o", "bad"]);
    assertEquals([status, stderr, box.list()], [1, expected, ["bad.c"]]);
    const ran = await box.run(["cc", "--run", "--report", "r.json", "bad.c"]);
    assertEquals([ran.status, ran.stderr, JSON.parse(box.readText("r.json")).outcome], [122, expected, "not-started"]);
  }),
);

Deno.test(
  "a mistaken command line gets one line, and overwrites nothing",
  inSandbox(async (box) => {
    box.write("hello.c", HELLO);
    box.write("a.coff", coffFile());
    const mistakes = [
      ["cc missing.c", 1, "missing.c: cannot read: no such file"],
      ["cc a.coff", 1, "a.coff: is not a .c or .S file"],
      ["cc -o hello.c other.c", 2, "names a source file"],
      ["cc -E hello.c -o ./hello.c", 1, "is also an input"],
      ["cc hello.c ./hello.c", 2, "given twice"],
      ["cc -D1x hello.c", 2, "-D takes NAME"],
      ["cc --seed 1 hello.c", 2, "--seed needs --run"],
      ["cc --run --report hello.c hello.c", 122, "hello.c"],
      ["noff hello.c -o out", 1, "hello.c: a text file"],
      ["noff a.coff", 2, "-o OUT"],
    ] as const;
    for (const [line, expectedStatus, message] of mistakes) {
      const { status, stderr } = await box.run(line.split(" "));
      assertStringIncludes(stderr, message);
      assertEquals([status, stderr.split("\n").length], [expectedStatus, 2], line);
    }
    assertEquals([box.list(), box.readText("hello.c")], [["a.coff", "hello.c"], HELLO]);
  }),
);

Deno.test(
  "noff converts COFF",
  inSandbox(async (box) => {
    box.write("a.coff", coffFile());
    await box.ok("noff", "a.coff", "-o", "a");
    assertEquals(box.read("a"), toNoff(coffFile()));
  }),
);

Deno.test(
  "sdk writes sources that cc builds, and keeps a file that was edited",
  inSandbox(async (box) => {
    await box.ok("sdk", "src");
    assertEquals(box.list("src"), ["Makefile", "bin", "include", "libc", "nachos.ld", "selftest"]);
    assertEquals((await box.sh("nachos cc --run src/bin/echo.c src/bin/common/*.c hi")).stdout, "hi\n");
    box.write("src/bin/ls.c", "mine");
    const { status, stderr } = await box.run(["sdk", "src"]);
    assertStringIncludes(stderr, "ls.c: exists and differs");
    assertEquals([status, box.readText("src/bin/ls.c")], [1, "mine"]);
  }),
);
