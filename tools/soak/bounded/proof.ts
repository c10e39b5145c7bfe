// The search of `explore --preemptions`, turned on the kernel's own parts.
import { BareThreads } from "../../../lib/explore/bare_threads.ts";
import { enumerate } from "../../../lib/explore/enumerate.ts";
import { subjectOf } from "../../../lib/explore/subject.ts";
import { straightThrough } from "../../../lib/support/steps.ts";
import type { Task } from "../../../lib/threads/task.ts";

const PREEMPTIONS = 2;

/** Gives the number of runs. `trial` throws at a fault. */
export function underEverySchedule(title: string, trial: (bare: BareThreads) => void): number {
  const subject = subjectOf((turns) => {
    try {
      trial(new BareThreads(turns));
    } catch (error) {
      return { kind: "fault", error };
    }
  });
  const { runs, found, provedUpTo } = straightThrough(enumerate(subject, { preemptions: PREEMPTIONS }));
  if (found) {
    throw new Error(`${title}, with the switches ${JSON.stringify(found.switches)}`, { cause: found.failure.error });
  }
  if (provedUpTo !== PREEMPTIONS) throw new Error(`${title}: the search did not finish`);
  return runs;
}

export function runToTheEnd(bare: BareThreads, tasks: readonly Task<unknown>[]): void {
  const threads = tasks.map((task, index) => bare.start(`thread ${index}`, task));
  demand(bare.run(), "the threads never end");
  for (const { name, state, waitingFor } of threads) {
    demand(state === "ended", `deadlock: ${name} waits for ${waitingFor}`);
  }
}

export function demand(condition: boolean, fault: string): void {
  if (!condition) throw new Error(fault);
}
