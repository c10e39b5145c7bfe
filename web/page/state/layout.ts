// What is on show.
import { recall, remember } from "../host/storage.ts";
import { effect, signal } from "../packages.ts";

export const MACHINE_VIEWS = ["Threads", "Memory", "Disk", "Files", "Calls", "Timeline"] as const;
export type View = typeof MACHINE_VIEWS[number] | "Debugger" | "Schedule" | "Handout" | "Marks";

export const view = signal<View>("Threads");
export const dialog = signal<"open" | "settings" | "help" | undefined>(undefined);

/** The views that are for reading leave the console only a few lines. */
export function makeRoomForConsole(): void {
  if (!MACHINE_VIEWS.some((name) => name === view.value)) view.value = "Threads";
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
export const isDark = signal(recall("theme") === undefined ? prefersDark.matches : recall("theme") === "dark");
prefersDark.onchange = ({ matches }) => isDark.value = matches;
effect(() => void (document.documentElement.style.colorScheme = isDark.value ? "dark" : "light"));

export function switchTheme(): void {
  isDark.value = !isDark.value;
  remember("theme", isDark.value ? "dark" : "light");
}

export const speaksTerminal = signal(recall("screenReader") === "true");
effect(() => remember("screenReader", String(speaksTerminal.value)));
