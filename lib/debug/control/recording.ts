// A run that can be stopped before any instruction, and taken back to any earlier one.
//
// Kernel threads are generators, which cannot be copied, so there are no snapshots. But the machine is deterministic:
// to go back is to boot again, give it the same input, and let translated code race to just before the target.
import type { Kernel } from "../../kernel/kernel.ts";
import type { UserThread } from "../../kernel/process/process.ts";
import type { Watcher } from "../../kernel/watcher.ts";
import type { Access } from "../../machine/access.ts";
import { THREAD_RETURN_ADDRESS } from "../../kernel/process/user_threads.ts";
import { type Trouble, troubleOf } from "../stack/endings.ts";
import { type Symbols, symbolsOf } from "../symbols/symbols.ts";
import { type Moment, type Subject, subjectOf, type Work } from "./subject.ts";
import { TypedInput } from "./typed_input.ts";

/** Is told of an instruction that is about to run. True stops the machine there. */
export type Visitor = (thread: Subject, access: Access | undefined) => boolean;

export type Halt =
  | { readonly kind: "visitor" | "finished" | "interrupt" }
  | { readonly kind: "trouble"; readonly reason: Trouble["reason"]; readonly thread?: number; readonly cause?: string };

/** In ticks: the pieces between which the host can look around. */
const FREE_SLICE = 2_000_000, WATCHED_SLICE = 100_000;
/** More ticks than the page faults of one instruction take. Watching from so much earlier sees its first attempt. */
const LEAD_IN = 1000;

export class Recording {
  readonly input: TypedInput = new TypedInput();
  kernel!: Kernel;
  /** While it is stopped before an instruction: the thread that is to run it, and its load or store. */
  current: Subject | undefined;
  access: Access | undefined;
  /** While it is stopped by trouble: what threads were waiting for, before they were told to leave. */
  waits: ReadonlyMap<number, string> | undefined;
  /** Set by the host at any time. A run then stops at the next instruction. */
  isInterrupted = false;

  readonly #boot: () => Kernel;
  readonly #programs = new Map<number, Symbols>();
  readonly #subjects = new WeakMap<UserThread, Subject>();
  #otherWatchers: readonly Watcher[] = [];
  #visit: Visitor | undefined;
  #halt: Halt | undefined;
  #stopsForTrouble: () => boolean = () => true;
  #troubled = 0;
  /** How many instructions have been watched in a row. */
  #watched = 0;
  /** The most instructions that any run has completed. New input before that would change what has been seen. */
  #frontier = 0;

  /** Each call of `boot` gives the same machine, not yet run. */
  constructor(boot: () => Kernel) {
    this.#boot = boot;
    this.#reboot();
  }

