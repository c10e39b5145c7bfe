import type { ExploreFailure, ExploreResult } from "../../../lib/api/explore_types.ts";
import { counted, escapeText } from "../../../lib/support/text.ts";
import type { JSX } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { figure, Head } from "../parts/figures.tsx";
import { debugSchedule, findBadSchedule, type Search, searcher } from "../state/debugging.ts";
import { project, showPlace } from "../state/projects.ts";

const BOUND = 2;

function Interleaving({ failure: { threads, steps } }: { failure: ExploreFailure }): JSX.Element {
  const names = threads.map(({ thread, program, function: name }) =>
    `Thread ${thread}: ${escapeText(name || program)}`
  );
  return (
    <table class="list interleaving">
      <Head of={names} />
      <tbody>
        {steps.map((step, index) => (
          <tr key={index}>
            {threads.map(({ thread }) => (
              <td key={thread}>
                {thread === step.thread && (
                  <button type="button" class="turn" onClick={() => showPlace(step)}>
                    {step.line !== undefined && <span class="quiet">line {step.line}</span>} {step.text}{" "}
                    {step.preempted && <span class="badge preempted">pre-empted</span>}
                  </button>
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function worthOf({ answer }: ExploreResult, bound: number | undefined): string {
  if (answer === "sampled") return "That is a sample, not a proof.";
  if (answer === "unfinished") return "That is no proof: the search could not try them all.";
  if (bound === undefined) return "The program has no other schedule.";
  return `That is a proof: no schedule with at most ${counted(bound, "pre-emption")} fails.`;
}

export function Schedule({ search }: { search: Search }): JSX.Element {
  const { progress, result, bound } = search, isStale = search.project.files !== project.value.files;
  if (result === undefined) {
    return (
      <div class="row">
        <span>
          {progress?.doing === "shrinking" ? "Making it shorter" : "Searching"}: run {figure(progress?.done ?? 1)}
        </span>
        <progress class="grow" aria-label="The search" value={progress?.done} max={progress?.total} />
        <Button label="Stop the search" action={() => searcher.stop()} />
      </div>
    );
  }
  const { failure, runs } = result;
  const again = isStale && <Button label="Search the changed program" action={() => findBadSchedule(bound)} />;
  return failure === undefined
    ? (
      <>
        <p role="status" class="verdict good">No failure in {counted(runs, "run")}.</p>
        <p>{worthOf(result, bound)}</p>
        <div class="row">
          {again ||
            result.answer === "sampled" && (
                <Button
                  label={`Try all with up to ${BOUND} pre-emptions`}
                  action={() => findBadSchedule(BOUND)}
                />
              )}
        </div>
      </>
    )
    : (
      <>
        <p role="status" class="verdict error">Run {figure(runs)} failed: {failure.message}</p>
        <div class="row">
          <span class="grow">
            It needs {failure.preemptions === 0 ? "no pre-emption" : counted(failure.preemptions, "pre-emption")}
            {failure.isFewest && failure.preemptions > 0 && ", and cannot do with fewer"}.
          </span>
          {again || (
            <Button
              label="Open in the debugger"
              icon="bug"
              look="primary"
              action={() => debugSchedule(search)}
            />
          )}
        </div>
        {failure.steps.length > 0 && <Interleaving failure={failure} />}
        {failure.result?.stderr && <pre class="quiet wrapped">{failure.result.stderr.slice(-2000)}</pre>}
      </>
    );
}
