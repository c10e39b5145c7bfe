import type { PolicyInputs, SchedulingPolicy, Thread } from "nachos";

/** A thread drops a level when its use reaches each of these, in quanta. */
const LIMITS = [10, 30, 70];
/** In quanta. */
const BOOST_PERIOD = 1000;

/** This is round-robin. Make it a feedback queue. */
export default function feedback(inputs: PolicyInputs): SchedulingPolicy {
  return {
    pick(threads: readonly Thread[]): Thread {
      return threads[0];
    },

    preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean {
      return cause === "timer";
    },
  };
}
