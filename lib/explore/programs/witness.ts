// Watches a failing run again, and notes what each thread does that another could see.
import { framesOf, ownFrameOf } from "../../debug/stack/frames.ts";
import { symbolsOf } from "../../debug/symbols/symbols.ts";
import { sizeOf } from "../../debug/symbols/types.ts";
import { plainFrame } from "../../debug/stack/backtrace.ts";
import { symbolAt } from "../../exe/executable.ts";
import type { RunEvent } from "../../kernel/events.ts";
import { UserThread } from "../../kernel/process/process.ts";
import type { System } from "../../kernel/system.ts";
import type { Instruction, Watcher } from "../../kernel/watcher.ts";
import type { Access } from "../../machine/access.ts";
import { hex } from "../../support/text.ts";
import { describeAccess, scalarAt } from "./accesses.ts";
import type { SharedWords } from "./sharing.ts";
import type { Schedule } from "./steering.ts";

/** Where in its program a thread is. */
export interface Whereabouts {
  /** The function's name, or the address if the program has no symbols. */
  function: string;
  /** For a program built with `-g`: the source file. */
  file?: string;
  /** The line, from 1. */
  line?: number;
  /** That line's text. */
  source?: string;
}

export interface Deed {
  readonly thread: number;
  readonly kind: "read" | "write" | "call" | "wait" | "return" | "refusal" | "end" | "pre-empted" | "spins";
  readonly where: Whereabouts;
  /** The variable or the call. */
  readonly name: string;
  text: string;
  /** For an access that may be the C library's own business: its word. */
  readonly libraryWord?: number;
}

export interface Testimony {
  readonly schedule: Schedule;
  readonly shared: SharedWords;
  readonly spunAt: ReadonlySet<number>;
}

/** An endless program would fill the host's memory. */
const MOST_DEEDS = 500_000;
/** These give nothing but "done". */
const WITHOUT_RESULT = /^(Sem|Lock|Cond)(?!Create|Open)|^(Library|Sleep|ThreadYield)/;

export class Witness {
  /** The function that each thread began in, and its process. */
  readonly threads: Map<number, { process: number; program: string; function: string }> = new Map();
  readonly #deeds: Deed[] = [];
  readonly #testimony: Testimony;
  readonly #preemptedAt: ReadonlySet<number>;
  readonly #guardedWords = new Set<number>();
  readonly #calls = new Map<number, { name: string; text: string; where: Whereabouts; hasWaited: boolean }>();
  /** What to note if the thread that has just given up the CPU is not the next to have it. */
  #parting: Deed | undefined;
  #access: Deed | undefined;
  #firstHalf: { deed: Deed; address: number; variable: number } | undefined;
  #lastOnDisk = 0;
  #isOver = false;
  #system: System | undefined;

