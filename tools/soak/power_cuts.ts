// Crash safety: a workload runs once while its sector writes are noted. Then the power is cut after each of those
// writes in turn, and again after each write of the recovery.

import { READ, WRITE } from "../../lib/fs/format/header.ts";
import { SECTOR_SIZE } from "../../lib/fs/format/layout.ts";
import { Volume } from "../../lib/image/volume.ts";
import { Random } from "../../lib/support/random.ts";
import type { Task } from "../../lib/threads/task.ts";
import { imageSector } from "../testing/test_disk.ts";
import {
  type Call,
  DATA_CALLS,
  describeCall,
  NAME_CALLS,
  type Span,
  spanAt,
  type Tree,
  wrongAfterCut,
} from "../../lib/lab/files/mod.ts";
import { treeOf } from "./fs/our_layout.ts";
import { checkGarbling, checkRecovery } from "./fs/recovery.ts";
import { Workload } from "./fs/workload.ts";
import type { SoakPart } from "./part.ts";

/** A prepared disk, and for each thread its calls and the directory that they stay in. */
interface Plan {
  readonly workload: Workload;
  readonly threads: readonly { readonly home: string; readonly calls: readonly Call[] }[];
}

const CALLS = [...DATA_CALLS, ...NAME_CALLS, "write", "append", "remove", "rename"] as const;

/** Two open files and two directories under `home`, and random calls among them. */
function furnish(
  workload: Workload,
  thread: number,
  home: string,
  size: number,
): (length: number) => Plan["threads"][0] {
  for (const name of ["a", "b"]) workload.prepare({ name: "mkdir", path: `${home}/${name}` });
  [`${home}/f`, `${home}/a/f`].forEach((path, slot) => {
    workload.prepareFile(path, slot === 0 ? size : workload.random.below(4000));
    workload.prepare({ name: "open", path, needed: READ | WRITE, slot }, thread);
  });
  const paths = ["f", "g", "a", "b", "a/f", "a/b", "b/f", "b/a"].map((path) => `${home}/${path}`);
  return (length) => ({
    home: workload.spellPath(home),
    calls: workload.script(thread, length, { calls: CALLS, paths, transfer: 4000 }),
  });
}

function plain(random: Random): Plan {
  const workload = new Workload(random, 1024, 1);
  return { workload, threads: [furnish(workload, 0, "", random.pick([0, 3328, 3400]))(16)] };
}

function full(random: Random): Plan {
  const workload = new Workload(random, 1024, 1);
  const script = furnish(workload, 0, "", random.below(5000));
  workload.prepareFull(random.below(4));
  return { workload, threads: [script(12)] };
}

/** Directories at the size where they gain or lose an index sector. */
function crowded(random: Random): Plan {
  const workload = new Workload(random, 1024, 1, true);
  const script = furnish(workload, 0, "", 0);
  for (let entry = 0; entry < 25; entry++) workload.prepare({ name: "link", path: "/f", to: `/a/${entry}` });
  return { workload, threads: [script(12)] };
}

/** Threads in directories of their own share the free map, the journal and the chain of orphans. */
function together(random: Random): Plan {
  const workload = new Workload(random, 1024, 3);
  const scripts = workload.callers.map((_, thread) => {
    workload.prepare({ name: "mkdir", path: `/t${thread}` });
    return furnish(workload, thread, `/t${thread}`, random.below(4000));
  });
  return { workload, threads: scripts.map((script) => script(6)) };
}

/** Six files are removed while open. Some grow, and some are closed, from any place in the chain of orphans. */
function orphans(random: Random): Plan {
  const workload = new Workload(random, 1024, 3);
  const threads = workload.callers.map((_, thread) => {
    const home = `/t${thread}`;
    workload.prepare({ name: "mkdir", path: home });
    furnish(workload, thread, home, random.below(4000));
    const calls: Call[] = [
      { name: "remove", path: `${home}/f` },
      { name: "remove", path: `${home}/a/f` },
      ...workload.script(thread, 1, { calls: ["append"], paths: [home], transfer: 300 }),
      { name: "close", slot: random.below(2) },
    ];
    return { home: workload.spellPath(home), calls: calls.map((call) => workload.spell(call)) };
  });
  return { workload, threads };
}

/** A file of `size` bytes, the most for its tree's height, gains a level, loses it, and is removed while open. */
function large(sectorCount: number, size: number): (random: Random) => Plan {
  return (random) => {
    const workload = new Workload(random, sectorCount, 1);
    furnish(workload, 0, "", size);
    const calls: Call[] = [
      { name: "write", slot: 0, position: size - random.below(200), bytes: workload.bytes(200 + random.below(200)) },
      { name: "truncate", slot: 0, size: size - random.below(9000) },
      { name: "rename", path: "/a/f", to: "/f" },
      { name: "close", slot: 0 },
    ];
    return { workload, threads: [{ home: "", calls: calls.map((call) => workload.spell(call)) }] };
  };
}

function planFor(seed: number): Plan {
  // Each cut of the largest disk costs as much as a whole small workload.
  if (seed % 100 === 99) return large(32_768, 3_407_872)(new Random(seed));
  const plans = [plain, full, crowded, together, orphans, large(4096, 106_496)];
  return plans[seed % plans.length](new Random(seed));
}

/** Runs the plan. Each result must be the model's. */
function record({ workload, threads }: Plan): Span[][] {
  const { writes } = workload.mounted.disk;
  writes.length = 0;
  const spans = threads.map((): Span[] => []);
  workload.runTogether(threads.map(function* ({ home, calls }, thread): Task {
    let { model } = workload;
    for (const call of calls) {
      const start = writes.length;
      const result = yield* workload.callers[thread].perform(call);
      const next = model.after(thread, call);
      if (result !== next.result) throw new Error(`${describeCall(call)} gave "${result}", not "${next.result}"`);
      const [before, after] = [under(home, model.tree()), under(home, next.model.tree())];
      spans[thread].push({ call, before, after, start, end: writes.length });
      model = next.model;
    }
  }));
  return spans;
}

function under(home: string, tree: Tree): Tree {
  return new Map([...tree].filter(([path]) => path.startsWith(`${home}/`)));
}

function checkTree(tree: Tree, spans: readonly Span[], cut: number): void {
  const path = wrongAfterCut(tree, spans, cut, SECTOR_SIZE), { call, start, end } = spanAt(spans, cut);
  if (path !== undefined) throw new Error(`${path} is wrong, around ${describeCall(call)} (writes ${start}-${end})`);
}

function run(seed: number): number {
  const plan = planFor(seed);
  const { random, mounted: { disk } } = plan.workload;
  const image = disk.image.slice();
  const spans = record(plan);
  let cuts = 0;
  disk.writes.forEach(({ sector, after }, index) => {
    imageSector(image, sector).set(after);
    try {
      cuts += checkRecovery(image, () => {
        const tree = treeOf(Volume.open(image));
        plan.threads.forEach(({ home }, thread) => checkTree(under(home, tree), spans[thread], index + 1));
      });
      checkGarbling(image, random);
    } catch (cause) {
      throw new Error(`power cut after write ${index + 1} of ${disk.writes.length}`, { cause });
    }
  });
  return cuts;
}

export const powerCuts: SoakPart = { name: "power-cuts", defaultCount: 1_000_000, run };
