import { assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Disk, run } from "../../../mod.ts";
import { editHeader } from "../../../tools/testing/damage.ts";

const PROGRAM = compile("int main(void) { return 0; }");

Deno.test("a search reports what it found and cannot run, but not a directory that it cannot pass", () => {
  const disk = Disk.format();
  disk.mkdir("bin");
  disk.writeFile("bin/p", PROGRAM);
  disk.chmod("bin/p", 6);
  assertStringIncludes(run(disk, ["p"]).stderr, "permission denied");
  assertStringIncludes(run(disk, ["bin"]).stderr, "is a directory");
  disk.chmod("bin", 6);
  assertEquals(run(disk, ["p"]).status, 127);
});

Deno.test("a program that points to a free sector does not start, and is not left open", () => {
  for (const [protection, reason] of [[7, "the disk is damaged"], [6, "permission denied"]] as const) {
    const disk = Disk.format();
    disk.writeFile("p", PROGRAM);
    const image = disk.bytes();
    editHeader(image, disk.stat("p").number, { protection, pointers: [1000] });
    const { stderr, leaks } = run(Disk.fromBytes(image), ["p"]);
    assertStringIncludes(stderr, reason);
    assertEquals(leaks, []);
  }
});
