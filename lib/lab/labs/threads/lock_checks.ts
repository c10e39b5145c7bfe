import { type Call, type Checks, type Kit, type ReadWriteLock, Stage, type Task, type World } from "nachos/lab";
import { Calls, OWN_STATE, UNDISTURBED } from "./calls.ts";

/** How many of the other kind, which ask later, may get the lock before a sleeper. */
const MOST_OVERTAKERS = 10;

interface LockScene {
  readonly stage: Stage;
  readonly calls: Calls;
  readonly acquire: Call;
  readonly acquireShared: Call;
  readonly release: Call;
  /** From the end of a thread's acquire to the start of its release: whether it is a reader. */
  readonly holders: ReadonlyMap<string, boolean>;
}

function freeLock(kind: "lock" | "readWriteLock", kit: Kit, world: World): LockScene {
  const stage = new Stage(kit, world, kind === "lock" ? "a free lock" : "a free readers-writer lock");
  const calls = new Calls(kit, world), lock = calls.part[kind]("the lock") as ReadWriteLock;
  const holders = new Map<string, boolean>();
  const taking = (method: "acquire" | "acquireShared"): Call =>
    calls.maySleep(method, function* (): Task {
      yield* calls.maySleep(method, () => lock[method]()).run();
      const { name } = world.scheduler.current, isReader = method === "acquireShared";
      const rival = [...holders].find(([, isAlsoReader]) => !(isReader && isAlsoReader));
      if (rival !== undefined) {
        kit.fail({
          expected: kind === "lock" ? "one holder at a time" : "a writer has the lock alone",
          got: `${name}'s ${method} returns while ${rival[0]} has the lock`,
        });
      }
      holders.set(name, isReader);
      world.say("has the lock");
    });
  const release = calls[kind === "lock" ? "neverSleeps" : "maySleep"]("release", () => {
    holders.delete(world.scheduler.current.name);
    return lock.release();
  });
  return { stage, calls, holders, release, acquire: taking("acquire"), acquireShared: taking("acquireShared") };
}

function checkInterruptsOff(kind: "lock" | "readWriteLock", kit: Kit): void {
  kit.search("callers may have interrupts off", (world) => {
    const { stage, calls, acquire, acquireShared, release } = freeLock(kind, kit, world);
    const second = kind === "lock" ? acquire : acquireShared, off = (call: Call): Call => calls.withInterruptsOff(call);
    stage.play({ A: [off(acquire)] }).play({ B: [second] }).play({ A: [off(release), off(second)] });
    stage.play({ B: [release] }).play({ A: [off(release)] }).expectAsleep([]);
  }, UNDISTURBED);
}

function checkTwoLocks(kind: "lock" | "readWriteLock", kit: Kit): void {
  kit.search("two locks share nothing", (world) => {
    const { stage, calls, acquire, release } = freeLock(kind, kit, world), other = calls.part[kind]("another lock");
    const acquireOther = calls.maySleep("acquire another lock", () => other.acquire());
    stage.play({ A: [acquire], B: [acquireOther] }).expectAsleep([], OWN_STATE);
    stage.play({ C: [acquireOther] }).play({ D: [acquire] }).play({ A: [release] }).expectAsleep(["C"], OWN_STATE);
  }, UNDISTURBED);
}

/** A newcomer asks before each holder leaves, and only when all is still, so no luck of the schedule is needed. */
function checkStream(kit: Kit, victim: "reader" | "writer", earlyRivals: number): void {
  const rivals = victim === "reader" ? "writer" : "reader";
  kit.search(`a ${victim} asks after ${earlyRivals} of a stream of ${rivals}s`, (world) => {
    const { stage, holders, acquire, acquireShared, release } = freeLock("readWriteLock", kit, world);
    const [victimAsks, rivalAsks] = victim === "reader" ? [acquireShared, acquire] : [acquire, acquireShared];
    const later = new Set<string>();
    let asked = 0, overtakers = 0;
    while (asked < earlyRivals) stage.play({ [`${rivals} ${++asked}`]: [rivalAsks] });
    stage.play({ [victim]: [victimAsks] });
    while (!holders.has(victim)) {
      const [holder] = holders.keys();
      if (holder === undefined) stage.expectAsleep([], "Nobody has the lock, so a waiter should have been let in.");
      if (later.has(holder) && ++overtakers > MOST_OVERTAKERS) {
        kit.fail({
          expected: `at most ${MOST_OVERTAKERS} later ${rivals}s get the lock before the ${victim}`,
          got: `${overtakers} have, and the ${victim} still sleeps`,
        });
      }
      later.add(`${rivals} ${++asked}`);
      stage.play({ [`${rivals} ${asked}`]: [rivalAsks] }).play({ [holder]: [release] });
    }
  }, { runs: 1 });
}

