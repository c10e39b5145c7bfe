// `--jobs`: the scouts of a sweep or a search (lib/api/scouts.ts), each in a worker. While they work, this thread only
// hands out tasks and takes in answers. A worker that fails leaves its tasks unanswered, and so changes no result.
import type { Disk } from "../../lib/api/disk.ts";
import type { Scouts } from "../../lib/api/scouts.ts";
import type { Progress } from "../../lib/kernel/kernel.ts";
import type { Steps } from "../../lib/support/steps.ts";
import { coresFor } from "../frame/jobs.ts";
import { startWorker } from "../host/workers.ts";
import type { RepeatedInput } from "./repeated_input.ts";
import type { Mission, Order, Reply } from "./scout_worker.ts";

/** A worker has to load and warm up. Unless told otherwise, none starts for work that looks like ending that soon. */
const WORTH_IT = { afterMs: 300, msLeft: 1500 };
/** Long enough that messages cost little, and short enough that little is wasted at the end. */
const BATCH_MS = 40;
/** For each worker: the batches in its queue, and those that may wait here behind one that is slow. */
const QUEUED = 2, AHEAD = 64;

export type Work = Omit<Mission, "image"> & { readonly disk: Disk };

interface Batch<Answer> {
  readonly size: number;
  /** Undefined while a worker is at it, and empty if that worker has failed. */
  answers?: readonly (Answer | undefined)[];
  taken: number;
}

/** A worker, with the batches that it has yet to answer. */
interface Hand<Answer> {
  readonly worker: Worker;
  readonly queue: Batch<Answer>[];
  hasInput: boolean;
}

export class ScoutPool<Task, Answer> implements Scouts<Task, Answer> {
  readonly #cores: number;
  readonly #isAskedFor: boolean;
  readonly #work: Work;
  readonly #input: RepeatedInput;
  #hands: Set<Hand<Answer>> | undefined;
  /** Handed out, and not yet all taken. In order. */
  readonly #batches: Batch<Answer>[] = [];
  #plan = { count: 0, next: 0, taskAt: (_index: number): Task | undefined => undefined };
  #alone: { readonly since: number; runs: number } | undefined;
  #msPerRun = BATCH_MS;
  #isWaiting = false;
  #wake: (() => void) | undefined;

  /** A student's parts cannot be sent to a worker, so with `--lab` all runs stay in one thread. */
  constructor(flags: { jobs?: string; lab?: string }, input: RepeatedInput, work: Work) {
    const cores = coresFor(flags.jobs);
    this.#cores = flags.lab === undefined ? cores : 1;
    this.#isAskedFor = flags.jobs !== undefined;
    this.#input = input;
    this.#work = work;
  }

  plan(count: number, taskAt: (index: number) => Task): void {
    this.#plan = { count, next: 0, taskAt };
  }

  *next(): Steps<Answer | undefined, void> {
    if (this.#hands === undefined && this.#cores > 1 && (this.#isAskedFor || this.#isWorthIt())) this.#start();
    this.#handOut();
    const [batch] = this.#batches;
    if (batch === undefined) return void this.#plan.next++;
    while ((this.#isWaiting = batch.answers === undefined)) yield;
    if (++batch.taken === batch.size) this.#batches.shift();
    return batch.answers![batch.taken - 1];
  }

  /** For `untilStopped`. */
  readonly atPause = (pause: Progress): Promise<void> | undefined =>
    this.#isWaiting ? new Promise((resolve) => this.#wake = resolve) : this.#input.atPause(pause);

  close(): void {
    for (const hand of this.#hands ?? []) this.#dismiss(hand);
  }

  #isWorthIt(): boolean {
    const now = performance.now(), alone = this.#alone ??= { since: now, runs: 0 };
    const spent = now - alone.since, runs = alone.runs++;
    // Every run so far may have been the last of a short plan, so what is spent counts as a sign of what is to come.
    const left = Math.max(spent / 2, (this.#plan.count - this.#plan.next) * spent / Math.max(runs, 1));
    return spent >= WORTH_IT.afterMs && left >= WORTH_IT.msLeft;
  }

  #start(): void {
    const { disk, ...rest } = this.#work, mission = { ...rest, image: disk.bytes() };
    this.#hands = new Set(Array.from({ length: this.#cores }, () => {
      const hand = { worker: startWorker("cmd/running/scout_worker.ts"), queue: [], hasInput: false };
      hand.worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => this.#hear(hand, data);
      hand.worker.onerror = (event) => {
        event.preventDefault();
        this.#dismiss(hand);
      };
      hand.worker.postMessage({ mission } satisfies Order<Task>);
      return hand;
    }));
  }

  #handOut(): void {
    const plan = this.#plan, mostBatches = AHEAD * this.#cores, { bytes: input } = this.#input;
    for (let depth = 1; depth <= QUEUED; depth++) {
      for (const hand of this.#hands ?? []) {
        if (hand.queue.length >= depth || plan.next === plan.count || this.#batches.length >= mostBatches) continue;
        const share = (plan.count - plan.next) / (QUEUED * this.#cores);
        const batch = { size: Math.ceil(Math.min(BATCH_MS / this.#msPerRun, share)), taken: 0 };
        const tasks = Array.from({ length: batch.size }, () => plan.taskAt(plan.next++)!);
        hand.worker.postMessage({ tasks, input: hand.hasInput ? undefined : input } satisfies Order<Task>);
        hand.hasInput = input !== undefined;
        hand.queue.push(batch);
        this.#batches.push(batch);
      }
    }
  }

  #hear(hand: Hand<Answer>, { answers, milliseconds }: Reply<Answer>): void {
    hand.queue.shift()!.answers = answers;
    // It falls by half at most, in case those runs were the short ones.
    this.#msPerRun = Math.max(milliseconds / answers.length, this.#msPerRun / 2);
    this.#handOut();
    this.#wake?.();
  }

  #dismiss(hand: Hand<Answer>): void {
    this.#hands!.delete(hand);
    hand.worker.onmessage = null;
    hand.worker.terminate();
    for (const batch of hand.queue) batch.answers = [];
    this.#wake?.();
  }
}
