import { assertEquals } from "@std/assert";
import { assertRefused } from "../../tools/testing/refusals.ts";
import { Mounted } from "../../tools/testing/test_disk.ts";
import { checkImage } from "../image/fsck/mod.ts";
import { Volume } from "../image/volume.ts";
import { Random } from "../support/random.ts";
import type { Task } from "../threads/task.ts";
import { crc32 } from "./format/checksum.ts";
import { READ, WRITE } from "./format/header.ts";

function withFiles(sectorCount?: number) {
  const mounted = new Mounted(Volume.format(sectorCount).image);
  const { fs, disk } = mounted;
  const run = <T>(task: Task<T>) => mounted.run(task);
  const make = (name: string) => {
    run(fs.create(fs.root, name, 7));
    return run(fs.open(fs.root, name, READ | WRITE));
  };
  return { mounted, fs, disk, run, make };
}

Deno.test("one file fills the disk: a write stores what fits, then nothing, and removal gives it all back", () => {
  const { fs, disk, run, make } = withFiles();
  const empty = run(fs.space());
  const file = make("f");
  const bytes = new Random(1).bytes(200_000);
  assertEquals(run(file.write(0, bytes)), 124_032);
  assertEquals(run(file.read(0, 2 ** 31)), bytes.slice(0, 124_032));
  assertEquals(run(fs.space()), { total: 131_072, free: 0 });

  const written = disk.writes.length;
  const tasks = [file.append(bytes), file.write(2 ** 31, bytes), file.truncate(124_033), fs.create(fs.root, "g", 6)];
  for (const task of tasks as Task<unknown>[]) assertRefused(() => run(task), "ENOSPC");
  assertEquals(disk.writes.length, written);
  assertEquals(run(file.write(124_000, bytes)), 32);

  run(fs.rename(fs.root, "f", "x".repeat(120)));
  assertEquals(run(file.read(0, 1e6)).length, 124_032);
  run(fs.remove(fs.root, "x".repeat(120)));
  run(file.close());
  assertEquals([run(fs.space()), run(fs.audit()), checkImage(disk.image)], [empty, [], []]);
});

Deno.test("a gap reads as zeros, whatever its sectors held", () => {
  const { run, make } = withFiles();
  const file = make("f");
  for (const lengthen of [() => run(file.truncate(9000)), () => run(file.write(8999, new Uint8Array(1)))]) {
    run(file.write(0, new Uint8Array(10_000).fill(0xee)));
    run(file.truncate(5));
    lengthen();
    assertEquals(run(file.read(0, 10_000)), new Uint8Array(9000).fill(0xee, 0, 5));
  }
});

Deno.test("nothing is read past the end, an empty write does not lengthen, and bad numbers are refused", () => {
  const { run, make } = withFiles();
  const file = make("f");
  assertEquals([run(file.write(500, new Uint8Array(0))), run(file.stat()).size, run(file.read(9, 9)).length], [
    0,
    0,
    0,
  ]);
  for (const task of [file.read(-1, 1), file.read(0, -1), file.write(0.5, new Uint8Array(1)), file.truncate(NaN)]) {
    assertRefused(() => run<unknown>(task), "EINVAL");
  }
});

Deno.test("a file grows and shrinks across every height of tree", () => {
  const { disk, run, make } = withFiles(28_000);
  const file = make("f");
  const whole = new Uint8Array(new Uint32Array(860_000).map((_, index) => index).buffer);
  let size = 0;
  for (const next of [3328, 3329, 3328, 106_496, 106_497, 1, 3_407_872, 3_407_873, 3_407_872, 0, 3_440_000, 4097, 0]) {
    if (next > size) run(file.append(whole.subarray(size, next)));
    else run(file.truncate(next));
    size = next;
    assertEquals(crc32(run(file.read(0, whole.length))), crc32(whole.subarray(0, size)));
    assertEquals(checkImage(disk.image), []);
    disk.writes.length = 0;
  }
});

Deno.test("an append costs the same writes at 4 MB as at 40 KB", () => {
  const { disk, run, make } = withFiles(36_000);
  const file = make("f");
  for (const size of [40_000, 4_000_000]) {
    run(file.truncate(size - size % 128));
    disk.writes.length = 0;
    run(file.append(new Uint8Array(128)));
    // The data; an index sector, the header and the map, each logged and installed; the commit, and its clearing.
    assertEquals(disk.writes.length, 1 + 2 * 3 + 2);
  }
});

Deno.test("successive data sectors are interleaved", () => {
  const { disk, run, make } = withFiles();
  const file = make("f");
  run(file.truncate(2000));
  disk.writes.length = 0;
  run(file.append(new Uint8Array(1200)));
  assertEquals(disk.writes.slice(1, 6).map(({ sector }) => sector), [46, 48, 50, 52, 54]);
});

/** Runs tasks side by side on a slow disk, and gives their names in the order in which they end. */
function race(mounted: Mounted, tasks: Record<string, Task<unknown>>): string[] {
  const ended: string[] = [];
  mounted.disk.delay = () => 1;
  mounted.runTogether(
    Object.entries(tasks).map(function* ([name, task]) {
      yield* task;
      ended.push(name);
    }),
  );
  return ended;
}

Deno.test("readers of one file share it, and a writer waits for them", () => {
  const { mounted, run, make } = withFiles();
  const file = make("f");
  run(file.truncate(100_000));
  const tasks = { long: file.read(0, 100_000), short: file.read(99_000, 10), write: file.write(0, new Uint8Array(1)) };
  assertEquals(race(mounted, tasks), ["short", "long", "write"]);
});

Deno.test("a long write holds up no other file, and leaves its cached sectors in the cache", () => {
  const { mounted, fs, disk, run, make } = withFiles(4096);
  const [big, small, log] = ["big", "small", "log"].map(make);
  run(small.append(new Uint8Array(1000)));
  const reads = disk.reads;
  const order = race(mounted, {
    long: big.append(new Uint8Array(300_000)),
    own: big.read(0, 1),
    read: small.read(0, 1000),
    append: log.append(new Uint8Array(10)),
    create: fs.create(fs.root, "new", 6),
  });
  assertEquals(order, ["read", "create", "append", "long", "own"]);
  const readsBefore = disk.reads;
  run(small.read(0, 1000));
  assertEquals([disk.reads, readsBefore - reads <= 3], [readsBefore, true]);
});

Deno.test("a header that is slow to arrive from the disk does not undo another thread's write", () => {
  const volume = Volume.format();
  volume.writeFile("f", new Uint8Array(0), 6);
  const mounted = new Mounted(volume.image);
  const { fs, disk } = mounted;
  // The first thread's read is served at once, but the thread hears of it late.
  const delays = [0, 500];
  disk.delay = () => delays.shift() ?? 0;
  function* append(): Task {
    yield* (yield* fs.open(fs.root, "f", WRITE)).append(new Uint8Array(10));
  }
  mounted.runTogether([fs.stat(fs.root, "f"), append()]);
  assertEquals(mounted.run(fs.stat(fs.root, "f")).size, 10);
});
