import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { diskWith } from "../tools/testing/debugging.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

const SOURCE = `#include <stdio.h>
#include <syscall.h>
int main(void) {
  char name[20];
  Create("left-behind");
  printf("name? ");
  fgets(name, sizeof name, stdin);
  printf("hello %s", name);
  return 3;
}`;

Deno.test(
  "debug takes commands and the program's input from one pipe, and leaves the image alone",
  inSandbox(async (box) => {
    const image = diskWith(SOURCE).bytes();
    box.write("DISK_0", image);
    const stdin = "\ufeffbreak 8\r\nnonsense\nrun\nAda\nprint name\nreverse-next\n\ncontinue\ncontinue\nquit\nhelp\n";
    const { status, stdout, stderr } = await box.run(["debug", "--report", "report", "p"], { stdin });
    assertEquals([status, stderr], [0, 'error: unknown command "nonsense"; try help\n']);
    assertMatch(stdout, /\(nachos\) run\nname\? \nBreakpoint 1, main \(\) at p\.c:8\n/);
    assertMatch(stdout, /\$1 = "Ada\\n/);
    assertMatch(
      stdout,
      /\(nachos\) continue\nhello Ada\nThe run is over, with status 3, at tick \d+\.\n\(nachos\) quit\n$/,
    );
    assertEquals(stdout.match(/name\? /g)!.length, 1);
    assertEquals([JSON.parse(box.readText("report")).status, box.read("DISK_0")], [3, image]);

    box.write("input", "Grace\n");
    assertStringIncludes((await box.run(["debug", "--input", "input", "p"], { stdin: "run" })).stdout, "hello Grace\n");
    for (const command of ["debug", "gdbserver"]) {
      const missing = await box.run([command, "absent"]);
      assertEquals([missing.status, missing.stdout], [127, ""]);
      assertStringIncludes(missing.stderr, "absent: no such file");
    }
  }),
);

Deno.test(
  "gdbserver answers on standard output, and ends with its input even while the program loops",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWith("int main(void) { for (;;); }").bytes());
    const { status, stdout } = await box.run(["gdbserver", "p"], { stdin: "$?#3f$m#6d$c#63" });
    assertEquals([status, stdout], [0, "+$T05thread:2;#d8+$E01#a6+$T02thread:2;#d5"]);
  }),
);

Deno.test(
  "a run whose reader has gone ends without a backtrace",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWith('#include <stdio.h>\nint main(void) { for (;;) puts("y"); }').bytes());
    const { stdout, stderr } = await box.sh("nachos run p | head -1");
    assertEquals([stdout, stderr], ["y\n", ""]);
  }),
);
