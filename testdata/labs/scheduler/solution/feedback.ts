import type { PolicyInputs, SchedulingPolicy, Thread } from "nachos";

const LIMITS = [10, 30, 70];
const BOOST_PERIOD = 1000;

export default function feedback(inputs: PolicyInputs): SchedulingPolicy {
  const ticksAtBoost = new Map<number | string, number>();
  let boosts = 0;

  function levelOf(thread: Thread): number {
    const due = Math.floor(inputs.now / (BOOST_PERIOD * inputs.quantum));
    if (due > boosts) {
      boosts = due;
      ticksAtBoost.clear();
    }
    const key = thread.id;
    if (!ticksAtBoost.has(key)) ticksAtBoost.set(key, boosts === 0 ? 0 : thread.runningTicks);
    const use = (thread.runningTicks - ticksAtBoost.get(key)!) / inputs.quantum;
    return LIMITS.filter((limit) => use >= limit).length;
  }

  return {
    pick(threads: readonly Thread[]): Thread {
      const levels = threads.map(levelOf);
      return threads[levels.indexOf(Math.min(...levels))];
    },

    preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean {
      const own = levelOf(running), best = Math.min(...ready.map(levelOf));
      return cause === "timer" ? best <= own : best < own;
    },
  };
}
