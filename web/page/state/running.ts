// Boots the shell or the user's program. Whatever needs the machine off takes its turn here.
import { argumentsOf, checkedSettings, flagsOf, machineOptionsOf } from "../../shared/settings.ts";
import type { Launch } from "../../shared/protocol.ts";
import { fileWithMain } from "../../shared/sources.ts";
import { Stopped, tools } from "../host/workers.ts";
import { signal } from "../packages.ts";
import { screen } from "../terminal/screen.ts";
import { build, compiler } from "./building.ts";
import { chooseDiskFor, disk, disks } from "./disks.ts";
import { makeRoomForConsole } from "./layout.ts";
import { order, pace, power, switchOff, switchOn } from "./machine.ts";
import { agrees, attempt } from "./notices.ts";
import { loadLabs, project, showPlace } from "./projects.ts";

export const isPreparing = signal(false);
let lastTurn = Promise.resolve();
/** The project whose code the user has chosen to boot on. Nothing else runs TypeScript but a check. */
let bootsOn: number | undefined;

export function inTurn(action: () => Promise<unknown>): Promise<void> {
  return lastTurn = lastTurn.then(async () => {
    isPreparing.value = true;
    await attempt(action);
    isPreparing.value = false;
  });
}

export async function stop(): Promise<void> {
  if (isPreparing.value) compiler.stop();
  await switchOff("stop");
}

/** Leaves the machine off, and a disk in use that suits `lab`, as the last tab to write it left it. */
export async function takeDisk(lab?: string): Promise<void> {
  await switchOff("replace");
  await disks.refresh();
  await chooseDiskFor(lab);
}

export async function startShell(): Promise<void> {
  const { id, files, settings, lab: name } = project.value;
  const lab = id === bootsOn ? (await loadLabs()).find((lab) => lab.name === name) : undefined;
  await takeDisk(lab?.hasOwnLayout ? lab.name : undefined);
  const shellSettings = checkedSettings({ ...settings, powerCutAfter: undefined });

  screen.heading(["nachos shell", ...flagsOf(shellSettings), ...lab ? ["--lab ."] : []].join(" "));
  const { image } = disk.value, options = machineOptionsOf(shellSettings), needsShell = !lab?.hasOwnLayout;
  const launch = { image, argv: ["/bin/sh"], options, needsShell, lab: lab && { name: lab.name, files } };
  switchOn({ type: "boot", launch, pace: pace.value }, lab ? "sh, on your code" : "sh");
}

export function bootShell(): Promise<void> {
  return inTurn(startShell);
}

export function leaveLab(): void {
  bootsOn = undefined;
}

export function bootOnLab(): Promise<void> {
  bootsOn = project.value.id;
  makeRoomForConsole();
  screen.focus();
  return bootShell();
}

/** Compiles the program and puts it on the disk, with the machine off. Throws Stopped if it cannot go on. */
export async function prepareProgram(): Promise<Launch> {
  const { files, settings } = project.value, { program, transcript, remarks } = await build();
  if (program === undefined) {
    screen.aside(transcript);
    showPlace(remarks.find(({ severity }) => severity === "error") ?? {});
    throw new Stopped();
  }
  await takeDisk();
  screen.aside(transcript);
  const main = fileWithMain(files) ?? "program";
  const path = `/${main.replace(/\.\w$/, "").replace(/[^\w-]/g, "_").slice(0, 24)}`;
  const isOnDisk = await install(path, program);
  const options = { ...machineOptionsOf(settings), programs: isOnDisk ? undefined : { [path]: program } };
  return { image: disk.value.image, argv: [path, ...argumentsOf(settings)], options, input: settings.input };
}

async function install(path: string, program: Uint8Array): Promise<boolean> {
  const { id, image, built = {} } = disk.value,
    installed = await tools.use("installProgram", image, path, program, built);
  if (installed.obstacle !== undefined) {
    screen.note(`${path} runs without being on the disk: ${installed.obstacle}.`);
    return false;
  }
  if (installed.image === undefined) return true;
  const text = "The disk has another file of that name. If you keep it, the program runs without being on the disk.";
  if (installed.replacesOther && !await agrees({ title: `Replace ${path}?`, text, verb: "Replace" })) return false;
  disks.change(id, { image: installed.image, built: { ...built, [path]: installed.digest } });
  return true;
}

function shellWord(word: string): string {
  return /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(command: string, { argv }: Launch, flags = flagsOf(project.value.settings)): string {
  return ["nachos", command, ...flags, ...argv.map(shellWord)].join(" ");
}

export function runProgram(): Promise<void> {
  return inTurn(async () => {
    const launch = await prepareProgram();
    makeRoomForConsole();
    screen.heading(commandLine("run", launch));
    switchOn({ type: "boot", launch, pace: pace.value }, launch.argv[0].slice(1));
  });
}

export function connectKeyboard(): void {
  screen.keyboard = {
    send: (bytes) => order({ type: "input", bytes }),
    interrupt: () => order({ type: "interrupt" }),
    isOff: () => power.value === "off" && !isPreparing.value,
    wake: bootShell,
  };
}
