// Threads work on a disk that has been damaged at random. Calls may be refused, with EIO too, and may make the damage
// worse, but nothing else may be thrown and no thread may be left waiting.

import { ImageError } from "../../lib/fs/image_error.ts";
import { SystemError } from "../../lib/support/errno.ts";
import { Random } from "../../lib/support/random.ts";
import { damaged } from "../testing/damage.ts";
import { Mounted } from "../testing/test_disk.ts";
import { Caller, DATA_CALLS, LOOKING_CALLS, type Mix, NAME_CALLS } from "../../lib/lab/files/mod.ts";
import { Workload } from "./fs/workload.ts";
import type { SoakPart } from "./part.ts";

const CASES_PER_SEED = 20;

const MIX: Mix = {
  calls: [...DATA_CALLS, ...NAME_CALLS, ...LOOKING_CALLS, "chdir", "pathOf"],
  paths: ["/f", "/g", "/a", "/b", "/a/f", "/a/b", "/a/b/f", "/b/a", "f", ".."],
  transfer: 4000,
};

function run(seed: number): number {
  const random = new Random(seed);
  const workload = new Workload(random, 200, 2);
  for (const path of ["/a", "/a/b", "/b"]) workload.prepare({ name: "mkdir", path });
  for (const path of ["/f", "/a/f", "/a/b/f"]) workload.prepareFile(path, random.below(5000));
  const scripts = workload.callers.map((_, thread) => workload.script(thread, 20, MIX));

  for (let count = 0; count < CASES_PER_SEED; count++) {
    const mounted = mountUnlessRefused(damaged(workload.mounted.disk.image, random, 1 + random.below(4)), random);
    mounted?.runTogether(scripts.map(function* (script) {
      const caller = new Caller(mounted.fs);
      for (const call of script) {
        try {
          yield* caller.perform(call);
        } catch (error) {
          if (!(error instanceof SystemError)) throw error;
        }
      }
    }));
  }
  return CASES_PER_SEED;
}

function mountUnlessRefused(image: Uint8Array, random: Random): Mounted | undefined {
  try {
    return new Mounted(image, {}, () => random.below(4) === 0);
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
  }
}

export const damagedDisks: SoakPart = { name: "damaged-disks", defaultCount: 20_000, run };
