import { wholeNumber } from "./options.ts";

const MOST_JOBS = 256;

export const JOBS_OPTION = {
  jobs: { value: "N", help: "how many cores to use, with the same results (default: all, once the work is long)" },
} as const;

/** What `--jobs` comes to. */
export function coresFor(jobs: string | undefined): number {
  return jobs === undefined ? navigator.hardwareConcurrency : wholeNumber("--jobs", jobs, 1, MOST_JOBS);
}
