import { assert, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { classicWithNames, diskWithFiles } from "../../tools/testing/images.ts";
import { ImageError } from "../fs/image_error.ts";
import { Volume } from "../image/volume.ts";
import { equalBytes } from "../support/bytes.ts";
import { SystemError } from "../support/errno.ts";
import { NachosError, OptionError } from "../support/errors.ts";
import { Random } from "../support/random.ts";
import { compile } from "./compile.ts";
import { Disk, withLiveImage } from "./disk.ts";
import { run } from "./run.ts";

const paths = (disk: Disk) => disk.readDir("/", { recursive: true }).map(({ path }) => path);

Deno.test("bytes, fromBytes, clone and readFile all copy", () => {
  const disk = diskWithFiles({ "/a": "one" });
  const image = disk.bytes();
  const [opened, clone] = [Disk.fromBytes(image), disk.clone()];
  image.fill(0);
  disk.readFile("/a").fill(0);
  clone.writeTextFile("/a", "two");
  assertEquals([disk, opened, clone].map((each) => each.readTextFile("a")), ["one", "one", "two"]);
  assertEquals(disk.bytes().length, 131_076);
});

Deno.test("what dump gives is the caller's to change", () => {
  (Disk.format().dump().files[0].data as number[]).push(5);
  assertEquals(Disk.format().dump().files[0].data, []);
});

Deno.test("a program gets protection 7 and any other file 6, unless one is given", () => {
  const disk = Disk.format();
  disk.writeFile("/program", compile("int main(void) { return 7; }"));
  disk.writeTextFile("/text", "");
  disk.writeTextFile("/secret", "", { mode: 0 });
  assertEquals(disk.readDir("/").map(({ name, protection }) => [name, protection]), [
    ["program", 7],
    ["secret", 0],
    ["text", 6],
  ]);
  assertEquals(disk.readTextFile("/secret"), "");
});

Deno.test("writing a name anew leaves its other links with the old data", () => {
  const disk = diskWithFiles({ "/a": "old" });
  disk.link("/a", "/b");
  assertEquals(disk.stat("/b"), { ...disk.stat("/a"), links: 2 });
  disk.writeTextFile("/a", "new");
  assertEquals([disk.readTextFile("/a"), disk.readTextFile("/b"), disk.stat("/b").links], ["new", "old", 1]);
});

Deno.test("a refusal has a code, names the path, and changes no byte", () => {
  const disk = diskWithFiles({ "/d/f": "text", "/d/e/": "" });
  const cases: [() => unknown, string, string][] = [
    [() => disk.readFile("/no\nsuch"), "ENOENT", "/no\\nsuch: no such file"],
    [() => disk.readFile(""), "ENOENT", '"": no such file'],
    [() => disk.readFile("/d"), "EISDIR", "/d: is a directory"],
    [() => disk.readDir("/d/f"), "ENOTDIR", "/d/f: not a directory"],
    [() => disk.writeTextFile("/x/y", ""), "ENOENT", "/x/y: no such directory"],
    [() => disk.writeTextFile("/d", ""), "EISDIR", "/d: is a directory"],
    [() => disk.writeFile("/d/f", new Uint8Array(200_000)), "ENOSPC", "/d/f: disk full"],
    [() => disk.mkdir("/d"), "EEXIST", "/d: already exists"],
    [() => disk.mkdir(`/a/b/${"n".repeat(121)}`, { recursive: true }), "ENAMETOOLONG", "120 bytes"],
    [() => disk.remove("/d"), "ENOTEMPTY", "/d: directory not empty"],
    [() => disk.remove("/d/..", { recursive: true }), "EBUSY", "the root cannot be removed"],
    [() => disk.remove("/d/e/..", { recursive: true }), "EINVAL", ". and .. cannot be removed"],
    [() => disk.mkdir("/a".repeat(2049), { recursive: true }), "ENAMETOOLONG", "over 4096 characters"],
    [() => disk.rename("/gone", "/d"), "ENOENT", "/gone: no such file"],
    [() => disk.rename("/d", "/d/e"), "EINVAL", "beneath itself"],
    [() => disk.link("/d", "/e"), "EPERM", "/d: only files can be linked"],
    [() => disk.chmod("/d", 0o755), "bad-option", "one digit"],
    [() => disk.writeFile("/t", "text" as never), "bad-option", "writeTextFile"],
    [() => disk.writeTextFile("/t", new Uint8Array(1) as never), "bad-option", "writeFile takes bytes"],
  ];
  const before = disk.bytes();
  for (const [action, code, message] of cases) {
    assertEquals(assertThrows(action, NachosError, message).code, code, message);
    assertEquals(disk.bytes(), before, message);
  }
});

Deno.test("removing a tree gives back all its space", () => {
  const disk = diskWithFiles({ "/a/b/c": "x".repeat(9000), "/a/d": "", "/a/e/": "" });
  disk.link("/a/b/c", "/a/twin");
  disk.remove("/a", { recursive: true });
  assertEquals([paths(disk), disk.space(), disk.check()], [[], Disk.format().space(), []]);
});

Deno.test("sizes are read as people type them", () => {
  for (
    const size of [
      "4M",
      "4m",
      "4MiB",
      "4 MB",
      "4096K",
      "4096kib",
      "4.0M",
      "4194304",
      "4,194,304",
      "0x400000",
      "4.194304e6",
      4194304 + 4,
    ]
  ) {
    assertEquals(Disk.format({ size }).space().total, 4 * 2 ** 20, String(size));
  }
  for (const size of ["", "M", "4X", "1,5M", "-4M", "65M", "1G", "4", 0, NaN, Infinity]) {
    assertThrows(() => Disk.format({ size }), OptionError, "from 8 KiB to 64 MiB", String(size));
  }
  assertThrows(() => Disk.format({ classic: true, size: "1M" }), OptionError, "always 128 KiB");
  assertThrows(() => Disk.format({ classic: true, system: true }), OptionError, "cannot hold the system");
});

Deno.test("the system is the same whether it comes with the disk or later", () => {
  const [born, later] = [Disk.format({ system: true }), Disk.format()];
  later.installSystem();
  assertEquals(born.stat("/bin/myShell"), { ...born.stat("/bin/sh"), protection: 7, links: 2 });
  assertEquals([later.bytes(), born.check()], [born.bytes(), []]);
});

Deno.test("diff names each kind of difference once", () => {
  const a = diskWithFiles({ "/same": "s", "/text": "abc", "/gone/deep/f": "", "/kind/f": "", "/mode": "", "/one": "" });
  const b = diskWithFiles({ "/one": "", "/mode": "", "/kind": "", "/text": "abd", "/same": "s" }, { size: "1M" });
  b.chmod("/mode", 4);
  b.link("/one", "/two");
  assertEquals(a.diff(b).map(({ path, change }) => `${change} ${path}`), [
    "removed /gone",
    "kind /kind",
    "protection /mode",
    "links /one",
    "contents /text",
    "added /two",
  ]);
  assertEquals(a.diff(a.clone()), []);
});

Deno.test("a classic disk is read, written and converted", () => {
  const disk = classicWithNames(["/test1", "a/b"]);
  disk.writeTextFile("/plain", "plain");
  assertEquals(disk.readDir("/").map(({ path }) => disk.readTextFile(path)), ["/test1", "a/b", "plain"]);
  assertThrows(() => disk.mkdir("/d"), SystemError, "nachos convert");
  const native = disk.convert();
  assertEquals(paths(native), ["/a", "/a/b", "/plain", "/test1"]);
  assertEquals([disk.dump().format, native.dump().format, disk.diff(native)], ["classic", "native", []]);
});

Deno.test("what is no image is refused, and a damaged one can still be repaired", () => {
  assertEquals(assertThrows(() => Disk.fromBytes(new Uint8Array(9)), ImageError).code, "not-an-image");
  const image = diskWithFiles({ "/f": "kept" }).bytes();
  image.fill(0xee, 4, 4 + 128);
  const disk = Disk.fromBytes(image);
  assertEquals(assertThrows(() => disk.readDir("/"), ImageError).code, "damaged");
  assertNotEquals(disk.check(), []);
  assertEquals(disk.check(), disk.repair());
  assertEquals([disk.check(), disk.readTextFile("/f")], [[], "kept"]);
});

Deno.test("a disk that is lent out refuses other use, and then shows what the borrower did", () => {
  const disk = diskWithFiles({ "/before": "" });
  withLiveImage(disk, (image) => {
    Volume.open(image).mkdir("/during");
    assertEquals(assertThrows(() => disk.mkdir("/meddling"), SystemError).code, "EBUSY");
    assertEquals(paths(disk.clone()), ["/before", "/during"]);
  });
  disk.mkdir("/later");
  assertEquals([paths(disk), disk.check()], [["/before", "/during", "/later"], []]);
});

Deno.test("a walk stops at paths past its limit, and the tree can still be taken apart", () => {
  const disk = Disk.format();
  const name = `/${"n".repeat(99)}`;
  for (let depth = 1; depth <= 60; depth++) disk.mkdir(name.repeat(depth));
  assertThrows(() => disk.remove(name, { recursive: true }), SystemError, "paths of over 4096 characters");
  disk.remove(name.repeat(30), { recursive: true });
  disk.remove(name, { recursive: true });
  assertEquals(paths(disk), []);
});

Deno.test("a walk stops at a crowd of files whose paths are all long", () => {
  const disk = Disk.format({ size: "1M" });
  const bottom = `/${"n".repeat(99)}`.repeat(40);
  disk.writeTextFile("/file", "");
  disk.mkdir("/crowd");
  for (let count = 0; count < 17_000; count++) disk.link("/file", `/crowd/${count}`);
  assertEquals(disk.readDir("/", { recursive: true }).length, 17_002);
  disk.mkdir(bottom, { recursive: true });
  disk.rename("/crowd", bottom);
  assertThrows(() => disk.readDir("/", { recursive: true }), SystemError, "67108864 characters in all");
});

Deno.test("after random damage every method ends, with a result or a NachosError", () => {
  const sound = diskWithFiles({ "/a/b/c": "x".repeat(5000), "/a/d": "d", "/e/f/g/": "" }, { size: "16K" });
  sound.link("/a/d", "/e/twin");
  const structures = sound.dump().files.flatMap((
    file,
  ) => [file.header, ...file.index, ...file.entries ? file.data : []]);
  const actions: ((disk: Disk) => unknown)[] = [
    (disk) => disk.diff(sound),
    (disk) => disk.readDir("/", { recursive: true }).map(({ path, kind }) => kind === "file" && disk.readFile(path)),
    (disk) => disk.writeTextFile("/a/b/c", "y".repeat(4000)),
    (disk) => disk.mkdir("/e/f/g/h/i", { recursive: true }),
    (disk) => disk.rename("/a", "/e/f/g/a"),
    (disk) => disk.remove("/e", { recursive: true }),
  ];
  const random = new Random(5);
  let refusals = 0;
  for (let trial = 0; trial < 400; trial++) {
    const image = sound.bytes();
    for (let hits = 1 + random.below(3); hits > 0; hits--) {
      const value = random.below(2) === 0 ? random.pick(structures) : random.below(256);
      image[4 + 128 * random.pick(structures) + random.below(28)] = value;
    }
    const disk = Disk.fromBytes(image);
    for (const action of actions) {
      try {
        action(disk);
      } catch (error) {
        assert(error instanceof NachosError, `trial ${trial}: ${(error as Error).stack}`);
        refusals++;
      }
    }
  }
  assert(refusals > 200, `only ${refusals} refusals: the damage misses`);
});

Deno.test("a disk and its clones never see each other's changes, whoever writes first and in whatever way", () => {
  const original = Disk.format({ system: true }), before = original.bytes();
  const changes = [
    (disk: Disk) => disk.mkdir("d"),
    (disk: Disk) => run(disk, ["mkdir", "d"]),
    (disk: Disk) => withLiveImage(disk, (image) => image[5000] ^= 1),
  ];
  for (const change of changes) {
    for (const changed of [0, 1, 2]) {
      const first = Disk.fromBytes(before), second = first.clone(), disks = [first, second, second.clone()];
      change(disks[changed]);
      assertEquals(disks.map((disk) => equalBytes(disk.bytes(), before)), disks.map((_, index) => index !== changed));
    }
  }
  const kept = withLiveImage(original, (image) => image), clone = original.clone();
  kept.fill(0);
  assertEquals(clone.bytes(), before);
});
