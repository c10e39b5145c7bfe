import { assert, assertEquals, assertMatch } from "@std/assert";
import { compile } from "../../lib/api/compile.ts";
import { Disk } from "../../lib/api/disk.ts";
import { equalBytes } from "../../lib/support/bytes.ts";
import { Random } from "../../lib/support/random.ts";
import { assertRefused, diskWithFiles, filesOf } from "../../tools/testing/images.ts";
import { finish, inSandbox, type Sandbox } from "../../tools/testing/sandbox.ts";
import { unlessMissing } from "./errors.ts";
import { createImage, ImageFile } from "./image_file.ts";

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

Deno.test(
  "a second command says that the image is in use, but readers share it",
  inSandbox(async (box) => {
    box.write("read", diskWithFiles({ f: "" }).bytes());
    box.write("written", Disk.format().bytes());
    const held = [await ImageFile.open(box.path("read"), "read"), await ImageFile.open(box.path("written"), "write")];
    await Promise.all([
      assertRefused(box, ["rm", "--disk", "read", "f"], "read: the image is in use"),
      assertRefused(box, ["ls", "--disk", "written"], "written: the image is in use"),
      assertRefused(box, ["mkfs", "written"], "written: the image is in use"),
    ]);
    assertEquals(await box.ok("ls", "--disk", "read"), "f\n");
    for (const image of held) image.close();
  }),
);

Deno.test(
  "whoever waits for the lock gets the image that replaced the old one",
  inSandbox(async (box) => {
    box.write("DISK_0", "old");
    const holder = await ImageFile.open(box.path("DISK_0"), "write");
    const waiting = ImageFile.open(box.path("DISK_0"), "write");
    await holder.replace(new Uint8Array([1, 2, 3]));
    holder.close();
    const waiter = await waiting;
    assertEquals(waiter.read(), new Uint8Array([1, 2, 3]));
    waiter.close();
  }),
);

Deno.test(
  "commands at the same time lose none of each other's changes",
  inSandbox(async (box) => {
    box.write("DISK_0", Disk.format().bytes());
    const names = ["a", "b", "c", "d", "e"];
    const results = await Promise.all(names.map((name) => box.run(["mkdir", name])));
    for (const { stderr } of results) assertMatch(stderr, /^$|in use/);
    const made = names.filter((_, index) => results[index].status === 0).map((name) => `/${name}/`);
    assertEquals([Object.keys(filesOf(box)), box.list()], [made, ["DISK_0"]]);
  }),
);

Deno.test(
  "of several that create the same image at once, exactly one does",
  inSandbox(async (box) => {
    const made = await Promise.all(
      [0, 1, 2].map((byte) => createImage(box.path("new"), Uint8Array.of(byte), "nothing")),
    );
    assertEquals([made.filter(Boolean).length, box.list()], [1, ["new"]]);
    assertEquals(box.read("new"), Uint8Array.of(made.indexOf(true)));
  }),
);

Deno.test(
  "a change keeps the image's mode, and goes through a symbolic link",
  inSandbox(async (box) => {
    Deno.mkdirSync(box.path("store"));
    Deno.symlinkSync("store/real.img", box.path("DISK_0"));
    await box.ok("mkfs", "--size", "4M");
    Deno.chmodSync(box.path("store/real.img"), 0o640);
    await box.ok("mkdir", "d");
    assertEquals([filesOf(box, "store/real.img"), box.list("store")], [{ "/d/": "" }, ["real.img"]]);
    assert(Deno.lstatSync(box.path("DISK_0")).isSymlink);
    assertEquals(Deno.statSync(box.path("DISK_0")).mode! & 0o777, 0o640);
  }),
);

Deno.test(
  "when the host cannot take the whole image, the old one stays and no draft does",
  inSandbox(async (box) => {
    const before = diskWithFiles({ f: "old" }, { size: "4M" }).bytes();
    box.write("DISK_0", before);
    const { status, stderr } = await box.sh("trap '' XFSZ; ulimit -f 2000; nachos rm f");
    assertMatch(stderr, /^nachos rm: DISK_0: cannot write: file too large.*\n$/);
    assertEquals([status, box.list(), equalBytes(box.read("DISK_0"), before)], [1, ["DISK_0"], true]);
  }),
);

/** Starts a command, and kills it with SIGKILL once `ready` says so. */
async function killWhen(box: Sandbox, args: string[], ready: () => boolean): Promise<void> {
  const child = box.start(args);
  let ended = false;
  const finished = finish(child).finally(() => ended = true);
  while (!ended && !ready()) await pause(0);
  if (!ended) child.kill("SIGKILL");
  await finished;
}

for (const args of [["put", "tree/large", "/"], ["mkfs", "--size", "16M", "--from", "tree"]]) {
  Deno.test(
    `kill -9 of ${args[0]} leaves the old image or the new, and the next command clears its draft away`,
    inSandbox(async (box) => {
      const before = diskWithFiles({ old: "" }, { size: "16M" }).bytes();
      box.write("tree/large", new Uint8Array(8 << 20).fill(1));
      box.write("DISK_0", before);
      await box.ok(...args);
      const after = box.read("DISK_0");

      // The kill aims at the moments when the draft is being written, and may come too late.
      const draftSize = () => unlessMissing(() => Deno.statSync(box.path(".DISK_0.nachos-new")).size) ?? 0;
      for (let tries = 0; box.list().length === 2; tries++) {
        assert(tries < 20, "no kill came in time");
        box.write("DISK_0", before);
        await killWhen(box, args, () => draftSize() > 0);
        assert([before, after].some((image) => equalBytes(box.read("DISK_0"), image)));
      }
      assert(equalBytes(box.read("DISK_0"), before));
      await box.ok(...args);
      assertEquals([box.list(), equalBytes(box.read("DISK_0"), after)], [["DISK_0", "tree"], true]);
    }),
  );
}

/** Each round replaces `now` by a longer file, all at once, and only then notes the round in `log`. */
const ENDLESS_WRITER = `
  #include "syscall.h"
  char block[8000];
  int main(void) {
    Create("log", 6);
    int log = Open("log", APPEND);
    for (int round = 1;; round++) {
      for (int i = 0; i < round % 80 * 100; i++) block[i] = round;
      Create("next", 6);
      int file = Open("next", RW);
      Write(block, round % 80 * 100, file);
      Rename("next", "now");
      Close(file);
      Write("x", 1, log);
    }
  }`;

Deno.test(
  "kill -9 of run leaves a clean image, with every call that had returned",
  inSandbox(async (box) => {
    const fresh = Disk.format({ size: "1M" });
    fresh.writeFile("writer", compile(ENDLESS_WRITER));
    const random = new Random(9);
    for (let trial = 0; trial < 4; trial++) {
      box.write("DISK_0", fresh.bytes());
      const delay = random.below(100);
      let killAt = Infinity;
      await killWhen(box, ["run", "writer"], () => {
        if (killAt === Infinity && box.readText("DISK_0").includes("xxx")) killAt = Date.now() + delay;
        return Date.now() > killAt;
      });
      const disk = Disk.fromBytes(box.read("DISK_0"));
      assertEquals(disk.check(), []);
      const rounds = disk.stat("log").size;
      const contentsAfter = (round: number) => new Uint8Array(round % 80 * 100).fill(round);
      assert([rounds, rounds + 1].some((round) => equalBytes(disk.readFile("now"), contentsAfter(round))));
    }
  }),
);
