import { assertEquals } from "@std/assert";
import { compile } from "../lib/api/compile.ts";
import { Disk } from "../lib/api/disk.ts";
import { assertRefused, diskWithFiles, filesOf } from "../tools/testing/images.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

Deno.test(
  "put copies byte for byte, to a name or into a directory",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ "/d/007": "old" }).bytes());
    box.write("007", "\ufeffcrlf\r\n\0");
    box.write("my föld/prog", compile("int main(void) { return 0; }"));
    await box.ok("put", "007", "my föld/prog", "d");
    await box.run(["put", "--mode", "4", "-", "1e3"], { stdin: "piped" });
    const disk = Disk.fromBytes(box.read("DISK_0"));
    assertEquals([disk.readFile("/d/007"), disk.readFile("/d/prog")], [box.read("007"), box.read("my föld/prog")]);
    assertEquals(disk.readTextFile("/1e3"), "piped");
    assertEquals(["/d/007", "/d/prog", "/1e3"].map((path) => disk.stat(path).protection), [6, 7, 4]);
  }),
);

Deno.test(
  "put -r follows cp: a new name, into a directory, or the contents of folder/.",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ "/in/kept": "k" }).bytes());
    box.write("tree/sub/f", "f");
    await box.ok("put", "-r", "tree", "/new");
    await box.ok("put", "-r", "tree/", "tree/sub/.", "/in");
    const files = Object.keys(filesOf(box)).filter((path) => !path.endsWith("/"));
    assertEquals(files, ["/in/f", "/in/kept", "/in/tree/sub/f", "/new/sub/f"]);
  }),
);

Deno.test(
  "a hard link never gets the data of another file that took its twin's name",
  inSandbox(async (box) => {
    box.write("DISK_0", Disk.format().bytes());
    box.write("a/x", "first");
    box.write("b/x", "second");
    Deno.linkSync(box.path("a/x"), box.path("b/y"));
    await box.ok("put", "-r", "a/.", "b/.", "/");
    assertEquals(filesOf(box), { "/x": "second", "/y": "first" });
  }),
);

Deno.test(
  "one image can be at both ends of a pipe",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ a: "x".repeat(200_000) }, { size: "1M" }).bytes());
    assertEquals((await box.sh("nachos cat a | nachos put - b")).stderr, "");
    assertEquals(filesOf(box)["/b"], "x".repeat(200_000));
  }),
);

Deno.test(
  "a put that fails leaves the image as it was, even after some files went in",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ small: "old" }).bytes());
    box.write("small", "new");
    box.write("d/small", "other");
    box.write("large", new Uint8Array(130_000));
    await assertRefused(box, ["put", "small", "large", "/"], "disk full");
    await assertRefused(box, ["put", "small", "absent", "/"], "absent: cannot read: no such file or directory");
    await assertRefused(box, ["put", "small", "large", "small"], "small: is no directory");
    await assertRefused(box, ["put", "small", "/nowhere/"], "/nowhere/: no such directory");
    await assertRefused(box, ["put", "small", "d/small", "/"], 'both "small" and "d/small" would go here');
    await assertRefused(box, ["put", "d", "/"], "d: is a directory; copy it with -r");
    await assertRefused(box, ["put", "-", "/"], "standard input has no name", 2);
    await assertRefused(box, ["put", "/dev/zero", "zeros"], "/dev/zero: is larger than 64 MiB");
  }),
);

Deno.test(
  "put and rm write a classic image, and what it cannot hold points to convert",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ old: "" }, { classic: true }).bytes());
    box.write("max", "m".repeat(3840));
    box.write("over", "o".repeat(3841));
    await box.ok("put", "max", "/");
    await box.ok("rm", "old");
    assertEquals([Disk.fromBytes(box.read("DISK_0")).dump().format, filesOf(box)], ["classic", {
      "/max": box.readText("max"),
    }]);
    await assertRefused(box, ["put", "over", "/"], "nachos convert");
  }),
);
