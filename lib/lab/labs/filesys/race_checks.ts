// The steps about threads. Some order of the calls, one at a time, must explain every result and the disk that is left.
import {
  type Call,
  Caller,
  describeCall,
  firstDifference,
  hasSerialOrder,
  type Model,
  type Observed,
  REFUSED,
  type Tree,
} from "nachos/files";
import type { Checks, Kit, Task, World } from "nachos/lab";
import {
  chdir,
  chmod,
  create,
  f,
  file,
  g,
  letters,
  link,
  mkdir,
  pathOf,
  readDir,
  remove,
  rename,
  rmdir,
  stat,
} from "./calls.ts";
import { describePath, inRuns } from "./contrasts.ts";
import { freeWhenEmptied, readTree } from "./read_tree.ts";
import { inWords, type Script, Session, type Unmounted, withOwnBytes } from "./session.ts";

const NAMES = ["A", "B", "C"];
/** The threads of a race make a few small calls. The limit on points is for a spin, which it names as one. */
const RACE_WORK = 2_000_000, MAX_POINTS = 300_000;

interface Race {
  readonly title: string;
  readonly disk: Script;
  /** What each thread does before the race. */
  readonly first?: readonly Call[];
  readonly threads: readonly (readonly Call[])[];
}

const [a, b, c, o] = [..."abco"].map((letter) => (length: number) => letters(letter, length));
const SPACE: Call = { name: "space" };
const ONE_FILE = file("a", o(300)), OPEN = [f.open("a")], TWO_DIRECTORIES = [mkdir("d"), mkdir("e")];

const RACES: readonly Race[] = [
  { title: "two threads create the same name", disk: [], threads: [[create("a", 6)], [create("a", 4)]] },
  { title: "two threads create a name each", disk: [], threads: [[create("a", 6)], [mkdir("b"), readDir("/")]] },
  { title: "two threads remove one file", disk: ONE_FILE, threads: [[remove("a"), create("b")], [remove("a")]] },
  {
    title: "a read sees all of a write or none",
    disk: ONE_FILE,
    first: OPEN,
    threads: [[f.write(0, a(400))], [f.read(0, 999)]],
  },
  {
    title: "two writes to the same place",
    disk: ONE_FILE,
    first: OPEN,
    threads: [[f.write(0, a(300))], [f.write(20, b(260))]],
  },
  {
    title: "appends",
    disk: ONE_FILE,
    first: OPEN,
    threads: [[f.append(a(100))], [f.append(b(150))], [f.stat, stat("a")]],
  },
  {
    title: "two files grow at once",
    disk: [create("d"), mkdir("e"), create("e/f")],
    threads: [[f.open("d"), f.append(a(200))], [f.open("e/f"), f.append(b(200))], [create("e/g")]],
  },
  {
    title: "two threads open a file that nobody had open",
    disk: ONE_FILE,
    threads: [[f.open("a"), f.append(a(100)), f.close], [f.open("a"), f.append(b(100)), f.read(0, 999)]],
  },
  {
    title: "a file is cut while it is read, and its sectors go to another",
    disk: [ONE_FILE, create("b")],
    first: [...OPEN, g.open("b")],
    threads: [[f.read(0, 999)], [f.truncate(10), g.append(b(300))]],
  },
  {
    title: "open against remove",
    disk: ONE_FILE,
    threads: [[f.open("a"), f.read(0, 999)], [remove("a"), create("b"), g.open("b"), g.append(b(300))]],
  },
  {
    title: "the last close against remove",
    disk: ONE_FILE,
    first: OPEN,
    threads: [[f.close], [f.close, remove("a"), create("b")]],
  },
  {
    title: "a file grows while its links and protection change",
    disk: ONE_FILE,
    first: OPEN,
    threads: [[f.append(a(200))], [chmod("a", 6)], [link("a", "b")]],
  },
  {
    title: "a name that is replaced is never missing",
    disk: [ONE_FILE, file("b", c(10))],
    threads: [[rename("b", "a")], [stat("a"), readDir("/"), stat("a")]],
  },
  {
    title: "two directories move into each other",
    disk: TWO_DIRECTORIES,
    threads: [[rename("d", "e/d")], [rename("e", "d/e")]],
  },
  {
    title: "files cross between two directories",
    disk: [TWO_DIRECTORIES, create("d/a"), create("e/b")],
    threads: [[rename("d/a", "e/a")], [rename("e/b", "d/b")]],
  },
  {
    title: "rmdir against create",
    disk: TWO_DIRECTORIES,
    threads: [[rmdir("d")], [create("d/a")], [chdir("d"), create("b"), pathOf]],
  },
];

