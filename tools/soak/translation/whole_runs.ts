// Random programs under the real kernel, alone and side by side, with translation off, on and forced.
import { assertEquals } from "@std/assert";
import { boot } from "../../../lib/api/boot.ts";
import { type MachineOptions, PAGER_NAMES } from "../../../lib/kernel/options.ts";
import type { RunReport } from "../../../lib/kernel/report.ts";
import { Random } from "../../../lib/support/random.ts";
import { decodeText, encodeText } from "../../../lib/support/text.ts";
import { Disk } from "../../../mod.ts";
import type { SoakPart } from "../part.ts";
import { randomProgram, RESULTS } from "./random_program.ts";

/** One case in so many runs long enough to get hot. */
const LONG_EVERY = 8;

export function observe(
  disk: Disk,
  programs: readonly string[][],
  options: MachineOptions,
  listens: boolean,
  sliceTicks: number,
) {
  const image = disk.bytes(), argvs = programs.map((argv) => argv.map(encodeText));
  let output = "", events = "";
  const onEvent: MachineOptions["onEvent"] = listens ? (event) => events += JSON.stringify(event) + "\n" : undefined;
  const kernel = boot(image, argvs, { ...options, onEvent }, { display: (_, bytes) => output += decodeText(bytes) });
  while (kernel.advance(sliceTicks) !== "finished");
  return { report: kernel.report(), output, events, image };
}

export function compareModes(seed: number): RunReport {
  const random = new Random(seed);
  const isLong = seed % LONG_EVERY === 0, isCramped = random.below(isLong ? 4 : 2) === 0;
  const disk = Disk.format();
  disk.writeFile(RESULTS, new Uint8Array(0));
  const names = ["a", "b", "c", "d"].slice(0, 1 + random.below(4));
  const isQuiet = random.below(3) > 0;
  for (const name of names) {
    const fuel = isLong ? 30_000 + random.below(30_000) : random.below(2000);
    disk.writeFile(name, randomProgram(random, { fuel, isQuiet, threads: random.pick([0, 0, 0, 0, 0, 1, 2]) }));
  }
  const options: MachineOptions = {
    quantum: 1 + random.below(random.below(4) === 0 && !isLong ? 10 : 200),
    seed: random.below(2) === 0 ? undefined : random.word(),
    frames: 4 + random.below(isCramped ? 8 : 30 * names.length),
    pager: random.pick(PAGER_NAMES),
    maxTicks: random.below(8) === 0 ? 100_000 + random.below(500_000) : isLong ? 5e6 : 1.5e6,
  };
  // Events show the whole schedule, but keep the kernel from running ahead.
  const listens = !isLong && random.below(3) === 0;
  const programs = names.map((name) => [name]);
  const expected = observe(disk, programs, { ...options, translate: "off" }, listens, Infinity);
  assertEquals(expected.report.leaks, []);
  for (const translate of ["hot", "all"] as const) {
    const seen = observe(disk, programs, { ...options, translate }, listens, 1 + random.below(200_000));
    assertEquals(seen, expected, `seed ${seed} with ${JSON.stringify({ ...options, translate })}`);
  }
  return expected.report;
}

export const translatedRuns: SoakPart = {
  name: "translation",
  defaultCount: 1000,
  run(seed) {
    compareModes(seed);
    return 1;
  },
};
