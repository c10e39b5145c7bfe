// deno task soak                      every part, at full length
// deno task soak schedules --count N  one part, for N cases; --from SEED starts at another seed than 1
// deno task soak schedules:1234       replays one seed, as a failure names it

import { UsageError } from "../../cmd/frame/failure.ts";
import { parseOptions } from "../../cmd/frame/options.ts";
import { fsPairs } from "./bounded/fs_pairs.ts";
import { lockSchedules } from "./bounded/locks.ts";
import { pipeSchedules } from "./bounded/pipes.ts";
import { reduction } from "./bounded/reduction.ts";
import { damagedDisks } from "./damaged_disks.ts";
import { brokenPrograms, fuzzedCalls, randomPrograms } from "./hostile_guests.ts";
import { compilerFuzz } from "./compiler_fuzz.ts";
import { falseAlarms } from "./false_alarms.ts";
import { guestSchedules } from "./guest_schedules.ts";
import { imageFuzz } from "./image_fuzz.ts";
import { labs } from "./labs.ts";
import { arithmetic } from "./numbers/arithmetic.ts";
import { mathematics } from "./numbers/mathematics.ts";
import { numbersAsText } from "./numbers/text.ts";
import type { SoakPart } from "./part.ts";
import { powerCuts } from "./power_cuts.ts";
import { bitFlips } from "./repair/bit_flips.ts";
import { schedules } from "./schedules.ts";
import { lockstep } from "./translation/lockstep.ts";
import { translatedRuns } from "./translation/whole_runs.ts";

const PARTS: readonly SoakPart[] = [
  schedules,
  guestSchedules,
  fsPairs,
  pipeSchedules,
  lockSchedules,
  reduction,
  powerCuts,
  lockstep,
  translatedRuns,
  fuzzedCalls,
  randomPrograms,
  brokenPrograms,
  damagedDisks,
  imageFuzz,
  bitFlips,
  compilerFuzz,
  arithmetic,
  numbersAsText,
  mathematics,
  falseAlarms,
  labs,
];

const OPTIONS = {
  count: { value: "N", help: "cases to run of each part" },
  from: { value: "SEED", help: "the first seed" },
};

/** False at the first fault. */
function soak(part: SoakPart, firstSeed: number, count: number): boolean {
  const started = performance.now();
  let cases = 0;
  let seed = firstSeed;
  do {
    try {
      cases += part.run(seed);
    } catch (error) {
      console.error(error);
      console.error(`${part.name}: FAILED after ${cases} cases. Replay: deno task soak ${part.name}:${seed}`);
      return false;
    }
    seed++;
  } while (cases < count);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${part.name}: ${cases} cases passed (seeds ${firstSeed}-${seed - 1}) in ${seconds} s`);
  return true;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new UsageError(`${text} is not a whole number`);
  return Number(text);
}

function plan(args: readonly string[]): Parameters<typeof soak>[] {
  const { options, operands } = parseOptions(OPTIONS, args);
  const names = PARTS.map(({ name }) => name);
  return (operands.length > 0 ? operands : names).map((word) => {
    const [name, seed] = word.split(":");
    const part = PARTS[names.indexOf(name)];
    if (part === undefined) throw new UsageError(`there is no part ${name}; there are ${names.join(", ")}`);
    if (seed !== undefined) return [part, wholeNumber(seed), 0];
    return [part, wholeNumber(options.from ?? "1"), wholeNumber(options.count ?? String(part.defaultCount))];
  });
}

try {
  Deno.exit(plan(Deno.args).map((step) => soak(...step)).every(Boolean) ? 0 : 1);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(`soak: ${error.message}`);
  Deno.exit(2);
}
