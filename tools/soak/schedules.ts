// Serializability: threads make random calls under a seeded schedule, and some serial order of those calls, on the
// model, must explain every result and the disk that is left.

import { READ, WRITE } from "../../lib/fs/format/header.ts";
import { checkImage } from "../../lib/image/fsck/mod.ts";
import { Volume } from "../../lib/image/volume.ts";
import { Random } from "../../lib/support/random.ts";
import type { Task } from "../../lib/threads/scheduler.ts";
import { describeCall } from "./fs/calls.ts";
import { hasSerialOrder, type Observed } from "./fs/serial_order.ts";
import { firstDifference, treeOf } from "./fs/tree.ts";
import { DATA_CALLS, LOOKING_CALLS, type Mix, NAME_CALLS, Workload } from "./fs/workload.ts";
import type { SoakPart } from "./part.ts";

interface Scenario extends Mix {
  readonly name: string;
  readonly nearlyFull?: boolean;
}

const FILES = ["/f", "/g", "/a/f"];
const DIRECTORIES = ["/a", "/b", "/a/b", "/b/a", "/a/b/a", "/b/f", "/a/f", "b", "f", "..", "../a"];

/** Each starts with the files /f and /g, which threads have open, and the directories /a and /b. */
const SCENARIOS: readonly Scenario[] = [
  { name: "long writes against readers", calls: ["write", "read", "readProgram"], paths: FILES, transfer: 5000 },
  { name: "appends", calls: ["append", "append", "read", "fstat", "stat"], paths: FILES, transfer: 600 },
  { name: "growth", calls: [...DATA_CALLS, "space", "stat", "chmod", "link"], paths: FILES, transfer: 4000 },
  {
    name: "remove and re-create while open",
    calls: [...DATA_CALLS, "remove", "remove", "create", "close", "close", "rename", "link", "space"],
    paths: FILES,
    transfer: 400,
  },
  {
    name: "crossing renames",
    calls: ["rename", "rename", "readDir", "chdir", "pathOf"],
    paths: DIRECTORIES,
    transfer: 1,
  },
  {
    name: "rmdir against create",
    calls: ["rmdir", "rmdir", "create", "mkdir", "remove", "chdir", "readDir", "pathOf"],
    paths: DIRECTORIES,
    transfer: 1,
  },
  {
    name: "a nearly full disk",
    calls: [...DATA_CALLS, ...NAME_CALLS, "append", "append", "space", "space", "stat"],
    paths: [...FILES, "/b/f", "/b"],
    transfer: 1500,
    nearlyFull: true,
  },
  {
    name: "everything",
    calls: [...DATA_CALLS, ...NAME_CALLS, ...LOOKING_CALLS, "chdir", "pathOf"],
    paths: [...FILES, ...DIRECTORIES],
    transfer: 1500,
  },
];

export class NotSerializable extends Error {}

function prepare(random: Random, scenario: Scenario): Workload {
  const workload = new Workload(random, scenario.nearlyFull ? 128 : 256, 2 + random.below(3));
  workload.prepare({ name: "mkdir", path: "/a" });
  workload.prepare({ name: "mkdir", path: "/b" });
  // 3,328 bytes is the most that a header reaches without an index sector.
  workload.prepareFile("/f", random.pick([0, 200, 3328, 3400]));
  workload.prepareFile("/g", random.below(500));
  if (scenario.nearlyFull) workload.prepareFull(random.below(8));
  workload.callers.forEach((_, thread) => {
    ["/f", "/g"].forEach((path, slot) => {
      if (random.below(3) > slot) workload.prepare({ name: "open", path, needed: READ | WRITE, slot }, thread);
    });
  });
  return workload;
}

function run(seed: number): number {
  const scenario = SCENARIOS[seed % SCENARIOS.length];
  const workload = prepare(new Random(seed), scenario);
  const { mounted, callers, model } = workload;

  let clock = 0;
  const histories = callers.map((): Observed[] => []);
  workload.runTogether(callers.map(function* (caller, thread): Task {
    for (const call of workload.script(thread, 6, scenario)) {
      const start = clock++;
      const result = yield* caller.perform(call);
      histories[thread].push({ call, result, start, end: clock++ });
    }
  }));

  // The tree is read from a copy of the disk, so it also shows that nothing was only in memory.
  const tree = treeOf(Volume.open(mounted.disk.image.slice()));
  if (!hasSerialOrder(model, histories, (final) => firstDifference(tree, final.tree()) === undefined)) {
    const lines = histories.flatMap((history, thread) =>
      history.map(({ call, result, start, end }) =>
        `  thread ${thread}, ${start}-${end}: ${describeCall(call)}: ${result}`
      )
    );
    throw new NotSerializable([`${scenario.name}: no serial order explains`, ...lines].join("\n").replace(/~+/g, "~"));
  }

  workload.runTogether(callers.map((caller) => caller.closeAll()));
  const faults = [...mounted.run(mounted.fs.audit()), ...checkImage(mounted.disk.image)];
  if (faults.length > 0) throw new Error(`${scenario.name}: ${JSON.stringify(faults)}`);
  return 1;
}

export const schedules: SoakPart = { name: "schedules", defaultCount: 100_000, run };
