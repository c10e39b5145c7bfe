// The user's programs and labs. Opening something never changes one that is there.
import type { Example } from "../../examples/catalog.ts";
import { isCName } from "../../shared/link.ts";
import type { Place, Sources } from "../../shared/protocol.ts";
import type { Settings } from "../../shared/settings.ts";
import { isSource } from "../../shared/sources.ts";
import type { LabSummary } from "../../worker/labs.ts";
import { tools } from "../host/workers.ts";
import { batch, computed, signal } from "../packages.ts";
import { view } from "./layout.ts";
import { agrees, ask } from "./notices.ts";
import { Shelf } from "./shelf.ts";

export interface Project {
  readonly name: string;
  readonly files: Sources;
  readonly settings: Settings;
  readonly lab?: string;
}

const EMPTY_PROGRAM = "#include <nachos.h>\n#include <stdio.h>\n\nint main(void) {\n  return 0;\n}\n";

export const projects = new Shelf<Project>("projects");
export const project = projects.current;
export const projectId = computed(() => project.value?.id);
export const labs = signal<readonly LabSummary[]>([]);
export const lab = computed(() => labs.value.find(({ name }) => name === project.value.lab));

const chosenFile = signal("");
export const sourceNames = computed(() => Object.keys(project.value.files).filter(isSource));
export const openFile = computed(() =>
  sourceNames.value.includes(chosenFile.value) ? chosenFile.value : sourceNames.value[0]
);
/** The editor moves to each new value. */
export const sought = signal<Place | undefined>(undefined);

export function showFile(file: string): void {
  chosenFile.value = file;
}

export function showPlace({ file, line }: Partial<Place>): void {
  if (file === undefined || line === undefined || !sourceNames.value.includes(file)) return;
  batch(() => {
    showFile(file);
    sought.value = { file, line };
  });
}

export async function loadLabs(): Promise<readonly LabSummary[]> {
  if (labs.value.length === 0) labs.value = await tools.use("listLabs");
  return labs.value;
}

export function openProject(id: number): void {
  batch(() => {
    projects.choose(id);
    showFile("");
    if (project.value.lab !== undefined) view.value = "Handout";
  });
}

/** One that is there already, and just the same, is not added again. */
export function addProject(added: Project): void {
  const essence = ({ files, settings, lab }: Project): string => JSON.stringify([files, settings, lab]);
  openProject((projects.all.value.find((other) => essence(other) === essence(added)) ?? projects.add(added)).id);
}

export function openExample(example: Example): void {
  addProject({ name: example.name, files: { [example.file]: example.text }, settings: example.settings ?? {} });
  view.value = example.view;
}

export function newProgram(): void {
  addProject({ name: "My program", files: { "main.c": EMPTY_PROGRAM }, settings: {} });
}

export async function startLab(name: string): Promise<void> {
  addProject({ name: `${name} lab`, files: await tools.use("startLab", name), settings: {}, lab: name });
}

export function writeSources(files: Sources): void {
  projects.change(project.value.id, { files: { ...project.value.files, ...files } });
}

export async function renameProject(id: number): Promise<void> {
  const fault = (name: string) => name.trim() === "" ? "It needs a name." : undefined;
  const field = { label: "Name", value: projects.find(id)!.name, fault };
  const name = await ask({ title: "Rename", verb: "Rename", field });
  if (name !== undefined) projects.change(id, { name: name.trim() });
}

export async function deleteProject(id: number): Promise<void> {
  const title = `Delete “${projects.find(id)!.name}”?`;
  if (!await agrees({ title, text: "Its sources cannot be brought back.", verb: "Delete" })) return;
  if (id === project.value.id) {
    const other = projects.all.value.findLast((other) => other.id !== id);
    openProject((other ?? projects.add({ name: "My program", files: { "main.c": EMPTY_PROGRAM }, settings: {} })).id);
  }
  await projects.remove(id);
}

export function fitsProject(name: string): boolean {
  return isCName(name) || (project.value.lab !== undefined && /^(\w[\w.-]*\/)*\w[\w.-]*$/.test(name) && isSource(name));
}

export async function newFile(): Promise<void> {
  const fault = (name: string): string | undefined => {
    if (Object.hasOwn(project.value.files, name)) return "There is a file of that name.";
    if (!fitsProject(name)) return `Give a plain name that ends in ${project.value.lab ? ".ts, " : ""}.c, .h or .S.`;
  };
  const name = await ask({ title: "New file", verb: "Add", field: { label: "Name", value: "", fault } });
  if (name === undefined) return;
  writeSources({ [name]: "" });
  showFile(name);
}

export async function deleteFile(): Promise<void> {
  const name = openFile.value;
  if (!await agrees({ title: `Delete ${name}?`, text: "It cannot be brought back.", verb: "Delete" })) return;
  const { [name]: _, ...files } = project.value.files;
  projects.change(project.value.id, { files });
}
