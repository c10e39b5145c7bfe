// Files and links from outside. They are added to what the user has, and replace nothing unasked.
import { IMAGE_MAGIC } from "../../../lib/fs/format/layout.ts";
import { getWord } from "../../../lib/fs/format/words.ts";
import { MARKER } from "../../../lib/lab/read_lab.ts";
import { counted, escapeText } from "../../../lib/support/text.ts";
import { LINK_PREFIX, sharedIn } from "../../shared/link.ts";
import { Refusal } from "../../shared/messages.ts";
import { fileWithMain, isSource } from "../../shared/sources.ts";
import { type Chosen, type NamedBytes, readChosen, unpack } from "../host/files.ts";
import { Stopped, tools } from "../host/workers.ts";
import { signal } from "../packages.ts";
import { addDisk, disk, disks } from "./disks.ts";
import { view } from "./layout.ts";
import { switchOff } from "./machine.ts";
import { agrees, attempt, tell } from "./notices.ts";
import { addProject, fitsProject, project, showFile, writeSources } from "./projects.ts";
import { inTurn, leaveLab, startShell, takeDisk } from "./running.ts";

/** The folder of the disk that Files shows. */
export const folder = signal("/");

const listed = (names: readonly string[]): string =>
  names.slice(0, 5).map(escapeText).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");

function isImage([name, bytes]: NamedBytes): boolean {
  return /^DISK([_ ].*)?$|\.img$/.test(name) || (bytes.length >= 4 && getWord(bytes, 0) === IMAGE_MAGIC);
}

const isArchive = ([name]: NamedBytes): boolean => /\.zip$/i.test(name);

/** Each thing that is dropped on the page goes where its kind belongs, and one that is refused holds up no other. */
export async function takeDropped(chosen: readonly Chosen[]): Promise<void> {
  const files = await readChosen(chosen), sources: NamedBytes[] = [], others: NamedBytes[] = [];
  if (files.some(([path]) => path === MARKER)) return await openWork(files);
  for (const thing of Map.groupBy(files, ([path]) => path.split("/")[0]).values()) {
    const [file] = thing, isFolder = file[0].includes("/");
    if (isFolder ? thing.some(([path]) => isSource(path)) : isArchive(file)) await attempt(() => openWork(thing));
    else if (isFolder) others.push(...thing);
    else if (isImage(file)) await openImage(file);
    else (fitsProject(file[0]) ? sources : others).push(file);
  }
  if (sources.length > 0) await attempt(() => addSources(sources));
  await putOnDisk(others);
}

/** A folder, a zip archive of one, or some sources. */
export async function openWork(files: readonly NamedBytes[]): Promise<void> {
  if (files.length === 0) return;
  const [[first]] = files, isPacked = files.length === 1 && isArchive(files[0]);
  const stem = (path: string): string => path.replace(/\/.*|\.\w+$/, "");
  const work = await tools.use("readWork", stem(first), isPacked ? unpack(files[0]) : files);
  const nameOfLooseFiles = work.lab ? `${work.lab} lab` : stem(fileWithMain(work.files) ?? first);
  addProject({ ...work, name: isPacked || first.includes("/") ? stem(first) : nameOfLooseFiles, settings: {} });
  tell(`Opened “${project.value.name}”.`);
}

async function addSources(files: readonly NamedBytes[]): Promise<void> {
  const sources = await tools.use("readSources", files), old = project.value.files;
  // A program has one main, so a file with another is a program of its own.
  const others = Object.fromEntries(Object.entries(old).filter(([name]) => !Object.hasOwn(sources, name)));
  if (!project.value.lab && fileWithMain(sources) && fileWithMain(others)) return await openWork(files);

  const replaced = Object.keys(sources).filter((name) => Object.hasOwn(old, name) && old[name] !== sources[name]);
  const text = `“${project.value.name}” has other text in ${listed(replaced)}.`;
  if (replaced.length > 0 && !await agrees({ title: "Replace your sources?", text, verb: "Replace" })) return;
  writeSources(sources);
  showFile(files[0][0]);
}

export function putOnDisk(files: readonly NamedBytes[]): Promise<void> {
  return inTurn(async () => {
    if (files.length === 0) return;
    if (disk.value.lab !== undefined) throw new Refusal("Only your own file system can write to this disk.");
    const placed = files.map(([name, bytes]): NamedBytes => [folder.value + name, bytes]);
    const agreed = new Set<string>();
    const imageWithFiles = async (): Promise<Uint8Array> => {
      const { image, replaced } = await tools.use("putFiles", disk.value.image, placed);
      const question = { title: "Replace files on the disk?", text: `It has other contents in ${listed(replaced)}.` };
      if (replaced.some((path) => !agreed.has(path)) && !await agrees({ ...question, verb: "Replace" })) {
        throw new Stopped();
      }
      for (const path of replaced) agreed.add(path);
      return image;
    };
    // A trial first, so that a refusal or a no leaves the machine running.
    await imageWithFiles();
    await takeDisk();
    disks.change(disk.value.id, { image: await imageWithFiles() });
    view.value = "Files";
    tell(`Put ${counted(files.length, "file")} in ${escapeText(folder.value)}.`);
    await startShell();
  });
}

/** `find` gives the disk to boot from. */
function changeDisk(find: () => Promise<{ id: number }> | { id: number }): Promise<void> {
  return inTurn(async () => {
    const { id } = await find();
    await switchOff("replace");
    disks.choose(id);
    folder.value = "/";
    view.value = "Files";
    if (disk.value.lab !== undefined) return;
    leaveLab();
    await startShell();
  });
}

export function openImage([name, bytes]: NamedBytes): Promise<void> {
  return changeDisk(async () => disks.add({ name, image: await tools.use("admitImage", name, bytes) }));
}

export const useDisk = (id: number): Promise<void> => changeDisk(() => ({ id }));
export const newDisk = (): Promise<void> => changeDisk(() => addDisk(disk.value.lab));

export function convertDisk(): Promise<void> {
  const { name, image } = disk.value;
  return changeDisk(async () =>
    disks.add({ name: `${name}, converted`, image: await tools.use("convertDisk", image) })
  );
}

export async function deleteDisk(): Promise<void> {
  const { id, name } = disk.value, text = "Its files cannot be brought back.";
  if (!await agrees({ title: `Delete the disk “${name}”?`, text, verb: "Delete" })) return;
  await changeDisk(() => disks.all.value.findLast((other) => other.id !== id && !other.lab) ?? addDisk());
  if (disk.value.id !== id) await disks.remove(id);
}

/** The fragment is then dropped, so that a reload shows the visitor's edits and not the link again. */
export async function openLink(): Promise<void> {
  const { hash } = location;
  if (!hash.startsWith(LINK_PREFIX)) return;
  history.replaceState(null, "", location.href.slice(0, -hash.length));
  const { name, files, settings } = await sharedIn(hash);
  addProject({ name: name.trim() || "From a link", files, settings });
  tell(`Opened “${project.value.name}” from the link, beside your own work. Read it, and then press Run.`);
}
