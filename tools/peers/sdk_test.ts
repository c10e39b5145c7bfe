// Programs that GCC builds from the files of `nachos sdk`, by its Makefile, must run as ours do.
import { assertEquals } from "@std/assert";
import { USERLAND_PROGRAMS } from "../../lib/userland/programs.ts";
import { Disk, run } from "../../mod.ts";
import { inSandbox, NACHOS_COMMAND } from "../testing/sandbox.ts";

const LIBRARY_TESTS = ["strings", "formats", "scanning", "numbers", "heap"];

Deno.test(
  "GCC builds the sdk, and what it builds runs",
  inSandbox(async (box) => {
    await box.ok("sdk", ".");
    for (const name of ["check.h", ...LIBRARY_TESTS.map((name) => `${name}.c`)]) {
      box.write(name, Deno.readFileSync(new URL(`../../testdata/libc/${name}`, import.meta.url)));
    }
    box.write(
      "own.c",
      `#include <string.h>\n#include <syscall.h>
    size_t strlen(const char *text) { return 7; }
    int main(void) { Create("f"); return strcmp("a", "a") + strlen("") + Write("hi", 2, Open("f")); }`,
    );
    const make = await box.sh(`make -s -j2 NACHOS="$COMMAND" all own ${LIBRARY_TESTS.join(" ")}`, {
      env: { COMMAND: NACHOS_COMMAND.map((word) => `'${word}'`).join(" ") },
    });
    assertEquals([make.status, make.stderr], [0, ""]);

    const disk = Disk.format({ size: "1M" });
    for (const folder of ["bin", "selftest"]) disk.mkdir(folder);
    for (const name of Object.keys(USERLAND_PROGRAMS)) disk.writeFile(name, box.read(`build/${name}`));
    for (const name of ["own", ...LIBRARY_TESTS]) disk.writeFile(name, box.read(name));

    for (const name of LIBRARY_TESTS) assertEquals(run(disk, [name]).stdout, "done\n", name);
    assertEquals(run(disk, ["own"]).status, 9);
    const line = "mkdir d && echo one two > d/a && cp d/a d/b && cat d/* | grep two | wc -w && ls d";
    assertEquals(run(disk, ["sh", "-c", line]).stdout, "4\na\nb\n");
    assertEquals(disk.check(), []);
  }),
);
