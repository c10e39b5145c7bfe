import { type Checks, type Kit, Random } from "nachos/lab";
import { Bench, type MadeUpThread } from "./bench.ts";
import { inversion, times } from "./kernel_checks.ts";

// The referee judges every answer, so a case only has to bring the questions about.

function onPriority(kit: Kit, title: string, script: (bench: Bench) => void): void {
  kit.case(title, () => script(new Bench(kit, "priority.ts")));
}

function onFeedback(kit: Kit, title: string, script: (bench: Bench) => void, quantum?: number): void {
  kit.case(title, () => script(new Bench(kit, "feedback.ts", quantum)));
}

/** A, B, C and so on. The last is the oldest, so that ids say nothing of the order in a list. */
function threadsWith(bench: Bench, ...priorities: number[]): MadeUpThread[] {
  return [...priorities.entries()].reverse().map(([at, own]) => bench.thread("ABCDEFGH"[at], own)).reverse();
}

/** Asks about each of them against the others. */
function askAll({ policy }: Bench, threads: readonly MadeUpThread[]): void {
  for (const [at, running] of threads.entries()) {
    const others = threads.toSpliced(at, 1);
    policy.pick([running, ...others]);
    policy.preempts(running, others, "change");
    policy.preempts(running, others, "timer");
  }
}

/** Gives three threads, for which five others wait: directly, or if `isDeep` through one another. */
function withRandomDonors(bench: Bench, random: Random, isDeep: boolean): MadeUpThread[] {
  const threads = threadsWith(bench, ...Array.from({ length: 8 }, () => 9 * random.below(8)));
  for (let at = 3; at < threads.length; at++) {
    const holder = threads[random.below(isDeep ? at : 3)];
    holder.waiters = [...holder.waiters, threads[at]];
  }
  return threads.slice(0, 3);
}

