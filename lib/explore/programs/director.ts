// Puts the choices of one run of a whole kernel to a search, at the places that matter: before each system call, each
// use of a shared word and each thread's end. Between two of those, no other thread can tell how far this one has got.
import { type Process, UserThread } from "../../kernel/process/process.ts";
import { THREAD_RETURN_ADDRESS } from "../../kernel/process/user_threads.ts";
import type { System } from "../../kernel/system.ts";
import { type Instruction, nextInstruction, type Watcher } from "../../kernel/watcher.ts";
import type { Access } from "../../machine/access.ts";
import { RA, V0 } from "../../machine/context.ts";
import type { KernelThread } from "../../threads/thread.ts";
import type { Occasion, Turns } from "../turns.ts";
import {
  ADDRESS_MAPS,
  EVERYTHING,
  type Footprint,
  footprintOf,
  isUnseen,
  mayPollWith,
  NOTHING,
  thingAt,
} from "./footprints.ts";
import { History } from "./history.ts";
import { type SharedWords, Sharing, wordsOf } from "./sharing.ts";
import { Spinning } from "./spinning.ts";
import { Steering } from "./steering.ts";

/** In instructions that concern nobody else: how often to see whether the thread spins, and when it gives way anyhow. */
const LOOK_EVERY = 1000, LONGEST_STEP = 1_000_000;
/** Later rounds of a thread's loop are no choices, unless it may be polling. */
const MOST_VISITS = 2000;
/** Past any of these the search lets go, and the threads take turns at full speed until the run ends, if it does. */
const LIMITS = { choices: 100_000, instructions: 5_000_000, staleLooks: 200, staleLooksIfAllRest: 16 };

export interface Direction {
  readonly turns: Turns;
  readonly shared: SharedWords;
  /** Whether every pre-emption point in the kernel is a choice too. If not, a call is one step until it has to wait. */
  readonly isInKernel: boolean;
}

interface Place {
  readonly site: number;
  readonly mayPoll: boolean;
}

export class Director extends Steering {
  readonly sharing: Sharing;
  /** The ticks at which a thread lost the CPU because it was getting nowhere. */
  readonly spunAt: Set<number> = new Set();
  protected readonly nextPointAt: number = Infinity;
  readonly #turns: Turns;
  readonly #isInKernel: boolean;
  readonly #history = new History();
  readonly #spinning = new Spinning();
  /** For each thread that has done something that others can see: what its present step does in the kernel. */
  readonly #footprints = new Map<KernelThread, Footprint>();
  readonly #callsSeen = new Map<Process, number>();
  readonly #visits = new Map<number, number>();
  /** Words that nobody has read since they were written. To read one is to get on, as `count++` does. */
  readonly #unread = new Set<number>();
  #system: System | undefined;
  #isStepping = false;
  #instructions = 0;
  #stepBeganAt = 0;

