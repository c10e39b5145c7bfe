// Long work in a command that catches signals. It takes a break now and then, to deliver its output and to hear them.
import type { Steps } from "../../lib/support/steps.ts";
import { outboxIsFull } from "../host/outbox.ts";
import { deliverOutput } from "../host/output.ts";
import { attending, beginStopping, hearSignals, STOPPING, unlessStopped } from "../host/signals.ts";

/** A turn of the event loop costs about two milliseconds, so it is taken no more often than must be. */
const BREAK_EVERY_MS = 100;

export class Breaks {
  readonly #everyMs: number;
  #dueAt: number;

  constructor(everyMs = BREAK_EVERY_MS) {
    this.#everyMs = everyMs;
    this.#dueAt = performance.now() + everyMs;
  }

  get isDue(): boolean {
    return outboxIsFull() || performance.now() >= this.#dueAt;
  }

  async take(): Promise<void> {
    await deliverOutput();
    if (performance.now() < this.#dueAt) return;
    await hearSignals();
    this.#dueAt = performance.now() + this.#everyMs;
  }
}

/**
 * Gives the result of the steps, or undefined if a signal came first: then the command is stopping, and should say what
 * it has and end. No step may take long. `atPause` gives what must be waited for before the next one, if anything.
 */
export function untilStopped<Result, Pause>(
  steps: Steps<Result, Pause>,
  atPause?: (pause: Pause) => Promise<unknown> | undefined,
): Promise<Result | undefined> {
  return attending(beginStopping, async () => {
    for (const breaks = new Breaks(); !STOPPING.aborted;) {
      const step = steps.next();
      if (step.done) {
        await hearSignals();
        return STOPPING.aborted ? undefined : step.value;
      }
      const wait = atPause?.(step.value);
      if (wait !== undefined) await unlessStopped(wait);
      if (breaks.isDue) await breaks.take();
    }
  });
}
