// The part that says whose turn it is, and the four standard ones.
import type { Thread } from "./thread.ts";

/** Says whose turn it is. The kernel keeps the lists, in the order in which threads joined them. */
export interface SchedulingPolicy {
  /** Which of these goes first: of the ready threads, or of those that wait for one lock, semaphore or condition. */
  pick(threads: readonly Thread[]): Thread;
  /**
   * Whether the running thread should join the ready ones, of which there is at least one. It is asked when the timer
   * has fired, and after a change: a thread has started or been woken, or a priority has been set.
   */
  preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean;
}

/** What a policy may go by. Anything else, such as the host's clock, would make runs unrepeatable. */
export interface PolicyInputs {
  /** The tick. */
  readonly now: number;
  /** The ticks between timer interrupts. */
  readonly quantum: number;
  /** A whole number from 0 to `limit` - 1, which follows from the run's seed. */
  random(limit: number): number;
}

/** The name of a standard scheduling policy. */
export type SchedulerName = "round-robin" | "priority" | "mlfq" | "lottery";

export const SCHEDULERS: Readonly<Record<SchedulerName, (inputs: PolicyInputs) => SchedulingPolicy>> = {
  "round-robin": () => ({ pick: (threads) => threads[0], preempts: (_running, _ready, cause) => cause === "timer" }),
  "priority": () => highestFirst(donatedPriority),
  "mlfq": feedbackQueues,
  "lottery": lottery,
};

/** Equals take turns, and a higher one takes the CPU at once. */
function highestFirst(rankOf: (thread: Thread) => number): SchedulingPolicy {
  function pick(threads: readonly Thread[]): Thread {
    let best = threads[0], bestRank = -Infinity;
    for (const thread of threads) {
      const rank = rankOf(thread);
      if (rank > bestRank) [best, bestRank] = [thread, rank];
    }
    return best;
  }
  return {
    pick,
    preempts(running, ready, cause) {
      const lead = rankOf(pick(ready)) - rankOf(running);
      return cause === "timer" ? lead >= 0 : lead > 0;
    },
  };
}

/** A thread, those that wait for it, those that wait for them, and so on. A deadlock makes that a circle. */
function withDonors(thread: Thread): Set<Thread> {
  const threads = new Set([thread]);
  for (const member of threads) for (const donor of member.donors) threads.add(donor);
  return threads;
}

function donatedPriority(thread: Thread): number {
  let highest = 0;
  for (const { priority } of withDonors(thread)) highest = Math.max(highest, priority);
  return highest;
}

/** How long a thread may run at each level before it drops to the next, in quanta. The last level has no limit. */
const ALLOTMENTS = [10, 20, 40];
/** So often, in quanta, every thread goes back to the top. That keeps the lowest from starving. */
const BOOST_PERIOD = 1000;

/** Favours threads that have run little of late. Sleeping just before the timer gains nothing: every tick counts. */
function feedbackQueues(inputs: PolicyInputs): SchedulingPolicy {
  const accounts = new WeakMap<Thread, { runningTicks: number; sinceBoost: number; seenAt: number }>();
  return highestFirst((thread) => {
    const { now, quantum } = inputs, { runningTicks } = thread;
    const boostedAt = now - now % (BOOST_PERIOD * quantum);
    const last = accounts.get(thread) ?? { runningTicks: 0, sinceBoost: 0, seenAt: 0 };
    const ran = runningTicks - last.runningTicks;
    const sinceBoost = last.seenAt < boostedAt ? Math.min(ran, now - boostedAt) : last.sinceBoost + ran;
    accounts.set(thread, { runningTicks, sinceBoost, seenAt: now });

    let used = sinceBoost / quantum, level = 0;
    while (level < ALLOTMENTS.length && used >= ALLOTMENTS[level]) used -= ALLOTMENTS[level++];
    return -level;
  });
}

/** A thread has one ticket more than its priority, and those of the threads that wait for it. */
function lottery(inputs: PolicyInputs): SchedulingPolicy {
  const ticketsOf = (thread: Thread): number => [...withDonors(thread)].reduce((sum, one) => sum + one.priority + 1, 0);
  return {
    pick(threads) {
      const tickets = threads.map(ticketsOf);
      let winner = inputs.random(tickets.reduce((sum, count) => sum + count));
      return threads[tickets.findIndex((count) => (winner -= count) < 0)];
    },
    preempts: (_running, _ready, cause) => cause === "timer",
  };
}