  /** Looks at every instruction, but only once there is a second thread. */
  readonly #stepper: Watcher = {
    beforeInstruction: (thread, instruction) => this.#noteInstruction(thread, instruction),
    copying: (process, access, { scheduler: { running } }) => {
      if (running instanceof UserThread && running.process === process) this.#noteAccess(running, access);
    },
  };

  constructor({ turns, shared, isInKernel }: Direction, clock: { readonly now: number }) {
    super(clock);
    this.sharing = new Sharing(shared);
    this.#turns = turns;
    this.#isInKernel = isInKernel;
    turns.stateOfRun = () => String(this.#history);
  }

  /** Before the first process runs. */
  attach(system: System): void {
    this.#system = system;
  }

  protected atPoint(running: KernelThread, ready: readonly KernelThread[]): KernelThread {
    if (!(running instanceof UserThread)) return running;
    this.#noteCompany(ready);
    if (this.#instructions > LIMITS.instructions) return this.#letGo(running);
    return running.isInUserMode ? this.#beforeInstruction(running, ready) : this.#inKernel(running, ready);
  }

  protected pick(last: KernelThread, occasion: Occasion, others: KernelThread[]): number | undefined {
    if (occasion === "point" && !this.#isInKernel) return undefined;
    if (last instanceof UserThread) this.#noteCompany(others);
    const site = last instanceof UserThread ? last.context.registers[RA] : 0;
    const next = this.#ask(last, occasion, others, { site, mayPoll: true });
    this.#spinning.beginTurn();
    return next;
  }

  #beforeInstruction(thread: UserThread, ready: readonly KernelThread[]): KernelThread {
    if (!this.#isStepping) return thread;
    const { pc, access } = nextInstruction(thread);
    const isShared = access !== undefined && this.sharing.use(thread, access.address >>> 2, access.isWrite);
    if (isShared || pc === THREAD_RETURN_ADDRESS) {
      const mayPoll = isShared && !access.isWrite && !this.#unread.has(thingAt(thread, access.address >>> 2));
      return this.#arrive(thread, ready, { site: pc, mayPoll }, NOTHING);
    }
    const length = this.#instructions - this.#stepBeganAt;
    const givesWay = length > LONGEST_STEP || (length % LOOK_EVERY === LOOK_EVERY - 1 && this.#spinning.look(thread));
    return givesWay ? this.#choose(thread, ready, "gives-way", { site: 0, mayPoll: true }) : thread;
  }

  #inKernel(thread: UserThread, ready: readonly KernelThread[]): KernelThread {
    const { process, context: { registers } } = thread;
    // The kernel counts a call just before its first pre-emption point.
    if ((this.#callsSeen.get(process) ?? 0) === process.stats.systemCalls) {
      return this.#isInKernel
        ? this.#choose(thread, ready, "point", { site: registers[RA] + 1, mayPoll: true })
        : thread;
    }
    this.#callsSeen.set(process, process.stats.systemCalls);
    const call = this.#system!.calls.find(process.numbering, registers[V0]);
    if (!isUnseen(call)) {
      const place = { site: registers[RA], mayPoll: mayPollWith(call) };
      return this.#arrive(thread, ready, place, this.#isInKernel ? EVERYTHING : footprintOf(call, thread));
    }
    if (this.#isStepping) this.#spinning.look(thread);
    return this.#isGoingNowhere(ready) ? this.#letGo(thread) : thread;
  }

  /** The thread is about to do something that others can see. */
  #arrive(thread: UserThread, ready: readonly KernelThread[], place: Place, footprint: Footprint): KernelThread {
    if (!place.mayPoll && this.#isWornOut(thread, place.site)) return thread;
    const isSpinning = this.#isStepping && this.#spinning.look(thread);
    // To pre-empt a thread before the first such thing is the same as not to have started it.
    const isFirst = !this.#footprints.has(thread);
    const next = isFirst ? thread : this.#choose(thread, ready, isSpinning ? "gives-way" : "point", place);
    this.#footprints.set(thread, footprint);
    return next;
  }

  #choose(thread: UserThread, ready: readonly KernelThread[], occasion: Occasion, place: Place): KernelThread {
    if (this.#isGoingNowhere(ready)) return this.#letGo(thread);
    const others = this.others(ready), preemptions = this.#turns.preemptions;
    const id = this.#ask(thread, occasion, others, place);
    if (id === thread.id) return thread;
    if (this.#turns.preemptions === preemptions && occasion === "gives-way") this.spunAt.add(this.clock.now);
    this.#spinning.beginTurn();
    return others.find((other) => other.id === id)!;
  }

  #ask(from: KernelThread, occasion: Occasion, others: readonly KernelThread[], { site, mayPoll }: Place): number {
    const isLeaving = from.cancelled || !(from instanceof UserThread);
    const footprint = isLeaving ? EVERYTHING : this.#footprints.get(from) ?? NOTHING;
    for (const [thing, isChange] of footprint) this.#history.use(from.id, thing, isChange);
    this.#history.step(from.id);
    this.#stepBeganAt = this.#instructions;
    const offered = this.#isInKernel ? others : others.filter((thread) => !leavesAfterAnother(thread, others));
    return this.#turns.next(from.id, occasion, offered.map(({ id }) => id), site, mayPoll);
  }

  #isWornOut({ id }: UserThread, site: number): boolean {
    const key = id * 2 ** 32 + site, visits = this.#visits.get(key) ?? 0;
    this.#visits.set(key, visits + 1);
    if (visits < MOST_VISITS || !this.#isStepping) return false;
    this.#stepBeganAt = this.#instructions;
    return this.#turns.isCutShort = true;
  }

  #noteInstruction(thread: UserThread, { access }: Instruction): void {
    this.#instructions++;
    if (access !== undefined) this.#noteAccess(thread, access);
  }

  #noteAccess(thread: UserThread, access: Access): void {
    const { address, size, isWrite } = access;
    this.#spinning.settle();
    for (const word of size + address % 4 <= 4 ? [address >>> 2] : wordsOf(access)) {
      if (isWrite) this.#spinning.willWrite(thread.process, word);
      if (!this.sharing.use(thread, word, isWrite)) continue;
      const thing = thingAt(thread, word);
      this.#history.use(thread.id, ADDRESS_MAPS, false);
      this.#history.use(thread.id, thing, isWrite);
      this.#unread[isWrite ? "add" : "delete"](thing);
    }
  }

  #noteCompany(others: readonly KernelThread[]): void {
    if (this.#isStepping || !others.some((thread) => thread instanceof UserThread)) return;
    const { watchers } = this.#system!;
    watchers.set([...watchers.all, this.#stepper]);
    this.#isStepping = true;
  }

  #isGoingNowhere(ready: readonly KernelThread[]): boolean {
    const { staleLooks } = this.#spinning;
    if (staleLooks > LIMITS.staleLooks || (this.#isStepping && this.#turns.choices > LIMITS.choices)) return true;
    if (staleLooks <= LIMITS.staleLooksIfAllRest) return false;
    const others = this.others(ready).map(({ id }) => id);
    return others.length > 0 && this.#turns.areResting(others);
  }

  #letGo(running: KernelThread): KernelThread {
    const { watchers } = this.#system!;
    watchers.set(watchers.all.filter((watcher) => watcher !== this.#stepper));
    this.#turns.isCutShort = true;
    // Taking turns is to be pre-empted, but spinning threads ask for that.
    if (this.#spinning.staleLooks === 0) this.#turns.preemptions++;
    this.handOver();
    return running;
  }
}

/** The order in which the threads of an ending process leave makes no difference, so one order stands for all. */
function leavesAfterAnother(thread: KernelThread, others: readonly KernelThread[]): boolean {
  if (!(thread instanceof UserThread && thread.process.ending && thread.isInUserMode)) return false;
  return others.some((other) =>
    other instanceof UserThread && other.process === thread.process && other.id < thread.id
  );
}
