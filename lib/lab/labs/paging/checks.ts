import { type Checks, type Kit, type Parts, Random, standardParts, table } from "nachos/lab";
import { kernel, ownUnderKernel } from "./kernel_checks.ts";
import { fewestFaults, Memory } from "./memory.ts";
import { type PolicyFile, refereed } from "./referee.ts";
import { FRAMES, LOOPS, PROGRAMS, SCANS, type Workload, WRITES } from "./workloads.ts";

const SHOWN_WORDS = 24;
/** It faults more often in four frames than in three, under FIFO. */
const BELADY = "A1 A2 A3 A4 A1 A2 A5 A1 A2 A3 A4 A5";

/** In a script, "A3" is a use of that page, and "A-ends" frees all the frames of A. Gives the faults. */
function play(kit: Kit, file: PolicyFile, frames: number, script: string): number {
  const done: string[] = [];
  const story = (): string =>
    `in ${frames} frames: ${done.length > SHOWN_WORDS ? "... " : ""}${done.slice(-SHOWN_WORDS).join(" ")}`;
  const memory = new Memory(frames, refereed(kit, file, story));
  for (const word of script.split(" ")) {
    done.push(word);
    const process = word.charCodeAt(0) - 64;
    if (word.endsWith("-ends")) memory.end(process);
    else memory.use({ process, page: Number(word.slice(1)), writes: done.length % 3 === 0 });
  }
  return memory.faults;
}

function scripts(kit: Kit, file: PolicyFile, frames: number, byTitle: Readonly<Record<string, string>>): void {
  for (const [title, script] of Object.entries(byTitle)) kit.case(title, () => void play(kit, file, frames, script));
}

/** Three processes use their low pages most. */
function atRandom(kit: Kit, file: PolicyFile, withEnds: boolean): void {
  for (const frames of [5, 12]) {
    const random = new Random(frames);
    const word = (): string =>
      withEnds && random.below(25) === 0 ? "-ends" : `${random.below(1 + random.below(frames))}`;
    const script = Array.from({ length: 600 }, () => "ABC"[random.below(3)] + word()).join(" ");
    scripts(kit, file, frames, { [`600 steps at random, in ${frames} frames`]: script });
  }
}

function beladysString(kit: Kit, file: PolicyFile): void {
  kit.case("Belady's string, in three frames and in four", () => {
    const pages = BELADY.split(" ").map((word) => Number(word.slice(1))), sizes = [3, 4];
    table([
      [`faults on ${pages.join(" ")}`, ...sizes.map((frames) => `${frames} frames`)],
      [`your ${file}`, ...sizes.map((frames) => play(kit, file, frames, BELADY))],
      ["the optimum", ...sizes.map((frames) => fewestFaults(pages, frames))],
    ]).forEach(kit.note);
  });
}

interface Costs {
  readonly faults: number;
  readonly swapWrites: number;
}

/** `limits` gives the most that is allowed, from the clock's costs and the fewest faults. */
function measure(kit: Kit, workload: Workload, limits: (clock: Costs, optimum: number) => Partial<Costs>): void {
  kit.case("your policy beside the others", () => {
    const references = workload.references();
    const costsOf = (policy: Parts["pager"]): Costs => {
      const memory = new Memory(FRAMES, policy);
      for (const reference of references) memory.use(reference);
      return memory;
    };
    const own = costsOf(refereed(kit, "own.ts", () => workload.story));
    const [random, fifo, clock] = (["random", "fifo", "clock"] as const)
      .map((pager) => costsOf(standardParts({ pager }).pager));
    const optimum = fewestFaults(references.map(({ page }) => page), FRAMES), most = limits(clock, optimum);
    const columns = Object.entries({ faults: "faults", swapWrites: "writes to swap" })
      .filter(([key]) => key in most) as [keyof Costs, string][];
    const rows = Object.entries({ random, fifo, clock, "your own.ts": own, "the goal": most });
    table([
      ["", ...columns.map(([, heading]) => heading)],
      ...rows.map(([name, costs]) => [name, ...columns.map(([key]) => Math.floor(costs[key]!))]),
      ["the optimum", optimum],
    ]).forEach(kit.note);
    for (const [key, unit] of columns.filter(([key]) => own[key] > most[key]!)) {
      kit.fail({
        did: workload.story,
        expected: `at most ${Math.floor(most[key]!)} ${unit}`,
        got: `${own[key]}`,
      });
    }
  });
}

const aThirdOfTheGap = ({ faults }: Costs, optimum: number): Partial<Costs> => ({
  faults: faults - (faults - optimum) / 3,
});

export default {
  "fifo"(kit): void {
    scripts(kit, "fifo.ts", 3, {
      "the oldest page goes, time after time": "A1 A2 A3 A4 A5 A6 A7 A8",
      "a use does not make a page younger": "A1 A2 A3 A4 A2 A5 A3 A4 A6",
    });
    atRandom(kit, "fifo.ts", false);
    beladysString(kit, "fifo.ts");
  },

  "fifo-freed"(kit): void {
    scripts(kit, "fifo.ts", 4, {
      "the oldest page is freed, and its frame gets the newest": "B1 A1 A2 A3 B-ends A4 A5 A6",
      "pages in the middle are freed": "A1 B1 B2 A2 B-ends A3 A4 A5 A6 A7 A8 A9",
      "all pages are freed": "A1 A2 A3 A4 A5 A-ends B1 B2 B3 B4 B5 B6 B7",
    });
    atRandom(kit, "fifo.ts", true);
  },

  "clock"(kit): void {
    scripts(kit, "clock.ts", 4, {
      "every page is marked, so the hand goes all the way round": "A1 A2 A3 A4 A5",
      "the hand goes on from where it stopped": "A1 A2 A3 A4 A5 A6 A7 A8 A9 A10",
      "a page that was used gets a second chance": "A1 A2 A3 A4 A5 A2 A6 A7 A8 A2 A9",
    });
    atRandom(kit, "clock.ts", false);
    beladysString(kit, "clock.ts");
  },

  "clock-freed"(kit): void {
    scripts(kit, "clock.ts", 4, {
      "the page under the hand is freed": "A1 B1 A2 A3 A4 B-ends A5 A6 A7 A8 A9",
      "all pages are freed": "A1 A2 A3 A4 A5 A-ends B1 B2 B3 B4 B5 B6 B7",
    });
    atRandom(kit, "clock.ts", true);
  },

  kernel,
  "loops": (kit) => measure(kit, LOOPS, aThirdOfTheGap),
  "scans": (kit) => measure(kit, SCANS, aThirdOfTheGap),
  "writes": (kit) =>
    measure(kit, WRITES, ({ faults, swapWrites }) => ({ faults: faults * 1.2, swapWrites: swapWrites * 2 / 3 })),
  "programs"(kit): void {
    measure(kit, PROGRAMS, ({ faults }) => ({ faults: faults * 1.2 }));
    ownUnderKernel(kit);
  },
} satisfies Checks;
