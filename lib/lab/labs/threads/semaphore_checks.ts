import { type Call, type Checks, type Kit, Stage, type World } from "nachos/lab";
import { Calls, OWN_STATE, UNDISTURBED } from "./calls.ts";

function semaphoreAt(count: number, kit: Kit, world: World): { stage: Stage; calls: Calls; wait: Call; signal: Call } {
  const stage = new Stage(kit, world, `a semaphore at ${count}`), calls = new Calls(kit, world);
  const semaphore = calls.part.semaphore("the semaphore", count);
  const wait = calls.maySleep("wait", () => semaphore.wait());
  return { stage, calls, wait, signal: calls.neverSleeps("signal", () => semaphore.signal()) };
}

export default {
  "semaphore"(kit): void {
    kit.search("waits use up the count, and the next one sleeps", (world) => {
      const { stage, wait } = semaphoreAt(2, kit, world);
      stage.play({ A: [wait, wait] }).expectAsleep([]);
      stage.play({ B: [wait] }).expectAsleep(["B"]);
    }, UNDISTURBED);
    kit.search("signals that come first are counted", (world) => {
      const { stage, wait, signal } = semaphoreAt(0, kit, world);
      stage.play({ A: [signal, signal, signal] }).play({ B: [wait, wait, wait] }).expectAsleep([]);
      stage.play({ B: [wait] }).expectAsleep(["B"]);
    }, UNDISTURBED);
    kit.search("each signal ends one wait", (world) => {
      const { stage, wait, signal } = semaphoreAt(0, kit, world);
      stage.play({ A: [wait], B: [wait], C: [wait] }).expectAsleep(3);
      for (const left of [2, 1, 0]) stage.play({ D: [signal] }).expectAsleep(left);
      stage.play({ A: [wait] }).expectAsleep(["A"], "A signal that has ended a wait is used up.");
      stage.play({ D: [signal, signal, wait] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("two semaphores share nothing", (world) => {
      const { stage, calls, wait, signal } = semaphoreAt(0, kit, world), other = calls.part.semaphore("another", 0);
      stage.play({ A: [calls.maySleep("wait on another, at 0", () => other.wait())] }).play({ B: [wait] });
      stage.play({ C: [signal] }).expectAsleep(["A"], OWN_STATE);
    }, UNDISTURBED);
  },

  "semaphore-races"(kit): void {
    kit.search("a signal comes at any moment of a wait", (world) => {
      const { stage, wait, signal } = semaphoreAt(0, kit, world);
      stage.play({ A: [wait], B: [signal] }).expectAsleep([]);
    });
    kit.search("two threads want the last unit", (world) => {
      const { stage, wait } = semaphoreAt(1, kit, world);
      stage.play({ A: [wait], B: [wait] }).expectAsleep(1);
    });
    kit.search("a newcomer arrives while a sleeper is being woken", (world) => {
      const { stage, wait, signal } = semaphoreAt(0, kit, world);
      stage.play({ A: [wait] }).play({ B: [signal], C: [wait] }).expectAsleep(1);
      stage.play({ B: [signal] }).expectAsleep([]);
    });
    for (const sleepers of [["A"], ["A", "B"]]) {
      kit.search(`two signals at once, for ${sleepers.join(" and ")}`, (world) => {
        const { stage, wait, signal } = semaphoreAt(0, kit, world);
        for (const name of sleepers) stage.play({ [name]: [wait] });
        stage.play({ C: [signal], D: [signal] }).expectAsleep([]);
        stage.play({ C: [wait], D: [wait] }).expectAsleep(sleepers.length);
      });
    }
    kit.search("many waits and signals add up", (world) => {
      const { stage, wait, signal } = semaphoreAt(1, kit, world);
      stage.play({ A: [wait, wait], B: [wait, signal, wait], C: [signal, signal], D: [signal, wait] }).expectAsleep([]);
      stage.play({ A: [wait] }).expectAsleep(["A"]);
    }, { runs: 400 });
  },

  "handlers"(kit): void {
    kit.search("a handler signals, with and without a sleeper", (world) => {
      const { stage, calls, wait, signal } = semaphoreAt(0, kit, world), interrupt = calls.inHandler(signal);
      stage.play({ disk: [interrupt] }).play({ A: [wait, wait] }).expectAsleep(["A"]);
      stage.play({ disk: [interrupt] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("callers with interrupts off and on share a semaphore", (world) => {
      const { stage, calls, wait, signal } = semaphoreAt(1, kit, world);
      const waitOff = calls.withInterruptsOff(wait), signalOff = calls.withInterruptsOff(signal);
      stage.play({ A: [waitOff, waitOff] }).play({ B: [signal] }).expectAsleep([]);
      stage.play({ A: [wait] }).play({ B: [signalOff] }).expectAsleep([]);
    }, UNDISTURBED);
  },
} satisfies Checks;