  readonly watcher: Watcher = { processStarted: (_process, _original, system) => this.#system = system };
  readonly #stepper: Watcher = {
    beforeInstruction: (thread, instruction) => this.#beforeInstruction(thread, instruction),
    afterInstruction: (thread, { access }) => {
      if (this.#access !== undefined) this.#describe(this.#access, thread, access!);
    },
  };

  constructor(testimony: Testimony) {
    this.#testimony = testimony;
    this.#preemptedAt = new Set(testimony.schedule.preemptions.map(([tick]) => tick));
  }

  /** Without what the library does under its own lock, which is right under any schedule. */
  get deeds(): Deed[] {
    return this.#deeds.filter(({ libraryWord }) => libraryWord === undefined || !this.#guardedWords.has(libraryWord));
  }

  /** Says why the story ends, if the run's end does not. */
  finish(wasPowerCut: boolean): void {
    const last = this.deeds.at(-1);
    if (last !== undefined && this.#isOver) {
      this.#deeds.push({ thread: last.thread, kind: "end", where: { function: "" }, name: "", text: "... and so on" });
    }
    const thread = this.#lastOnDisk, call = this.#calls.get(thread);
    if (wasPowerCut && call !== undefined && !this.#isOver) {
      this.#deeds.push({ ...call, thread, kind: "end", text: `${call.text} [power cut]` });
    }
  }

  record(event: RunEvent): void {
    const thread = this.#system?.scheduler.running;
    if (!(thread instanceof UserThread) || thread.id !== event.thread || this.#hasSeenEnough()) return;
    const call = this.#calls.get(thread.id), { watchers } = this.#system!;
    if (thread.process.threads.size > 1 && !watchers.all.includes(this.#stepper)) {
      watchers.set([...watchers.all, this.#stepper]);
    }
    if (event.type === "thread") this.#noteState(thread, event);
    else if (event.type === "disk") this.#lastOnDisk = thread.id;
    else if (event.type === "fault") this.#note(thread, "end", "", `faults: ${event.cause}`);
    else if (event.type === "call") this.#calls.set(thread.id, { ...event, where: whereIs(thread), hasWaited: false });
    else if (event.type === "return" && call !== undefined) {
      this.#calls.delete(thread.id);
      const { name, text, result, error } = event, { where, hasWaited } = call;
      // No other thread can see that the library fetches `errno`.
      if (name === "LastError" || (result === undefined && !/Exit|Halt/.test(name))) return;
      const isMute = result === undefined || WITHOUT_RESULT.test(name);
      const outcome = error ? ` = -1 (${error.reason})` : !isMute ? ` = ${result}` : hasWaited ? " returns" : "";
      const kind = error ? "refusal" : hasWaited ? "return" : "call";
      this.#deeds.push({ thread: thread.id, kind, where, name, text: text + outcome });
    }
  }

  #noteState(thread: UserThread, { state, waitingFor, tick }: RunEvent & { type: "thread" }): void {
    const { id, process } = thread, call = this.#calls.get(id), parting = this.#parting;
    this.#parting = undefined;
    if (state === "running") {
      if (parting !== undefined && parting.thread !== id) this.#part(parting);
      if (thread.cancelled && !this.threads.has(id)) this.#note(thread, "end", "", "is ended before it has begun");
      const began = thread.isForked ? symbolAt(process.program.executable.symbols, thread.context.pc)?.name : "main";
      if (!this.threads.has(id)) {
        this.threads.set(id, { process: process.id, program: process.name, function: began ?? "" });
      }
    } else if (state === "ready" && this.#preemptedAt.has(tick)) {
      const kind = this.#testimony.spunAt.has(tick) ? "spins" : "pre-empted";
      this.#note(thread, kind, "", kind);
    } else if (state !== "ended" && call !== undefined) {
      const text = state === "waiting" ? `${call.text} waits` : call.text;
      const reason = waitingFor === undefined || /^(Sem|Lock|Cond|Sleep|.*Join)/.test(call.name)
        ? ""
        : ` for ${waitingFor}`;
      this.#parting = { thread: id, kind: "wait", where: call.where, name: call.name, text: text + reason };
      // A wait for another thread is noted even if nobody runs after it.
      if (state === "waiting" && this.#system!.machine.clock.pending.length === 0) this.#part(this.#parting);
    }
  }

  #part(deed: Deed): void {
    const call = this.#calls.get(deed.thread)!;
    if (!call.hasWaited) this.#deeds.push(deed);
    call.hasWaited = true;
    this.#parting = undefined;
  }

  #beforeInstruction(thread: UserThread, { pc, access }: Instruction): void {
    const { process } = thread, word = (access?.address ?? 0) >>> 2;
    this.#access = undefined;
    if (
      thread.cancelled || this.#hasSeenEnough() || access === undefined ||
      !this.#testimony.shared.of(process.name).has(word)
    ) return;
    const symbols = symbolsOf(process.program.executable), { name = "", source } = symbols.placesAt(pc)[0];
    if (symbols.hasLines && symbols.isReserved(access.address)) return;
    if (process.syncObjects.libraryLock.holder === thread || name.endsWith("lock_library")) {
      this.#guardedWords.add(word);
    }
    this.#deeds.push(
      this.#access = {
        thread: thread.id,
        kind: access.isWrite ? "write" : "read",
        where: whereIs(thread),
        name: hex(pc),
        text: `${access.isWrite ? "writes" : "reads"} ${hex(access.address)}`,
        libraryWord: source?.file.isLibrary === false ? undefined : word,
      },
    );
  }

  /** The two words of a `double` or a `long long` are one deed, unless something comes between them. */
  #describe(deed: Deed, thread: UserThread, access: Access): void {
    const variable = scalarAt(access.address, thread), first = this.#firstHalf;
    deed.text = describeAccess(thread, access, variable);
    const isHalf = variable !== undefined && sizeOf(variable.type) > access.size;
    const isSecond = isHalf && first?.variable === variable.address && first.address !== access.address &&
      first.deed === this.#deeds.at(-2) &&
      first.deed.thread === deed.thread && first.deed.kind === deed.kind;
    if (isSecond) this.#deeds.splice(-2, 1);
    this.#firstHalf = isHalf && !isSecond ? { deed, address: access.address, variable: variable.address } : undefined;
  }

  #note(thread: UserThread, kind: Deed["kind"], name: string, text: string): void {
    this.#deeds.push({ thread: thread.id, kind, where: whereIs(thread), name, text });
  }

  #hasSeenEnough(): boolean {
    const { watchers, machine: { clock } } = this.#system!;
    if (clock.now <= this.#testimony.schedule.handsOverAt && this.#deeds.length < MOST_DEEDS) return false;
    if (watchers.all.includes(this.#stepper)) watchers.set(watchers.all.filter((watcher) => watcher !== this.#stepper));
    return this.#isOver = true;
  }
}

function whereIs(thread: UserThread): Whereabouts {
  const own = symbolsOf(thread.process.program.executable).hasLines ? ownFrameOf(thread) : undefined;
  // Without lines, the innermost call of a thread in the kernel is only the stub.
  const frame = own ?? [...framesOf(thread).take(thread.isInUserMode ? 1 : 2)].at(-1)!;
  const { function: name = hex(frame.pc), file, line, text } = plainFrame(frame, 0);
  // The start code calls `Exit` when `main` returns.
  return {
    function: name === "__start" ? "main" : name,
    ...own && { file, line },
    ...text !== undefined && { source: text },
  };
}
