// Conditions are tried with a standard lock, so that a mistake in the student's costs no points here.
import { type Call, type Checks, type Kit, type Lock, Stage, standardParts, type Task, type World } from "nachos/lab";
import { Calls, OWN_STATE, UNDISTURBED } from "./calls.ts";

type ConditionScene =
  & { stage: Stage; calls: Calls; lock: Lock }
  & Record<"acquire" | "release" | "wait" | "signal" | "broadcast", Call>;

class WatchedLock implements Lock {
  readonly #lock: Lock;
  #holder: unknown;

  constructor(readonly kit: Kit, readonly world: World) {
    this.#lock = standardParts().synchronization(world.scheduler).lock("the lock");
  }

  *acquire(): Task {
    this.expectHeld(false, "acquires the lock");
    yield* this.#lock.acquire();
    this.#holder = this.world.scheduler.current;
  }

  *release(): Task {
    this.expectHeld(true, "releases the lock");
    this.#holder = undefined;
    yield* this.#lock.release();
  }

  expectHeld(isHeld: boolean, deed: string): void {
    const { current } = this.world.scheduler;
    if ((this.#holder === current) === isHeld) return;
    this.kit.fail({
      expected: `a thread ${deed} only when it ${isHeld ? "has" : "does not have"} the lock`,
      got: `${current.name} ${isHeld ? "does not have it" : "has it already"}`,
    });
  }
}

function newCondition(kit: Kit, world: World): ConditionScene {
  const stage = new Stage(kit, world, "a condition and its lock"), calls = new Calls(kit, world);
  const lock = new WatchedLock(kit, world), condition = calls.part.condition("the condition", lock);
  const withLock = (method: "wait" | "signal"): Call => ({
    text: method,
    *run(): Task {
      yield* calls.maySleep(method, () => condition[method]()).run();
      lock.expectHeld(true, `returns from ${method}`);
    },
  });
  return {
    stage,
    calls,
    lock,
    acquire: { text: "acquire", run: () => lock.acquire() },
    release: { text: "release", run: () => lock.release() },
    wait: withLock("wait"),
    signal: withLock("signal"),
    broadcast: calls.neverSleeps("broadcast", () => condition.broadcast()),
  };
}

export default {
  "condition"(kit): void {
    kit.search("a waiter lets go of the lock, and has it again afterwards", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world);
      stage.play({ A: [acquire, wait] }).play({ B: [acquire] }).expectAsleep(["A"]);
      stage.play({ B: [signal] }).expectAsleep(["A"]).play({ B: [release] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("a signal with no waiter is forgotten", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world);
      stage.play({ A: [acquire, signal, release] }).play({ B: [acquire, wait] }).expectAsleep(["B"]);
    }, UNDISTURBED);
    kit.search("each signal wakes one waiter", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world), waits = [acquire, wait, release];
      stage.play({ A: waits, B: waits, C: waits }).expectAsleep(3);
      for (const left of [2, 1, 0, 0]) stage.play({ D: [acquire, signal, release] }).expectAsleep(left);
      stage.play({ A: waits }).expectAsleep(["A"]);
    }, UNDISTURBED);
    kit.search("two conditions of one lock share no waiters", (world) => {
      const { stage, calls, lock, acquire, release, wait, signal } = newCondition(kit, world);
      const other = calls.part.condition("another condition", lock);
      stage.play({ A: [acquire, calls.maySleep("wait on another condition", () => other.wait()), release] });
      stage.play({ B: [acquire, wait, release] }).play({ C: [acquire, signal, release] });
      stage.expectAsleep(["A"], OWN_STATE);
    }, UNDISTURBED);
    kit.search("callers may have interrupts off", (world) => {
      const { stage, calls, acquire, release, wait, signal } = newCondition(kit, world);
      stage.play({ A: [acquire, calls.withInterruptsOff(wait), wait] });
      stage.play({ B: [acquire, signal, release] }).expectAsleep(["A"]);
      stage.play({ B: [acquire, calls.withInterruptsOff(signal), release] }).expectAsleep([]);
    }, UNDISTURBED);
  },

  "condition-races"(kit): void {
    kit.search("a signal comes as soon as the lock is free", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world);
      stage.play({ A: [acquire] }).play({ A: [wait], B: [acquire, signal, release] }).expectAsleep([]);
    });
    kit.search("a thread that waits after a signal does not get it", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world);
      stage.play({ A: [acquire] }).play({ A: [wait, release], B: [acquire, signal, wait] }).expectAsleep(["B"]);
    });
    kit.search("two signals for three waiters", (world) => {
      const { stage, acquire, release, wait, signal } = newCondition(kit, world);
      const waits = [acquire, wait, release], signals = [acquire, signal, release];
      stage.play({ A: waits, B: waits }).play({ C: [acquire] });
      stage.play({ C: [wait, release], D: signals, E: signals }).expectAsleep(1);
      stage.play({ D: signals }).expectAsleep([]);
    });
  },

  "broadcast"(kit): void {
    kit.search("every waiter wakes, once", (world) => {
      const { stage, acquire, release, wait, signal, broadcast } = newCondition(kit, world);
      const waits = [acquire, wait, release];
      stage.play({ A: waits, B: waits, C: waits }).play({ D: [acquire, broadcast, release] }).expectAsleep([]);
      stage.play({ D: [acquire, broadcast, release] }).play({ C: waits }).expectAsleep(["C"]);
      stage.play({ D: [acquire, signal, release] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("an interrupt handler broadcasts while a thread has the lock", (world) => {
      const { stage, calls, acquire, release, wait, broadcast } = newCondition(kit, world);
      stage.play({ A: [acquire, wait, release], B: [acquire, wait, release] }).play({ C: [acquire] });
      stage.play({ timer: [calls.inHandler(broadcast)] }).play({ C: [release] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("a broadcast reaches the earlier waiters, and no later one", (world) => {
      const { stage, acquire, release, wait, broadcast } = newCondition(kit, world);
      stage.play({ A: [acquire, wait, release] }).play({ B: [acquire] });
      stage.play({ B: [wait, release], C: [acquire, broadcast, wait] }).expectAsleep(["C"]);
    });
    kit.search("broadcasts without the lock meet a wait and a signal", (world) => {
      const { stage, acquire, release, wait, signal, broadcast } = newCondition(kit, world);
      const waits = [acquire, wait, release];
      stage.play({ A: waits }).play({ B: waits, C: [broadcast], D: [broadcast], E: [acquire, signal, release] });
      if (stage.asleep.includes("A")) stage.expectAsleep(stage.asleep.filter((name) => name === "B"));
      stage.play({ C: [broadcast] }).expectAsleep([]);
    }, { runs: 600 });
  },
} satisfies Checks;
