import { fragmentOf } from "../../shared/link.ts";
import { downloadFolder } from "../host/files.ts";
import type { JSX } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icons.tsx";
import { debugProgram, findBadSchedule } from "../state/debugging.ts";
import { disks } from "../state/disks.ts";
import { checkLab } from "../state/grading.ts";
import { dialog, isDark, switchTheme } from "../state/layout.ts";
import { ask, tell } from "../state/notices.ts";
import { project, projects } from "../state/projects.ts";
import { bootOnLab, runProgram } from "../state/running.ts";

async function copyLink(): Promise<void> {
  const link = location.href.replace(/#.*/, "") + await fragmentOf(project.value);
  try {
    await navigator.clipboard.writeText(link);
    tell("Copied a link that carries this program and its settings.");
  } catch {
    await ask({ title: "Copy this link", verb: "Done", field: { label: "Link", value: link } });
  }
}

function downloadWork(): void {
  downloadFolder(
    project.value.name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "work",
    project.value.files,
  );
}

function Saving(): JSX.Element {
  const shelves = [projects, disks], isSaving = shelves.some(({ unsaved }) => unsaved.value.size > 0);
  if (shelves.some(({ isRefused }) => isRefused.value)) return <span class="saving warning">Not saved</span>;
  return <span class="saving quiet">{isSaving ? "Saving" : "Saved"}</span>;
}

export function Header(): JSX.Element {
  const { name, lab, settings } = project.value,
    changed = Object.values(settings).filter((value) => value !== undefined);
  return (
    <header class="bar">
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M12 3.500 21 19.500H3z" />
        </svg>
        <span>Nachos</span>
      </h1>
      <button
        type="button"
        class="button project"
        aria-label={`Open. Now: ${name}`}
        onClick={() => dialog.value = "open"}
      >
        <Icon name="folder" />
        <span class="label">{name}</span>
        <Icon name="down" />
      </button>
      {lab === undefined
        ? (
          <>
            <Button label="Run" icon="play" look="primary" hint="Compile and run (Ctrl+Enter)" action={runProgram} />
            <Button label="Debug" icon="bug" action={debugProgram} />
            <Button label="Find a bad schedule" icon="shuffle" action={findBadSchedule} />
          </>
        )
        : (
          <>
            <Button label="Check" icon="check" look="primary" hint="Grade the work (Ctrl+Enter)" action={checkLab} />
            <Button label="Boot on my code" icon="power" action={bootOnLab} />
          </>
        )}
      <span class="grow" />
      <Saving />
      <Button
        label={changed.length > 0 ? `Settings (${changed.length})` : "Settings"}
        icon="sliders"
        look="plain terse"
        action={() => dialog.value = "settings"}
      />
      {lab === undefined && <Button label="Copy a link" icon="link" look="plain terse" action={copyLink} />}
      <Button label="Download" icon="download" look="plain terse" action={downloadWork} />
      <Button label={isDark.value ? "Light theme" : "Dark theme"} icon="moon" look="bare" action={switchTheme} />
      <Button label="Help" icon="help" look="bare" action={() => dialog.value = "help"} />
    </header>
  );
}
