// What the page can ask of a worker that is not a machine. The page imports only the type of this table.
import { blankImage } from "../../lib/api/blank_image.ts";
import { Disk } from "../../lib/api/disk.ts";
import { explore } from "../../lib/api/explore.ts";
import type { ExploreResult } from "../../lib/api/explore_types.ts";
import { messageOf } from "../shared/messages.ts";
import type { Launch } from "../shared/protocol.ts";
import { checkSyntax, compileSources } from "./compiling.ts";
import * as disks from "./disks.ts";
import { checkLab, listLabs, startLab } from "./labs.ts";
import { readSources, readWork } from "./work_folder.ts";
import { port } from "./port.ts";

const PROGRESS_EVERY_MS = 100;

export interface SearchProgress {
  readonly done: number;
  readonly total: number | undefined;
  readonly doing: "searching" | "shrinking";
}

function findBadSchedule(
  { image, argv, options, input }: Launch,
  preemptions: number | undefined,
  tell: (progress: SearchProgress) => void,
): ExploreResult {
  let toldAt = 0;
  const onProgress = (done: number, total: number | undefined, doing: SearchProgress["doing"]): void => {
    if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
    toldAt = performance.now();
    tell({ done, total, doing });
  };
  return explore(Disk.fromBytes(image), argv, { ...options, stdin: input, preemptions, onProgress });
}

const TOOLS = { ...disks, blankImage, readSources, readWork, compileSources, checkSyntax, listLabs, startLab };
/** These may take any time. Their last parameter is told of their progress. */
const JOBS = { findBadSchedule, checkLab };

export type Tools = typeof TOOLS;
export type Jobs = typeof JOBS;

export async function useTool(id: number, name: string, args: readonly unknown[]): Promise<void> {
  const tell = (progress: unknown): void => port.postMessage({ id, progress });
  try {
    const tool = Reflect.get({ ...TOOLS, ...JOBS }, name);
    port.postMessage({ id, result: await Reflect.apply(tool, undefined, name in JOBS ? [...args, tell] : args) });
  } catch (error) {
    port.postMessage({ id, refusal: messageOf(error) });
  }
}
