// What each thread is sure to come after, whatever the schedule: a vector clock, whose time is the count of accesses.
import type { RunEvent } from "../kernel/events.ts";

/** For each other thread, the time up to which all that it did is in the past. A change gives a new one. */
export type Past = ReadonlyMap<number, number>;

/** A moment in one thread, with all that came before it. */
export interface Moment {
  readonly thread: number;
  readonly time: number;
  readonly past: Past;
}

const NO_PAST: Past = new Map();
/** The C library's lock keeps its own data whole. A program that is ordered only by a printf is so by luck. */
const LIBRARY_LOCK = 0;
/** A run may start threads for ever. Those that were heard of longest ago are forgotten. */
const MOST_LEGACIES = 65_536;

export class HappensBefore {
  #time = 0;
  readonly #pasts = new Map<number, Past>();
  /** What has been given to each semaphore, lock, condition and pipe, or left behind for a join. */
  readonly #legacies = new Map<string, Past>();

  now(thread: number): Moment {
    return { thread, time: ++this.#time, past: this.#pasts.get(thread) ?? NO_PAST };
  }

  isBefore({ thread, time }: Moment, later: Moment): boolean {
    return thread === later.thread || time <= (later.past.get(thread) ?? 0);
  }

  /** From here on, `thread` comes after that moment. */
  follow(thread: number, moment: Moment): void {
    this.#inherit(thread, upTo(moment));
  }

  /** `running` is the thread on the CPU, which need not be the one that the event is about. */
  record(event: RunEvent, running: number | undefined): void {
    const { thread } = event;
    if (event.type === "thread") {
      if (event.state === "ended") {
        this.#leave(thread, `thread ${thread}`);
        this.#pasts.delete(thread);
      } else if (!this.#pasts.has(thread)) this.#pasts.set(thread, running ? upTo(this.now(running)) : NO_PAST);
    } else if (event.type === "sync" && event.id !== LIBRARY_LOCK) {
      if (event.action === "give") this.#leave(thread, `object ${event.id}`);
      if (event.action === "take") this.#take(thread, `object ${event.id}`);
    } else if (event.type === "lock" && event.lock.startsWith("pipe ")) {
      if (event.action === "release") this.#leave(thread, event.lock);
      if (event.action === "acquire") this.#take(thread, event.lock);
    } else if (event.type === "join") this.#take(thread, `${event.kind} ${event.id}`);
    else if (event.type === "process-end") this.#leave(thread, `process ${event.process}`);
  }

  #leave(thread: number, where: string): void {
    const known = this.#legacies.get(where) ?? NO_PAST;
    this.#legacies.delete(where);
    this.#legacies.set(where, merged(known, upTo(this.now(thread))));
    if (this.#legacies.size > MOST_LEGACIES) this.#legacies.delete(this.#legacies.keys().next().value!);
  }

  #take(thread: number, where: string): void {
    this.#inherit(thread, this.#legacies.get(where) ?? NO_PAST);
  }

  #inherit(thread: number, past: Past): void {
    this.#pasts.set(thread, merged(this.#pasts.get(thread) ?? NO_PAST, past));
  }
}

function upTo({ thread, time, past }: Moment): Past {
  return new Map(past).set(thread, time);
}

function merged(a: Past, b: Past): Past {
  const both = new Map(a);
  for (const [thread, time] of b) if (time > (both.get(thread) ?? 0)) both.set(thread, time);
  return both;
}
