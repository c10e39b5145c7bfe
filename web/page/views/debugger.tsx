import type { DebugStop, DebugValue } from "../../../lib/api/debug_types.ts";
import type { Motion } from "../../../lib/debug/control/motions.ts";
import type { BacktraceFrame } from "../../../lib/debug/stack/backtrace.ts";
import { escapeText, hex } from "../../../lib/support/text.ts";
import { type JSX, useRef } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Empty } from "../parts/figures.tsx";
import type { IconName } from "../parts/icons.tsx";
import { move, watches } from "../state/debugging.ts";
import { debugView, order, wantsInput } from "../state/machine.ts";

/** With Shift, the same key goes backwards. */
export const MOTION_KEYS: readonly { key: string; motion: Motion; icon: IconName; labels: [string, string] }[] = [
  { key: "F8", motion: "continue", icon: "play", labels: ["Continue", "Run back"] },
  { key: "F10", motion: "next", icon: "over", labels: ["Next", "Back"] },
  { key: "F11", motion: "step", icon: "into", labels: ["Step in", "Step back in"] },
];

function describeStop({ reason, cause, returned }: DebugStop): string {
  return {
    "start": "At the very start",
    "step": returned === undefined ? "Stopped" : `It gave ${returned}`,
    "breakpoint": "At a breakpoint",
    "thread-ended": "The thread has ended",
    "fault": `A fault: ${cause}`,
    "abort": "The program aborts",
    "deadlock": "Deadlock: no thread can go on",
    "tick-limit": "Out of ticks",
    "interrupted": "Paused",
    "end": "The program has ended. You can still go back",
  }[reason];
}

export function DebugBar(): JSX.Element {
  const isIdle = debugView.value === undefined;
  const buttons = (isBack: boolean) =>
    MOTION_KEYS.map(({ key, motion, icon, labels }) => (
      <Button
        key={key}
        label={labels[+isBack]}
        icon={icon}
        look={isBack ? "backwards terse" : "terse"}
        hint={`${labels[+isBack]} (${isBack ? "Shift+" : ""}${key})`}
        isIdle={isIdle}
        action={() => move(isBack ? `reverse-${motion}` as Motion : motion)}
      />
    ));
  return (
    <div class="bar debug-bar" role="group" aria-label="Debugger">
      {buttons(false)}
      <Button
        label="Out"
        hint="Run until this function returns"
        icon="out"
        look="terse"
        isIdle={isIdle}
        action={() => move("finish")}
      />
      <span class="grow" />
      {buttons(true).slice(0, 2).reverse()}
    </div>
  );
}

function Place({ frame }: { frame: BacktraceFrame }): JSX.Element {
  return <span class="quiet">{frame.file && `${escapeText(frame.file.replace(/.*\//, ""))}:${frame.line}`}</span>;
}

function Values({ title, values, remove }: {
  title: string;
  values: readonly DebugValue[];
  remove?: (name: string) => void;
}): JSX.Element | null {
  return values.length === 0 ? null : (
    <>
      <h2>{title}</h2>
      {values.map(({ name, type, text }, index) => (
        <div class="row value" key={index}>
          <span class="grow" title={type}>
            <b>{name}</b> = {text}
          </span>
          {remove && <Button label={`Forget ${name}`} icon="close" look="bare" action={() => remove(name)} />}
        </div>
      ))}
    </>
  );
}

function addWatch(event: JSX.TargetedSubmitEvent<HTMLFormElement>): void {
  event.preventDefault();
  const expression = event.currentTarget.querySelector("input")!.value.trim();
  if (expression !== "") watches.value = [...new Set([...watches.value, expression])];
  event.currentTarget.reset();
}

export function Debugger(): JSX.Element {
  // The last view stays during a motion, so that a step does not flicker.
  const last = useRef(debugView.value), view = last.current = debugView.value ?? last.current;
  const moving = wantsInput.value ? "The program waits for you to type in the console." : "Running…";
  if (view === undefined) return <Empty>{moving}</Empty>;
  const isAlarming = ["fault", "abort", "deadlock"].includes(view.stop.reason);
  const forget = (name: string) => watches.value = watches.value.filter((other) => other !== name);
  return (
    <>
      <p role="status" class={`verdict ${debugView.value && isAlarming ? "error" : ""}`}>
        {debugView.value === undefined ? moving : `${describeStop(view.stop)}.`}
      </p>
      <div class="columns">
        <div>
          {view.threads.map(({ id, program, state, waitingFor, frame }) => (
            <div key={id} class="thread">
              <button
                type="button"
                class="choice"
                aria-expanded={id === view.thread}
                onClick={() => order({ type: "select", thread: id })}
              >
                <span class="grow">
                  <b>Thread {id}</b> {escapeText(program)}
                </span>

                <span class={`badge ${state}`}>{state}</span>
              </button>
              <p class="quiet">
                {id !== view.thread && <Place frame={frame} />} {waitingFor && `waits for ${escapeText(waitingFor)}`}
              </p>
              {id === view.thread && view.frames.map((frame) => (
                <button
                  type="button"
                  class="choice code"
                  key={frame.level}
                  aria-current={frame.level === view.level}
                  onClick={() => order({ type: "select", thread: id, level: frame.level })}
                >
                  <span class="grow">{escapeText(frame.function ?? hex(frame.pc))}</span>
                  <Place frame={frame} />
                </button>
              ))}
            </div>
          ))}
        </div>
        <div role="group" aria-label="Variables">
          <Values title="Locals" values={view.locals} />
          <Values title="Globals" values={view.globals} />
          <Values title="Watched" values={view.watches} remove={forget} />
          <form onSubmit={addWatch}>
            <input aria-label="Watch an expression" placeholder="Watch an expression" autocapitalize="off" />
          </form>
        </div>
      </div>
    </>
  );
}
