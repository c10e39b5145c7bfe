// Compiles as the user types, and for a run.
import type { Sources } from "../../shared/protocol.ts";
import type { Compiled, Remark } from "../../worker/compiling.ts";
import { Toolbox } from "../host/workers.ts";
import { computed, effect, signal } from "../packages.ts";
import { attempt } from "./notices.ts";
import { lab, openFile, project } from "./projects.ts";

const AFTER_TYPING_MS = 700;

export const compiler = new Toolbox();
const remarked = signal<{ id: number; files: Sources; remarks: readonly Remark[] } | undefined>(undefined);
export const remarks = computed(() => remarked.value?.id === project.value.id ? remarked.value.remarks : []);

/** An answer about text that has changed since would mark the wrong lines. */
function offer(id: number, files: Sources, remarks: readonly Remark[]): void {
  if (project.value.files === files) remarked.value = { id, files, remarks };
}

export async function build(): Promise<Compiled> {
  const { id, files, settings } = project.value;
  const compiled = await compiler.use("compileSources", files, settings.optimize ?? false);
  offer(id, files, compiled.remarks);
  return compiled;
}

async function review(): Promise<void> {
  const { id, files } = project.value, file = openFile.value;
  if (project.value.lab === undefined) return void await build();
  if (/\.[tj]s$/.test(file)) return offer(id, files, await compiler.use("checkSyntax", file, files[file]));
  const sources = lab.value?.programs.find((sources) => sources.includes(file));
  if (sources === undefined) return offer(id, files, []);
  const needed = Object.entries(files).filter(([name]) => sources.includes(name) || name.endsWith(".h"));
  offer(id, files, (await compiler.use("compileSources", Object.fromEntries(needed), false)).remarks);
}

export function reviewWhileTyping(): void {
  let last = Promise.resolve();
  effect(() => {
    void [project.value, openFile.value, lab.value];
    let isStale = false;
    const timer = setTimeout(() => last = last.then(() => attempt(() => isStale || review())), AFTER_TYPING_MS);
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  });
}