export default {
  "highest"(kit): void {
    const lists = {
      "the highest is in the middle": [20, 40, 30],
      "the highest is first": [63, 62, 0],
      "the highest is last": [1, 2, 3, 4, 5, 6],
      "priorities of one digit and of two": [9, 10, 8],
      "there is only one, of priority 0": [0],
    };
    for (const [title, priorities] of Object.entries(lists)) {
      onPriority(kit, title, (bench) => bench.policy.pick(threadsWith(bench, ...priorities)));
    }
    onPriority(kit, "a thread has set its priority since the last question", (bench) => {
      const threads = threadsWith(bench, 20, 40);
      bench.policy.pick(threads);
      threads[1].priority = 10;
      bench.policy.pick(threads);
    });
  },

  "preempt"(kit): void {
    const lists = {
      "a higher thread has woken": [30, 31],
      "a lower thread has woken": [30, 29],
      "the higher thread is not the first of the ready ones": [30, 10, 50, 20],
    };
    for (const [title, priorities] of Object.entries(lists)) {
      onPriority(kit, title, (bench) => {
        const [running, ...ready] = threadsWith(bench, ...priorities);
        bench.policy.preempts(running, ready, "change");
        bench.policy.preempts(running, ready, "timer");
      });
    }
  },

  "turns"(kit): void {
    onPriority(kit, "the first of equals goes first", (bench) => bench.policy.pick(threadsWith(bench, 10, 40, 40, 40)));
    onPriority(kit, "an equal waits for the timer", (bench) => askAll(bench, threadsWith(bench, 0, 0)));
    onPriority(kit, "three equals share the CPU, and a lower one gets none", (bench) => {
      for (const [name, priority] of Object.entries({ A: 40, B: 20, C: 40, D: 40 })) bench.start(name, priority);
      bench.run(10);
    });
  },

  "donation"(kit): void {
    onPriority(kit, "a low thread has the lock that a high one wants", (bench) => {
      askAll(bench, [bench.thread("Medium", 30), bench.thread("Low", 10, bench.thread("High", 50))]);
    });
    onPriority(kit, "a lower donor takes nothing away", (bench) => {
      askAll(bench, [bench.thread("Medium", 30), bench.thread("High", 50, bench.thread("Low", 10))]);
    });
    onPriority(kit, "of several donors, the highest counts", (bench) => {
      const holder = bench.thread("Low", 10, ...threadsWith(bench, 20, 40, 25));
      for (const priority of [39, 40, 41]) askAll(bench, [bench.thread("Rival", priority), holder]);
    });
    onPriority(kit, "the donors go, one after the other", (bench) => {
      const holder = bench.thread("Low", 10, ...threadsWith(bench, 50, 40)), rival = bench.thread("Rival");
      for (rival.priority of [45, 45, 15]) {
        askAll(bench, [rival, holder]);
        holder.waiters = holder.waiters.slice(1);
      }
    });
    onPriority(kit, "fifty random cases", (bench) => {
      for (let seed = 1; seed <= 50; seed++) askAll(bench, withRandomDonors(bench, new Random(seed), false));
    });
  },

  "chains"(kit): void {
    for (const links of [1, 12]) {
      onPriority(kit, `a chain of ${links + 2} threads`, (bench) => {
        let donor = bench.thread("High", 50);
        for (let link = 1; link <= links; link++) donor = bench.thread(`Link${link}`, 20, donor);
        askAll(bench, [bench.thread("Medium", 30), bench.thread("Low", 10, donor)]);
      });
    }
    onPriority(kit, "fifty random cases", (bench) => {
      for (let seed = 1; seed <= 50; seed++) askAll(bench, withRandomDonors(bench, new Random(seed), true));
    });
    onPriority(kit, "two threads are in a deadlock, and a third waits behind them", (bench) => {
      const [a, b, c] = threadsWith(bench, 10, 20, 50);
      a.waiters = [b];
      b.waiters = [a, c];
      bench.policy.pick([bench.thread("Medium", 30), a]);
    });
  },

  inversion,

  "levels"(kit): void {
    for (const quantum of [100, 40]) {
      onFeedback(kit, `newcomers catch up with those that have sunk, at a quantum of ${quantum}`, (bench) => {
        bench.start("A");
        bench.start("B");
        for (const [name, quanta] of Object.entries({ C: 25, D: 80, E: 400 })) {
          bench.run(quanta);
          bench.start(name);
        }
        bench.run(200);
      }, quantum);
    }
    onFeedback(kit, "priorities count for nothing", (bench) => {
      for (const [name, priority] of Object.entries({ A: 0, B: 63, C: 31 })) bench.start(name, priority);
      bench.run(50);
    });
  },

  "accounting"(kit): void {
    onFeedback(kit, "a thread always sleeps just before the timer", (bench) => {
      bench.start("Honest");
      bench.start("Steady");
      bench.run(70);
      const cheat = bench.start("Cheat");
      for (let round = 0; round < 100; round++) {
        bench.runThenSleep(cheat, 0.9);
        bench.run((bench.quantum - bench.now % bench.quantum) / bench.quantum);
        bench.wake(cheat);
      }
    });
    onFeedback(kit, "a thread that does little stays at the top, though the timer always finds it running", (bench) => {
      bench.start("A");
      bench.start("B");
      bench.run(50.95);
      const editor = bench.start("Editor");
      for (let key = 0; key < 60; key++) {
        bench.runThenSleep(editor, 0.1);
        bench.run(1.9);
        bench.wake(editor);
      }
    });
    onFeedback(kit, "a thread has run alone, so the policy was not asked", (bench) => {
      bench.start("A");
      bench.run(75);
      bench.start("B");
      bench.run(100);
    });
  },

  "boost"(kit): void {
    onFeedback(kit, "short jobs keep coming, and would starve a long one", (bench) => {
      bench.start("Long");
      bench.run(100);
      for (let job = 1; job <= 110; job++) bench.runThenSleep(bench.start(`Short${job}`), 9);
    });
    onFeedback(kit, "threads sink again after a boost, and no question falls on its very tick", (bench) => {
      bench.idle(15);
      bench.start("A");
      bench.start("B");
      for (const [name, quanta] of Object.entries({ C: 1040, D: 200, E: 780 })) {
        bench.run(quanta);
        bench.start(name);
      }
      bench.run(200);
    }, 40);
    onFeedback(kit, "a thread sleeps through a boost", (bench) => {
      bench.idle(800 * bench.quantum);
      const sleeper = bench.start("Sleeper");
      bench.start("A");
      bench.start("B");
      bench.runThenSleep(sleeper, 40.5);
      bench.run(180);
      bench.wake(sleeper);
      bench.run(100);
    });
    onFeedback(kit, "the machine has been idle for several periods", (bench) => {
      bench.idle(5500 * bench.quantum);
      bench.start("A");
      bench.start("B");
      for (const [name, quanta] of Object.entries({ C: 100, D: 450 })) {
        bench.run(quanta);
        bench.start(name);
      }
      bench.run(50);
    });
  },

  times,
} satisfies Checks;
