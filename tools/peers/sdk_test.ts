// Programs that GCC builds from the files of `nachos sdk`, by its Makefile, must run as ours do.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { USERLAND_PROGRAMS } from "../../lib/userland/programs.ts";
import { Disk, run } from "../../mod.ts";
import { ARITHMETIC_SOURCE, checkArithmetic, checkArithmeticEdges } from "../soak/numbers/arithmetic.ts";
import { checkMathematics, MATHEMATICS_SOURCE } from "../soak/numbers/mathematics.ts";
import { checkText, TEXT_SOURCE } from "../soak/numbers/text.ts";
import { libraryPrograms } from "../testing/c_programs.ts";
import { inSandbox, NACHOS_COMMAND } from "../testing/sandbox.ts";

const PROGRAMS = {
  own: `#include <stdio.h>\n#include <string.h>\n#include <syscall.h>
    size_t strlen(const char *text) { return 7; }
    int getline(int a) { return a; }
    int main(void) { Create("f"); return strcmp("a", "a") + strlen("") + Write("hi", 2, Open("f")) + getline(1); }`,
  integers: '#include <stdio.h>\nint main(int n) { return printf("%lld", (1LL << 40) / (n + 2)) < 0; }',
  floating: '#include <stdio.h>\nint main(void) { return printf("%g", 1.5) < 0; }',
  arithmetic: ARITHMETIC_SOURCE,
  text: TEXT_SOURCE,
  math: MATHEMATICS_SOURCE,
};

Deno.test(
  "GCC builds the sdk, and what it builds runs",
  inSandbox(async (box) => {
    await box.ok("sdk", ".");
    const checks = [...libraryPrograms()].map(([file, sources]) => {
      box.write(file, sources["main.c"]);
      box.write("check.h", sources["check.h"]);
      return file.replace(/\.c$/, "");
    });
    for (const [name, source] of Object.entries(PROGRAMS)) box.write(`${name}.c`, source);
    const own = [...checks, ...Object.keys(PROGRAMS)];
    const make = (targets: string) =>
      box.sh(`make -s -j2 NACHOS="$COMMAND" ${targets}`, {
        env: { COMMAND: NACHOS_COMMAND.map((word) => `'${word}'`).join(" ") },
      });
    const made = await make(`all ${own.join(" ")}`);
    assertEquals([made.status, made.stderr], [0, ""]);

    const disk = Disk.format({ size: "2M" });
    for (const folder of ["bin", "selftest"]) disk.mkdir(folder);
    for (const name of Object.keys(USERLAND_PROGRAMS)) disk.writeFile(name, box.read(`build/${name}`));
    for (const name of own) disk.writeFile(name, box.read(name));

    for (const name of checks) assertEquals(run(disk, [name], { snapshot: true }).stdout, "done\n", name);
    assertEquals(run(disk, ["own"]).status, 10);
    const line = "mkdir d && echo one two > d/a && cp d/a d/b && cat d/* | grep two | wc -w && ls d";
    assertEquals(run(disk, ["sh", "-c", line]).stdout, "4\na\nb\n");
    assertEquals(disk.check(), []);

    assertEquals(run(disk, ["sh", "-c", "integers && floating"]).stdout, "3665038759251.5");
    assert(box.read("integers").length + 1000 < box.read("floating").length);

    checkArithmeticEdges(1, () => box.read("arithmetic"));
    checkArithmetic(1, 2000, () => box.read("arithmetic"));
    checkText(1, 3000, true, () => box.read("text"));
    checkMathematics(1, 50, () => box.read("math"));

    box.write("wrong.c", '#include <stdio.h>\nint main(void) { return !fopen("f"); }');
    const refused = await make("wrong");
    assert(refused.status !== 0);
    assertStringIncludes(refused.stderr, "too few arguments");
  }),
);

Deno.test(
  "check blames the program and not the library, whether GCC built that with -g or without",
  inSandbox(async (box) => {
    await box.ok("sdk", ".");
    box.write(
      "p.c",
      `#include <stdlib.h>
      #include <syscall.h>
      void draw(void) { rand(); }
      int main(void) { int other = ThreadFork(draw); draw(); ThreadJoin(other);
        int *volatile p = calloc(1, 4);
        free(p);
        return *p; }`,
    );
    for (const flags of ["-O1", "'-O1 -g'"]) {
      const script =
        `rm -rf build p && make -s -j2 CFLAGS=${flags} build/libc.o && make -s NACHOS="$COMMAND" CFLAGS=-g p`;
      const made = await box.sh(script, { env: { COMMAND: NACHOS_COMMAND.map((word) => `'${word}'`).join(" ") } });
      assertEquals([made.status, made.stderr], [0, ""]);
      const { findings } = run(Disk.format(), ["p"], { programs: { p: box.read("p") }, check: true });
      assertEquals(findings!.map(({ places }) => places.map(({ frame }) => frame.line)), [[7, 5, 6]], flags);
    }
  }),
);
