// The bounded search skips states that it has seen. On random programs, that must lose no result within the bound.
import { ProgramSubject } from "../../../lib/api/explore_subject.ts";
import { enumerate } from "../../../lib/explore/enumerate.ts";
import type { Turns } from "../../../lib/explore/turns.ts";
import { Random } from "../../../lib/support/random.ts";
import { straightThrough } from "../../../lib/support/steps.ts";
import { compile, Disk, type RunResult } from "../../../mod.ts";
import type { SoakPart } from "../part.ts";
import { demand } from "./proof.ts";

const STATEMENTS = [
  "seen = 3 * seen + x;",
  "seen = 3 * seen + y;",
  "x = SELF;",
  "y = SELF;",
  "x = 2 * x + 1;",
  "LockAcquire(lock); seen = 3 * seen + y; y = SELF; LockRelease(lock);",
  "SemWait(turn); x = SELF; SemSignal(turn);",
  "LockAcquire(lock); y = 1; CondBroadcast(set); if (x == 9) CondWait(set, lock); LockRelease(lock);",
  "ThreadYield();",
  "Sleep(50);",
  "Write((char *) &x, 1, 1);",
  'seen = 3 * seen + Create("f", 6);',
  "seen = 3 * seen + *outer; *outer = SELF;",
];

function randomProgram(random: Random): string {
  const body = (self: number): string =>
    Array.from({ length: 1 + random.below(2) }, () => random.pick(STATEMENTS).replaceAll("SELF", `${self}`)).join("\n");
  return `#include <nachos.h>
    volatile int x, y;
    int lock, turn, set;
    ${
    [1, 2].map((self) => `void work${self}(volatile int *outer) { int seen = 0; ${body(self)} ThreadExit(seen); }`)
      .join("\n")
  }
    int main(void) {
      volatile int own = 0, *outer = &own;
      lock = LockCreate(), turn = SemCreate(1), set = CondCreate();
      int seen = 0, first = ThreadStart(work1, outer), second = ThreadStart(work2, outer);
      ${body(3)}
      int all[] = {ThreadJoin(first), ThreadJoin(second), seen, x, y, own};
      Write(all, sizeof all, 1);
    }`;
}

/** Every output that the program gives within the bound, and the runs that it took to see them. */
function outputsOf(disk: Disk, preemptions: number, isReduced: boolean): { outputs: string; runs: number } {
  const outputs = new Set<string>(),
    failsIf = ({ stdoutBytes }: RunResult): undefined => void outputs.add(stdoutBytes.join());
  const program = new ProgramSubject(disk, ["p"], { failsIf }, undefined);
  const blind = (turns: Turns): Turns =>
    Object.defineProperty(turns, "stateOfRun", { get: () => undefined, set: () => {} });
  const subject = {
    run: (turns: Turns) => program.run(isReduced ? turns : blind(turns)),
    learn: () => program.learn(),
  };
  const { runs, provedUpTo } = straightThrough(enumerate(subject, { preemptions }));
  demand(provedUpTo === preemptions, "a random program failed, or its search did not finish");
  return { outputs: [...outputs].sort().join("\n"), runs };
}

export function compareSearches(seed: number): { reduced: number; whole: number } {
  const source = randomProgram(new Random(seed)), disk = Disk.format(), preemptions = 1 + seed % 2;
  disk.writeFile("/p", compile(source));
  const [reduced, whole] = [true, false].map((isReduced) => outputsOf(disk, preemptions, isReduced));
  demand(reduced.outputs === whole.outputs, `the reduction loses a result of\n${source}`);
  return { reduced: reduced.runs, whole: whole.runs };
}

export const reduction: SoakPart = {
  name: "reduction",
  defaultCount: 200,
  run(seed) {
    compareSearches(seed);
    return 1;
  },
};
