// The policies under the real kernel.
import { Disk, type Kit } from "nachos/lab";
import { type PolicyFile, refereed } from "./referee.ts";

const JOBS = ["multiply", "quicksort", "search"];
/** Far more than evicting at random gives. */
const MAX_FAULTS = 10_000;

/** With no job, three processes do one each. */
function runsToItsEnd(kit: Kit, file: PolicyFile, frames: number, job?: string): void {
  const did = `the kernel runs ${job ?? "three processes"} in ${frames} frames, on ${file}`;
  kit.case(did, () => {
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
    const { outcome, status } = kit.run(Disk.format(), job ? ["/bin/work", job] : ["/bin/work"], {
      frames,
      parts: { pager: refereed(kit, file, story) },
      onEvent: ({ type }) => void (type === "page-fault" && faults++),
    });
    kit.equal(did, { outcome, status }, { outcome: "exit", status: 0 });
  });
}

export function kernel(kit: Kit): void {
  for (const file of ["fifo.ts", "clock.ts"] as const) runsToItsEnd(kit, file, 24);
}

/** How often these fault depends on the compiler, so that earns no marks. */
export function ownUnderKernel(kit: Kit): void {
  for (const job of JOBS) runsToItsEnd(kit, "own.ts", 10, job);
  runsToItsEnd(kit, "own.ts", 24);
}
