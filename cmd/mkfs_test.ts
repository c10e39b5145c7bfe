import { assert, assertEquals, assertMatch } from "@std/assert";
import { Disk } from "../lib/api/disk.ts";
import { assertRefused, diskWithFiles, filesOf } from "../tools/testing/images.ts";
import { inSandbox } from "../tools/testing/sandbox.ts";

Deno.test(
  "mkfs makes what the library makes, and overwrites only an image unless forced",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ old: "" }).bytes());
    box.write("thesis.txt", "years of work");
    await box.ok("mkfs", "--size", "1m", "--system");
    assertEquals(box.read("DISK_0"), Disk.format({ size: "1M", system: true }).bytes());
    await assertRefused(box, ["mkfs", "thesis.txt"], "thesis.txt: exists and is not a Nachos image");
    await box.ok("format", "thesis.txt", "--force", "--classic");
    assertEquals(box.read("thesis.txt"), Disk.format({ classic: true }).bytes());
    await assertRefused(box, ["mkfs", "no/folder"], "no/folder: cannot write: no such file or directory");
    await assertRefused(box, ["mkfs", "--size", "65M"], "is not a size from 8 KiB to 64 MiB", 2);
    await assertRefused(box, ["mkfs", "--from", "thesis.txt"], "thesis.txt: is not a folder");
  }),
);

Deno.test(
  "--from gives the same bytes whatever the order, times and locale on the host",
  inSandbox(async (box) => {
    const names = ["b", "a/ä", "a/Z", "a/z", "I", "ı", "😀", "\uff5e", "10", "9"];
    for (const name of names) box.write(`first/${name}`, name);
    for (const name of names.toReversed()) {
      box.write(`second tréé/${name}`, name);
      Deno.utimeSync(box.path(`second tréé/${name}`), 1, 1);
    }
    await box.ok("mkfs", "1.img", "--from", "first");
    await box.run(["mkfs", "2.img", "--from", "second tréé/"], { env: { LC_ALL: "tr_TR.UTF-8", TZ: "Asia/Tokyo" } });
    assertEquals(box.read("1.img"), box.read("2.img"));
    assertEquals(filesOf(box, "1.img"), { "/a/": "", ...Object.fromEntries(names.map((name) => [`/${name}`, name])) });
  }),
);

Deno.test(
  "--from keeps hard links, and says what it does with all that a disk cannot hold",
  inSandbox(async (box) => {
    box.write("file", "text");
    box.write("DISK_0", Disk.format().bytes());
    await box.sh("ln file hard; ln -s file soft; ln -s . loop; ln -s nowhere dangling; mkfifo pipe");
    const { status, stderr } = await box.run(["mkfs", "--from", "."]);
    assertEquals([status, filesOf(box)], [0, { "/file": "text", "/hard": "text", "/soft": "text" }]);
    assertEquals(Disk.fromBytes(box.read("DISK_0")).readDir("/").map(({ links }) => links), [2, 2, 1]);
    assertEquals(stderr.replaceAll("nachos mkfs: ./", "").split("\n"), [
      "DISK_0: left out: it is the image itself",
      "dangling: left out: a symbolic link that does not lead to a file",
      "loop: left out: a symbolic link that does not lead to a file",
      "pipe: left out: neither a file nor a directory",
      "soft: a symbolic link, copied as the file that it leads to",
      "",
    ]);
    box.write(`long/${"n".repeat(121)}`, "");
    await assertRefused(box, ["mkfs", "--from", "long"], "120 bytes");
  }),
);

Deno.test(
  "a tree that does not fit is refused with both amounts and a size that works",
  inSandbox(async (box) => {
    box.write("DISK_0", diskWithFiles({ old: "" }).bytes());
    for (let index = 0; index < 30; index++) box.write(`tree/d${index % 3}/f${index}`, "x".repeat(10_000));
    await assertRefused(box, ["mkfs", "--from", "tree"], "disk full");
    const { stderr } = await box.run(["mkfs", "--from", "tree"]);
    assertMatch(stderr, /need [\d,]+ bytes with their headers, and [\d,]+ bytes are free; .* --size 512K\n$/);
    const [needed, free] = stderr.match(/\d+,\d+/g)!.map((amount) => Number(amount.replace(",", "")));
    assertEquals(free, Disk.format().space().free);

    await box.ok("mkfs", "--from", "tree", "--size", "512K");
    const taken = Disk.format({ size: "512K" }).space().free - Disk.fromBytes(box.read("DISK_0")).space().free;
    assert(taken <= needed && needed <= taken + 128, `${needed} bytes were asked for, and ${taken} taken`);
  }),
);
