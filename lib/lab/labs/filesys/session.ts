// The student's file system and the model, side by side. Each call is put to both, and they must answer alike.
import { type Call, Caller, describeCall, DONE, Model, mountGuarded, REFUSED, type Result } from "nachos/files";
import { type Complaint, type FileSystem, type Kit, Scheduler, type Task } from "nachos/lab";
import { h, readDir, stat } from "./calls.ts";
import { contrastBytes, contrastNames } from "./contrasts.ts";
import { TestDisk } from "./test_disk.ts";

/** The handout's limit on the statements of one call, and what a sector counts as. */
const CALL_WORK = 8_000_000, SECTOR_WORK = 20;

export const REMOUNT = "remount";
/** Lists every directory and reads every file. */
const SURVEY = "survey";
export type Script = readonly (Call | typeof REMOUNT | typeof SURVEY | Script)[];

export interface Start {
  readonly disk?: TestDisk;
  readonly model?: Model;
  /** How the disk came to be as it is. */
  readonly story?: readonly string[];
  readonly scheduler?: Scheduler;
  /** Takes the place of `kit.fail`. */
  readonly fail?: Kit["fail"];
}

/** Where a session left off. */
export type Unmounted = Required<Pick<Start, "disk" | "model" | "story">>;

export class Session {
  readonly disk: TestDisk;
  readonly story: string[];
  model: Model;
  fs!: FileSystem;
  caller!: Caller;
  readonly #scheduler: Scheduler;
  readonly #fail: Kit["fail"];
  readonly #openSlots = new Set<number>();

  constructor(readonly kit: Kit, start: Start = {}) {
    this.disk = start.disk ?? new TestDisk();
    this.disk.onRequest = (sectors) => kit.spend(sectors * SECTOR_WORK);
    this.model = start.model ?? new Model();
    this.story = [...start.story ?? []];
    this.#scheduler = start.scheduler ?? new Scheduler();
    this.#fail = start.fail ?? kit.fail;
    this.mount(start.disk ? "mount" : "mount a new disk");
  }

  /** Adds a line to what a failure says was done. */
  tell(line: string): void {
    this.story.push(line);
    this.kit.doing(this.story);
  }

  /** Runs `action`, whose calls are told as one line if they all go well. */
  briefly(line: string, action: () => void): this {
    const start = this.story.length;
    this.tell(`${line}:`);
    action();
    this.story.length = start;
    this.tell(line);
    return this;
  }

  alone<Result>(task: Task<Result>): Result {
    return this.kit.within(CALL_WORK, () => this.#scheduler.runAlone(task));
  }

  play(...script: Script): this {
    for (const item of script) {
      if (item === REMOUNT) this.remount();
      else if (item === SURVEY) this.#survey();
      else if ("name" in item) this.#expect(item, this.model.after(0, item));
      else this.play(...item);
    }
    return this;
  }

  /** All must be right, both now and from the disk alone. */
  finish(): this {
    return this.play(SURVEY, REMOUNT, SURVEY);
  }

  /** The student's code is loaded afresh, so it has only the disk to go by. */
  mount(line: string): this {
    this.tell(line);
    this.fs = this.alone(mountGuarded(this.kit.parts().fileSystem!, this.disk, this.#scheduler));
    this.caller = new Caller(this.fs);
    return this;
  }

  /** Closes what is open, and leaves the disk for another session. */
  unmount(): Unmounted {
    for (const slot of this.#openSlots) this.play({ name: "close", slot });
    this.tell("unmount");
    this.alone(this.fs.unmount());
    return { disk: this.disk, model: this.model.remounted(), story: this.story };
  }

  remount(): this {
    this.model = this.unmount().model;
    this.story.pop();
    return this.mount("unmount, and mount again");
  }

  /** A call that the disk cannot have room for. */
  refuses(call: Call): this {
    this.#expect(call, { model: this.model, result: REFUSED });
    return this;
  }

  /** A call that may be refused for want of space, or write only a part. Gives the count, 1 if it is done, or 0. */
  mayRunOut(call: Call): number {
    const result = this.#perform(call), code = this.caller.lastRefusal?.code;
    this.story[this.story.length - 1] += ` gives ${result}`;
    if (result === REFUSED && code !== "ENOSPC") {
      this.fail({ expected: "it is done, or refused with ENOSPC", got: `it is refused with ${code}` }, true);
    }
    if (result === REFUSED) return 0;
    const count = result === DONE ? 1 : parseInt(result);
    if (count === 0) this.fail({ expected: "a count above 0, or ENOSPC if nothing fits", got: "a count of 0" });
    const done = "bytes" in call ? { ...call, bytes: call.bytes.subarray(0, count) } : call;
    this.#compare(call, result, this.model.after(0, done));
    return count;
  }

  freeBytes(): number {
    this.tell("space()");
    const { free } = this.alone(this.fs.space());
    this.story.pop();
    this.tell(`space() gives ${free} free`);
    return free;
  }

  /** With `atRefusal`, it names the line that threw the latest refusal. */
  fail(complaint: Complaint, atRefusal = false): never {
    return this.#fail(complaint, atRefusal ? this.caller.lastRefusal : undefined);
  }

  #survey(): void {
    const start = this.story.length;
    for (const [path, { kind, data }] of this.model.tree()) {
      this.play(stat(path), kind === "directory" ? readDir(path) : h.open(path, 0));
      if (this.#openSlots.has(h.slot)) this.play(h.read(0, data.length + 1), h.close);
      this.story.length = start;
    }
  }

  #perform(call: Call): Result {
    this.tell(describeCall(call));
    return this.alone(this.caller.perform(withOwnBytes(call)));
  }

  #expect(call: Call, expected: { model: Model; result: Result }): void {
    this.#compare(call, this.#perform(call), expected);
    if (expected.result === REFUSED) this.story[this.story.length - 1] += " is refused";
  }

  #compare(call: Call, result: Result, expected: { model: Model; result: Result }): void {
    if (judged(result) !== judged(expected.result)) {
      this.fail(this.#contrast(call, result, expected.result), result === REFUSED);
    }
    this.model = expected.model;
    if (result === REFUSED) return;
    if (call.name === "open") this.#openSlots.add(call.slot);
    if (call.name === "close") this.#openSlots.delete(call.slot);
  }

  #contrast(call: Call, result: Result, expected: Result): Complaint {
    if (result === REFUSED) {
      const { code, message } = this.caller.lastRefusal!;
      return { expected: inWords(call, expected), got: `it is refused with ${code}: ${message}` };
    }
    if (expected !== REFUSED && call.name === "readDir") return contrastNames(result, expected);
    if (expected === REFUSED || call.name !== "read") {
      return { expected: inWords(call, expected), got: inWords(call, result) };
    }
    const data = this.model.dataInSlot(0, call.slot).subarray(call.position, call.position + call.length);
    return contrastBytes(this.caller.lastRead, data, call.position);
  }
}

/** So that the student's code cannot change what the model holds. */
export function withOwnBytes(call: Call): Call {
  return "bytes" in call ? { ...call, bytes: call.bytes.slice() } : call;
}

/** A directory's size and links depend on the layout. */
function judged(result: Result): Result {
  return result.replace(/^directory, size \d+, links \d+/, "directory");
}

export function inWords({ name }: Call, result: Result): string {
  if (result === DONE) return "it succeeds";
  if (result === REFUSED) return "it is refused";
  if (name === "append") return `it gives count ${result.replace(" up to", ", end")}`;
  return `it gives ${judged(result).replace(/, checksum \d+$/, "").slice(0, 200)}`;
}
