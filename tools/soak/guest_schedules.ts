// Serializability as programs see it: the workloads of schedules.ts, made by processes under the whole kernel, with the
// timed disk and so few frames that their buffers are paged in the middle of every call.

import { assertEquals } from "@std/assert";
import { boot } from "../../lib/api/boot.ts";
import { checkImage } from "../../lib/image/fsck/mod.ts";
import { PAGER_NAMES } from "../../lib/kernel/options.ts";
import { Random } from "../../lib/support/random.ts";
import { encodeText } from "../../lib/support/text.ts";
import { compile, type Guest } from "../../mod.ts";
import type { Call, Observed } from "../../lib/lab/files/mod.ts";
import { asSystemCall, Puppet, type Steps } from "./fs/puppet.ts";
import { openings, prepareDisk, scenarioOf } from "./fs/scenarios.ts";
import { demandSerialOrder } from "./fs/our_layout.ts";
import puppetText from "./guests/puppet.S" with { type: "text" };
import type { SoakPart } from "./part.ts";

const NEXT_CALL = 900;
/** Exit would close these too, but a close can free sectors, and so needs its place in the order. */
const CLOSINGS: readonly Call[] = [{ name: "close", slot: 0 }, { name: "close", slot: 1 }];

let program: Uint8Array | undefined;

function run(seed: number): number {
  const random = new Random(seed), scenario = scenarioOf(seed);
  const workload = prepareDisk(random, scenario, program ??= compile({ "start.S": puppetText }));
  const { image } = workload.mounted.disk;

  let clock = 0;
  const histories = workload.callers.map((): Observed[] => []);
  function* pullStrings(thread: number, puppet: Puppet): Steps<void> {
    const script = workload.script(thread, 6, { ...scenario, adapt: asSystemCall }, openings(random));
    for (const call of [...script, ...CLOSINGS]) {
      const start = clock++;
      const result = yield* puppet.perform(call);
      histories[thread].push({ call, result, start, end: clock++ });
    }
    yield* puppet.exit();
  }
  const puppeteers: Steps<void>[] = [];
  const nextCall = (guest: Guest): void => {
    const thread = guest.process - 1;
    (puppeteers[thread] ??= pullStrings(thread, new Puppet(guest))).next(guest);
  };

  const options = {
    seed: random.word(),
    quantum: random.pick([3, 10, 30, 100, 1000]),
    frames: 4 + random.below(5),
    pager: random.pick(PAGER_NAMES),
    systemCalls: { [NEXT_CALL]: nextCall },
  };
  const programs = histories.map(() => [encodeText(workload.spellPath("/p"))]);
  const kernel = boot(image, programs, options, { display: () => {} });
  while (kernel.advance(Infinity) !== "finished");

  demandSerialOrder(scenario.name, workload.model, histories, image);
  const { outcome, status, leaks } = kernel.report();
  assertEquals({ outcome, status, leaks, problems: checkImage(image) }, {
    outcome: "exit",
    status: 0,
    leaks: [],
    problems: [],
  });
  return 1;
}

export const guestSchedules: SoakPart = { name: "guest-schedules", defaultCount: 20_000, run };
