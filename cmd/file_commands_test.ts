// ls, cat, stat, df, rm, mkdir, mv, ln, chmod and diff.
import { assertEquals, assertMatch } from "@std/assert";
import { Disk } from "../lib/api/disk.ts";
import { assertRefused, classicWithNames, diskWithFiles, filesOf } from "../tools/testing/images.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

Deno.test(
  "ls lists plainly, at length, recursively and as JSON, and escapes what it shows",
  inSandbox(async (box) => {
    const disk = diskWithFiles({ "/d/f": "12345", "/.dot": "", "/x\x1b[2J\n\x9b": "" });
    box.write("DISK_0", disk.bytes());
    assertEquals(await box.ok("ls"), ".dot\nd\nx\\x1b[2J\\n\\x9b\n");
    assertEquals(await box.ok("ls", "-l", "d", "/d/f"), "-rw-  1        5 /d/f\n\nd:\n-rw-  1        5 f\n");
    assertEquals(await box.ok("ls", "-R"), "/:\n.dot\nd\nx\\x1b[2J\\n\\x9b\n\n/d:\nf\n");
    const json = await box.ok("ls", "-R", "--json");
    assertEquals(JSON.parse(json), disk.readDir("/", { recursive: true }));
    assertMatch(json, /^[ -~\n]*$/);
  }),
);

Deno.test(
  "stat and df describe a file and the disk",
  inSandbox(async (box) => {
    const disk = diskWithFiles({ "/d/f": "12345" });
    box.write("DISK_0", disk.bytes());
    const [{ number }, { free }] = [disk.stat("/d/f"), disk.space()];
    const lines = `path d/f\nkind file\nnumber ${number}\nsize 5\nlinks 1\nprotection 6 (rw-)\n`;
    assertEquals(await box.ok("stat", "d/f"), lines);
    const status = { path: "d/f", name: "f", kind: "file", number, size: 5, links: 1, protection: 6 };
    assertEquals(JSON.parse(await box.ok("stat", "--json", "d/f")), status);
    assertEquals(await box.ok("df"), `format native\ntotal 131072\nused ${131072 - free}\nfree ${free}\n`);
    assertEquals(JSON.parse(await box.ok("df", "--json")), {
      format: "native",
      total: 131072,
      used: 131072 - free,
      free,
    });
  }),
);

Deno.test(
  "cat reports a bad operand, and goes on with the rest",
  inSandbox(async (box) => {
    box.write("DISK_0", classicWithNames(["/a", "a", "x/y"]).bytes());
    const { status, stdout, stderr } = await box.run(["cat", "/a", "absent", "a", "x/y"]);
    assertEquals([status, stdout, stderr], [1, "/aax/y", "nachos cat: absent: no such file; check the path\n"]);
  }),
);

Deno.test(
  "mkdir, mv, ln and rm rearrange the tree",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ a: "A", b: "B", c: "C", "junk/deep/f": "" }).bytes());
    await box.ok("mkdir", "-p", "x/y", "junk");
    await box.ok("mv", "a", "b", "x/y");
    await box.ok("mv", "c", "x/y/b");
    await box.ok("ln", "x/y/a", "/");
    await box.ok("rm", "-rf", "junk", "absent");
    assertEquals(filesOf(box), { "/a": "A", "/x/": "", "/x/y/": "", "/x/y/a": "A", "/x/y/b": "C" });
    assertEquals(Disk.fromBytes(box.read("DISK_0")).stat("a").links, 2);
    await assertRefused(box, ["rm", "a", "x"], "x: is a directory; use -r");
    await assertRefused(box, ["mv", "a", "x/y"], "a -> x/y/a: these are the same file");
    await assertRefused(box, ["mkdir", "new", "p/q"], "p/q: no such directory");
  }),
);

Deno.test(
  "chmod takes a digit or a change, and answers 755 with a hint",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ a: "", b: "", c: "", d: "" }).bytes());
    await box.ok("chmod", "3", "a");
    await box.ok("chmod", "u+x", "b", "c");
    await box.ok("chmod", "-rw", "c");
    await box.ok("chmod", "=rx", "d");
    assertEquals(Disk.fromBytes(box.read("DISK_0")).readDir("/").map(({ protection }) => protection), [3, 7, 1, 5]);
    await assertRefused(box, ["chmod", "755", "a"], "there are no owners or groups, so use 7", 2);
  }),
);

Deno.test(
  "diff gives 0 for the same, 1 for different and 2 for trouble",
  inSandbox(async (box) => {
    const changed = diskWithFiles({ f: "new", added: "" });
    changed.chmod("f", 4);
    box.write("a", diskWithFiles({ f: "old" }).bytes());
    box.write("classic", diskWithFiles({ f: "old" }, { classic: true }).bytes());
    box.write("b", changed.bytes());
    assertEquals(await box.ok("diff", "a", "classic"), "");
    const { status, stdout } = await box.run(["diff", "a", "b"]);
    assertEquals([status, stdout], [1, "/added: only in b\n/f: contents differ\n/f: protection 6 in a, 4 in b\n"]);
    await assertRefused(box, ["diff", "a", "absent"], "absent: no such image; make one with nachos mkfs, or check", 2);
  }),
);

Deno.test(
  "an image that is missing or unfit is named for what it is, and left alone",
  inSandbox(async (box) => {
    const ownLayout = Disk.format({ classic: true }).bytes();
    ownLayout[4 + 128] = 255;
    box.write("own", ownLayout);
    box.write("blank", Disk.format().bytes().fill(0, 4));
    box.write("short", Disk.format().bytes().subarray(0, 70_000));
    box.write("text", "hello");
    await box.sh("mkfifo pipe");
    await assertRefused(box, ["ls"], "DISK_0: no such image; make one with nachos mkfs");
    await assertRefused(box, ["mkdir", "d"], "DISK_0: no such image");
    await assertRefused(
      box,
      ["put", "--disk", "own", "text", "/"],
      "own: the image is either damaged or in somebody's",
    );
    await assertRefused(box, ["ls", "--disk", "blank"], "blank: the image is unformatted");
    await assertRefused(box, ["rm", "--disk", "short", "f"], "short: the image is cut off");
    await assertRefused(box, ["df", "text"], "text: not a Nachos image");
    await assertRefused(box, ["df", "pipe"], "pipe: is a device or pipe");
  }),
);
