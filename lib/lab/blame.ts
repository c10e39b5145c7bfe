// From whatever was thrown to a failure that names the student's own lines.
import { CompileError } from "../cc/source/diagnostics.ts";
import { CodeError, type Site } from "../loader/code_error.ts";
import { inspect } from "../loader/inspect.ts";
import { PartError } from "../parts/part_error.ts";
import { SystemError } from "../support/errno.ts";
import type { StepFailure } from "./marks.ts";
import type { Submission } from "./submission.ts";

const MOST_LINES = 6;
const MOST_CHARACTERS = 4000;

/** Ends a case. */
export class Failed extends Error {
  constructor(readonly failure: StepFailure, cause?: unknown) {
    super(failure.got, { cause });
  }
}

export function blame(thrown: unknown, submission: Submission): StepFailure {
  try {
    const failure = withLikelyCause(thrown, submission);
    return { ...failure, got: failure.got.slice(0, MOST_CHARACTERS) };
  } catch {
    // To look at what the student threw can run the student's code.
    return { got: "it threw a value that cannot be shown" };
  }
}

function withLikelyCause(thrown: unknown, submission: Submission): StepFailure {
  const { monitor } = submission, { mistake, neverRun } = monitor;
  const failure = describe(mistake ?? thrown, submission);
  if (mistake !== undefined || neverRun === undefined || thrown instanceof CodeError) return failure;
  // Whatever went wrong, a task that never ran is the likeliest cause.
  const cause = describe(neverRun, submission);
  return { ...failure, ...cause, got: `${failure.got}\nbefore that, ${cause.got}` };
}

function describe(error: unknown, submission: Submission): StepFailure {
  const { monitor, modules } = submission;
  const lines = (sites: readonly (Site | undefined)[]): Pick<StepFailure, "at"> => {
    const distinct = new Map(sites.flatMap((site) => site ? [[`${site.line} ${site.file}`, site] as const] : []));
    const at = [...distinct.values()].slice(0, MOST_LINES).map((site) => submission.lineAt(site));
    return at.length > 0 ? { at } : {};
  };
  if (error instanceof Failed) return { ...error.failure, ...lines(modules.sitesIn(error.cause)) };
  if (error instanceof CodeError) {
    const sites = error.code === "endless" ? endlessLoop(error, submission) : [error.site];
    return { got: error.message, ...lines(sites), ...error.hint && { hint: error.hint } };
  }
  if (error instanceof CompileError) {
    const { file, line, reason } = error;
    return { got: `it does not compile: ${reason}`, ...lines([file && line ? { file, line } : undefined]) };
  }
  const cause = error instanceof PartError && error.code === "part-threw" ? error.cause : error;
  if (cause instanceof Failed || cause instanceof CodeError) return describe(cause, submission);
  const frames = modules.sitesIn(cause);
  return { got: textOfError(error), ...lines(frames.length > 0 ? frames : [monitor.siteOf(monitor.last)]) };
}

/** The lines that go round, if they are few. Otherwise where it was stopped, and who had called that. */
function endlessLoop(error: CodeError, { monitor: { loop }, modules }: Submission): (Site | undefined)[] {
  return loop.length <= MOST_LINES ? loop : [error.site, ...modules.sitesIn(error)];
}

function textOfError(error: unknown): string {
  if (error instanceof SystemError) return `it threw SystemError ${error.code}: ${error.message}`;
  const text = error instanceof PartError ? error.message.replace(/^parts\.\w+: /, "") : `it threw ${inspect(error)}`;
  return text.replace(/\$nachos\.\w+\(\.\.\.\)/g, "(...)");
}
