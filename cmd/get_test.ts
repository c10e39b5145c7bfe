import { assertEquals } from "@std/assert";
import { assertRefused, classicWithNames, diskWithFiles } from "../tools/testing/images.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";
import { hostName } from "./host/windows.ts";

Deno.test(
  "get copies to a name, into a folder, or to standard output",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ "/d/a": "A", "/d/e/": "", "/b": "B" }).bytes());
    box.write("föld er/b", "to be replaced");
    await box.ok("get", "d/a", "renamed");
    await box.ok("get", "-r", "/d/", "b", "föld er");
    assertEquals(["renamed", "föld er/d/a", "föld er/b"].map((name) => box.readText(name)), ["A", "A", "B"]);
    assertEquals(box.list("föld er/d"), ["a", "e"]);
    assertEquals(await box.ok("get", "b", "d/a", "-"), "BA");
  }),
);

Deno.test(
  "get writes nothing if an operand is wrong, and never overwrites the image",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ "/d/a": "A", "/DISK_0": "" }).bytes());
    await assertRefused(box, ["get", "d/a", "absent", "."], "absent: no such file");
    await assertRefused(box, ["get", "d", "out"], "d: is a directory; copy it with -r");
    await assertRefused(box, ["get", "d/a", "DISK_0", "out"], "out: no such folder");
    await assertRefused(box, ["get", "d/a", "DISK_0"], "DISK_0: is the image itself");
    await assertRefused(box, ["get", "-r", "/", "."], "DISK_0: is the image itself");
  }),
);

Deno.test(
  "get -r stays inside its target, whatever names the image holds",
  inSandbox(async (box) => {
    box.write("DISK_0", classicWithNames(["../up", "../../x", "/abs", "abs", "..", "a/../../b"]).bytes());
    box.write("one/two/marker", "");
    await box.ok("get", "-r", "/", "one/two/out");
    assertEquals([box.list(), box.list("one"), box.list("one/two")], [["DISK_0", "one"], ["two"], ["marker", "out"]]);
    const texts = box.list("one/two/out").map((name) => box.readText(`one/two/out/${name}`));
    assertEquals(texts.sort(), ["..", "../../x", "../up", "/abs", "a/../../b", "abs"]);
  }),
);

Deno.test(
  "get -r never writes through a link that is already in its target",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ "/hard": "new", "/soft": "new", "/tunnel/f": "new" }).bytes());
    box.write("outside/file", "old");
    await box.sh("mkdir out; ln outside/file out/hard; ln -s ../outside/file out/soft; ln -s ../outside out/tunnel");
    await assertRefused(box, ["get", "-r", "/", "out"], "out/tunnel: is a symbolic link");
    assertEquals([box.list("outside"), box.readText("outside/file")], [["file"], "old"]);
    assertEquals([box.readText("out/hard"), box.readText("out/soft")], ["new", "new"]);
  }),
);

Deno.test("on Windows a name cannot become a path, a stream or a device", () => {
  const names = ["..\\up", "c:x", "nul.txt", "COM1", "dot.", "50%", "console.c", "a con"];
  const expected = ["..%5Cup", "c%3Ax", "%6Eul.txt", "%43OM1", "dot%2E", "50%25", "console.c", "a con"];
  assertEquals(names.map((name) => hostName(name, "windows")), expected);
  assertEquals(names.map((name) => hostName(name, "linux")), names);
});
