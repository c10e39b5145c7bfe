// Opens the user's work, draws the page, and boots the shell.
import type { Motion } from "../../lib/debug/control/motions.ts";
import { EXAMPLES } from "../examples/catalog.ts";
import { App } from "./frame/app.tsx";
import { droppedFiles } from "./host/files.ts";
import { unpackWorker } from "./host/workers.ts";
import { effect, render, terminalStyles } from "./packages.ts";
import { openLink, takeDropped } from "./state/bringing_in.ts";
import { reviewWhileTyping } from "./state/building.ts";
import { followDebugger, move } from "./state/debugging.ts";
import { chooseDiskFor, disks } from "./state/disks.ts";
import { checkLab } from "./state/grading.ts";
import { power } from "./state/machine.ts";
import { attempt } from "./state/notices.ts";
import { loadLabs, openExample, openProject, project, projects } from "./state/projects.ts";
import { bootShell, connectKeyboard, runProgram } from "./state/running.ts";
import { screen } from "./terminal/screen.ts";
import { MOTION_KEYS } from "./views/debugger.tsx";

function obeyKey(event: KeyboardEvent): void {
  if (document.querySelector("dialog") !== null) return;
  const motion = power.value === "debugging" && MOTION_KEYS.find(({ key }) => key === event.key)?.motion;
  if (motion) move(event.shiftKey ? `reverse-${motion}` as Motion : motion);
  else if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  else if (project.value.lab === undefined) runProgram();
  else checkLab();
  event.preventDefault();
  event.stopPropagation();
}

function obeyDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop") attempt(async () => takeDropped(await droppedFiles(event.dataTransfer!)));
}

function listen(): void {
  addEventListener("keydown", obeyKey, true);
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, obeyDrag, true);
  addEventListener("hashchange", () => attempt(openLink));
  addEventListener("focus", () => projects.refresh((id) => id === project.value.id && power.value === "debugging"));
  addEventListener("beforeunload", (event) => {
    if (projects.unsaved.value.size + disks.unsaved.value.size > 0) event.preventDefault();
  });
}

async function start(): Promise<void> {
  await Promise.all([unpackWorker(), projects.refresh(), disks.refresh()]);
  const lastProject = projects.remembered(), lastDisk = disks.remembered();
  if (lastProject === undefined) openExample(EXAMPLES[0]);
  else openProject(lastProject.id);
  if (lastDisk !== undefined) disks.choose(lastDisk.id);
  await Promise.all([chooseDiskFor(undefined), attempt(openLink)]);

  document.head.prepend(Object.assign(document.createElement("style"), { textContent: terminalStyles }));
  document.body.replaceChildren();
  render(<App />, document.body);
  effect(() => void (project.value.lab !== undefined && attempt(loadLabs)));
  connectKeyboard();
  followDebugger();
  listen();
  screen.note("This is a real shell: try help, or ls /bin.");
  screen.focus();
  await bootShell();
  reviewWhileTyping();
}

start().catch((error) => document.body.textContent = `Nachos cannot start in this browser: ${error}`);
