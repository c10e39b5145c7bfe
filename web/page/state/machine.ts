// The one machine, or debugger, that is on; and all that is known of it.
import { IMAGE_MAGIC_SIZE, SECTOR_SIZE } from "../../../lib/fs/format/layout.ts";
import {
  type DebugView,
  type Ending,
  type History,
  HISTORY_LENGTHS,
  type Order,
  type Request,
  type Snapshot,
  type Update,
} from "../../shared/protocol.ts";
import { startWorker } from "../host/workers.ts";
import { batch, computed, effect, signal } from "../packages.ts";
import { screen } from "../terminal/screen.ts";
import { disk, disks } from "./disks.ts";

/** A worker that has not ended by then is ended, as by a power cut. A student's code may loop; ours is only slow. */
const PATIENCE_MS = { short: 1500, long: 15_000 };
const UPDATE_EVERY_MS = 30, LONGEST_REST_MS = 500;
const NO_HISTORY: History = { calls: [], diskLog: [], changes: [], transfers: [] };

export const power = signal<"off" | "on" | "debugging">("off");
export const programName = signal("");
export const ending = signal<Ending | undefined>(undefined);
export const snapshot = signal<Snapshot | undefined>(undefined);
export const history = signal(NO_HISTORY);
export const lastEvent = signal<string | undefined>(undefined);
export const wantsInput = signal(false);
/** Undefined while the debugger moves. */
export const debugView = signal<DebugView | undefined>(undefined);
/** Counts the boots. */
export const runNumber = signal(0);

export const isPaused = signal(false);
export const speed = signal(Infinity);
export const pace = computed(() => isPaused.value ? 0 : speed.value);

interface Run {
  readonly worker: ReturnType<typeof startWorker>;
  readonly diskId: number;
  readonly isOnStudentCode: boolean;
  readonly whenEnded: (() => void)[];
  inputs: number;
  /** Another run takes its place, so its end is no news. */
  isReplaced?: boolean;
}

let run: Run | undefined;

effect(() => order({ type: "pace", pace: pace.value }));

export function order(what: Order): void {
  if (run === undefined) return;
  if (what.type === "input") run.inputs++;
  run.worker.post(what);
}

/** The machine must be off, and the launch must have the disk that is in use. */
export function switchOn(request: Request & { type: "boot" | "debug" }, name: string): void {
  const worker = startWorker<Update>((update) => hear(mine, update), (failure) => finish(mine, { failure }));
  const isOnStudentCode = request.launch.lab !== undefined;
  const mine: Run = run = { worker, diskId: disk.value.id, isOnStudentCode, whenEnded: [], inputs: 0 };
  batch(() => {
    power.value = request.type === "boot" ? "on" : "debugging";
    programName.value = name;
    history.value = NO_HISTORY;
    ending.value = snapshot.value = lastEvent.value = undefined;
    runNumber.value++;
  });
  worker.post(request);
}

/** "stop" and "replace" let the kernel finish what it is writing. Nothing that a debugger writes is kept. */
export function switchOff(how: "stop" | "replace" | "cut"): Promise<void> {
  const mine = run;
  if (mine === undefined) return Promise.resolve();
  mine.isReplaced = how === "replace";
  if (power.peek() === "debugging") return Promise.resolve(finish(mine, { outcome: "interrupted", status: 130 }));
  screen.discardKeys();
  order({ type: how === "cut" ? "cut" : "stop" });
  const patience = how === "cut" || mine.isOnStudentCode ? PATIENCE_MS.short : PATIENCE_MS.long;
  setTimeout(() => finish(mine, { outcome: "power-cut", status: 123 }), patience);
  return new Promise((resolve) => mine.whenEnded.push(resolve));
}

function hear(mine: Run, update: Update): void {
  batch(() => {
    if (update.writes.size > 0) {
      const { image } = disks.find(mine.diskId)!;
      for (const [sector, bytes] of update.writes) image.set(bytes, IMAGE_MAGIC_SIZE + sector * SECTOR_SIZE);
      disks.change(mine.diskId, {});
    }
    history.value = joined(history.value, update.history);
    snapshot.value = update.snapshot;
    lastEvent.value = update.lastEvent;
    if (update.debug === undefined || JSON.stringify(update.debug) !== JSON.stringify(debugView.value)) {
      debugView.value = update.debug;
    }
    wantsInput.value = update.wantsInput;
  });
  Promise.all([screen.write(update.output), breathe()]).then(() => mine.worker.post({ type: "shown" }));
  if (update.ending !== undefined) finish(mine, update.ending);
  else screen.setReading(update.wantsInput && update.inputs === mine.inputs);
}

/** A timer that comes late shows that drawing is slow. The page then rests as long again, and so stays responsive. */
async function breathe(): Promise<void> {
  const sleep = (milliseconds: number) => new Promise((wake) => setTimeout(wake, milliseconds));
  const due = performance.now() + UPDATE_EVERY_MS;
  await sleep(UPDATE_EVERY_MS);
  if (!document.hidden) await sleep(Math.min(2 * (performance.now() - due), LONGEST_REST_MS));
}

function joined(old: History, news: History): History {
  const names = Object.keys(HISTORY_LENGTHS) as (keyof History)[];
  const join = (name: keyof History) =>
    news[name].length === 0 ? old[name] : [...old[name], ...news[name]].slice(-HISTORY_LENGTHS[name]);
  return Object.fromEntries(names.map((name) => [name, join(name)])) as unknown as History;
}

function finish(mine: Run, how: Ending): void {
  if (run !== mine) return;
  run = undefined;
  mine.worker.end();
  screen.setReading(false);
  screen.discardKeys();
  if ("failure" in how) screen.note(how.failure, "problem");
  else if (!mine.isReplaced) screen.note(`${describeEnding(how)}. Press Enter for the shell.`);
  batch(() => {
    // A debugger's machine is gone without having ended, so its last state would show threads that run.
    if (power.peek() === "debugging") snapshot.value &&= emptied(snapshot.value);
    power.value = "off";
    ending.value = how;
    debugView.value = undefined;
    isPaused.value = wantsInput.value = false;
  });
  for (const wake of mine.whenEnded) wake();
}

function emptied(last: Snapshot): Snapshot {
  return { ...last, processes: [], processCount: 0, frames: last.frames.map(() => undefined), usedFrames: 0 };
}

export function describeEnding(how: Ending): string {
  if ("failure" in how) return "Failed";
  return {
    "exit": `Ended with status ${how.status}`,
    "fault": `Ended by a fault, with status ${how.status}`,
    "halt": "Halted",
    "tick-limit": "Out of ticks",
    "deadlock": "Deadlock",
    "power-cut": "The power is cut",
    "interrupted": "Stopped",
    "not-started": "Could not start",
  }[how.outcome];
}
