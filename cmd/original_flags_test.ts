import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compile } from "../mod.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

/** Copies its input to its output, and exits with its argument. */
const PROGRAM = compile(`#include <stdlib.h>\n#include <syscall.h>
  int main(int argc, char **argv) { char c; while (Read(&c, 1, 0) > 0) Write(&c, 1, 1); return argc > 1 ? atoi(argv[1]) : 0; }`);

const BLOCK =
  "Machine halting!\n\nTicks: total \\d+, idle \\d+, system \\d+, user \\d+\nDisk I/O: reads \\d+, writes 0\n" +
  "Console I/O: reads 2, writes 2\nPaging: faults \\d+\nNetwork I/O: packets received 0, sent 0\n";

Deno.test(
  "format, copy in and run, as the handouts print them",
  inSandbox(async (box) => {
    box.write("test/prog", PROGRAM);
    assertEquals([await box.ok("-f"), await box.ok("-cp", "test/prog", "prog1"), box.read("DISK_0").length], [
      "",
      "",
      131_076,
    ]);
    const { status, stdout, stderr } = await box.run(["-x", "prog1 9", "-rs", "4", "-d", "u"], { stdin: "hi" });
    assertEquals(status, 9);
    assertMatch(stdout, new RegExp(`^hi\n${BLOCK}$`));
    assertStringIncludes(stderr, "1 prog1  Exit(9) = ?\n");
  }),
);

Deno.test(
  "flags are carried out in a fixed order, however they are typed",
  inSandbox(async (box) => {
    box.write("a", "first\n");
    box.write("b", "second\n");
    assertEquals(
      await box.ok("-p", "007", "-l", "-cp", "a", "007", "-cp", "b", "-x", "-m", "3", "-f"),
      "-x\n007\nfirst\n",
    );
    assertEquals(
      await box.ok("-m", "3", "-cp", "b", "007", "-p", "007", "-r", "007", "-r", "-x", "-l"),
      "007\nsecond\n",
    );
    assertStringIncludes(await box.ok("-D", "--disk", "DISK_3"), "second");
    assertEquals(box.list(), ["DISK_3", "a", "b"]);
  }),
);

Deno.test(
  "a line that fails leaves the image as it was, even with -f",
  inSandbox(async (box) => {
    box.write("a", "text");
    await box.ok("-f", "-cp", "a", "a");
    const before = box.read("DISK_0");
    for (const line of ["-f -cp absent b", "-cp a b -r absent", "-r a -p a"]) {
      const { status, stderr } = await box.run(line.split(" "));
      assertEquals([status, box.read("DISK_0")], [1, before]);
      assertMatch(stderr, /^nachos: (absent|a): .*no such file.*\n$/);
    }
    for (const line of ["-f -x a -ci absent", "-f -x a -co absent/out"]) {
      assertEquals([(await box.run(line.split(" "))).status, box.read("DISK_0")], [122, before]);
    }
    const { status, stdout, stderr } = await box.run(["-x", "a"]);
    assertEquals([status, stdout], [126, ""]);
    assertMatch(stderr, /^nachos: a: a text file, not a program.*\n$/);
  }),
);

Deno.test(
  "several -x give the first failure; -ci and -co are the console; -s shows every step",
  inSandbox(async (box) => {
    box.write("prog", PROGRAM);
    box.write("in", "ab");
    const line = ["-f", "-cp", "prog", "p", "-x", "p", "-x", "p 5", "-x", "p 6", "-ci", "in", "-co", "out"];
    const { status, stdout } = await box.run(line);
    assertEquals([status, [...box.readText("out")].sort()], [5, ["a", "b"]]);
    assertMatch(stdout, new RegExp(`^${BLOCK}$`));

    const stepped = await box.run(["-s", "-x", "p"]);
    const userTicks = Number(stepped.stdout.match(/user (\d+)/)![1]);
    assertEquals(stepped.stderr.match(/^\[.*\n +zero 00000000 +at \w{8}/gm)!.length, userTicks + 1);
    assertMatch(stepped.stderr, /syscall\n.* v0 00000001 [^[]* lo \w{8}\n$/);
  }),
);

Deno.test(
  "mistakes and retired flags get one line with the way out",
  inSandbox(async (box) => {
    const cases = [["-K", 2, "nachos selftest"], ["-N", 2, "no network"], ["-cp a", 2, "-cp HOST NAME"], [
      "-rs 1",
      2,
      "-x PROGRAM",
    ], ["-x cat f", 122, '-x "cat f"']] as const;
    for (const [line, expected, advice] of cases) {
      const { status, stderr } = await box.run(line.split(" "));
      assertEquals([status, stderr.split("\n").length], [expected, 2]);
      assertStringIncludes(stderr, advice);
    }
    assertMatch(await box.ok("-z", "-u"), /^nachos \d+\.\d+\.\d+\nUsage: [^]* -cp HOST NAME /);
    assertEquals(box.list(), []);
  }),
);
