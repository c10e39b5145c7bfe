// What rewritten code calls as it runs. It counts statements, never time, so a limit falls at the same place everywhere.
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";
import { CodeError, type Site } from "./code_error.ts";

/** How many statements before the limit are looked at, to tell the loop from what it calls. */
const LAST_STATEMENTS = 2000;
/** The host is asked about memory after so many statements, or once so many elements have been made. */
const LOOK_EVERY_STATEMENTS = 1 << 14, LOOK_EVERY_ELEMENTS = 1 << 22;
/** One statement that fills a longer array could end the host before anyone looked. */
export const MOST_ELEMENTS = 1 << 24;
/** A call that gives a long array or text counts as more, so that an endless loop around it ends as soon as others. */
const ELEMENTS_PER_STATEMENT = 1024;
const MOST_KEPT_TASKS = 64;
const YIELD_HINT = "Code that may wait does nothing until it is run with yield*, from a function* of your own.";

export class Monitor {
  /** While set, it runs before each statement of a task. */
  onPoint: ((site: number) => Task) | undefined = undefined;
  /** The first mistake since `begin`. It stands, even if the code catches it. */
  mistake: CodeError | undefined = undefined;
  /** The site of the statement that began last, or -1. */
  last = -1;
  /** The host's answer to whether the code has taken too much memory. */
  isOutOfMemory: (() => boolean) | undefined = undefined;
  #left = 2 ** 30;
  #allowed = 2 ** 30;
  #elements = 0;
  readonly #sites: Site[] = [];
  readonly #lastSites = new Set<number>();
  /** Tasks that were made and put somewhere, and have not begun. */
  readonly #kept = new Map<object, number>();

  /** Starts afresh, with so many statements to run. */
  begin(statements: number): void {
    this.allow(statements);
    this.mistake = this.onPoint = undefined;
    this.last = -1;
    this.#kept.clear();
  }

  allow(statements: number): void {
    this.#left = this.#allowed = statements;
    this.#lastSites.clear();
  }

  /** Runs `body` with at most so many statements. They count against what is left. */
  within<Result>(statements: number, body: () => Result): Result {
    const spared = this.#left - statements, { work } = this, allowed = this.#allowed;
    if (spared <= 0) return body();
    this.allow(statements);
    try {
      return body();
    } finally {
      if (this.mistake === undefined) this.#left = allowed - work - this.work;
      this.#allowed = allowed;
    }
  }

  /** Counts work that is done for the code. The last statements are left to it, so that they show its loop. */
  spend(statements: number): void {
    if (this.#left > LAST_STATEMENTS) this.#left = Math.max(LAST_STATEMENTS, this.#left - statements);
  }

  /** Statements run since they were last allowed. */
  get work(): number {
    return this.#allowed - this.#left;
  }

  addSite(site: Site): number {
    return this.#sites.push(site) - 1;
  }

  siteOf(site: number): Site | undefined {
    return this.#sites[site];
  }

  /** The lines that ran just before the limit was reached, in the order of the source. */
  get loop(): Site[] {
    return [...this.#lastSites].sort((a, b) => a - b).map((site) => this.#sites[site]);
  }

  /** The first task that was made and never run, as the mistake that it most likely is. */
  get neverRun(): CodeError | undefined {
    const [site] = this.#kept.values();
    return site === undefined ? undefined : this.#forgotten(site, "never ran; is a yield* missing?");
  }

  at(site: number): void {
    this.last = site;
    if (--this.#left < LAST_STATEMENTS) this.#nearTheLimit(site);
    else if ((this.#left & LOOK_EVERY_STATEMENTS - 1) === 0) this.#lookAtMemory(site);
  }

  used<Value>(site: number, value: Value): Value {
    if (!isWorthALook(value)) return value;
    this.weighed(site, value);
    if (isGenerator(value)) this.#stop(this.#forgotten(site, "never runs: a yield* is missing"));
    return value;
  }

  kept<Value>(site: number, value: Value): Value {
    if (!isWorthALook(value)) return value;
    this.weighed(site, value);
    if (!isGenerator(value) || value === NOTHING_TO_DO || Object.hasOwn(value, "next")) return value;
    if (this.#kept.size >= MOST_KEPT_TASKS) return value;
    const { next } = value;
    this.#kept.set(value, site);
    value.next = (...sent) => {
      this.#kept.delete(value);
      return (value.next = next).apply(value, sent);
    };
    return value;
  }

  weighed<Value>(site: number, value: Value): Value {
    const elements = typeof value === "string" || Array.isArray(value)
      ? value.length
      : ArrayBuffer.isView(value) || value instanceof ArrayBuffer
      ? value.byteLength
      : 0;
    if (elements > MOST_ELEMENTS) this.#stop(this.#greedy(site));
    this.spend(Math.floor(elements / ELEMENTS_PER_STATEMENT));
    if ((this.#elements += elements) > LOOK_EVERY_ELEMENTS) this.#lookAtMemory(site);
    return value;
  }

  #lookAtMemory(site: number): void {
    this.#elements = 0;
    if (this.isOutOfMemory?.()) this.#stop(this.#greedy(site));
  }

  #greedy(site: number): CodeError {
    return new CodeError(
      "memory",
      "the code takes too much memory: does something grow without end?",
      this.#sites[site],
    );
  }

  #nearTheLimit(site: number): void {
    if (this.mistake !== undefined) throw this.mistake;
    this.#lastSites.add(site);
    if (this.#left >= 0) return;
    const message = `the code is still running after ${this.#allowed} statements: is this loop endless?`;
    this.#stop(new CodeError("endless", message, this.#sites[site]));
  }

  #forgotten(site: number, fate: string): CodeError {
    return new CodeError("forgotten-yield", `this line makes a task that ${fate}`, this.#sites[site], YIELD_HINT);
  }

  /** From here on every statement throws, so no `catch` or `finally` can go on. */
  #stop(mistake: CodeError): never {
    this.#left = 0;
    throw this.mistake ??= mistake;
  }
}

function isWorthALook(value: unknown): boolean {
  return typeof value === "object" || typeof value === "string";
}

function isGenerator(value: unknown): value is Generator {
  return typeof value === "object" && value !== null &&
    (value as Generator & Tagged)[Symbol.toStringTag] === "Generator";
}

interface Tagged {
  readonly [Symbol.toStringTag]?: string;
}
