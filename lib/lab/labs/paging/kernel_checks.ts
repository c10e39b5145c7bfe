// The policies under the real kernel.
import { Disk, type Kit, type Parts, type RunOptions, type RunResult, table } from "nachos/lab";
import { fewestFaults } from "./memory.ts";
import { type PolicyFile, refereed } from "./referee.ts";

const JOBS = ["multiply", "quicksort", "search"];
const FRAMES = 10;
const PAGE_SHIFT = 7;
/** MIPS has its loads and stores from this opcode up. */
const FIRST_ACCESS = 32;
/** Far more than evicting at random gives. */
const MAX_FAULTS = 10_000;
/** How many more faults than the clock's are allowed, as a share. */
const ALLOWANCE = 0.2;

function runJob(kit: Kit, job: string | undefined, options: RunOptions): RunResult {
  const argv = job === undefined ? ["/bin/work"] : ["/bin/work", job];
  return kit.run(Disk.format(), argv, { frames: FRAMES, parts: {}, ...options });
}

function faultsUnder(kit: Kit, file: PolicyFile, job: string | undefined, frames = FRAMES): number {
  const did = `the kernel runs ${job ?? "three processes"} in ${frames} frames, on ${file}`;
  let faults = 0;
  const story = (): string => {
    if (faults <= MAX_FAULTS) return `${did}, and has served ${faults} faults`;
    return kit.fail({
      did,
      expected: "the program ends",
      got: `it is still faulting after ${MAX_FAULTS} faults`,
      hint:
        "An instruction may need two pages at once. If each evicts the other, it never runs: spare the newest page.",
    });
  };
  const pager: Parts["pager"] = refereed(kit, file, story);
  const onEvent: RunOptions["onEvent"] = ({ type }) => void (type === "page-fault" && faults++);
  const { outcome, status } = runJob(kit, job, { frames, parts: { pager }, onEvent });
  kit.equal(did, { outcome, status }, { outcome: "exit", status: 0 });
  return faults;
}

/** One process uses the same pages under any policy, so one run shows what the best would have to serve. */
function optimumOf(kit: Kit, job: string): number {
  const pages: number[] = [];
  let registers: readonly number[] = [];
  const onEvent: RunOptions["onEvent"] = (event) => {
    if (event.type === "page-fault") pages.push(event.address >>> PAGE_SHIFT);
    if (event.type !== "instruction") return;
    const { pc, word } = event;
    pages.push(pc >>> PAGE_SHIFT);
    if (word >>> 26 >= FIRST_ACCESS) pages.push((registers[word >>> 21 & 31] + (word << 16 >> 16)) >>> PAGE_SHIFT);
    registers = event.registers;
  };
  runJob(kit, job, { frames: 128, instructionEvents: true, onEvent });
  return fewestFaults(pages, FRAMES);
}

export function kernel(kit: Kit): void {
  for (const file of ["fifo.ts", "clock.ts"] as const) {
    kit.case(`three processes share 24 frames, on ${file}`, () => void faultsUnder(kit, file, undefined, 24));
  }
}

export function programs(kit: Kit): void {
  kit.case("three programs, each alone", () => {
    const row = (name: string, faultsOf: (job: string) => number): [string, ...number[]] => {
      const faults = JOBS.map(faultsOf);
      return [name, ...faults, faults.reduce((sum, count) => sum + count)];
    };
    const own = row("your own.ts", (job) => faultsUnder(kit, "own.ts", job));
    const [random, fifo, clock] = (["random", "fifo", "clock"] as const).map((pager) =>
      row(pager, (job) => runJob(kit, job, { pager }).stats.pageFaults)
    );
    const optimum = row("the optimum", (job) => optimumOf(kit, job));
    table([[`faults in ${FRAMES} frames`, ...JOBS, "all"], random, fifo, clock, own, optimum]).forEach(kit.note);
    const faults = own.at(-1) as number, most = Math.floor(clock.at(-1) as number * (1 + ALLOWANCE));
    if (faults <= most) return;
    kit.fail({
      did: `the kernel runs each program in ${FRAMES} frames, on own.ts`,
      expected: `at most ${most} faults in all, a fifth more than the clock`,
      got: `${faults} faults`,
    });
  });
  kit.case("three processes share 24 frames", () => void faultsUnder(kit, "own.ts", undefined, 24));
}
