import { assertEquals, assertStringIncludes } from "@std/assert";
import { assertRefused } from "../../tools/testing/refusals.ts";
import { Mounted } from "../../tools/testing/test_disk.ts";
import { checkImage } from "../image/fsck/mod.ts";
import { Volume } from "../image/volume.ts";
import type { Task } from "../threads/task.ts";
import type { FileSystemEvent } from "./events.ts";
import { EXECUTE, MAX_LINKS, READ, WRITE } from "./format/header.ts";
import type { MountOptions } from "./mount.ts";

/** A disk with /f, /d, /d/g and the empty /e. `refuses` also asserts that nothing was written. */
function sample(options?: MountOptions) {
  const volume = Volume.format();
  volume.writeFile("/f", new Uint8Array([1, 2, 3]), 7);
  volume.mkdir("/d");
  volume.mkdir("/e");
  volume.writeFile("/d/g", new Uint8Array(200), 6);
  const mounted = new Mounted(volume.image, options);
  const { fs, disk } = mounted;
  const run = <T>(task: Task<T>) => mounted.run(task);
  const refuses = (task: Task<unknown>, code: string) => {
    const written = disk.writes.length;
    const message = assertRefused(() => run(task), code);
    assertEquals(disk.writes.length, written);
    return message;
  };
  return { fs, root: fs.root, disk, run, refuses };
}

Deno.test("paths are absolute or relative, with dots and repeated slashes", () => {
  const { fs, root, run, refuses } = sample();
  const d = run(fs.chdir(root, "d"));
  for (const path of ["g", "./g", "/d/g", "//d///g", "../d/g", "../../../d/./g", "../e/../d/g"]) {
    assertEquals(run(fs.stat(d, path)).size, 200);
  }
  assertEquals(run(fs.readDir(d, "..")), ["d", "e", "f"]);
  assertEquals(run(fs.stat(root, "d/")).kind, "directory");
  for (const path of ["", "x", "x/..", "d/x/g"]) assertEquals(refuses(fs.stat(root, path), "ENOENT"), "no such file");
  for (const path of ["f/", "f/.", "f/..", "f/x"]) refuses(fs.stat(root, path), "ENOTDIR");
});

Deno.test("a name takes up to 120 bytes, and a longer one is refused, never cut", () => {
  const { fs, root, run, refuses } = sample();
  const longest = "é".repeat(60);
  run(fs.create(root, `e/${longest}`, 6));
  assertEquals(run(fs.readDir(root, "e")), [longest]);
  for (const task of [fs.create(root, `e/${longest}x`, 6), fs.remove(root, `e/${longest}x`)]) {
    assertStringIncludes(refuses(task, "ENAMETOOLONG"), "120 bytes");
  }
  for (const name of ["a\0b", "\ud800"]) refuses(fs.create(root, name, 6), "EINVAL");
});

Deno.test("each refusal has its UNIX reason", () => {
  const { fs, root, refuses } = sample();
  const cases: Record<string, Task<unknown>[]> = {
    EEXIST: [
      fs.create(root, "f", 6),
      fs.create(root, "d", 6),
      fs.mkdir(root, "/"),
      fs.mkdir(root, "."),
      fs.link(root, "f", "d/g"),
    ],
    EINVAL: [
      fs.create(root, "x", 8),
      fs.create(root, "x", -1),
      fs.chmod(root, "f", 0o755),
      fs.rmdir(root, "e/."),
      fs.rename(root, "d/..", "x"),
      fs.rename(root, "d", "d/x"),
    ],
    EISDIR: [fs.open(root, "d", READ), fs.remove(root, "e"), fs.rename(root, "f", "e")],
    ENOTDIR: [
      fs.rmdir(root, "f"),
      fs.chdir(root, "f"),
      fs.readDir(root, "f"),
      fs.rename(root, "e", "f"),
      fs.rename(root, "f", "x/"),
      fs.create(root, "x/", 6),
    ],
    ENOTEMPTY: [fs.rmdir(root, "d"), fs.rename(root, "e", "d")],
    EBUSY: [fs.rmdir(root, "/"), fs.rename(root, "/", "e/x"), fs.rename(root, "e", "/")],
    EPERM: [fs.link(root, "d", "x")],
  };
  for (const [code, tasks] of Object.entries(cases)) for (const task of tasks) refuses(task, code);
});

Deno.test("a file's protection is checked when it is opened, and not afterwards", () => {
  const { fs, root, run, refuses } = sample();
  const file = run(fs.open(root, "f", READ | WRITE));
  assertEquals(run(run(fs.open(root, "f", EXECUTE)).read(0, 9)), new Uint8Array([1, 2, 3]));
  run(fs.chmod(root, "f", READ));
  assertEquals(refuses(fs.open(root, "f", READ | WRITE), "EACCES"), "permission denied: needs rw-, the file has r--");
  refuses(fs.open(root, "f", EXECUTE), "EACCES");
  assertEquals(run(file.append(new Uint8Array(2))), { count: 2, end: 5 });
  assertEquals(run(file.stat()).protection, READ);
});

