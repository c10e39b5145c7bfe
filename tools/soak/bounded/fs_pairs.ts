// Every pair of file-system calls on related names, under every schedule with two pre-emptions, against the model.
import { JournalingFileSystem } from "../../../lib/fs/file_system.ts";
import { READ, WRITE } from "../../../lib/fs/format/header.ts";
import type { BlockDevice } from "../../../lib/fs/block_device.ts";
import { checkImage } from "../../../lib/image/fsck/mod.ts";
import { Volume } from "../../../lib/image/volume.ts";
import { Digest } from "../../../lib/support/digest.ts";
import { Random } from "../../../lib/support/random.ts";
import type { Task } from "../../../lib/threads/task.ts";
import { type Threads, threadsOf } from "../../../lib/threads/threads.ts";
import { Mounted, TestDisk } from "../../testing/test_disk.ts";
import { type Call, Caller, describeCall, type Observed, REFUSED } from "../../../lib/lab/files/mod.ts";
import { demandSerialOrder, emptyModel } from "../fs/our_layout.ts";
import type { SoakPart } from "../part.ts";
import { demand, runToTheEnd, underEverySchedule } from "./proof.ts";

const SECTORS = 128;
const random = new Random(1), needed = READ | WRITE, protection = 7;

const ON_THE_DISK: readonly Call[] = [
  ...["/a", "/b"].map((path): Call => ({ name: "mkdir", path })),
  ...["/f", "/a/f", "/gone"].flatMap((path): Call[] => [
    { name: "create", path, protection },
    { name: "open", path, needed, slot: 0 },
    { name: "write", slot: 0, position: 0, bytes: random.bytes(200) },
    { name: "close", slot: 0 },
  ]),
];

/** Each thread is in /a, and has /f open in slot 0. In slot 1 is a file that only these two still have. */
const IN_MEMORY: readonly (readonly [thread: number, call: Call])[] = [
  ...[0, 1].flatMap((thread): [number, Call][] => [
    [thread, { name: "chdir", path: "/a" }],
    [thread, { name: "open", path: "/f", needed, slot: 0 }],
    [thread, { name: "open", path: "/gone", needed, slot: 1 }],
  ]),
  [0, { name: "remove", path: "/gone" }],
];

const onEach = (name: "mkdir" | "remove" | "rmdir" | "stat" | "readDir" | "chdir", ...paths: string[]): Call[] =>
  paths.map((path) => ({ name, path }));
const between = (name: "rename" | "link", ...pairs: [string, string][]): Call[] =>
  pairs.map(([path, to]) => ({ name, path, to }));

const CALLS: readonly Call[] = [
  ...["/f", "/g", "/b/g"].map((path): Call => ({ name: "create", path, protection })),
  ...onEach("mkdir", "/g", "/b/g"),
  ...onEach("remove", "/f", "f"),
  ...onEach("rmdir", "/a", "/b"),
  ...between("rename", ["/f", "/g"], ["/f", "/a/f"], ["/a/f", "/f"], ["/a", "/b/a"], ["/b", "/a/b"], ["/b", "/g"]),
  ...between("link", ["/f", "/g"], ["/a/f", "/b/g"]),
  ...["/f", "/b"].map((path): Call => ({ name: "chmod", path, protection: READ })),
  ...["/f", "/g", "/a/f"].map((path): Call => ({ name: "open", path, needed, slot: 2 })),
  ...onEach("stat", "/f", "/a/f"),
  ...onEach("readDir", "/", "/b"),
  ...onEach("chdir", "/b"),
  { name: "pathOf" },
  { name: "space" },
  { name: "read", slot: 0, position: 0, length: 1000 },
  { name: "write", slot: 0, position: 20, bytes: random.bytes(150) },
  { name: "write", slot: 0, position: 100, bytes: random.bytes(200) },
  { name: "append", slot: 0, bytes: random.bytes(100) },
  { name: "append", slot: 1, bytes: random.bytes(100) },
  { name: "truncate", slot: 0, size: 50 },
  { name: "fstat", slot: 0 },
  { name: "close", slot: 0 },
  { name: "close", slot: 1 },
];

export const PAIRS: readonly (readonly Call[])[] = CALLS.flatMap((call, index) =>
  CALLS.slice(index).map((other) => [call, other])
);

/** Another thread may get in before and after each sector, as it may while a real disk turns. */
function slowDisk(image: Uint8Array, threads: Threads): BlockDevice {
  const disk = new TestDisk(image);
  const stepping = (operation: "read" | "write") =>
    function* (sectors: readonly number[], bytes: Uint8Array): Task {
      const size = bytes.length / sectors.length;
      for (const [index, sector] of sectors.entries()) {
        yield* threads.step();
        yield* disk[operation]([sector], bytes.subarray(index * size, (index + 1) * size));
      }
      yield* threads.step();
    };
  return { sectorCount: disk.sectorCount, read: stepping("read"), write: stepping("write") };
}

/** Gives the number of runs. */
export function provePair(pair: readonly Call[], adapt = (threads: Threads): Threads => threads): number {
  const title = pair.map(describeCall).join(" against "), judged = new Set<string>();
  const prepared = new Mounted(Volume.format(SECTORS).image), preparer = new Caller(prepared.fs);
  for (const call of ON_THE_DISK) demand(prepared.run(preparer.perform(call)) !== REFUSED, describeCall(call));
  const model = [...ON_THE_DISK.map((call) => [0, call] as const), ...IN_MEMORY]
    .reduce((model, [thread, call]) => model.after(thread, call).model, emptyModel(SECTORS));

  return underEverySchedule(title, (bare) => {
    const { scheduler } = bare, threads = adapt(threadsOf(scheduler)), image = prepared.disk.image.slice();
    const fs = scheduler.runAlone(JournalingFileSystem.mount(slowDisk(image, threads), threads, {}));
    const callers = pair.map(() => new Caller(fs));
    for (const [thread, call] of IN_MEMORY) scheduler.runAlone(callers[thread].perform(call));

    let clock = 0;
    const histories = pair.map((): Observed[] => []);
    runToTheEnd(
      bare,
      pair.map(function* (call, thread): Task {
        const start = clock++, result = yield* callers[thread].perform(call);
        histories[thread].push({ call, result, start, end: clock++ });
      }),
    );

    // Thousands of schedules come to a handful of ends, and judging one costs more than running it.
    const end = histories.map(([{ result, start, end }]) => [result, start, end]).join() + new Digest().add(image);
    const isNew = !judged.has(end);
    judged.add(end);
    if (isNew) demandSerialOrder(title, model, histories, image);
    for (const caller of callers) scheduler.runAlone(caller.closeAll());
    const faults = [...scheduler.runAlone(fs.audit()), ...isNew ? checkImage(image) : []];
    demand(faults.length === 0, JSON.stringify(faults));
  });
}

export const fsPairs: SoakPart = {
  name: "fs-pairs",
  defaultCount: PAIRS.length,
  run(seed) {
    provePair(PAIRS[seed % PAIRS.length]);
    return 1;
  },
};
