// How the handout ranks threads, for each of the two policies.
import type { PolicyInputs, Thread } from "nachos/lab";

/** A higher rank goes first. Where the handout leaves it open, any from `low` to `high` is right. */
export interface Standing {
  readonly low: number;
  readonly high: number;
  /** Follows the thread's name. */
  describe(nameOf: (thread: Thread) => string): string;
}

/** Ranks the threads of one question. It is shown every question of a run, in order. */
export type Rule = (threads: readonly Thread[]) => Standing[];

export function priorityRule(): Rule {
  return (threads) =>
    threads.map((thread) => {
      const { priority } = thread, waits: [donor: Thread, holder: Thread][] = [], seen = new Set([thread]);
      for (const holder of seen) {
        for (const donor of holder.donors) {
          waits.push([donor, holder]);
          seen.add(donor);
        }
      }
      const rank = Math.max(priority, ...waits.map(([donor]) => donor.priority));
      const describe: Standing["describe"] = (nameOf) =>
        [
          `has priority ${priority}`,
          ...waits.map(([donor, holder]) => `${nameOf(donor)} (${donor.priority}) waits for ${nameOf(holder)}`),
        ].join("; ");
      return { low: rank, high: rank, describe };
    });
}

const LIMITS = [10, 30, 70];
const BOOST_PERIOD = 1000;
/** In quanta: how late a boost may come, and how far off the use may be after one. */
const SLACK = 3;

/** A policy cannot see a thread at the very tick of a boost, but only at the questions before and after it. */
interface Sightings {
  readonly boosts: number;
  readonly before: number;
  readonly after: number;
  last: number;
}

export function feedbackRule(inputs: PolicyInputs): Rule {
  const sightings = new Map<Thread, Sightings>();
  const levelOf = (use: number): number => LIMITS.filter((limit) => use >= limit).length;

  function standingOf(thread: Thread, hasRivals: boolean): Standing {
    const { now, quantum } = inputs, { runningTicks } = thread, period = BOOST_PERIOD * quantum;
    const boosts = Math.floor(now / period), known = sightings.get(thread);
    const seen = known?.boosts === boosts
      ? known
      : { boosts, before: known?.last ?? 0, after: boosts > 0 ? runningTicks : 0, last: 0 };
    if (hasRivals) sightings.set(thread, Object.assign(seen, { last: runningTicks }));
    const use = (runningTicks - seen.after) / quantum, slack = boosts > 0 ? SLACK : 0;
    const most = now % period < slack * quantum ? Infinity : (runningTicks - seen.before) / quantum + slack;
    const since = boosts > 0 ? ` since the boost at tick ${boosts * period}` : "";
    return {
      low: -levelOf(most),
      high: -levelOf(use - slack),
      describe: () => `has runningTicks ${runningTicks}: a use of ${+use.toFixed(2)}${since}, so level ${levelOf(use)}`,
    };
  }

  return (threads) => threads.map((thread) => standingOf(thread, threads.length > 1));
}
