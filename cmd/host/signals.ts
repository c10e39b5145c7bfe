// How a command is stopped.
//
// Most commands never catch a signal, so the host ends them at once, wherever they are. One that has something to put
// in order first (a machine, a draft, results so far) does its work inside `attending`. From then on JavaScript hears
// every signal, since Deno 1.41 cannot hand one back, and it hears them only in a turn of the event loop. So from then
// on nothing may block: output goes through outbox.ts, and long work takes the breaks of frame/long_work.ts.

export type StopSignal = "SIGINT" | "SIGTERM";

const SIGNALS: readonly StopSignal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
const KILLED_STATUSES = { SIGINT: 130, SIGTERM: 143 };

const stopping = new AbortController();
/** Aborts once the command has decided to wind up. Further signals are then ignored, and no wait may be long. */
export const STOPPING: AbortSignal = stopping.signal;

let caught = false;
let attendant: (signal: StopSignal) => void = exitAsKilled;

export function signalsAreCaught(): boolean {
  return caught;
}

/** While `work` lasts, a signal goes to `onSignal`. */
export async function attending<Result>(
  onSignal: (signal: StopSignal) => void,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!caught) {
    for (const signal of SIGNALS) {
      Deno.addSignalListener(signal, () => STOPPING.aborted || attendant(signal));
    }
  }
  caught = true;
  const outer = attendant;
  attendant = onSignal;
  try {
    return await work();
  } finally {
    attendant = outer;
  }
}

export function beginStopping(): void {
  stopping.abort();
}

/** What a shell would see if the signal had not been caught. */
export function exitAsKilled(signal: StopSignal): never {
  Deno.exit(KILLED_STATUSES[signal]);
}

/** Delivers the signals that have come. Deno 1.41 looks for them when it has to sleep, and a delay of 0 is no sleep. */
export function hearSignals(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1));
}

/** What `wait` gives, or undefined if the command has been stopping for `graceMs` by then. */
export function unlessStopped<Result>(wait: Promise<Result>, graceMs = 0): Promise<Result | undefined> {
  return new Promise<Result | undefined>((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    // The extra turn is for a wait that ended in time, while this thread was too busy to notice.
    const giveUp = (): void => void (timer = setTimeout(() => hearSignals().then(() => resolve(undefined)), graceMs));
    if (STOPPING.aborted) giveUp();
    else STOPPING.addEventListener("abort", giveUp);
    wait.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      STOPPING.removeEventListener("abort", giveUp);
    });
  });
}
