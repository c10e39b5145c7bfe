// A case under many schedules: sample them, shrink the one that fails, and run that once more to watch it.
import { sample } from "../explore/sample.ts";
import { shrink } from "../explore/shrink.ts";
import { attempt, subjectOf } from "../explore/subject.ts";
import { switchesOf, tokenOfSwitches } from "../explore/token.ts";
import { following, type Switch, type Turns } from "../explore/turns.ts";
import { straightThrough } from "../support/steps.ts";
import { showInterleaving } from "./interleaving.ts";
import type { StepFailure } from "./marks.ts";
import { LabError } from "./shapes.ts";
import type { Submission } from "./submission.ts";
import type { Deed } from "./world.ts";

const SHRINKING_EFFORT = 200_000;

export interface Search {
  /** Differs from case to case. */
  readonly name: string;
  readonly runs: number;
  /** The one schedule to run, in place of a search. */
  readonly schedule: string | undefined;
  /** How many statements all the runs together may take, and shrinking as many again. */
  readonly maxWork: number;
  /** One run, of at most so many statements. */
  run(turns: Turns, maxWork: number, deeds?: Deed[]): StepFailure | undefined;
}

export function searchSchedules(search: Search, submission: Submission): StepFailure | undefined {
  const switches = search.schedule === undefined ? failingSchedule(search, submission) : replayed(search);
  if (switches === undefined) return undefined;
  if ("got" in switches) return switches;
  const deeds: Deed[] = [];
  const watched = subjectOf((turns) => kindOf(search.run(turns, search.maxWork, deeds)));
  const { found } = straightThrough(attempt(watched, following(switches)));
  if (found === undefined && search.schedule !== undefined) return undefined;
  const failure = found?.failure.failure ?? { got: "it fails under one schedule, and then passes under the same one" };
  const interleaving = showInterleaving(deeds, submission);
  return {
    ...failure,
    ...interleaving.length > 0 && { interleaving },
    schedule: tokenOfSwitches(search.name, switches),
  };
}

function replayed({ name, schedule }: Search): readonly Switch[] {
  const switches = switchesOf(schedule!, name);
  if (switches === undefined) throw new LabError("that schedule belongs to another case");
  return switches;
}

/** Running out of statements is no matter of one schedule, so that failure is given as it is. */
function failingSchedule(search: Search, { monitor }: Submission): readonly Switch[] | StepFailure | undefined {
  let workLeft = search.maxWork;
  const subject = subjectOf((turns) => {
    if (workLeft <= 0) return undefined;
    const failure = search.run(turns, search.maxWork);
    workLeft -= monitor.work;
    return kindOf(failure);
  });
  const { found } = straightThrough(sample(subject, { runs: search.runs }));
  if (found === undefined) {
    if (workLeft > 0) return undefined;
    return {
      expected: `at most ${search.maxWork} statements for ${search.runs} schedules`,
      got: "the code needs more, so not all of them could be tried",
    };
  }
  if (monitor.mistake !== undefined && found.switches.length === 0) return found.failure.failure;
  if (monitor.mistake?.code === "endless" || monitor.mistake?.code === "memory") return found.switches;
  workLeft = search.maxWork;
  return straightThrough(shrink(subject, found, SHRINKING_EFFORT)).switches;
}

/** Failures that differ only in their numbers are of one kind. */
function kindOf(failure: StepFailure | undefined): { kind: string; failure: StepFailure } | undefined {
  return failure && { kind: (failure.expected ?? failure.got).replace(/\d+/g, ""), failure };
}
