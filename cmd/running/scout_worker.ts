// One scout of a `ScoutPool`, in a worker that has no permission.
import { Disk } from "../../lib/api/disk.ts";
import { ExploreScout } from "../../lib/api/explore_scout.ts";
import type { RunOptions } from "../../lib/api/run.ts";
import type { Scout } from "../../lib/api/scouts.ts";
import { SweepScout } from "../../lib/api/sweep_run.ts";
import { straightThrough } from "../../lib/support/steps.ts";

export interface Mission {
  readonly kind: keyof typeof SCOUTS;
  readonly image: Uint8Array;
  readonly argv: readonly string[];
  readonly options: RunOptions;
}

/** The mission comes first. Standard input comes once, when some run has asked for it. */
export type Order<Task> = { mission: Mission } | { tasks: readonly Task[]; input?: Uint8Array };

export interface Reply<Answer> {
  readonly answers: readonly (Answer | undefined)[];
  readonly milliseconds: number;
}

const SCOUTS = { sweep: SweepScout, explore: ExploreScout };

const port = self as unknown as {
  onmessage(event: MessageEvent<Order<unknown>>): void;
  postMessage(reply: Reply<unknown>): void;
};

let mission: Mission, scout: Scout<unknown, unknown> | undefined, input: Uint8Array | undefined;

function answer(task: unknown): unknown {
  const { kind, image, argv, options } = mission;
  const pacing = {
    ticks: Infinity,
    input(): Uint8Array {
      if (input === undefined) throw new Error("standard input has not been read");
      return input;
    },
  };
  try {
    return straightThrough((scout ??= new SCOUTS[kind](Disk.fromBytes(image), argv, options, pacing)).run(task));
  } catch {
    // The command makes that run itself, and then reads the input or reports the error.
    return scout = undefined;
  }
}

port.onmessage = ({ data: order }) => {
  if ("mission" in order) return void (mission = order.mission);
  input ??= order.input;
  const start = performance.now(), answers = order.tasks.map(answer);
  port.postMessage({ answers, milliseconds: performance.now() - start });
};
