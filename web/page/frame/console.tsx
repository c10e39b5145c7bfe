import { type JSX, useLayoutEffect, useRef } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { figure } from "../parts/figures.tsx";
import * as machine from "../state/machine.ts";
import { bootShell, isPreparing, stop } from "../state/running.ts";
import { screen } from "../terminal/screen.ts";

const SPEEDS = [Infinity, 100, 20, 5, 1];

function State(): JSX.Element {
  const { power, programName, ending, isPaused } = machine, name = programName.value;
  const [look, text] = power.value === "debugging"
    ? ["ready", `Debugging ${name}`]
    : power.value === "on"
    ? isPaused.value ? ["ready", `Paused in ${name}`] : ["running", `Running ${name}`]
    : ["waiting", isPreparing.value || !ending.value ? "Starting" : machine.describeEnding(ending.value)];
  return (
    <span class="state grow" role="status" data-boots={machine.runNumber.value}>
      <i class={`swatch ${look}`} />
      {text}
    </span>
  );
}

function Controls(): JSX.Element {
  const { power, isPaused, speed, order } = machine, isOff = power.value === "off";
  const step = (): void => {
    isPaused.value = true;
    order({ type: "step" });
  };
  const boot = (): Promise<void> => {
    screen.focus();
    return bootShell();
  };
  const mainSwitch = isOff && !isPreparing.value
    ? <Button label="Boot" icon="power" look="switch" hint="Boot into the shell" action={boot} />
    : <Button label="Stop" icon="stop" look="switch" action={stop} />;
  if (power.value === "debugging") {
    const isIdle = machine.debugView.value !== undefined;
    return (
      <>
        <Button label="Pause" icon="pause" look="plain" isIdle={isIdle} action={() => order({ type: "interrupt" })} />
        {mainSwitch}
      </>
    );
  }
  return (
    <>
      <select
        aria-label="Speed"
        value={speed.value}
        onChange={({ currentTarget }) => speed.value = +currentTarget.value}
      >
        {SPEEDS.map((steps) => (
          <option key={steps} value={steps}>
            {steps === Infinity ? "Full speed" : `${steps} step${steps > 1 ? "s" : ""}/s`}
          </option>
        ))}
      </select>
      <Button
        label={isPaused.value ? "Resume" : "Pause"}
        icon={isPaused.value ? "play" : "pause"}
        look={isPaused.value ? "bare primary" : "bare"}
        action={() => isPaused.value = !isPaused.value}
      />
      <Button label="Step" icon="step" look="bare" hint="Step to the next event" isIdle={isOff} action={step} />
      <Button
        label="Cut the power"
        icon="bolt"
        look="plain terse"
        isIdle={isOff}
        action={() => machine.switchOff("cut")}
      />
      {mainSwitch}
    </>
  );
}

function Moment(): JSX.Element {
  const { snapshot, lastEvent, pace, power } = machine;
  return (
    <div class="foot code quiet">
      <Button label="Ctrl-C" look="touch" action={() => screen.press("\x03")} />
      <Button label="Ctrl-D" look="touch" action={() => screen.press("\x04")} />
      <span class="event grow">{power.value === "on" && pace.value !== Infinity && lastEvent.value}</span>
      <span class="ticks">{figure(snapshot.value?.stats.totalTicks ?? 0)} ticks</span>
    </div>
  );
}

export function Console(): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => screen.open(parent.current!), []);
  return (
    <section class="pane console" aria-label="Console">
      <div class="bar">
        <State />
        <Controls />
      </div>
      <div class="screen">
        <div ref={parent} />
      </div>
      <Moment />
    </section>
  );
}
