import type { SchedulingPolicy, Thread } from "nachos";

/** This is round-robin. Make it go by priority. */
export default function priority(): SchedulingPolicy {
  return {
    pick(threads: readonly Thread[]): Thread {
      return threads[0];
    },

    preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean {
      return cause === "timer";
    },
  };
}
