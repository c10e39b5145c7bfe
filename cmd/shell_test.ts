// shell, system and selftest, from the command line. The terminal's tests are in tools/peers.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { compile, Disk } from "../mod.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";
import { standInNotices } from "./original/stand_ins.ts";

Deno.test(
  "shell makes the first image and says so, and then keeps what was done",
  inSandbox(async (box) => {
    const first = await box.run(["shell"], { stdin: "echo kept > f\nexit 3\n" });
    assertEquals(first.stderr, "nachos shell: made DISK_0, a new disk with the system\n");
    assertEquals([first.stdout, first.status], [">> >> ", 3]);
    const second = await box.run(["shell", "-c", "cat f"]);
    assertEquals([second.stdout, second.stderr, second.status], ["kept\n", "", 0]);
  }),
);

Deno.test(
  "shell makes no image for --snapshot or a bad option, and never adds to one that exists",
  inSandbox(async (box) => {
    assertEquals(await box.ok("shell", "--snapshot", "-c", "ls"), "bin\n");
    assertEquals((await box.run(["shell", "--frames", "1"])).status, 122);
    assertEquals(box.list(), []);

    box.write("DISK_0", Disk.format().bytes());
    const { status, stderr } = await box.run(["shell"]);
    assertEquals(status, 127);
    assertStringIncludes(stderr, "nachos system");
    assertEquals(box.read("DISK_0"), Disk.format().bytes());
  }),
);

Deno.test(
  "long piped input is never lost",
  inSandbox(async (box) => {
    box.write("DISK_0", Disk.format({ system: true }).bytes());
    const { stdout } = await box.run(["shell"], { stdin: "cd /\n".repeat(2000) + "wc\n" + "a b c\n".repeat(50_000) });
    assertEquals(stdout, ">> ".repeat(2001) + "50000 150000 300000\n>> ");
  }),
);

Deno.test(
  "the course handout's session",
  inSandbox(async (box) => {
    box.write("prog", compile('#include <stdio.h>\nint main(void) { puts("hello from prog"); }'));
    await box.ok("-f");
    assertEquals(await box.ok("system"), "DISK_0: wrote 19 files in /bin\n");
    await box.ok("-cp", "prog", "prog1");
    const { stdout, stderr, status } = await box.run(["-x", "myShell"], { stdin: "prog1\npwd\n" });
    assert(stdout.startsWith(">> hello from prog\n>> /\n>> "), stdout);
    assertEquals(status, 0);
    assertMatch(stderr, /^nachos: there is no \/myShell, so this runs \/bin\/myShell; .* -cp\n$/);
  }),
);

Deno.test("-x tells of every program from /bin that stands in for one in the root, and of no other", () => {
  const disk = Disk.format({ system: true });
  disk.writeFile("/myShell", disk.readFile("/bin/sh"));
  disk.writeTextFile("/ls", "no x");
  const notices = standInNotices(disk.bytes(), ["myShell", "/bin/cat", "absent", "halt", "ls", "halt"]);
  assertEquals(notices.map((notice) => notice.split(";")[0]), [
    "there is no /halt, so this runs /bin/halt",
    "/ls is no file with x, so this runs /bin/ls",
  ]);
  assertEquals(standInNotices(new Uint8Array(9), ["halt"]), []);
});

Deno.test(
  "system names each file that it replaces",
  inSandbox(async (box) => {
    const disk = Disk.format({ system: true });
    disk.writeTextFile("/bin/ls", "my own");
    disk.remove("/bin/wc");
    box.write("DISK_0", disk.bytes());
    const { stdout, stderr } = await box.run(["system"]);
    assertEquals(stdout, "DISK_0: wrote 2 files in /bin\n");
    assertEquals(stderr, "nachos system: replaced what differed from this release's: /bin/ls\n");
  }),
);

Deno.test(
  "system says why it cannot install, and changes nothing",
  inSandbox(async (box) => {
    const image = Disk.format({ size: "32K" }).bytes();
    box.write("small", image);
    const { status, stderr } = await box.run(["system", "small"]);
    assertMatch(stderr, /^nachos system: small: disk full: the system takes over \d+ KiB; .*\n$/);
    assertEquals([status, box.read("small")], [1, image]);
  }),
);

Deno.test(
  "selftest runs the part that is named, and touches no file",
  inSandbox(async (box) => {
    const log = await box.ok("selftest", "growth");
    assertStringIncludes(log, "  PASS  create_files() -> 700\n");
    assertMatch(log, /\n\ngrowth +(\d+) passed, 0 failed\ntotal +\1 passed, 0 failed\n$/);
    assertEquals(box.list(), []);
    assertEquals((await box.run(["selftest", "nothing"])).status, 2);
  }),
);
