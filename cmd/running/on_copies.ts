// What `sweep` and `explore` share: many runs, each on a copy of the image, and one verdict.
import { Disk, diskOfAnyLayout } from "../../lib/api/disk.ts";
import type { MachineOptions } from "../../lib/kernel/options.ts";
import { INTERRUPTED, type RunReport } from "../../lib/kernel/report.ts";
import { withImageName } from "../host/errors.ts";
import { readImage } from "../host/image_file.ts";
import { STOPPING } from "../host/signals.ts";
import type { RunFlags } from "./options.ts";
import { Recorders } from "./recorders.ts";

/** Does the work on the image at `path` under the recorders that `flags` ask for, and gives the command's status. */
export async function verdictOf(
  flags: Partial<RunFlags>,
  path: string,
  otherInputs: readonly string[],
  work: (recorders: Recorders) => Promise<RunReport & { ok: boolean }>,
): Promise<number> {
  const { ok } = await Recorders.around(
    flags,
    [path, ...otherInputs],
    (recorders) => work(recorders).catch((error: unknown) => Promise.reject(withImageName(path, error))),
  );
  return STOPPING.aborted ? INTERRUPTED : ok ? 0 : 1;
}

/** A student's file system has a layout of its own, which only it can judge. */
export async function diskToCopy(path: string, { parts }: MachineOptions): Promise<Disk> {
  const image = await readImage(path);
  return parts?.fileSystem ? diskOfAnyLayout(image) : Disk.fromBytes(image);
}
