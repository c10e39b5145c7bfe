import { marksOf, type StepMarks } from "../../../lib/lab/marks.ts";
import { stepDetails } from "../../../lib/lab/report.ts";
import type { LabSummary } from "../../worker/labs.ts";
import type { JSX } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icons.tsx";
import { checkLab, grader, grading } from "../state/grading.ts";
import { project, showPlace } from "../state/projects.ts";

const ICONS = { passed: "check", failed: "close", skipped: "dash" } as const;

function Step({ step, marks, isOpen }: { step: LabSummary["steps"][number]; marks?: StepMarks; isOpen: boolean }) {
  const lines = marks === undefined ? [] : stepDetails(marks).map((line) => line.replace(/^ {6}/, ""));
  // An interleaving has columns, which wrapping would spoil.
  const isInColumns = (index: number) =>
    lines.findLast((line, at) => at <= index && line[0] !== " ")?.startsWith("schedule");
  return (
    <details class={`step ${marks?.status ?? ""}`} open={isOpen}>
      <summary class="row">
        <span class="sign" role="img" aria-label={marks?.status ?? "not checked"}>
          {marks && <Icon name={ICONS[marks.status]} />}
        </span>
        <b class="code">{step.name}</b>
        <span class="grow">
          {step.title !== step.name && step.title}{" "}
          {marks?.waitsFor && <span class="quiet">(needs {marks.waitsFor.join(" and ")} first)</span>}
        </span>
        <span class="number">{marks?.points ?? "–"}/{step.points}</span>
      </summary>
      {lines.length > 0 && (
        <pre
          tabIndex={0}
        >{lines.map((line, index) => <span key={index} class={isInColumns(index) ? "" : "wrapped"}>{line}</span>)}</pre>
      )}
      <div class="row wrap">
        <Button label="Check this step alone" action={() => checkLab(step.name)} />
        {marks?.failure?.at?.slice(0, 3).map((place, index) => (
          <Button
            key={index}
            label={`Go to ${place.file}:${place.line}`}
            action={() => showPlace(place)}
          />
        ))}
      </div>
    </details>
  );
}

export function Marks({ lab }: { lab: LabSummary }): JSX.Element {
  const { steps = [], state, only, project: checked } = grading.value ?? {};
  const { points, maxPoints } = marksOf(lab.name, steps),
    firstFailure = steps.find(({ status }) => status === "failed");
  const total = `${points} of ${maxPoints} points${only === undefined ? "" : ` for ${only}`}`;
  return (
    <>
      <div class="row">
        <p role="status" class={`verdict ${state === "done" && points === maxPoints ? "good" : ""}`}>
          {{
            none: "Press Check for your marks.",
            checking: "Checking…",
            stopped: "Stopped.",
            done: total,
          }[state ?? "none"]}
        </p>
        <span class="grow quiet">
          {checked && checked.files !== project.value.files && "The code has changed since."}
        </span>
        {state === "checking" && <Button label="Stop the check" action={() => grader.stop()} />}
      </div>
      <div>
        {lab.steps.map((step) => (
          <Step
            key={step.name}
            step={step}
            marks={steps.find(({ name }) => name === step.name)}
            isOpen={step.name === firstFailure?.name}
          />
        ))}
      </div>
    </>
  );
}