export default {
  "lock"(kit): void {
    kit.search("the lock goes from one thread to the next", (world) => {
      const { stage, holders, acquire, release } = freeLock("lock", kit, world);
      stage.play({ A: [acquire, release, acquire] }).expectAsleep([]);
      stage.play({ B: [acquire], C: [acquire] }).expectAsleep(["B", "C"]);
      for (const left of [1, 0, 0]) stage.play({ [[...holders.keys()][0]]: [release] }).expectAsleep(left);
      stage.play({ A: [acquire] }).play({ B: [acquire] }).expectAsleep(["B"]);
    }, UNDISTURBED);
    checkInterruptsOff("lock", kit);
    checkTwoLocks("lock", kit);
    kit.search("two threads want a free lock", (world) => {
      const { stage, acquire } = freeLock("lock", kit, world);
      stage.play({ A: [acquire], B: [acquire] }).expectAsleep(1);
    });
    kit.search("a release comes at any moment of an acquire", (world) => {
      const { stage, acquire, release } = freeLock("lock", kit, world);
      stage.play({ A: [acquire] }).play({ A: [release], B: [acquire] }).expectAsleep([]);
    });
    kit.search("three threads take turns", (world) => {
      const { stage, acquire, release } = freeLock("lock", kit, world), twice = [acquire, release, acquire, release];
      stage.play({ A: twice, B: twice, C: twice }).expectAsleep([]);
    }, { runs: 400 });
  },

  "readers"(kit): void {
    kit.search("readers share, and a writer waits for the last of them", (world) => {
      const { stage, acquire, acquireShared, release } = freeLock("readWriteLock", kit, world);
      stage.play({ R1: [acquireShared], R2: [acquireShared], R3: [acquireShared] }).expectAsleep([]);
      stage.play({ W: [acquire] }).play({ R2: [release], R1: [release] }).expectAsleep(["W"]);
      stage.play({ R3: [release] }).expectAsleep([]);
    }, UNDISTURBED);
    kit.search("a writer shuts out a writer", (world) => {
      const { stage, acquire, release } = freeLock("readWriteLock", kit, world);
      stage.play({ W1: [acquire] }).play({ W2: [acquire] }).play({ W1: [release] }).expectAsleep([]);
    }, UNDISTURBED);
    checkInterruptsOff("readWriteLock", kit);
    checkTwoLocks("readWriteLock", kit);
    kit.search("when a writer leaves, all the readers come in", (world) => {
      const { stage, acquire, acquireShared, release } = freeLock("readWriteLock", kit, world);
      stage.play({ W: [acquire] }).play({ R1: [acquireShared], R2: [acquireShared] });
      stage.play({ W: [release], R3: [acquireShared] }).expectAsleep([]);
    });
    kit.search("two readers leave as a writer comes", (world) => {
      const { stage, acquire, acquireShared, release } = freeLock("readWriteLock", kit, world);
      stage.play({ R1: [acquireShared], R2: [acquireShared] });
      stage.play({ R1: [release], R2: [release], W: [acquire] }).expectAsleep([]);
      stage.play({ R1: [acquireShared] }).expectAsleep(["R1"]);
    });
    kit.search("readers and writers come and go", (world) => {
      const { stage, acquire, acquireShared, release } = freeLock("readWriteLock", kit, world);
      const read = [acquireShared, release], write = [acquire, release];
      stage.play({ A: [...read, ...write], B: [...write, ...read], C: [...read, ...read], D: write }).expectAsleep([]);
    }, { runs: 600 });
  },

  "fairness"(kit): void {
    for (const earlyRivals of [1, 3]) {
      checkStream(kit, "writer", earlyRivals);
      checkStream(kit, "reader", earlyRivals);
    }
  },
} satisfies Checks;
