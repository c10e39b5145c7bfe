import { Anatomy } from "./anatomy.ts";
import { describeFile, type DiskSummary, type FileDescription, filesInOrder, summarize } from "./describe.ts";

export type { DiskSummary, FileDescription, SectorRun } from "./describe.ts";

/** The structures on a disk, as `nachos dump --json` prints them. */
export interface DiskDescription extends DiskSummary {
  /** Every file and directory. */
  readonly files: FileDescription[];
}

export function describeDisk(image: Uint8Array, options: { raw?: boolean } = {}): DiskDescription {
  const anatomy = Anatomy.of(image, options);
  return { ...summarize(anatomy), files: Array.from(filesInOrder(anatomy), describeFile) };
}
