// The debugger, and the search for a schedule to give it.
import type { ExploreResult } from "../../../lib/api/explore_types.ts";
import type { Motion } from "../../../lib/debug/control/motions.ts";
import type { Launch, Place } from "../../shared/protocol.ts";
import { flagsOf } from "../../shared/settings.ts";
import type { SearchProgress } from "../../worker/tools.ts";
import { Stopped, Toolbox } from "../host/workers.ts";
import { batch, computed, effect, signal, untracked } from "../packages.ts";
import { screen } from "../terminal/screen.ts";
import { view } from "./layout.ts";
import { debugView, order, power, switchOff, switchOn } from "./machine.ts";
import { attempt, tell } from "./notices.ts";
import { project, projectId, showPlace } from "./projects.ts";
import { commandLine, inTurn, prepareProgram } from "./running.ts";

export interface Search {
  /** The project as it was searched. */
  readonly project: typeof project.value;
  readonly launch: Launch;
  readonly bound: number | undefined;
  readonly progress?: SearchProgress;
  readonly result?: ExploreResult;
}

export const breakpoints = signal<readonly Place[]>([]);
export const watches = signal<readonly string[]>([]);
export const search = signal<Search | undefined>(undefined);
export const searcher = new Toolbox();

/** The line of the selected frame. */
export const debugPlace = computed((): Place | undefined => {
  const { file, line } = debugView.value?.frames.find(({ level }) => level === debugView.value!.level) ?? {};
  return file === undefined || line === undefined ? undefined : { file, line };
});

export function followDebugger(): void {
  effect(() => order({ type: "breakpoints", places: breakpoints.value }));
  effect(() => order({ type: "watch", expressions: watches.value }));
  effect(() => {
    const place = debugPlace.value, refusals = debugView.value?.refusals ?? [];
    untracked(() => {
      showPlace(place ?? {});
      for (const refusal of refusals) tell(refusal);
    });
  });
  effect(() => {
    void projectId.value;
    untracked(() => {
      if (power.value === "debugging") switchOff("stop");
      searcher.stop();
      search.value = undefined;
      watches.value = [];
    });
  });
}

function startDebugger(launch: Launch, flags?: string[]): void {
  screen.heading(commandLine("debug", launch, flags));
  const orders = [
    { type: "breakpoints", places: breakpoints.value },
    { type: "watch", expressions: watches.value },
  ] as const;
  batch(() => {
    switchOn({ type: "debug", launch, orders }, launch.argv[0].slice(1));
    view.value = "Debugger";
  });
}

export function debugProgram(): Promise<void> {
  return inTurn(async () => startDebugger(await prepareProgram()));
}

export function move(motion: Motion): void {
  if (power.value === "debugging") order({ type: "move", motion });
}

/** With a bound, it tries every schedule that has at most so many pre-emptions. */
export function findBadSchedule(bound?: number): Promise<void> {
  return inTurn(async () => {
    const searched = project.value, { image, argv, options: all, input = "" } = await prepareProgram();
    const { quantum: _quantum, scheduler: _scheduler, powerCutAfter: _cut, ...options } = all;
    const launch = { image: image.slice(), argv, options, input }, begun = { project: searched, launch, bound };
    const flags = [...searchFlags(begun), ...bound === undefined ? [] : [`--preemptions ${bound}`]];
    screen.heading(commandLine("explore", launch, flags));
    screen.note("The answer is under Schedule. Press Enter for the shell.");
    search.value = begun;
    view.value = "Schedule";
    attempt(() => carryOut(begun));
  });
}

async function carryOut(begun: Search): Promise<void> {
  try {
    const onProgress = (progress: SearchProgress) => void (search.value = { ...begun, progress });
    search.value = {
      ...begun,
      result: await searcher.work("findBadSchedule", [begun.launch, begun.bound], onProgress),
    };
  } catch (error) {
    if (search.value?.launch === begun.launch) search.value = undefined;
    if (!(error instanceof Stopped)) throw error;
  }
}

function searchFlags({ project: { settings: { seed, frames, pager, check } } }: Search): string[] {
  return flagsOf({ seed, frames, pager, check });
}

export function debugSchedule(found: Search): Promise<void> {
  return inTurn(async () => {
    await switchOff("replace");
    const { launch } = found, { replay } = found.result!.failure!;
    const flags = [...searchFlags(found), `--schedule ${replay.schedule}`];
    startDebugger({ ...launch, options: { ...launch.options, ...replay } }, flags);
  });
}
