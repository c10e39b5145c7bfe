import { BareThreads } from "../explore/bare_threads.ts";
import type { Turns } from "../explore/turns.ts";
import type { Scheduler } from "../threads/scheduler.ts";
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";
import type { KernelThread } from "../threads/thread.ts";
import { type Threads, threadsOf } from "../threads/threads.ts";
import type { World } from "./check_types.ts";
import type { Complaint } from "./marks.ts";
import { BETWEEN_SCENES } from "./stage.ts";

const DEFAULT_MAX_POINTS = 100_000;

/** One thing that a thread did: a statement of the student's, by its site, or something in words. */
export interface Deed {
  readonly thread: KernelThread;
  readonly what: number | string;
}

export class BareWorld implements World {
  readonly scheduler: Scheduler;
  readonly threads: Threads;
  readonly started: KernelThread[] = [];
  readonly #bare: BareThreads;
  readonly #fail: (complaint: Complaint) => never;
  readonly #deeds: Deed[] | undefined;
  #isRunning = false;

  /** What happens is added to `deeds`, if they are wanted. */
  constructor(turns: Turns, fail: (complaint: Complaint) => never, deeds?: Deed[]) {
    this.#bare = new BareThreads(
      turns,
      deeds && ((event) => {
        if (event.type !== "thread" || event.state !== "waiting") return;
        this.say(event.waitingFor === BETWEEN_SCENES ? "returns" : `sleeps, for ${event.waitingFor}`);
      }),
    );
    this.scheduler = this.#bare.scheduler;
    this.threads = threadsOf(this.scheduler);
    this.#fail = fail;
    this.#deeds = deeds;
  }

  readonly start = (name: string, task: Task<unknown>): KernelThread => {
    this.started.push(this.#bare.start(name, task));
    return this.started.at(-1)!;
  };

  readonly run = (maxPoints?: number): void => {
    const asleep = this.settle(maxPoints);
    if (asleep.length === 0) return;
    const details = asleep.map(({ name, waitingFor }) => `${name} waits for ${waitingFor}`);
    this.#fail({ expected: "every thread ends", got: "threads sleep, and nobody is left to wake them", details });
  };

  readonly settle = (maxPoints: number = DEFAULT_MAX_POINTS): KernelThread[] => {
    this.#isRunning = true;
    const hasSettled = this.#bare.run(maxPoints);
    this.#isRunning = false;
    if (hasSettled) return this.started.filter(({ state }) => state === "waiting");
    const busy = this.started.filter(({ state }) => state === "ready" || state === "running").map(({ name }) => name);
    return this.#fail({
      expected: "every thread ends or sleeps",
      got: `after ${maxPoints} pre-emption points, these still run: ${busy.join(", ")}`,
      hint: "A thread that has to wait must sleep. A loop that only tests and tests again keeps the CPU busy.",
    });
  };

  readonly alone = <Result>(task: Task<Result>): Result => this.scheduler.runAlone(task);

  readonly say = (what: string | number): void => {
    const thread = this.scheduler.running;
    if (thread !== undefined && this.#isRunning) this.#deeds?.push({ thread, what });
  };

  /** What happens before a statement of the student's. The statement is noted once the thread has the CPU for it. */
  pointBefore(site: number, preempts: boolean): Task {
    const point = preempts && this.#isRunning && this.scheduler.running ? this.scheduler.step() : NOTHING_TO_DO;
    return this.#deeds === undefined ? point : this.#noteAfter(point, site);
  }

  *#noteAfter(point: Task, site: number): Task {
    yield* point;
    this.say(site);
  }
}
