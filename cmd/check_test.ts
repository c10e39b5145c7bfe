import { assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Disk } from "../mod.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

const SOURCE = "int *volatile p;\nint main(void) { return *p & 0; }";
const FOUND = "read through a null pointer at";

Deno.test(
  "every command that boots takes --check, and the replay lines of sweep and explore find the error again",
  inSandbox(async (box) => {
    const disk = Disk.format();
    disk.mkdir("/bin");
    disk.writeFile("/bin/sh", compile({ "p.c": SOURCE }, { debug: true }));
    box.write("DISK_0", disk.bytes());
    box.write("p.c", SOURCE);
    const again = (command: string) => `eval "$(nachos ${command} --check sh | sed -n 's/^ *replay//p')"`;
    for (const script of ["nachos shell --check", "nachos cc --run --check p.c", again("sweep"), again("explore")]) {
      const { status, stderr } = await box.sh(script);
      assertEquals(status, 133, script + stderr);
      assertStringIncludes(stderr, FOUND);
    }
    const { stdout } = await box.run(["debug", "--check", "sh"], { stdin: "continue\nprint p\n" });
    assertStringIncludes(stdout, "has faulted: read through a null pointer");
    assertStringIncludes(stdout, "$1 = (int * volatile) 0x0");
  }),
);