/** The student's file system on a prepared disk, with threads of a world to call it. */
class Arena {
  readonly session: Session;
  readonly histories: Observed[][] = [];
  readonly #lines: string[] = [];
  readonly #callers: Caller[];
  #model: Model;
  #clock = 0;

  constructor(readonly kit: Kit, readonly world: World, readonly race: Race, start: Unmounted) {
    const { first = [], threads } = race;
    const disk = start.disk.copy();
    disk.writes = [];
    this.session = new Session(kit, { ...start, disk, scheduler: world.scheduler });
    this.#model = start.model;
    this.#callers = threads.map(() => new Caller(this.session.fs));
    for (const call of first) {
      this.session.tell(`each thread: ${describeCall(call)}`);
      this.#callers.forEach((caller, thread) => {
        world.alone(caller.perform(call));
        this.#model = this.#model.after(thread, call).model;
      });
    }
    const roles = threads.map((calls, thread) => `  ${NAMES[thread]}: ${calls.map(describeCall).join(", ")}`);
    this.session.tell(["side by side:", ...roles].join("\n"));
  }

  start(thread: number): void {
    this.world.start(NAMES[thread], this.#act(thread, this.histories[thread] = []));
  }

  /** Starts every thread, and lets others in at each sector. */
  run(): void {
    const { kit, world } = this;
    this.session.disk.wait = () => world.threads.step();
    this.race.threads.forEach((_, thread) => this.start(thread));
    kit.within(RACE_WORK, () => world.run(MAX_POINTS));
  }

  /** Once all have ended. Gives the sectors that were written, as text that is equal for equal disks. */
  judgeResults(): string {
    const { session } = this;
    if (!hasSerialOrder(this.#model, this.histories, () => true)) {
      const expected = "the results of these calls made one at a time, in some order";
      session.fail({ expected, got: "no order gives these:", details: this.#lines });
    }
    session.disk.wait = undefined;
    for (const caller of this.#callers) this.world.alone(caller.closeAll());
    session.unmount();
    const latest = new Map(session.disk.writes!.map(({ sector, bytes }) => [sector, bytes]));
    return [...latest].map(([sector, bytes]) => String.fromCharCode(sector, ...bytes)).sort().join("");
  }

  couldLeave(tree: Tree, wrong: Set<string> = new Set()): boolean {
    return hasSerialOrder(this.#model, this.histories, (model) => {
      const path = firstDifference(tree, model.tree());
      if (path !== undefined) wrong.add(describePath(tree, path));
      return path === undefined;
    });
  }

  /** After `judgeResults`. Gives what the disk holds. */
  judgeDisk(): Tree {
    const tree = readTree(this.session.mount("mount again")), wrong = new Set<string>();
    if (this.couldLeave(tree, wrong)) return tree;
    const expected = "the files that these calls leave one at a time, in some order";
    return this.session.fail({ expected, got: `${[...wrong].join(", and ")}, after:`, details: this.#lines });
  }

  *#act(thread: number, history: Observed[]): Task {
    const caller = this.#callers[thread];
    for (const call of this.race.threads[thread]) {
      const start = this.#clock++;
      this.world.say(`calls ${describeCall(call)}`);
      const result = yield* caller.perform(withOwnBytes(call));
      history.push({ call, result, start, end: this.#clock++ });
      const words = call.name === "read" && result !== REFUSED
        ? `it gives ${inRuns(caller.lastRead)}`
        : inWords(call, result);
      this.#lines.push(`  ${NAMES[thread]}: ${describeCall(call)}: ${words}`);
      this.world.say(words);
      yield* this.world.threads.step();
    }
  }
}

function prepared(kit: Kit, { disk }: Race): Unmounted {
  return new Session(kit).play(disk).unmount();
}

/** What is free once everything is removed, at the least, if the threads run one after another in either order. */
function freeAfterNoRace(kit: Kit, world: World, race: Race, start: Unmounted): number {
  const left = [race.threads, race.threads.toReversed()].map((threads) => {
    const session = new Session(kit, { ...start, disk: start.disk.copy(), scheduler: world.scheduler });
    for (const calls of threads) {
      const caller = new Caller(session.fs);
      session.tell(`alone: ${calls.map(describeCall).join(", ")}`);
      for (const call of [...race.first ?? [], ...calls]) world.alone(caller.perform(withOwnBytes(call)));
      world.alone(caller.closeAll());
    }
    return freeWhenEmptied(session, readTree(session));
  });
  return Math.min(...left);
}

function checkRace(kit: Kit, race: Race, betweenStatements: boolean): void {
  let start: Unmounted | undefined, free: number | undefined;
  // Most schedules leave a disk that was found sound before.
  const soundDisks = new Map<string, Tree>();
  kit.search(`${race.title}${betweenStatements ? ", switched at any statement" : ""}`, (world) => {
    start ??= prepared(kit, race);
    free ??= freeAfterNoRace(kit, world, race, start);
    const arena = new Arena(kit, world, race, start);
    arena.run();
    const written = arena.judgeResults();
    if (soundDisks.has(written) && arena.couldLeave(soundDisks.get(written)!)) return;
    const { session } = arena, tree = arena.judgeDisk(), left = freeWhenEmptied(session, tree);
    if (left < free) session.fail({ expected: `${free} bytes are free, as with no race`, got: `only ${left} are` });
    soundDisks.set(written, tree);
  }, { runs: betweenStatements ? 24 : 48, betweenStatements });
}

/** The model knows no layout, so what `space` may give is learnt from the same calls with no race. */
function checkSpace(kit: Kit): void {
  const race: Race = {
    title: "space sees all of a call or none",
    disk: [create("a")],
    threads: [[f.open("a"), f.append(a(2000)), f.truncate(0)], [SPACE, SPACE, SPACE]],
  };
  let start: Unmounted | undefined, allowed: number[] | undefined;
  kit.search(race.title, (world) => {
    start ??= prepared(kit, race);
    if (allowed === undefined) {
      const session = new Session(kit, { ...start, disk: start.disk.copy() });
      allowed = [session.freeBytes(), ...race.threads[0].map((call) => session.play(call).freeBytes())];
    }
    const arena = new Arena(kit, world, race, start);
    arena.run();
    const wrong = arena.histories[1].find(({ result }) => !allowed!.includes(Number(result)));
    const expected = `${[...new Set(allowed)].join(" or ")} free bytes, as before, between or after A's calls`;
    if (wrong) kit.fail({ expected, got: wrong.result });
  }, { runs: 48 });
}

/** A's request for its `nth` sector takes for ever, and B must end all the same. */
function checkSharing(kit: Kit, race: Race, operation: "read" | "write", nth: number): void {
  kit.search(race.title, (world) => {
    const arena = new Arena(kit, world, race, prepared(kit, race)), drive = world.threads.newSemaphore("the disk", 0);
    let seen = 0;
    arena.session.tell(`the disk is slow to ${operation} A's sector number ${nth}, and B starts only then`);
    arena.session.disk.wait = function* (kind): Task {
      if (world.scheduler.current.name === "A" && kind === operation && ++seen === nth) yield* drive.wait();
    };
    arena.start(0);
    world.settle(MAX_POINTS);
    arena.start(1);
    const sleeper = world.settle(MAX_POINTS).find(({ name }) => name === "B");
    if (sleeper) kit.fail({ expected: "B ends while A waits for the disk", got: `B waits for ${sleeper.waitingFor}` });
    world.alone(drive.signal());
    world.run(MAX_POINTS);
    arena.judgeResults();
    arena.judgeDisk();
  }, { runs: 1, betweenStatements: false });
}

export default {
  "atomic"(kit): void {
    for (const betweenStatements of [false, true]) for (const race of RACES) checkRace(kit, race, betweenStatements);
    checkSpace(kit);
  },

  "sharing"(kit): void {
    const disk = [file("a", o(4000)), file("b", c(200))], first = [f.open("a"), g.open("b")];
    const beside = (title: string, slow: Call, quick: Call): Race => ({
      title,
      disk,
      first,
      threads: [[slow], [quick]],
    });
    checkSharing(kit, beside("two readers of one file", f.read(0, 4000), f.read(3800, 100)), "read", 10);
    checkSharing(
      kit,
      beside("a read beside an overwrite of another file", f.write(0, a(4000)), g.read(0, 200)),
      "write",
      10,
    );
    checkSharing(
      kit,
      beside("a read beside an append to another file", f.append(a(4000)), g.read(0, 200)),
      "write",
      20,
    );
  },
} satisfies Checks;
