// Files on their way in and out of the browser.
import { describeSize } from "../../../lib/support/bytes.ts";
import { encodeText, escapeText } from "../../../lib/support/text.ts";
import { Refusal } from "../../shared/messages.ts";
import type { Sources } from "../../shared/protocol.ts";
import { unzipSync, zipSync } from "../packages.ts";

export type NamedBytes = readonly [path: string, bytes: Uint8Array];
export type Chosen = readonly [path: string, file: File];

/** The largest disk, and a little more. */
const MOST_BYTES = 65 * 1024 * 1024, MOST_FILES = 2000;

const isLeftOut = (path: string): boolean => /(^|\/)(\.[^/]*|node_modules|__MACOSX)(\/|$)/.test(path);

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function downloadFolder(name: string, files: Sources): void {
  const entries = Object.entries(files).map(([path, text]) => [`${name}/${path}`, encodeText(text)]);
  download(`${name}.zip`, zipSync(Object.fromEntries(entries)));
}

export function chooseFiles(kind: "file" | "files" | "folder"): Promise<Chosen[]> {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: kind === "files", webkitdirectory: kind === "folder" });
  return new Promise((resolve) => {
    input.oncancel = () => resolve([]);
    input.onchange = () => {
      const chosen = [...input.files!].map((file): Chosen => [file.webkitRelativePath || file.name, file]);
      resolve(chosen.filter(([path]) => kind !== "folder" || !isLeftOut(path)));
    };
    input.click();
  });
}

/** It must be called while the event is being handled. */
export async function droppedFiles({ items }: DataTransfer): Promise<Chosen[]> {
  const found: Chosen[] = [], folders: Promise<FileSystemHandle>[] = [];
  for (const item of items as Iterable<DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle> }>) {
    const file = item.getAsFile();
    if (!item.webkitGetAsEntry()?.isDirectory) found.push(...file === null ? [] : [[file.name, file] as const]);
    // The older way to read a folder does not work on a page that came from a file.
    else if (item.getAsFileSystemHandle !== undefined) folders.push(item.getAsFileSystemHandle());
    else throw new Refusal("This browser takes no dropped folder. Use “Load a folder”, in the menu beside Run.");
  }
  const waiting = (await Promise.all(folders)).map((handle) => ({ path: handle.name, handle }));
  for (const { path, handle } of waiting) {
    if (handle instanceof FileSystemFileHandle) found.push([path, await handle.getFile()]);
    if (!(handle instanceof FileSystemDirectoryHandle)) continue;
    for await (const [name, inner] of handle) {
      if (!isLeftOut(name)) refuseTooMuch(path, waiting.push({ path: `${path}/${name}`, handle: inner }), 0);
    }
  }
  return found;
}

export async function readChosen(chosen: readonly Chosen[]): Promise<NamedBytes[]> {
  let total = 0;
  for (const [path, { size }] of chosen) refuseTooMuch(path, chosen.length, total += size);
  return await Promise.all(chosen.map(async ([path, file]) => [path, new Uint8Array(await file.arrayBuffer())]));
}

export function unpack([name, bytes]: NamedBytes): NamedBytes[] {
  let count = 0, total = 0;
  try {
    return Object.entries(unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        if (path.endsWith("/") || isLeftOut(path)) return false;
        refuseTooMuch(name, ++count, total += originalSize);
        return true;
      },
    }));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`${escapeText(name)}: not a zip archive, or a damaged one`);
  }
}

function refuseTooMuch(name: string, files: number, bytes: number): void {
  if (files <= MOST_FILES && bytes <= MOST_BYTES) return;
  throw new Refusal(`${escapeText(name)}: the page takes ${MOST_FILES} files and ${describeSize(MOST_BYTES)} at most`);
}