  get moment(): Moment {
    const { now, userTicks } = this.kernel.machine.clock;
    return { completed: userTicks, thread: this.current?.id ?? this.#troubled, tick: now };
  }

  /** Whether a guest waits for input that has to come from the host. */
  get wantsInput(): boolean {
    return this.#takesNewInput && !this.input.hasWaiting;
  }

  threads(): Subject[] {
    return [...this.kernel.system?.processes.live ?? []].flatMap(({ threads }) => [...threads].map(this.#subject));
  }

  /** Goes on, until `visit` says to stop or something else does. Instructions before the tick `from` are not visited. */
  run(visit?: Visitor, from = 0): Work<Halt> {
    const { clock } = this.kernel.machine;
    this.#stopsForTrouble = () => true;
    const heedful: Visitor = (thread, access) => {
      if (visit && clock.now >= from && visit(thread, access)) return true;
      if (this.isInterrupted) this.#halt = { kind: "interrupt" };
      return this.isInterrupted;
    };
    return this.#advance(heedful, () => this.isInterrupted ? 0 : visit ? from : Infinity);
  }

  /** Boots again, and runs as far as `end`. It visits what is before that, from about the tick `from` until interrupted. */
  *replay(from: number, end: Moment, visit?: Visitor): Work<void> {
    this.#reboot();
    const { clock } = this.kernel.machine;
    this.#stopsForTrouble = () => clock.userTicks >= end.completed && clock.now >= end.tick;
    yield* this.#advance(
      (thread, access) => {
        if (
          clock.userTicks > end.completed || (clock.userTicks === end.completed && thread.id === end.thread)
        ) return true;
        return visit !== undefined && (this.isInterrupted || visit(thread, access));
      },
      () => from,
      end,
    );
  }

  goTo(moment: Moment): Work<void> {
    return this.replay(moment.tick, moment);
  }

  /** To the first instruction at or after a tick. */
  *goToTick(tick: number): Work<Halt> {
    const { completed, tick: now } = this.moment;
    if (tick <= now) this.#reboot();
    const work = this.run(() => true, tick);
    // What went wrong on the way to the present has been told.
    const { clock } = this.kernel.machine;
    this.#stopsForTrouble = () => clock.userTicks >= completed || clock.now >= tick;
    return yield* work;
  }

  #reboot(): void {
    this.kernel = this.#boot();
    this.#otherWatchers = this.kernel.watchers.all;
    this.input.rewind();
  }

  *#advance(visit: Visitor, watchFrom: () => number, end?: Moment): Work<Halt> {
    const { kernel, kernel: { machine: { clock } }, input } = this;
    this.#visit = visit;
    this.#halt =
      this.current =
      this.access =
      this.waits =
        undefined;
    this.#troubled = this.#watched = 0;
    for (;;) {
      const inputAt = this.#takesNewInput && input.hasWaiting ? 0 : input.dueAt?.tick ?? Infinity;
      const freeTicks = Math.min(watchFrom(), inputAt) - LEAD_IN - clock.now;
      if (freeTicks > 0) this.#watched = 0;
      kernel.watchers.set([...this.#otherWatchers, freeTicks > 0 ? this.#endings : this.#everything]);
      const progress = kernel.advance(freeTicks > 0 ? Math.min(freeTicks, FREE_SLICE) : WATCHED_SLICE);
      this.#frontier = Math.max(this.#frontier, clock.userTicks);
      if (this.#halt !== undefined) return this.#halt;
      this.current = this.access = undefined;
      if (progress === "finished") return { kind: "finished" };
      if (progress === "running") yield progress;
      else if (input.isReplaying || (input.hasWaiting && !end)) kernel.console.supply(input.take(undefined));
      else if (this.isInterrupted || end) return { kind: "interrupt" };
      else yield progress;
    }
  }

  get #takesNewInput(): boolean {
    const { console, machine: { clock } } = this.kernel;
    return console.wantsInput && !this.input.isReplaying && clock.userTicks >= this.#frontier;
  }

  readonly #endings: Watcher = {
    processEnding: (process, ending, system) => {
      const trouble = this.#halt === undefined && this.#stopsForTrouble() && troubleOf(process, ending, system);
      if (!trouble) return;
      const waiting = this.threads().filter(({ live }) => live.state === "waiting");
      this.waits = new Map(waiting.map((thread) => [thread.id, waitOf(thread.live, this.threads())]));
      this.current = this.access = undefined;
      this.#troubled = trouble.thread?.id ?? 0;
      const cause = ending.by === "fault" ? ending.cause : undefined;
      this.#halt = { kind: "trouble", reason: trouble.reason, thread: trouble.thread?.id, cause };
      system.pause();
    },
  };

  readonly #everything: Watcher = {
    ...this.#endings,
    beforeInstruction: (live, { pc, access }, system) => {
      if (this.#halt !== undefined || pc === THREAD_RETURN_ADDRESS) return;
      const thread = this.current = this.current?.live === live ? this.current : this.#subject(live);
      this.access = access;
      if (this.input.isReplaying || this.input.hasWaiting) this.#deliverInput();
      this.#watched++;
      if (!this.#visit!(thread, access)) return;
      this.#halt ??= { kind: "visitor" };
      system.pause();
    },
  };

  /** The first instruction that is watched may be a second attempt, which a replay would not find in the same state. */
  #deliverInput(): void {
    const { input, input: { dueAt }, kernel: { console, machine: { clock } } } = this;
    const isDue = dueAt?.completed === clock.userTicks && dueAt.thread === this.current!.id;
    const isNew = this.#takesNewInput && clock.userTicks > this.#frontier && this.#watched > 0;
    if (isDue || isNew) console.supply(input.take(this.moment));
  }

  readonly #subject = (live: UserThread): Subject => {
    const { id, program } = live.process;
    if (!this.#programs.has(id)) this.#programs.set(id, symbolsOf(program.executable));
    if (!this.#subjects.has(live)) this.#subjects.set(live, subjectOf(live, this.#programs.get(id)!));
    return this.#subjects.get(live)!;
  };
}

/** What a thread waits for, and who holds that. */
export function waitOf({ waitingFor, wantedLock }: UserThread, all: readonly Subject[]): string {
  const holder = wantedLock && all.find(({ live }) => live.heldLocks.includes(wantedLock));
  return holder ? `${waitingFor}, which thread ${holder.id} holds` : waitingFor;
}

/** For output and events, which a replay makes again: each boot gets a receiver that drops what an earlier one had. */
export function unrepeated<Args extends unknown[]>(receive: (...args: Args) => void): () => (...args: Args) => void {
  let received = 0;
  return () => {
    let count = 0;
    return (...args) => {
      if (++count <= received) return;
      received = count;
      receive(...args);
    };
  };
}
