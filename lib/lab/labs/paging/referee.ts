// Stands between a policy and the frames, the kernel's or a check's, and judges each victim.
import type { Frames, Kit, Parts, ReplacementPolicy } from "nachos/lab";
import { nameOf } from "./memory.ts";

export type PolicyFile = "fifo.ts" | "clock.ts" | "own.ts";

/** One right way to choose. `ring` has the frames in the order in which it looks at them. */
interface Model {
  ring: number[];
  /** Whether a new page goes to the end of the ring. Otherwise each frame keeps its place. */
  readonly isQueue: boolean;
}

function modelsFor(file: PolicyFile, count: number): Model[] {
  const queue = { ring: [], isQueue: true }, dial = { ring: [...Array(count).keys()], isQueue: false };
  return { "fifo.ts": [queue], "clock.ts": [dial, queue], "own.ts": [] }[file];
}

/** `story` says what has led to the call that is under way. */
export function refereed(kit: Kit, file: PolicyFile, story: () => string): Parts["pager"] {
  return (frames) => new Referee(kit, file, frames, story);
}

class Referee implements ReplacementPolicy {
  readonly #policy: ReplacementPolicy;
  /** Those that the policy has agreed with so far. */
  #models: Model[];

  constructor(readonly kit: Kit, readonly file: PolicyFile, readonly frames: Frames, readonly story: () => string) {
    this.#models = modelsFor(file, frames.count);
    this.#policy = kit.load<Parts["pager"]>(file)(frames);
    if (typeof this.#policy?.victim === "function") return;
    kit.fail({ expected: `the function in ${file} gives an object with a method victim`, got: "it does not" });
  }

  loaded(frame: number): void {
    this.kit.doing(`${this.story()}\nloaded(${frame})`);
    for (const { ring, isQueue } of this.#models) if (isQueue) ring.push(frame);
    this.#policy.loaded?.(frame);
  }

  freed(frame: number): void {
    this.kit.doing(`${this.story()}\nfreed(${frame})`);
    for (const { ring, isQueue } of this.#models) if (isQueue) ring.splice(ring.indexOf(frame), 1);
    this.#policy.freed?.(frame);
  }

  victim(): number {
    const { kit, frames, file } = this;
    kit.doing(`${this.story()}\nvictim()`);
    const marks = file === "clock.ts" ? this.#marks() : [], frame = this.#policy.victim();
    if (!Number.isInteger(frame) || frame < 0 || frame >= frames.count) {
      const got = frame as unknown instanceof Object ? "an object" : String(frame);
      kit.fail({ expected: `the number of a frame, from 0 to ${frames.count - 1}`, got });
    }
    if (this.#models.length > 0) this.#judge(frame, marks);
    return frame;
  }

  #marks(): boolean[] {
    return Array.from({ length: this.frames.count }, (_, frame) => this.frames.isReferenced(frame));
  }

  /** FIFO is the clock with no marks. */
  #judge(frame: number, before: readonly boolean[]): void {
    const after = before.length > 0 ? this.#marks() : [];
    const sweeps = this.#models.map((model) => {
      const marks = [...before];
      let passed = 0;
      while (marks[model.ring[passed % model.ring.length]]) marks[model.ring[passed++]] = false;
      const at = passed % model.ring.length;
      return { model, marks, at, victim: model.ring[at] };
    });
    const right = sweeps.filter(({ victim, marks }) => victim === frame && marks.every((mark, i) => mark === after[i]));
    if (right.length === 0) {
      const { model: { ring }, marks, victim } = sweeps.find(({ victim }) => victim === frame) ?? sweeps[0];
      const page = (frame: number): string => nameOf(this.frames.pageIn(frame));
      const show = (marks: readonly boolean[]): string =>
        ring.map((frame) => `${frame}:${page(frame)}${marks[frame] ? "*" : ""}`).join(" ");
      const outcome = (frame: number, marks: readonly boolean[]): string =>
        `frame ${frame}, with ${page(frame)}${marks.length > 0 ? `, leaving ${show(marks)}` : ""}`;
      const order = before.length > 0 ? "from the hand on, with * for a mark" : "oldest first";
      this.kit.fail({
        did: `${this.story()}\nvictim(), where frame:page is, ${order}, ${show(before)}`,
        expected: outcome(victim, marks),
        got: outcome(frame, after),
      });
    }
    for (const { model, at } of right) model.ring.push(...model.ring.splice(0, at + 1));
    this.#models = right.map(({ model }) => model);
  }
}