Deno.test("a directory needs x to pass, r to list and w to change", () => {
  const { fs, root, run, refuses } = sample();
  run(fs.chmod(root, "d", READ | WRITE));
  assertEquals(run(fs.readDir(root, "d")), ["g"]);
  for (const task of [fs.stat(root, "d/g"), fs.chdir(root, "d"), fs.create(root, "d/x", 6)]) refuses(task, "EACCES");

  run(fs.chmod(root, "d", EXECUTE));
  assertEquals(run(fs.stat(root, "d/g")).size, 200);
  const tasks = [
    fs.readDir(root, "d"),
    fs.create(root, "d/x", 6),
    fs.mkdir(root, "d/x"),
    fs.remove(root, "d/g"),
    fs.link(root, "f", "d/x"),
    fs.rename(root, "f", "d/x"),
    fs.rename(root, "d/g", "x"),
  ];
  for (const task of tasks) refuses(task, "EACCES");
});

Deno.test("rename replaces a file or an empty directory, and leaves two links to one file alone", () => {
  const { fs, root, disk, run } = sample();
  run(fs.link(root, "f", "h"));
  run(fs.rename(root, "f", "h"));
  assertEquals(run(fs.stat(root, "f")), { ...run(fs.stat(root, "h")), links: 2 });
  run(fs.rename(root, "d/g", "f"));
  assertEquals([run(fs.stat(root, "f")).size, run(fs.stat(root, "h")).links], [200, 1]);
  run(fs.rename(root, "d", "e"));
  assertEquals(run(fs.readDir(root, "/")), ["e", "f", "h"]);
  assertEquals(checkImage(disk.image), []);
});

Deno.test("a working directory follows a rename, and once removed it holds nothing", () => {
  const { fs, root, run, refuses } = sample();
  const e = run(fs.chdir(root, "e"));
  run(fs.rename(root, "e", "d/moved"));
  assertEquals([run(fs.pathOf(e)), run(fs.pathOf(root))], ["/d/moved", "/"]);
  assertEquals(run(fs.readDir(e, "..")), ["g", "moved"]);

  run(fs.rmdir(root, "d/moved"));
  run(fs.mkdir(root, "d/moved"));
  for (
    const task of [fs.create(e, "x", 6), fs.mkdir(e, "x"), fs.rename(e, "/f", "x"), fs.link(e, "/f", "x"), fs.pathOf(e)]
  ) {
    refuses(task, "ENOENT");
  }
  assertEquals(run(fs.stat(e, "/f")).size, 3);
});

Deno.test("a removed file lives until its last close, while a new one takes its name", () => {
  const { fs, root, disk, run } = sample();
  const before = run(fs.space());
  const files = ["x", "y", "z"].map((name) => {
    run(fs.create(root, name, 6));
    const twice = [run(fs.open(root, name, WRITE)), run(fs.open(root, name, READ))];
    run(fs.remove(root, name));
    return twice;
  });
  run(fs.create(root, "y", 6));
  const [writer, reader] = files[1];
  run(writer.write(0, new Uint8Array(5000).fill(9)));
  run(writer.close());
  assertEquals(run(reader.read(4999, 10)), new Uint8Array([9]));
  assertEquals([run(reader.stat()).links, run(fs.stat(root, "y")).size], [0, 0]);
  run(fs.remove(root, "y"));

  // The middle of the chain of orphans goes first.
  for (const file of [reader, ...files[0], ...files[2]]) {
    run(file.close());
    assertEquals(Volume.open(disk.image.slice()).space(), before);
  }
  assertEquals([run(fs.space()), run(fs.audit())], [before, []]);
});

Deno.test("the audit names a file left open, and unmounting frees it if it was removed", () => {
  const { fs, root, disk, run } = sample();
  const { number } = run(run(fs.open(root, "f", READ)).stat());
  run(fs.remove(root, "f"));
  assertEquals(run(fs.audit()), [`file ${number} is still open`]);
  run(fs.unmount());
  assertEquals(new Mounted(disk.image).disk.writes, []);
});

Deno.test("a file takes 65,535 names", () => {
  const volume = Volume.format(8192);
  volume.writeFile("0", new Uint8Array(0), 6);
  for (let name = 1; name < MAX_LINKS; name++) volume.link("0", name.toString(36));
  assertRefused(() => volume.link("0", "one-more"), "EMLINK");
  assertEquals([volume.stat("0").links, checkImage(volume.image)], [MAX_LINKS, []]);
});

Deno.test("a read-only mount refuses every change", () => {
  const { fs, root, run, refuses } = sample({ readOnly: true });
  const tasks = [
    fs.create(root, "x", 6),
    fs.mkdir(root, "x"),
    fs.remove(root, "f"),
    fs.rmdir(root, "e"),
    fs.rename(root, "f", "x"),
    fs.link(root, "f", "x"),
    fs.chmod(root, "f", 1),
    fs.open(root, "f", WRITE),
  ];
  for (const task of tasks) refuses(task, "EROFS");
  const file = run(fs.open(root, "f", READ));
  for (const task of [file.write(0, new Uint8Array(1)), file.truncate(0)]) refuses(task, "EROFS");
  assertEquals(run(file.read(0, 9)).length, 3);
  run(file.close());
});

Deno.test("a listener hears what happens, and changes none of it", () => {
  const events: FileSystemEvent[] = [];
  const [heard, unheard] = [{ listener: (event: FileSystemEvent) => events.push(event) }, {}].map((options) => {
    const { fs, root, disk, run } = sample(options);
    const file = run(fs.open(root, "f", WRITE));
    run(file.append(new Uint8Array(200)));
    run(fs.remove(root, "f"));
    run(file.close());
    return disk.writes;
  });
  assertEquals(heard, unheard);
  assertEquals(events.map(({ action }) => action), [
    "allocate",
    "commit",
    "commit",
    "orphan",
    "free",
    "commit",
    "reclaim",
  ]);
});
