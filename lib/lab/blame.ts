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
const ERRNO = /^E[A-Z]{3,}\b/;
const REFUSAL_HINT = "To refuse a call, throw new SystemError(code). Any other error is a crash of the kernel.";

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
  if (mistake !== undefined || neverRun === undefined || failure.isUnbuilt) return failure;
  // A task that never ran is the likeliest cause, but no more than that, so the failure keeps its own lines.
  const cause = describe(neverRun, submission), [site] = cause.at!;
  const others = (failure.at ?? []).filter(({ file, line }) => file !== site.file || line !== site.line);
  const got = `${failure.got}\nbefore that, ${cause.got.replace("this line", `${site.file}:${site.line}`)}`;
  return { ...cause, ...failure, got, at: [site, ...others] };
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
    const isUnbuilt = error.code === "syntax" || error.code === "not-found";
    return {
      ...isUnbuilt && { isUnbuilt },
      got: error.message,
      ...lines(sites),
      ...error.hint && { hint: error.hint },
    };
  }
  if (error instanceof CompileError) {
    const { file, line, reason } = error;
    return {
      isUnbuilt: true,
      got: `it does not compile: ${reason}`,
      ...lines([file && line ? { file, line } : undefined]),
    };
  }
  const cause = error instanceof PartError && error.code === "part-threw" ? error.cause : error;
  if (cause instanceof Failed || cause instanceof CodeError) return describe(cause, submission);
  const got = textOfError(error), frames = modules.sitesIn(cause), last = monitor.siteOf(monitor.last);
  const hint = cause instanceof Error && ERRNO.test(cause.message) && !(cause instanceof SystemError) && REFUSAL_HINT;
  if (frames.length > 0) return { got, ...lines(frames), ...hint && { hint } };
  // The last line that ran is often a `finally` or a helper, so it is no more than a clue.
  const clue = last && submission.lineAt(last);
  return { got, ...clue && { details: [`your last line to run was ${clue.file}:${clue.line}  ${clue.text}`] } };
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
