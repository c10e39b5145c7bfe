import { OPTION_RANGES, PAGER_NAMES, SCHEDULER_NAMES } from "../../../lib/kernel/options.ts";
import { checkedSettings } from "../../shared/settings.ts";
import { type JSX, useMemo } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Modal } from "../parts/modal.tsx";
import { power } from "../state/machine.ts";
import { attempt, tell } from "../state/notices.ts";
import { project, projects } from "../state/projects.ts";

const DEFAULTS = { pager: "clock", scheduler: "round-robin" };

function settingsIn(form: HTMLFormElement): unknown {
  const fields = [...form.elements as Iterable<HTMLInputElement>].filter(({ name }) => name !== "");
  return Object.fromEntries(fields.map(({ name, type, value, checked }) => {
    if (type === "checkbox") return [name, checked || undefined];
    if (value === "" || value === Reflect.get(DEFAULTS, name)) return [name, undefined];
    return [name, type === "number" ? +value : value];
  }));
}

export function SettingsDialog({ close }: { close: () => void }): JSX.Element {
  const { id, settings, lab } = useMemo(() => project.peek(), []);
  const save = (given: unknown): void => {
    projects.change(id, { settings: checkedSettings(given) });
    close();
    if (power.value !== "off") tell("The settings hold from the next Run or Boot.");
  };
  const onSubmit = (event: JSX.TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    attempt(() => save(settingsIn(event.currentTarget)));
  };
  const number = (name: "seed" | "quantum" | "frames" | "powerCutAfter", label: string, placeholder: string) => {
    const [min, max] = OPTION_RANGES[name];
    return (
      <label>
        {label}
        <input type="number" {...{ name, min, max, placeholder }} defaultValue={String(settings[name] ?? "")} />
      </label>
    );
  };
  const choice = (name: keyof typeof DEFAULTS, label: string, values: readonly string[]) => (
    <label>
      {label}
      <select name={name}>
        {values.map((value) => (
          <option key={value} selected={value === (settings[name] ?? DEFAULTS[name])}>{value}</option>
        ))}
      </select>
    </label>
  );
  const tick = (name: "check" | "optimize", label: string) => (
    <label class="tick whole">
      <input type="checkbox" name={name} defaultChecked={settings[name]} /> {label}
    </label>
  );
  return (
    <Modal title="Settings" close={close}>
      <form class="fields" onSubmit={onSubmit}>
        <h3 class="whole">The machine</h3>
        {choice("scheduler", "Scheduler", SCHEDULER_NAMES)}
        {number("quantum", "Quantum, in ticks", "100")}
        {number("seed", "Seed of the timer", "regular")}
        {choice("pager", "Pager", PAGER_NAMES)}
        {number("frames", "Frames", "128")}
        {tick("check", "Look for memory errors, leaks and data races")}
        {lab === undefined && (
          <>
            <h3 class="whole">The program</h3>
            <label class="double">
              Arguments <input name="arguments" defaultValue={settings.arguments} autocapitalize="off" />
            </label>
            {number("powerCutAfter", "Cut power after write", "never")}
            <label class="whole">
              Input
              <textarea
                name="input"
                rows={2}
                placeholder="What you type in the console"
                defaultValue={settings.input}
              />
            </label>
            {tick("optimize", "Optimize, which makes debugging harder")}
          </>
        )}
        <div class="row end whole">
          <Button label="Use the defaults" action={() => save({})} />
          <button type="submit" class="button primary">Save</button>
        </div>
      </form>
    </Modal>
  );
}
