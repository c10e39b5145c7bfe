import type { SchedulingPolicy, Thread } from "nachos";

function rankOf(thread: Thread, seen = new Set<Thread>()): number {
  seen.add(thread);
  let rank = thread.priority;
  for (const donor of thread.donors) {
    if (!seen.has(donor)) rank = Math.max(rank, rankOf(donor, seen));
  }
  return rank;
}

export default function priority(): SchedulingPolicy {
  return {
    pick(threads: readonly Thread[]): Thread {
      let best = threads[0];
      for (const thread of threads) if (rankOf(thread) > rankOf(best)) best = thread;
      return best;
    },

    preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean {
      const own = rankOf(running);
      if (cause === "timer") return ready.some((thread) => rankOf(thread) >= own);
      return ready.some((thread) => rankOf(thread) > own);
    },
  };
}
