// A script for threads. Each scene gives some of them calls to make, side by side, and lasts until all have returned or
// sleep. What was done is kept in words, for the failure.
import type { Task } from "../threads/task.ts";
import type { KernelThread } from "../threads/thread.ts";
import type { Kit, World } from "./check_types.ts";

/** Far more than a scene needs, so that only spinning gets there. */
const MAX_POINTS = 20_000;

/** Something for a thread to do. */
export interface Call {
  /** How a failure shows it: "write(300 bytes)". */
  readonly text: string;
  /** Does it, and fails the case if the result is wrong. */
  run(): Task;
}

interface Actor {
  readonly thread: KernelThread;
  /** The first is under way. */
  readonly calls: Call[];
}

/** Plays scenes in one world. A thread is made when a scene first names it, and lives on to the next. */
export class Stage {
  readonly #actors = new Map<string, Actor>();
  readonly #scenes: string[] = [];

  /** `setting` begins the account of what was done: "a semaphore at 2". A scene may pass `maxPoints`. */
  constructor(
    readonly kit: Kit,
    readonly world: World,
    readonly setting: string,
    readonly maxPoints: number = MAX_POINTS,
  ) {
    kit.doing(setting);
  }

  /** The threads that sleep in a call, by name. */
  get asleep(): string[] {
    return [...this.#actors].filter(([, { calls }]) => calls.length > 0).map(([name]) => name);
  }

  /** The thread of this name. */
  thread(name: string): KernelThread {
    return this.#actors.get(name)!.thread;
  }

  /** Has each thread make its calls, after any that it still sleeps in. */
  play(scene: Readonly<Record<string, readonly Call[]>>): this {
    const roles = Object.entries(scene);
    const said = roles.map(([name, calls]) => `${name}: ${calls.map(({ text }) => text).join(", ")}`);
    this.#scenes.push(roles.length > 1 ? `side by side, ${said.join(" | ")}` : said[0]);
    this.kit.doing([this.setting, ...this.#scenes]);
    for (const [name, calls] of roles) this.#cue(name, calls);
    this.world.settle(this.maxPoints);
    return this;
  }

  /** Fails unless just these threads sleep in a call, or just so many. */
  expectAsleep(expected: readonly string[] | number, hint?: string): this {
    const { asleep } = this;
    const isRight = typeof expected === "number"
      ? asleep.length === expected
      : asleep.length === expected.length && expected.every((name) => asleep.includes(name));
    if (isRight) return this;
    const sleepers = asleep.map((name) => `${name} sleeps in ${this.#actors.get(name)!.calls[0].text}`);
    return this.kit.fail({
      expected: describeSleepers(expected),
      got: sleepers.join(", ") || "every call has returned",
      ...hint && { hint },
    });
  }

  #cue(name: string, calls: readonly Call[]): void {
    const actor = this.#actors.get(name);
    if (actor === undefined) {
      const own = [...calls];
      this.#actors.set(name, { calls: own, thread: this.world.start(name, this.#act(name, own)) });
    } else {
      if (actor.calls.length === 0) this.world.scheduler.wake(actor.thread);
      actor.calls.push(...calls);
    }
  }

  *#act(name: string, calls: Call[]): Task {
    const { scheduler, say } = this.world;
    while (calls.length > 0) {
      say(`calls ${calls[0].text}`);
      yield* calls[0].run();
      calls.shift();
      yield* calls.length > 0 ? scheduler.step() : scheduler.sleep(BETWEEN_SCENES);
    }
    this.kit.fail({
      expected: "only a thread that sleeps in your code is woken",
      got: `${name} is woken, though its last call has returned`,
      hint: "Take a thread off the list of waiters when you wake it.",
    });
  }
}

/** What a thread waits for once it has made its calls. */
export const BETWEEN_SCENES = "its next scene";

function describeSleepers(expected: readonly string[] | number): string {
  const count = typeof expected === "number" ? expected : expected.length;
  if (count === 0) return "every call returns";
  const who = typeof expected === "number" ? `exactly ${count} thread${count > 1 ? "s" : ""}` : expected.join(" and ");
  return `${who} ${count > 1 ? "sleep" : "sleeps"}, and every other call returns`;
}
