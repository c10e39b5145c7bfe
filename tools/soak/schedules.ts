// Serializability: threads make random calls under a seeded schedule, and some serial order of those calls, on the
// model, must explain every result and the disk that is left.

import { checkImage } from "../../lib/image/fsck/mod.ts";
import type { Observed } from "../../lib/lab/files/mod.ts";
import { Random } from "../../lib/support/random.ts";
import type { Task } from "../../lib/threads/task.ts";
import { openings, prepareDisk, scenarioOf } from "./fs/scenarios.ts";
import { demandSerialOrder } from "./fs/our_layout.ts";
import type { SoakPart } from "./part.ts";

function run(seed: number): number {
  const random = new Random(seed), scenario = scenarioOf(seed);
  const workload = prepareDisk(random, scenario);
  const { mounted, callers } = workload;
  callers.forEach((_, thread) => openings(random).forEach((call) => workload.prepare(call, thread)));

  let clock = 0;
  const histories = callers.map((): Observed[] => []);
  workload.runTogether(callers.map(function* (caller, thread): Task {
    for (const call of workload.script(thread, 6, scenario)) {
      const start = clock++;
      const result = yield* caller.perform(call);
      histories[thread].push({ call, result, start, end: clock++ });
    }
  }));
  demandSerialOrder(scenario.name, workload.model, histories, mounted.disk.image);

  workload.runTogether(callers.map((caller) => caller.closeAll()));
  const faults = [...mounted.run(mounted.fs.audit()), ...checkImage(mounted.disk.image)];
  if (faults.length > 0) throw new Error(`${scenario.name}: ${JSON.stringify(faults)}`);
  return 1;
}

export const schedules: SoakPart = { name: "schedules", defaultCount: 1_000_000, run };
